"""Applying a reader's decisions: each replaces a reading, and its page is judged again."""

import re
from collections import defaultdict
from dataclasses import replace
from statistics import multimode

from tablegen.collate.judge.compare import judge
from tablegen.collate.matches import Match, Place, Reading, Scan
from tablegen.collate.report.decision_file import Decision, file_digest, identity
from tablegen.collate.report.entries import cell_at, names, reading_at
from tablegen.collate.results import Collation, PageResult, Remark
from tablegen.files import harmless
from tablegen.language import _, ngettext
from tablegen.tabulation.figures import normalise, parse_figure
from tablegen.tabulation.parsing import parse_cell, typed

__all__ = ["apply_decisions"]

_MOST_LISTED = 10


def apply_decisions(result: Collation, decisions: list[Decision], name: str) -> None:
    """Judge again the pages that were decided on. Whatever is not applied is noted."""
    by_picture = defaultdict(list)
    for number, decision in enumerate(decisions):
        by_picture[decision["file"]].append(number)
        by_picture[decision["pixels"]].append(number)

    def about(scan: Scan) -> list[int]:
        numbers = {*by_picture[scan.digest], *by_picture[file_digest(scan)]}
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
            then = {_digits(decision["read"]), _digits(decision["text"])}
            now = {_digits(reading.text), _digits(reading.as_printed or reading.text)}
            if reading.doubt or then & now:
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
        return reading._replace(text=text, as_printed=text, doubt="", decision="typed")
    return reading._replace(doubt="", decision=answer)


def _in_full(match: Match, place: Place, seen: str) -> str:
    """A typed figure in the form that the machine gives its column: whole, and in our unit.

    `seen` is the machine's reading.
    """
    from tablegen.collate.scan.guided.expected import expected_column

    text, cell = match.readings[place].text, match.cell(place)
    figure = parse_figure(text)
    if not (cell and figure) or figure.flaw or figure.power is not None:
        return text
    column = {
        at: reading.as_printed
        for at, reading in match.readings.items()
        if (at.panel, at.column) == (place.panel, place.column) and not reading.doubt
    }
    cells = {at: other for at in column if (other := match.cell(at))}
    read = {at: _digits(printed).replace("-", "") for at, printed in column.items()}
    entry, digits = expected_column(cells, read)[place], read[place]
    if entry.has_power:
        return _with_power(entry.text, text)
    if cell.notation.sexagesimal and len(digits) < len(entry.digits):
        # Places may be typed without their zeros.
        whole, _point, fraction = normalise(text).partition(".")
        first, *places = re.findall("[0-9]+", whole) or [""]
        digits = first + "".join(p.zfill(2) for p in places) + _digits(fraction)
    # The reader may leave out leading digits. If the machine saw none either, the print lost them.
    if 1 < len(digits) < entry.least and len(digits) != len(_digits(seen).replace("-", "")):
        entry = replace(entry, tails=entry.tails | {len(digits)})
    usual = [other.decimals for other in map(parse_figure, column.values()) if other]
    # A point may be left untyped, unless that leaves it unclear what was meant.
    is_evident = figure.decimals is None and entry.resembles(digits)
    has_its_point = is_evident or figure.decimals in (entry.decimals, *multimode(usual))
    if not (has_its_point and entry.could_be(digits)):
        return text
    return "-" * figure.negative + entry.written_with(digits).lstrip("+-")


def _with_power(entry: str, text: str) -> str:
    """A power of ten may be typed without its parentheses, or left out like leading digits."""
    power = re.findall(r"\(.*\)", entry)[0]
    if _digits(text) == _digits(entry):
        return entry
    return power + text if len(_digits(text)) == len(_digits(entry.replace(power, ""))) else text


def _judged_again(page: PageResult, changed: dict[Place, Reading]) -> PageResult:
    match = page.match
    seen = {place: old.as_printed or old.text for place, old in match.readings.items()}
    for place, reading in changed.items():
        (match.readings if place in match.readings else match.labels)[place] = reading
    for place, reading in changed.items():
        if cell_at(match, place) and reading.decision == "typed":
            match.readings[place] = reading._replace(text=_in_full(match, place, seen[place]))
    new = judge(match, page.source)
    for remark in (remark for remark in new.review if remark.place in changed):
        if changed[remark.place].decision == "illegible":
            new.missing.append(replace(remark, printed=""))
        elif finding := _as_it_stands(match, remark):
            new.findings.append(finding)
        else:
            new.agree += 1
    new.review = [remark for remark in new.review if remark.place not in changed]
    new.missing.sort(key=lambda remark: remark.place)
    for remarks in (new.findings, new.labels):
        remarks[:] = [replace(remark, confirmed=remark.place in changed) for remark in remarks]
    new.findings.sort(key=lambda remark: remark.place)
    return new


def _as_it_stands(match: Match, remark: Remark) -> Remark | None:
    """What would be a copyist's slip, such as a point out of place, is here the print's own."""
    cell, seen = match.cell(remark.place), parse_cell(remark.printed)
    assert cell
    if seen and abs(seen.value) == abs(cell.value) and not cell.notation.sexagesimal:
        return None  # Its sign is in the head.
    units = round((seen.value - cell.value) / cell.last_place) if seen else None
    return replace(remark, kind="other", units=units or None)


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
