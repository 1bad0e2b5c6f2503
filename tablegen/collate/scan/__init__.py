"""Reading scanned pages. The image libraries are an extra, and are imported on first use."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from tablegen.collate.judge.compare import judge
from tablegen.collate.match.library import Library
from tablegen.collate.match.search import find_pages
from tablegen.collate.matches import Match, Scan, SheetMatches
from tablegen.collate.printed.model import PrintedPage
from tablegen.collate.results import Collation, PageResult, Skipped
from tablegen.collate.scan.blind.suspects import doubt_suspects
from tablegen.collate.tokens import Sheet

__all__ = [
    "Comparison",
    "PrintedScans",
    "diff_scans",
    "doubt_suspects",
    "read_printed",
    "read_scans",
]

_NEEDED = ("cv2", "numpy", "onnx", "onnxruntime", "rapidocr", "threadpoolctl")

Files = Sequence[str | Path]
Progress = Callable[[int, int], None]


class Comparison(NamedTuple):
    """What the figures of a scan are set against."""

    find: Callable[[Sheet], SheetMatches]
    """Aligns the words of a first reading. Each Reading must keep its tokens."""
    judge: Callable[[Match, str], PageResult]
    """Is given the match once every cell has been read twice."""
    advise: Callable[[Sheet], str]
    """What to try for a table in which nothing was found."""


@dataclass
class PrintedScans:
    """What some scans print. Every entry, label and head has been read by both readers."""

    pages: list[PrintedPage] = field(default_factory=list)
    """One for each picture that has a table."""
    scans: list[Scan] = field(default_factory=list)
    """Every picture, in order."""
    skipped: list[Skipped] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def diff_scans(
    files: Files,
    library: Library,
    advice: Callable[[Sheet], str] = lambda sheet: "",
    progress: Progress = lambda done, total: None,
) -> Collation:
    """Compare every page of these images and PDFs with the library's."""
    comparison = Comparison(lambda sheet: find_pages(sheet, library), judge, advice)
    return read_scans(files, comparison, progress)


def read_scans(
    files: Files,
    comparison: Comparison,
    progress: Progress = lambda done, total: None,
    trace: Path | None = None,
) -> Collation:
    """Proofread every page of these images and PDFs. One that cannot be read is an error."""
    result = Collation(errors=_missing_extra(files))
    if files and not result.errors:
        from tablegen.collate.scan.batch import for_each_picture
        from tablegen.collate.scan.guided.proofread import Proofreader

        proofread = Proofreader(comparison).proofread
        result.errors += for_each_picture(
            files, lambda scan, picture: result.extend(proofread(scan, picture)), progress, trace
        )
        if not result.pages and not result.errors:
            telling = max(result.skipped, key=lambda skipped: skipped.is_table)
            result.errors.append(f"{telling.source}: no page was recognised: {telling.reason}")
    return result


def read_printed(
    files: Files, progress: Progress = lambda done, total: None, trace: Path | None = None
) -> PrintedScans:
    """Read the tables of these images and PDFs, with no knowledge of their values."""
    result = PrintedScans(errors=_missing_extra(files))
    if files and not result.errors:
        from tablegen.collate.scan.batch import for_each_picture
        from tablegen.collate.scan.blind.page import BlindReader

        result.errors += for_each_picture(files, BlindReader(result).add, progress, trace)
    return result


def _missing_extra(files: Files) -> list[str]:
    if not files or all(map(find_spec, _NEEDED)):
        return []
    remedy = "run: pip install 'gauss-kruger-tablegen[scan]'"
    return [f"{files[0]}: reading scans needs the extra [scan]; {remedy}"]
