"""The stages of a comparison, in order."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from tablegen.collate.diagnose import ConstantsOf, diagnose
from tablegen.collate.provenance import read_provenance
from tablegen.collate.read import read_sheets
from tablegen.collate.report.decision_file import read_decisions
from tablegen.collate.report.decisions import apply_decisions
from tablegen.collate.report.folder import check_report_folder
from tablegen.collate.results import Collation
from tablegen.collate.scan import Comparison, read_scans
from tablegen.collate.sources import Sources, find_sources
from tablegen.collate.tokens import Sheet
from tablegen.errors import TablegenError
from tablegen.memory import rare_collections

__all__ = ["Method", "Options", "Progress", "collate"]

Progress = Callable[[int, int], None]
"""Told how many files or pictures are done, and of how many."""


class Method(NamedTuple):
    """What the figures are compared with: a library of pages, or their own differences."""

    align_and_judge: Callable[[Sequence[Sheet]], Collation]
    """For the sheets of one text file."""
    comparison: Comparison
    """The same two stages for a scan, where each cell is read again between them."""
    constants: ConstantsOf | None = None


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


def collate(files: Sequence[str], method: Method, options: Options) -> Collation:
    """Compare the files, and write what was asked for. One bad file does not lose the others."""
    texts, scans, errors = _checked_sources(files, options)
    decisions = read_decisions(options.decisions) if options.decisions else []
    result = Collation(errors=errors, by_differences=method.comparison.by_differences)
    values_file = options.grid or options.book_file
    result.provenance = read_provenance(options.about, values_file, options.tolerance)
    with rare_collections():
        for done, name in enumerate(texts):
            options.progress(done, len(texts))
            try:
                sheets = read_sheets(name, options.encoding)
                result.extend(method.align_and_judge(sheets))
            except TablegenError as error:
                result.errors.append(str(error))
    result.extend(read_scans(scans, method.comparison, options.progress))
    try:
        if options.decisions:
            apply_decisions(result, decisions, str(options.decisions))
        if not result.by_differences:
            diagnose(result, method.constants, options.tolerance)
        if options.report and result.pages:
            from tablegen.collate.report.html import write_report

            result.written += write_report(result, options.report)
    except TablegenError as error:
        result.errors.append(str(error))
    return result


def _checked_sources(files: Sequence[str], options: Options) -> Sources:
    """Find the files to read, and refuse at once a report that would replace something."""
    inputs = [path for path in (options.grid, options.decisions, options.about) if path]
    sources = find_sources(files, [*inputs, *filter(None, [options.facsimile])])
    if options.report:
        names = [*sources.texts, *sources.scans, *map(str, inputs)]
        check_report_folder(options.report, names, has_scans=bool(sources.scans))
    return sources
