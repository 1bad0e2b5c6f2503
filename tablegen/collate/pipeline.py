"""The stages of a run, in order.

With expected values (`collate`): read, align, judge, decide, diagnose, report.
Without (`proofread_tables`): read, find the printed tables, test their smoothness, decide.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from tablegen.collate.diagnose import ConstantsOf, diagnose
from tablegen.collate.grid_pages import with_grids_shared
from tablegen.collate.provenance import Provenance, read_provenance
from tablegen.collate.read import read_sheets
from tablegen.collate.report.decision_file import Decision, read_decisions
from tablegen.collate.report.decisions import apply_decisions
from tablegen.collate.report.folder import check_report_folder
from tablegen.collate.results import Collation, PageResult
from tablegen.collate.scan import Comparison, read_printed, read_scans
from tablegen.collate.sources import Sources, find_sources
from tablegen.collate.tokens import Sheet
from tablegen.collate.trace import traced
from tablegen.errors import TablegenError
from tablegen.memory import rare_collections

if TYPE_CHECKING:
    from tablegen.collate.differences.proofread import Proofread

__all__ = ["Method", "Options", "Progress", "add_report", "collate", "proofread_tables"]

_MOST_DIGITS = 1000

Progress = Callable[[int, int], None]
"""Told how many files or pictures are done, and of how many."""


class Method(NamedTuple):
    """How the figures are compared with a library of pages."""

    align_and_judge: Callable[[Sequence[Sheet]], Collation]
    """For the sheets of one text file."""
    comparison: Comparison
    """The same two stages for a scan, where each cell is read again between them."""
    constants: ConstantsOf | None = None
    as_given: Callable[[PageResult], PageResult] = lambda page: page
    """Judges a page afresh, if it was aligned with another book than the one that was given."""


class Options(NamedTuple):
    report: Path | None = None
    decisions: Path | None = None
    facsimile: Path | None = None
    grid: Path | None = None
    tolerance: int = 0
    progress: Progress = lambda done, total: None
    encoding: str | None = None
    trace: Path | None = None
    """A folder for what each stage saw."""
    about: Path | None = None
    """A TOML file that names the work, the copy and the collator."""
    fit: tuple[str, ...] = ()
    """The constants to fit to every page."""
    book_file: Path | None = None
    spreadsheet: Path | None = None
    """What `read` writes."""


def collate(files: Sequence[str], method: Method, options: Options) -> Collation:
    """Run `diff`, and write what was asked for. One bad file does not lose the others."""
    sources, decisions, provenance = _prepare(files, options)
    result = Collation(errors=sources.errors, provenance=provenance)
    result.errors += _for_each_text(
        sources.texts, options, lambda sheets: result.extend(method.align_and_judge(sheets))
    )
    result.extend(read_scans(sources.scans, method.comparison, options.progress, options.trace))
    result.pages = with_grids_shared(result.pages)
    with _noting_errors(result.errors):
        result.pages = list(map(method.as_given, result.pages))
        if options.decisions:
            apply_decisions(result, decisions, str(options.decisions))
        diagnose(result, method.constants, options.tolerance, options.fit)
    add_report(result, options)
    return result


def proofread_tables(files: Sequence[str], options: Options) -> "Proofread":
    """Read the files' tables with no formula, and test them by their own smoothness.

    This is the way of `read`, `check`, `identify` and `regenerate`. It writes only the trace.
    """
    # numpy takes as long to import as diff takes to compare a page.
    from tablegen.collate.differences.proofread import Proofread

    sources, decisions, provenance = _prepare(files, options)
    result = Proofread(errors=sources.errors, provenance=provenance)
    result.errors += _for_each_text(sources.texts, options, result.add_text)
    result.add_scans(read_printed(sources.scans, options.progress, options.trace))
    with traced(options.trace, "smoothness"):
        result.test_smoothness()
    if options.decisions:
        from tablegen.collate.differences.decisions import take_decisions

        take_decisions(result, decisions, str(options.decisions))
    return result


def add_report(result: Collation, options: Options) -> None:
    """Write it, if one was asked for. The result is told of its files, or of what went wrong."""
    if options.report and result.pages:
        from tablegen.collate.report.html import write_report

        with _noting_errors(result.errors):
            result.written += write_report(result, options.report)


def _prepare(files: Sequence[str], options: Options) -> tuple[Sources, list[Decision], Provenance]:
    """Find the files to read. Whatever is wrong with the options shows before the long work."""
    inputs = [path for path in (options.grid, options.decisions, options.about) if path]
    outputs = [path for path in (options.facsimile, options.spreadsheet, options.trace) if path]
    sources = find_sources(files, [*inputs, *outputs])
    names = [*sources.texts, *sources.scans, *map(str, inputs)]
    if options.report:
        check_report_folder(options.report, names, has_scans=bool(sources.scans))
    if (out := options.spreadsheet) and any(_is_same_file(out, name) for name in names):
        raise TablegenError(f"the spreadsheet would replace its input {out}; give it another name")
    decisions = read_decisions(options.decisions) if options.decisions else []
    values_file = options.grid or options.book_file
    return sources, decisions, read_provenance(options.about, values_file, options.tolerance)


def _is_same_file(path: Path, name: str) -> bool:
    return path.exists() and Path(name).exists() and path.samefile(name)


def _for_each_text(
    names: Sequence[str], options: Options, take: Callable[[Sequence[Sheet]], None]
) -> list[str]:
    """Hand on the sheets of each text file, and return the errors."""
    errors: list[str] = []
    with rare_collections():
        for done, name in enumerate(names):
            options.progress(done, len(names))
            with _noting_errors(errors), traced(options.trace, name):
                take(_with_no_endless_figure(read_sheets(name, options.encoding)))
    return errors


def _with_no_endless_figure(sheets: Sequence[Sheet]) -> Sequence[Sheet]:
    for sheet in sheets:
        tokens = (token for line in sheet.lines for token in line)
        for token in (token for token in tokens if len(token.text) > _MOST_DIGITS):
            # A line that only spaces divide has many figures.
            figures = token.text.split() if token.field is None else [token.text]
            if (digits := max(sum(map(str.isdigit, f)) for f in ["", *figures])) > _MOST_DIGITS:
                raise TablegenError(
                    f"{sheet.source}: line {token.line} has a figure of {digits} digits, and the "
                    f"limit is {_MOST_DIGITS}; if cells have run together there, part them"
                )
    return sheets


@contextmanager
def _noting_errors(errors: list[str]) -> Iterator[None]:
    try:
        yield
    except TablegenError as error:
        errors.append(str(error))
