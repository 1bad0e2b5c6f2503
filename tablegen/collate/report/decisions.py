"""What a person saw in the scans: the file that the report saves, and its effect on a result.

A decision says what is printed at one spot of one picture. docs/review.md gives the format.
"""

import functools
import hashlib
import json
import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from statistics import multimode
from typing import Any

from tablegen.collate.figures import parse_figure
from tablegen.collate.judge.compare import judge
from tablegen.collate.matches import Match, Place, Reading, Scan
from tablegen.collate.report.entries import cell_at, names, reading_at
from tablegen.collate.results import Collation, PageResult
from tablegen.errors import TablegenError
from tablegen.files import harmless
from tablegen.language import _, ngettext
from tablegen.reading import read_bytes
from tablegen.tabulation.parsing import typed

__all__ = ["ANSWERS", "FORMAT", "Decision", "apply_decisions", "identity", "read_decisions"]

Decision = dict[str, Any]

FORMAT = 1
ANSWERS = ("typed", "confirmed", "illegible")
_TEXTS = ("source", "file", "pixels", "row", "column", "read", "answer", "text", "time")
_MOST_LISTED = 10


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
    valid["answer"] = answer in ANSWERS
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
        "file": _file_digest(scan),
        "pixels": scan.digest,
        "centre": [round(sum(parts) / 4 / size, 4) for parts, size in sums],
        "table": table,
        "row": row,
        "column": column,
        "read": harmless(reading.text),
        "computed": cell.in_full if (cell := cell_at(match, place)) else row or column,
    }


def _file_digest(scan: Scan) -> str:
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


def apply_decisions(result: Collation, decisions: list[Decision], name: str) -> None:
    """Judge again the pages that were decided on. Whatever is not applied is noted."""
    by_picture = defaultdict(list)
    for number, decision in enumerate(decisions):
        by_picture[decision["file"]].append(number)
        by_picture[decision["pixels"]].append(number)

    def about(scan: Scan) -> list[int]:
        numbers = {*by_picture[scan.digest], *by_picture[_file_digest(scan)]}
        return sorted(numbers, key=lambda number: (decisions[number]["time"], number))

    known = {number for scan in result.scans for number in about(scan)}
    stale = dict.fromkeys(sorted(known), _("no such cell is at that place in the scan"))
    applied: dict[int, Decision] = {}
    for index, page in enumerate(result.pages):
        latest: dict[Place, int] = {}
        for number in about(page.match.scan) if page.match.scan else ():
            if place := _place(page.match, decisions[number]):
                stale.pop(number, None)
                latest[place] = number
        changed = {}
        for place, number in latest.items():
            decision, reading = decisions[number], reading_at(page.match, place)
            assert reading
            if reading.doubt or _digits(reading.text) in (
                _digits(decision["read"]),
                _digits(decision["text"]),
            ):
                changed[place] = _decided(reading, decision)
                applied[number] = decision | identity(page.match, place)
            else:
                stale[number] = _("the cell is read as {text} this time").format(text=reading.text)
        if changed:
            result.pages[index] = _judged_again(page, changed)
    result.decisions = [applied.get(number, one) for number, one in enumerate(decisions)]
    foreign = [one["source"] for number, one in enumerate(decisions) if number not in known]
    unfit = [(decisions[number], why) for number, why in stale.items()]
    moved = sum(decisions[n].get("computed") != now["computed"] for n, now in applied.items())
    result.notes += [f"{name}: {note}" for note in _notes(len(applied), moved, foreign, unfit)]


def _place(match: Match, decision: Decision) -> Place | None:
    """The one cell of that name whose print covers the decision's spot."""
    scan = match.scan
    assert scan

    def covers(reading: Reading) -> bool:
        sides = zip(*reading.corners, strict=True)
        axes = zip(sides, decision["centre"], (scan.width, scan.height), strict=False)
        return all(min(side) <= part * size <= max(side) for side, part, size in axes)

    found = [
        place
        for place, reading in (*match.readings.items(), *match.labels.items())
        if covers(reading)
        and [*map(harmless, names(match, place)[1:])] == [decision["row"], decision["column"]]
    ]
    return found[0] if len(found) == 1 else None


def _digits(text: str) -> str:
    return re.sub("[^0-9-]", "", typed(text))


def _decided(reading: Reading, decision: Decision) -> Reading:
    answer, text = decision["answer"], harmless(decision["text"]).strip()
    if answer == "illegible":
        return reading._replace(doubt=_("a reader found it illegible"), decision=answer)
    if answer == "typed" or _digits(reading.text) != _digits(decision["read"]):
        reading = reading._replace(text=text, as_printed=text)
    return reading._replace(doubt="", decision=answer)


def _in_full(match: Match, place: Place) -> str:
    """A typed figure in the form that the machine gives its column: whole, and in our unit."""
    from tablegen.collate.scan.entries import column_entries

    text = match.readings[place].text
    figure = parse_figure(text)
    if not figure or figure.flaw or figure.power is not None:
        return text
    column = {
        at: reading.as_printed
        for at, reading in match.readings.items()
        if (at.panel, at.column) == (place.panel, place.column) and not reading.doubt
    }
    cells = {at: cell for at in column if (cell := match.cell(at))}
    read = {at: _digits(printed).replace("-", "") for at, printed in column.items()}
    entry = column_entries(cells, read)[place]
    usual = [other.decimals for other in map(parse_figure, column.values()) if other]
    # A point may be left untyped, unless that leaves it unclear what was meant.
    is_evident = figure.decimals is None and entry.resembles(read[place])
    has_its_point = is_evident or figure.decimals in (entry.decimals, *multimode(usual))
    if entry.has_power or not (has_its_point and entry.could_be(read[place])):
        return text
    return "-" * figure.negative + entry.written(read[place]).lstrip("+-")


def _judged_again(page: PageResult, changed: dict[Place, Reading]) -> PageResult:
    match = page.match
    for place, reading in changed.items():
        (match.readings if place in match.readings else match.labels)[place] = reading
    for place, reading in changed.items():
        if cell_at(match, place) and reading.text == reading.as_printed and not reading.doubt:
            match.readings[place] = reading._replace(text=_in_full(match, place))
    new = judge(match, page.source)
    for remarks in (new.findings, new.labels):
        remarks[:] = [replace(remark, confirmed=remark.place in changed) for remark in remarks]
    illegible = {place for place, reading in changed.items() if reading.decision == "illegible"}
    new.missing += [replace(r, printed="") for r in new.review if r.place in illegible]
    new.missing.sort(key=lambda remark: remark.place)
    new.review = [remark for remark in new.review if remark.place not in illegible]
    return new


def _notes(
    applied: int, moved: int, foreign: list[str], stale: list[tuple[Decision, str]]
) -> list[str]:
    said = ngettext("{n} decision was applied", "{n} decisions were applied", applied)
    notes = [said.format(n=applied)]
    if moved:
        said = _(
            "the expected value has changed since the review for {n} of them; check the options"
        )
        notes.append(said.format(n=moved))
    if foreign:
        sources = list(dict.fromkeys(foreign))
        said = ngettext(
            "{n} decision is for another scan, and was not applied: {sources}",
            "{n} decisions are for other scans, and were not applied: {sources}",
            len(foreign),
        )
        some = "; ".join(sources[:3]) + " …" * (len(sources) > 3)
        notes.append(said.format(n=len(foreign), sources=some))
    for decision, why in stale[:_MOST_LISTED]:
        said = _("the decision on {source}, {row} {column} does not fit and was not applied: {why}")
        notes.append(said.format_map(decision | {"why": why}))
    if len(stale) > _MOST_LISTED:
        said = _("{n} more do not fit, and were not applied")
        notes.append(said.format(n=len(stale) - _MOST_LISTED))
    return notes
