"""The scans as one searchable PDF, with what was found in them. pikepdf is imported on use."""

from collections.abc import Iterable
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path

from tablegen.collate.results import Collation
from tablegen.errors import TablegenError

__all__ = ["CREATOR", "check_facsimile", "write_facsimile"]

CREATOR = "tablegen facsimile"


def check_facsimile(path: Path, others: Iterable[Path], *, has_scans: bool) -> None:
    """Before the hours of reading. A facsimile replaces an earlier one, and nothing else.

    `others` are the files that the run reads or writes.
    """
    if not has_scans:
        raise TablegenError("a facsimile is made of scans, and none was given")
    if not find_spec("pikepdf"):
        raise TablegenError(
            "a facsimile needs the extra [scan]; run: pip install 'gauss-kruger-tablegen[scan]'"
        )
    if path.suffix.lower() != ".pdf" or path.is_dir():
        raise TablegenError(f"{path} cannot be the facsimile; name a file that ends in .pdf")
    if path.resolve() in {other.resolve() for other in others}:
        raise TablegenError(f"the facsimile would replace {path}, which this run needs; rename it")
    if path.is_file() and path.stat().st_size and not _is_facsimile(path):
        raise TablegenError(f"{path} is no facsimile, and would be lost; give another name")


def _is_facsimile(path: Path) -> bool:
    import pikepdf

    try:
        with closing(pikepdf.open(path)) as pdf:
            return str(pdf.docinfo.get("/Creator", "")) == CREATOR
    except (pikepdf.PdfError, pikepdf.PasswordError, OSError):
        return False


def write_facsimile(result: Collation, path: Path) -> None:
    """Of every scan in the result. What it could not do is added to the result's notes."""
    from tablegen.facsimile.volume import write_volume

    write_volume(result, path)
