"""Diffing scanned pages. The image libraries are an extra, and are imported on first use."""

from collections.abc import Callable, Sequence
from importlib.util import find_spec
from pathlib import Path

from tablegen.collate.match.library import Library
from tablegen.collate.results import Collation
from tablegen.collate.transcriptions import Advice

__all__ = ["diff_scans"]

_NEEDED = ("cv2", "numpy", "onnxruntime", "rapidocr")


def diff_scans(
    files: Sequence[str | Path],
    library: Library,
    advice: Advice | None = None,
    *,
    pictures: Path | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Collation:
    """Compare every page of these images and PDFs with the library's.

    For a report, give `pictures`: a folder that lasts until the report is written.
    A file or a page that cannot be read is listed in the result's errors.
    """
    if not files:
        return Collation()
    if not all(map(find_spec, _NEEDED)):
        return Collation(
            errors=[
                f"{files[0]}: reading scans needs the extra [scan]; "
                "run: pip install 'gauss-kruger-tablegen[scan]'"
            ]
        )
    from tablegen.collate.scan.batch import diff_batch

    return diff_batch(files, library, advice, pictures, progress)
