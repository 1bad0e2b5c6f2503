"""The files that diff and check are given: folders opened, and scans told from text."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tablegen.collate.report.folder import is_report_file
from tablegen.errors import TablegenError
from tablegen.reading.pictures import SIGNATURE_BYTES, is_picture

__all__ = ["Sources", "find_sources"]


class Sources(NamedTuple):
    texts: list[str]
    scans: list[str]
    errors: list[str]


def find_sources(arguments: Sequence[str], grid: Path | None = None) -> Sources:
    if not arguments:
        raise TablegenError("give a file to read; 'tablegen sample' writes one to try")
    names, errors = [], []
    for name in arguments:
        if name.startswith("-") and name != "-" and not Path(name).exists():
            raise TablegenError(f"unknown option {name}; --help lists the options")
        if name == "-" or not Path(name).is_dir():
            names.append(name)
        elif inside := _inside(Path(name), grid):
            names += inside
        else:
            errors.append(f"{name}: the folder has no files; check the path")
    pictured = {name: _is_scan(name) for name in names}
    scans = [name for name in pictured if pictured[name]]
    return Sources([name for name in pictured if not pictured[name]], scans, errors)


def _inside(folder: Path, grid: Path | None) -> list[str]:
    """In order, but for hidden files, the grid, and the files of an earlier report."""
    return [
        str(path)
        for path in sorted(folder.rglob("*"), key=_natural)
        if path.is_file()
        and not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
        and path.name.lower() not in ("thumbs.db", "desktop.ini")
        and not (grid and path.resolve() == grid.resolve())
        and not is_report_file(path)
    ]


def _natural(path: Path) -> str:
    """So that page 9 comes before page 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), str(path))


def _is_scan(name: str) -> bool:
    if name == "-" or not Path(name).is_file():
        return False
    try:
        with Path(name).open("rb") as file:
            return is_picture(file.read(SIGNATURE_BYTES))
    except OSError:
        return False
