"""Applying a person's decisions: each replaces a reading, and its page is judged again."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from tablegen.collate.judge.compare import judge
from tablegen.collate.matches import HEAD, Match, Place, Reading, Scan
from tablegen.collate.report.answer_forms import AnswerForms
from tablegen.collate.report.answers import Form, digits_of, normalised, read_answer
from tablegen.collate.report.decision_file import Decision, identity, picture_id
from tablegen.collate.report.entries import names, reading_at
from tablegen.collate.results import Collation, PageResult, Remark
from tablegen.files import harmless
from tablegen.language import _, ngettext

__all__ = ["DecidedReading", "apply_decisions", "decided_readings", "decisions_on"]

_MOST_MISFITS_NAMED = 10
_MOST_SCANS_NAMED = 3


class DecidedReading(NamedTuple):
    match: Match
    place: Place
    reading: Reading
    """A typed figure is in full in its `text`, and as typed in its `as_printed`."""


def apply_decisions(result: Collation, decisions: list[Decision], name: str) -> None:
    """Judge again the pages that were decided on. `name` is the file's, for the notes."""
    by_match: dict[Match, dict[Place, Reading]] = defaultdict(dict)
    for match, place, reading in decided_readings(result, decisions, name):
        by_match[match][place] = reading
    for index, page in enumerate(result.pages):
        if decided := by_match.get(page.match):
            result.pages[index] = _judged_again(page, decided, result.provenance.tolerance)


def decided_readings(
    result: Collation, decisions: list[Decision], name: str
) -> list[DecidedReading]:
    """Return the reading that each decision puts in the place of the machine's.

    The result keeps all the decisions, for its report, and has a note on any that do not apply.
    """
    by_scan = _numbers_by_scan(result.scans, decisions)
    known = sorted({number for numbers in by_scan.values() for number in numbers})
    misfits = dict.fromkeys(known, _("no such cell is at that place in the scan"))
    applied: dict[int, Decision] = {}
    decided = []
    for page in result.pages:
        match, latest = page.match, {}
        for number in by_scan.get(match.scan.digest, ()) if match.scan else ():
            if place := _place_of(decisions[number], match):
                misfits.pop(number, None)
                latest[place] = number
        forms = AnswerForms(page, result.provenance.tolerance)
        for place, number in latest.items():
            reading, decision = reading_at(match, place), decisions[number]
            assert reading
            if _still_fits(decision, reading):
                decided.append(
                    DecidedReading(match, place, _decided(reading, decision, forms, place))
                )
                applied[number] = decision | identity(match, place)
            else:
                misfits[number] = _("the cell is read as {text} this time").format(
                    text=reading.text
                )
    result.decisions = [applied.get(number, one) for number, one in enumerate(decisions)]
    notes = [*_notes_on_applied(decisions, applied), *_notes_on_others(decisions, known, misfits)]
    result.notes += [f"{name}: {note}" for note in notes]
    return decided


def decisions_on(scan: Scan, decisions: list[Decision]) -> list[Decision]:
    """Return those that were taken on this picture."""
    return [decisions[number] for number in _numbers_by_scan([scan], decisions)[scan.digest]]


def _numbers_by_scan(scans: list[Scan], decisions: list[Decision]) -> dict[str, list[int]]:
    """Return the indices of each picture's decisions, by its digest, the earliest first."""
    by_id = defaultdict(set)
    for number, decision in enumerate(decisions):
        by_id[decision["file"]].add(number)
        by_id[decision["pixels"]].add(number)
    return {
        scan.digest: sorted(
            by_id[scan.digest] | by_id[picture_id(scan)],
            key=lambda number: (decisions[number]["time"], number),
        )
        for scan in scans
    }


def _place_of(decision: Decision, match: Match) -> Place | None:
    """Return the one cell that covers the decision's spot, and is the cell that was asked about.

    It is known by its names or, since a grid's heads may have been reworded, by its value.
    """
    assert match.scan
    found = []
    for place, reading in (match.readings | match.labels).items():
        if _covers(reading, decision["centre"], match.scan):
            now = identity(match, place)
            has_its_names = (now["row"], now["column"]) == (decision["row"], decision["column"])
            has_its_value = decision["centre"] and now["computed"] == decision.get("computed")
            if has_its_names or has_its_value:
                found.append(place)
    return found[0] if len(found) == 1 else None


def _covers(reading: Reading, centre: list[float], scan: Scan) -> bool:
    """Say whether the print covers the spot. Where either is not known, the names must decide."""
    if not (reading.corners and centre):
        return True
    xs, ys = zip(*reading.corners, strict=True)
    x, y = centre[0] * scan.width, centre[1] * scan.height
    return bool(min(xs) <= x <= max(xs) and min(ys) <= y <= max(ys))


def _signed_digits(text: str) -> tuple[str, bool]:
    text = normalised(text)
    return digits_of(text), "-" in text


def _is_read_as(reading: Reading, text: str) -> bool:
    own = (reading.text, reading.as_printed or reading.text)
    return _signed_digits(text) in map(_signed_digits, own)


def _still_fits(decision: Decision, reading: Reading) -> bool:
    """A decision lapses if the machine is now sure of a figure that neither saw before."""
    if reading.doubt or decision["answer"] == "misplaced":
        return True
    return _is_read_as(reading, decision["read"]) or _is_read_as(reading, decision["text"])


def _decided(reading: Reading, decision: Decision, forms: AnswerForms, place: Place) -> Reading:
    answer, text = decision["answer"], harmless(decision["text"]).strip()
    decided = reading._replace(doubt="", decision=answer, before_decision=reading)
    if answer == "illegible":
        return decided._replace(doubt=_("a reader found it illegible"))
    if answer == "misplaced":
        return decided._replace(doubt=_("a reader found the frame on another place"))
    if answer == "confirmed" and not reading.doubt and _is_read_as(reading, text):
        return decided
    figure = read_answer(text, forms[place]).figure
    return decided._replace(text=figure, as_printed=text, decision="typed")


def _judged_again(page: PageResult, decided: dict[Place, Reading], tolerance: int) -> PageResult:
    """Judge the page with these readings. A typed figure has the verdict that its typist saw."""
    match, forms = page.match, AnswerForms(page, tolerance)
    for place, reading in decided.items():
        (match.readings if place in match.readings else match.labels)[place] = reading
    new = judge(match, page.source)
    cells = new.cells
    judged = {remark.place: remark for remark in (*new.findings, *new.labels, *new.review)}
    for remarks in (new.findings, new.labels, new.review):
        remarks[:] = [remark for remark in remarks if remark.place not in decided]
    for place, reading in decided.items():
        remark = judged.get(place) or _plain_remark(match, place, reading)
        is_entry = place in match.readings
        if reading.doubt and is_entry:
            new.missing.append(replace(remark, printed="", note=reading.doubt))
        elif not reading.doubt and (finding := _finding(remark, reading, forms[place])):
            (new.findings if is_entry else new.labels).append(replace(finding, confirmed=True))
    for remarks in (new.findings, new.labels, new.missing):
        remarks.sort(key=lambda remark: remark.place)
    new.agree += cells - new.cells
    return new


def _plain_remark(match: Match, place: Place, reading: Reading) -> Remark:
    computed = identity(match, place)["computed"]
    return Remark(place, *names(match, place), computed, reading=reading)


def _finding(remark: Remark, reading: Reading, form: Form) -> Remark | None:
    """Return what is wrong with a figure that a person has vouched for, if anything is.

    What the judge would take for a copyist's slip, such as a point out of place, is the print's.
    """
    if reading.decision == "confirmed" and remark.kind:
        return remark
    is_typed = reading.decision == "typed"
    answer = read_answer(reading.as_printed if is_typed else reading.text, form)
    if answer.verdict == "agrees":
        return None
    if min(remark.place) < 0:
        remark = replace(remark, kind="head" if remark.place.row == HEAD else "label")
    elif not remark.kind or remark.units != answer.units:
        remark = replace(remark, kind="other", units=answer.units, note="")
    return replace(remark, printed=answer.figure)


def _notes_on_applied(decisions: list[Decision], applied: dict[int, Decision]) -> Iterator[str]:
    said = ngettext("{n} decision was applied", "{n} decisions were applied", len(applied))
    yield said.format(n=len(applied))
    changed = [n for n, now in applied.items() if decisions[n].get("computed") != now["computed"]]
    if changed:
        said = _(
            "the expected value has changed since the review for {n} of them; check the options"
        )
        yield said.format(n=len(changed))


def _notes_on_others(
    decisions: list[Decision], known: list[int], misfits: dict[int, str]
) -> Iterator[str]:
    """Account for the decisions on other scans, and for those that no longer fit their cells."""
    if foreign := sorted(set(range(len(decisions))).difference(known)):
        sources = list(dict.fromkeys(decisions[number]["source"] for number in foreign))
        if len(sources) > _MOST_SCANS_NAMED:
            sources[_MOST_SCANS_NAMED:] = ["…"]
        said = ngettext(
            "{n} decision is for another scan, and was not applied: {sources}",
            "{n} decisions are for other scans, and were not applied: {sources}",
            len(foreign),
        )
        yield said.format(n=len(foreign), sources="; ".join(sources))
    for number, why in list(misfits.items())[:_MOST_MISFITS_NAMED]:
        said = _("the decision on {source}, {row} {column} does not fit and was not applied: {why}")
        yield said.format_map(decisions[number] | {"why": why})
    if len(misfits) > _MOST_MISFITS_NAMED:
        said = _("{n} more do not fit, and were not applied")
        yield said.format(n=len(misfits) - _MOST_MISFITS_NAMED)
