"""The files that diff and check are given: folders opened, and scans told from text."""

import glob
import os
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


def find_sources(arguments: Sequence[str], besides: Sequence[Path] = ()) -> Sources:
    """A folder or a wildcard never yields the files `besides`, which the run has other use for."""
    if not arguments:
        raise TablegenError("give a file to read; 'tablegen sample' writes one to try")
    names, errors = [], []
    others = {path.resolve() for path in besides}
    for name in (name for argument in arguments for name in _expanded(argument, others)):
        if name == "-" or not Path(name).is_dir():
            names.append(name)
        elif inside := _inside(Path(name), others):
            names += inside
        else:
            errors.append(f"{name}: the folder has no files; check the path")
    pictured = {name: _is_scan(name) for name in names}
    scans = [name for name in pictured if pictured[name]]
    return Sources([name for name in pictured if not pictured[name]], scans, errors)


def _expanded(argument: str, others: set[Path]) -> list[str]:
    """Windows shells leave wildcards to the program."""
    if not re.search(r"[*?[]", argument) or os.path.lexists(argument):
        return [argument]
    found = map(Path, glob.glob(argument, recursive=True))  # noqa: PTH207 (it may be absolute)
    paths = sorted((path for path in found if not _is_among(path, others)), key=_natural)
    return list(map(str, paths)) or [argument]


def _inside(folder: Path, others: set[Path]) -> list[str]:
    """In order, but for hidden files and the files of an earlier report."""
    return [
        str(path)
        for path in sorted(folder.rglob("*"), key=_natural)
        if path.is_file()
        and not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
        and path.name.lower() not in ("thumbs.db", "desktop.ini")
        and not _is_among(path, others)
        and not is_report_file(path)
    ]


def _is_among(path: Path, others: set[Path]) -> bool:
    """Whether it is one of these files, or lies directly in one of these folders."""
    resolved = path.resolve()
    return resolved in others or resolved.parent in others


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
