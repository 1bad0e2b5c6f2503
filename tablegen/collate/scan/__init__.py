"""Reading scanned pages. The image libraries are an extra, and are imported on first use."""

from collections.abc import Callable, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from tablegen.collate.judge.compare import judge
from tablegen.collate.match.library import Library
from tablegen.collate.match.search import find_pages
from tablegen.collate.matches import Match, Recognition
from tablegen.collate.results import Collation, PageResult
from tablegen.collate.tokens import Sheet

__all__ = ["Comparison", "diff_scans", "read_scans"]

_NEEDED = ("cv2", "numpy", "onnx", "onnxruntime", "rapidocr", "threadpoolctl")


class Comparison(NamedTuple):
    """What the figures of a scan are set against."""

    find: Callable[[Sheet], Recognition]
    """Aligns the words of a blind reading. Each Reading must keep its tokens."""
    judge: Callable[[Match, str], PageResult]
    """Is given the match once every cell has been read twice."""
    advise: Callable[[Sheet], str]
    """What to try for a table in which nothing was found."""
    by_differences: bool = False


def diff_scans(
    files: Sequence[str | Path],
    library: Library,
    advice: Callable[[Sheet], str] = lambda sheet: "",
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Collation:
    """Compare every page of these images and PDFs with the library's."""
    comparison = Comparison(lambda sheet: find_pages(sheet, library), judge, advice)
    return read_scans(files, comparison, progress)


def read_scans(
    files: Sequence[str | Path],
    comparison: Comparison,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Collation:
    """Proofread every page of these images and PDFs. One that cannot be read is an error."""
    if not files:
        return Collation()
    if not all(map(find_spec, _NEEDED)):
        return Collation(
            errors=[
                f"{files[0]}: reading scans needs the extra [scan]; "
                "run: pip install 'gauss-kruger-tablegen[scan]'"
            ]
        )
    from tablegen.collate.scan.batch import read_batch

    return read_batch(files, comparison, progress)
