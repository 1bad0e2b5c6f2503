"""What a person saw in the scans: the file that the report saves.

A decision says what is printed at one spot of one picture. docs/review.md gives the format.
"""

import functools
import hashlib
import json
from pathlib import Path
from typing import Any

from tablegen.collate.matches import Match, Place, Scan
from tablegen.collate.report.entries import cell_at, names, reading_at
from tablegen.errors import TablegenError
from tablegen.files import harmless
from tablegen.reading import read_bytes

__all__ = ["FORMAT", "Decision", "file_digest", "identity", "read_decisions"]

Decision = dict[str, Any]

FORMAT = 1
_ANSWERS = ("typed", "confirmed", "illegible")
_TEXTS = ("source", "file", "pixels", "row", "column", "read", "answer", "text", "time")


def read_decisions(path: Path) -> list[Decision]:
    """All of them or none: a file with one flaw is refused."""
    again = "save it again from the report, which remembers your answers"
    content = read_bytes(path)
    try:
        data = json.loads(content)
    except (ValueError, RecursionError) as error:
        if b'"decisions"' in content:
            raise TablegenError(f"{path}: the file is damaged or cut short; {again}") from error
        data = None
    if not (isinstance(data, dict) and data.get("tablegen") == "decisions"):
        raise TablegenError(f"{path}: it is no decisions file; give the one that the report saves")
    version, decisions = data.get("format"), data.get("decisions")
    if isinstance(version, int) and version > FORMAT:
        raise TablegenError(
            f"{path}: it has format {version}, and this tablegen reads {FORMAT}; upgrade tablegen"
        )
    if version != FORMAT or not isinstance(decisions, list):
        raise TablegenError(f"{path}: its format or its list of decisions is damaged; {again}")
    for number, decision in enumerate(decisions, 1):
        if flaw := _flaw(decision if isinstance(decision, dict) else {}):
            raise TablegenError(f"{path}: decision {number} has no valid '{flaw}'; {again}")
    return decisions


def _flaw(decision: Decision) -> str:
    """The first field that is absent or wrong."""
    valid = {name: isinstance(decision.get(name), str) for name in _TEXTS}
    centre, answer = decision.get("centre"), decision.get("answer")
    valid["answer"] = answer in _ANSWERS
    valid["text"] = valid["text"] and (answer == "illegible" or bool(decision["text"].strip()))
    valid["centre"] = isinstance(centre, list) and len(centre) in (0, 2)
    valid["centre"] = valid["centre"] and all(
        isinstance(part, int | float) and -1 < part < 2 for part in decision["centre"]
    )
    return next((name for name, is_valid in valid.items() if not is_valid), "")


def identity(match: Match, place: Place) -> Decision:
    """The fields that tie a decision to its picture and its cell."""
    scan, reading = match.scan, reading_at(match, place)
    assert scan and reading
    table, row, column = map(harmless, names(match, place))
    sums = zip(zip(*reading.corners, strict=True), (scan.width, scan.height), strict=False)
    return {
        "source": harmless(scan.source),
        "file": file_digest(scan),
        "pixels": scan.digest,
        "centre": [round(sum(parts) / 4 / size, 4) for parts, size in sums],
        "table": table,
        "row": row,
        "column": column,
        "read": harmless(reading.text),
        "computed": cell.in_full if (cell := cell_at(match, place)) else row or column,
    }


def file_digest(scan: Scan) -> str:
    """It outlasts a change in how pictures are decoded, as `pixels` outlasts one of metadata."""
    try:
        status = scan.path.stat()
        return f"{_sha256(scan.path, status.st_mtime_ns, status.st_size)}/{scan.index_in_file}"
    except OSError as error:
        raise TablegenError(f"cannot read {scan.path} again: {error.strerror}") from error


@functools.lru_cache(4096)
def _sha256(path: Path, *version: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
