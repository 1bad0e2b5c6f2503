"""A report replaces an earlier report, and nothing else."""

from collections.abc import Sequence
from pathlib import Path

from tablegen.errors import TablegenError

__all__ = ["CSV", "HTML", "READ", "SLIP", "check_report_folder", "is_report_file"]

HTML, CSV, SLIP, READ = _NAMES = ("index.html", "findings.csv", "errata.pdf", "read.tsv")
_SIGNATURE = b'<meta name="application-name" content="tablegen report">'


def is_report_file(path: Path) -> bool:
    if path.name not in _NAMES:
        return False
    try:
        with (path.parent / HTML).open("rb") as file:
            return _SIGNATURE in file.read(1000)
    except OSError:
        return False


def check_report_folder(folder: Path, inputs: Sequence[str], *, has_scans: bool) -> None:
    if folder.is_file():
        raise TablegenError(f"{folder} is a file; give --report a folder")
    given = {Path(name).resolve() for name in inputs}
    for path in (folder / name for name in _NAMES if name != READ or has_scans):
        if path.resolve() in given:
            raise TablegenError(f"the report would replace its input {path}; give another folder")
        if path.exists() and not is_report_file(path):
            raise TablegenError(
                f"{path} is not part of a report, and would be lost; give --report another folder"
            )
