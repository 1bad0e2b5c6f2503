"""The scans as one searchable PDF, with what was found in them. pikepdf is imported on use."""

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from tablegen.collate.pipeline import Options
from tablegen.collate.report.folder import SLIP
from tablegen.collate.results import Collation
from tablegen.collate.sources import find_sources
from tablegen.errors import TablegenError

__all__ = ["add_facsimile", "check_facsimile"]


def check_facsimile(files: Sequence[str], options: Options) -> None:
    """Before the hours of reading. A facsimile replaces an earlier one, and nothing else."""
    if not (path := options.facsimile):
        return
    if not find_spec("pikepdf"):
        raise TablegenError(
            "a facsimile needs the extra [scan]; run: pip install 'gauss-kruger-tablegen[scan]'"
        )
    from tablegen.facsimile.volume import is_facsimile

    scans = find_sources(files, [path]).scans
    needed = [*map(Path, scans), options.decisions, options.report and options.report / SLIP]
    if path.resolve() in {other.resolve() for other in needed if other}:
        raise TablegenError(f"the facsimile would replace {path}; give it another name")
    if path.is_file() and path.stat().st_size and not is_facsimile(path):
        raise TablegenError(f"{path} is no facsimile, and would be lost; give another name")
    if path.suffix.lower() != ".pdf" or path.is_dir():
        raise TablegenError(f"{path} cannot be the facsimile; name a file that ends in .pdf")
    if not scans:
        raise TablegenError("a facsimile is made of scans, and no file that was given is one")


def add_facsimile(result: Collation, options: Options) -> None:
    """Write it, if one was asked for. The result is told of the file, or of what went wrong."""
    if not (path := options.facsimile):
        return
    from tablegen.facsimile.volume import write_volume

    try:
        if not any(page.match.scan for page in result.pages):
            raise TablegenError(f"{path} was not written, since no scan was recognised")
        write_volume(result, path)
        result.written.append(path)
    except TablegenError as error:
        result.errors.append(str(error))
