"""The files of a report. It replaces an earlier report's, and nothing that a person has made."""

import hashlib
import re
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from tablegen.errors import TablegenError

__all__ = ["CSV", "HTML", "READ", "SLIP", "check_report_folder", "is_report_file", "name_for_read"]

HTML, CSV, SLIP, READ = _NAMES = ("index.html", "findings.csv", "errata.pdf", "read.tsv")
_LATER_READ = re.compile(r"read-[0-9]+\.tsv")
_SIGNATURE = b'<meta name="application-name" content="tablegen report">'
_HEAD_BYTES = 1000
"""The signature and the checksum of the transcription stand within so much of the HTML."""


def is_report_file(path: Path) -> bool:
    is_named_so = path.name in _NAMES or _LATER_READ.fullmatch(path.name)
    return bool(is_named_so) and _SIGNATURE in _head_of_report(path.parent)


def _head_of_report(folder: Path) -> bytes:
    try:
        with (folder / HTML).open("rb") as file:
            return file.read(_HEAD_BYTES)
    except OSError:
        return b""


def check_report_folder(folder: Path, inputs: Sequence[str], *, has_scans: bool) -> None:
    """Refuse a folder in which the report would replace an input, or a file of someone else's."""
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


def name_for_read(folder: Path, content: bytes) -> str:
    """Return read.tsv or, if a person may have corrected that, read-2.tsv and so on.

    A file is known to be uncorrected if the earlier report's HTML has its checksum.
    """
    head = _head_of_report(folder)

    def may_be_replaced(path: Path) -> bool:
        try:
            earlier = path.read_bytes()
        except OSError:
            return not path.exists()
        return earlier == content or hashlib.sha256(earlier).hexdigest().encode() in head

    names = (f"read-{number}.tsv" if number > 1 else READ for number in count(1))
    return next(name for name in names if may_be_replaced(folder / name))
