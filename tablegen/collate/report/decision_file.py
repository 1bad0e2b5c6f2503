"""The file of decisions that the review page saves. docs/review.md gives the format.

A decision says what a person saw at one spot of one picture.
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

__all__ = ["ANSWERS", "Decision", "identity", "picture_id", "read_decisions", "sha256_of"]

Decision = dict[str, Any]

ANSWERS = {"typed": 1, "confirmed": 1, "illegible": 1, "misplaced": 2}
"""Each with the format that brought it. A file is saved in the earliest format that holds it."""
_LATEST_FORMAT = max(ANSWERS.values())
_TEXT_FIELDS = ("source", "file", "pixels", "row", "column", "read", "answer", "text", "time")
_LONGEST_ANSWER = 200
_SAVE_AGAIN = "save it again from the report, which remembers your answers"


def read_decisions(path: Path) -> list[Decision]:
    """Return all of the file's decisions. A file with one flaw is refused whole."""
    data = _read_json(path)
    version, decisions = data.get("format"), data.get("decisions")
    if isinstance(version, int) and version > _LATEST_FORMAT:
        raise TablegenError(
            f"{path}: it has format {version}, and this tablegen reads up to {_LATEST_FORMAT}; "
            "upgrade tablegen"
        )
    if version not in ANSWERS.values() or not isinstance(decisions, list):
        raise TablegenError(
            f"{path}: its format or its list of decisions is damaged; {_SAVE_AGAIN}"
        )
    for number, decision in enumerate(decisions, 1):
        if field := _invalid_field(decision if isinstance(decision, dict) else {}):
            raise TablegenError(f"{path}: decision {number} has no valid '{field}'; {_SAVE_AGAIN}")
    return decisions


def _read_json(path: Path) -> dict[str, Any]:
    content = read_bytes(path)
    try:
        data = json.loads(content)
    except (ValueError, RecursionError) as error:
        if b'"decisions"' in content:
            message = f"{path}: the file is damaged or cut short; {_SAVE_AGAIN}"
            raise TablegenError(message) from error
        data = None
    if not (isinstance(data, dict) and data.get("tablegen") == "decisions"):
        raise TablegenError(f"{path}: it is no decisions file; give the one that the report saves")
    return data


def _invalid_field(decision: Decision) -> str:
    """Return the name of a field that is absent or wrong, if there is one."""
    for name in _TEXT_FIELDS:
        if not isinstance(decision.get(name), str):
            return name
    if decision["answer"] not in ANSWERS:
        return "answer"
    needs_text = decision["answer"] in ("typed", "confirmed")
    if needs_text and not 0 < len(decision["text"].strip()) <= _LONGEST_ANSWER:
        return "text"
    centre = decision.get("centre")
    if not (isinstance(centre, list) and len(centre) in (0, 2)):
        return "centre"
    is_on_page = all(isinstance(part, int | float) and -1 < part < 2 for part in centre)
    return "" if is_on_page else "centre"


def identity(match: Match, place: Place) -> Decision:
    """Return the fields that tie a decision to its picture and its cell."""
    scan, reading, cell = match.scan, reading_at(match, place), cell_at(match, place)
    assert scan and reading
    table, row, column = map(harmless, names(match, place))
    centre = []
    if reading.corners:
        xs, ys = zip(*reading.corners, strict=True)
        centre = [round(sum(xs) / 4 / scan.width, 4), round(sum(ys) / 4 / scan.height, 4)]
    return {
        "source": harmless(scan.source),
        "file": picture_id(scan),
        "pixels": scan.digest,
        "centre": centre,
        "table": table,
        "row": row,
        "column": column,
        "read": harmless((reading.before_decision or reading).text),
        "computed": cell.in_full if cell else row or column,
    }


def picture_id(scan: Scan) -> str:
    """Return the file's checksum and the picture's index in it.

    This outlasts a change in how pictures are decoded, as `Scan.digest` outlasts one of metadata.
    """
    return f"{sha256_of(scan.path)}/{scan.index_in_file}"


def sha256_of(path: Path) -> str:
    """Return a file's checksum. It is computed once for each version of the file."""
    try:
        status = path.stat()
        return _sha256(path, status.st_mtime_ns, status.st_size)
    except OSError as error:
        raise TablegenError(f"cannot read {path} again: {error.strerror}") from error


@functools.lru_cache(4096)
def _sha256(path: Path, *version: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
