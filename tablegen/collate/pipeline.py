"""The stages of a comparison, in order."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from tablegen.collate.diagnose import ConstantsOf, diagnose
from tablegen.collate.report.decision_file import read_decisions
from tablegen.collate.report.decisions import apply_decisions
from tablegen.collate.report.folder import check_report_folder
from tablegen.collate.results import Collation
from tablegen.collate.sources import find_sources
from tablegen.errors import TablegenError
from tablegen.memory import rare_collections

__all__ = ["Method", "Options", "Progress", "collate"]

Progress = Callable[[int, int], None]
"""Told how many files or pictures are done, and of how many."""


class Method(NamedTuple):
    """How files are read, aligned and judged: against a library, or by differences."""

    text: Callable[[str], Collation]
    scans: Callable[..., Collation]
    """Takes the files, and `progress` by name."""
    by_differences: bool = False
    constants: ConstantsOf | None = None


class Options(NamedTuple):
    report: Path | None = None
    decisions: Path | None = None
    facsimile: Path | None = None
    grid: Path | None = None
    tolerance: int = 0
    progress: Progress = lambda done, total: None


def collate(files: Sequence[str], method: Method, options: Options) -> Collation:
    """Compare the files, and write what was asked for. One bad file does not lose the others."""
    inputs = [path for path in (options.grid, options.decisions) if path]
    texts, scans, errors = find_sources(files, [*inputs, *filter(None, [options.facsimile])])
    if options.report:
        check_report_folder(
            options.report, [*texts, *scans, *map(str, inputs)], has_scans=bool(scans)
        )
    decisions = read_decisions(options.decisions) if options.decisions else []
    result = Collation(errors=errors, by_differences=method.by_differences)
    with rare_collections():
        for done, name in enumerate(texts):
            options.progress(done, len(texts))
            try:
                result.extend(method.text(name))
            except TablegenError as error:
                result.errors.append(str(error))
    if scans:
        result.extend(method.scans(scans, progress=options.progress))
    try:
        if options.decisions:
            apply_decisions(result, decisions, str(options.decisions))
        if not method.by_differences:
            diagnose(result, method.constants, options.tolerance)
        _publish(result, options)
    except TablegenError as error:
        result.errors.append(str(error))
    return result


def _publish(result: Collation, options: Options) -> None:
    if options.report and result.pages:
        from tablegen.collate.report.html import write_report

        result.written += write_report(result, options.report)
