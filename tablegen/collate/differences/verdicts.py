"""The status of each entry, from all the runs that it stands in."""

import functools
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Literal, NamedTuple

from tablegen.collate.differences.outcomes import Outcome, Standing
from tablegen.collate.differences.panels import PrintedPanel
from tablegen.collate.differences.proposals import proposed_cell
from tablegen.collate.differences.quoting import quoted
from tablegen.collate.differences.run_outcomes import examine_run
from tablegen.collate.differences.runs import Run, Slot, runs_of
from tablegen.collate.printed.model import PrintedEntry
from tablegen.language import _
from tablegen.tabulation.cells import Cell

__all__ = ["STATUSES", "Status", "Verdict", "verdicts_on"]

Status = Literal["smooth", "read", "suspect", "review"]
STATUSES: tuple[Status, ...] = ("smooth", "read", "suspect", "review")

_CHARGES = (Standing.OUT_OF_LINE, Standing.DOUBTFUL)
_TESTED_SHARE = 0.7
"""Labels are believed if they make this share smooth, of all entries or of what rows do."""
_MANY_COLUMNS, _CHANCE_SHARE = 5, 0.25
_WRONG_ROW = 4
"""With so many of its entries out of line with their columns, a row is wrong throughout."""
_ALIBI, _ALIBI_NEARNESS = 0.75, 0.4
"""A run clears an entry if its tolerance, and its miss, are such parts of what another charges."""
_LAXEST = 3
"""One that is so many times laxer than the accuser must miss the error by as wide a margin."""
_SLIGHT_ERROR = 6
"""In units. A smaller error that is not sure is not worth a reader's time."""
_SHORT_ENTRY = 1000
"""In units. Differences and proportional parts are short, and their makers evened them out."""


class Verdict(NamedTuple):
    status: Status
    proposed: Cell | None = None
    """The smooth value of an entry that is suspect, in doubt or lacking, where there is one."""
    reason: str = ""
    """Why it is untested or in review, or how uncertain the proposed value is."""
    outcome: Outcome = Outcome(Standing.UNTESTED)
    """The test that decided it."""


class _Testimony(NamedTuple):
    outcome: Outcome
    run: Run
    place_in_run: int


def verdicts_on(chain: Sequence[PrintedPanel]) -> dict[Slot, Verdict]:
    """Judge the places in a chain of panels. Those that nothing can be said of are left out."""

    def smooth(verdicts: dict[Slot, Verdict]) -> int:
        return sum(verdict.status == "smooth" for verdict in verdicts.values())

    examined = functools.cache(examine_run)
    verdicts = _verdicts_by(list(runs_of(chain)), examined)
    entries = sum(len(column.entries) for panel in chain for column in panel.columns)
    if smooth(verdicts) < _TESTED_SHARE * entries and not all(map(_has_even_labels, chain)):
        # Labels may be misread, or may not be the arguments.
        by_rows = _verdicts_by(list(runs_of(chain, by_labels=False)), examined)
        if _TESTED_SHARE * smooth(by_rows) > smooth(verdicts):
            verdicts = by_rows
    # Among many columns of one kind, such as primes, one or two are smooth by chance.
    heads = [column.head for column in chain[0].columns]
    is_of_one_kind = len(heads) >= _MANY_COLUMNS and all(not head or head.cell for head in heads)
    return {} if is_of_one_kind and len(verdicts) < _CHANCE_SHARE * entries else verdicts


def _has_even_labels(panel: PrintedPanel) -> bool:
    steps = [after - before for before, after in pairwise(panel.arguments.values())]
    has_all_rows = panel.by_rows.keys() <= panel.arguments.keys()
    return has_all_rows and all(math.isclose(step, steps[0]) for step in steps)


def _verdicts_by(
    runs: Sequence[Run], examined: Callable[[Run], list[Outcome]]
) -> dict[Slot, Verdict]:
    outcomes = [list(examined(run)) for run in runs]
    deciding = _deciding_testimony(runs, outcomes)
    # An error that one run has found must not mislead another that missed it.
    accused = {slot for slot, said in deciding.items() if said.outcome.standing in _CHARGES}
    for run, first in zip(runs, outcomes, strict=True) if accused else ():
        pairs = zip(run.slots, first, strict=True)
        missed = {slot for slot, own in pairs if slot in accused and own.standing not in _CHARGES}
        for index, again in enumerate(examine_run(run, missed) if missed else ()):
            first[index] = Outcome(Standing.UNTESTED) if run.slots[index] in missed else again
    deciding = _deciding_testimony(runs, outcomes)
    return dict(_verdicts(deciding))


def _deciding_testimony(
    runs: Sequence[Run], outcomes: Sequence[Sequence[Outcome]]
) -> dict[Slot, _Testimony]:
    by_slot = defaultdict(list)
    for run, of_run in zip(runs, outcomes, strict=True):
        for index, (slot, outcome) in enumerate(zip(run.slots, of_run, strict=True)):
            by_slot[slot].append(_Testimony(outcome, run, index))
    wrong_in_row = Counter(
        (slot.column.labels, slot.row)
        for slot, heard in by_slot.items()
        if any(said.run.is_down and said.outcome.standing is Standing.OUT_OF_LINE for said in heard)
    )
    return {
        slot: _deciding(slot, heard, wrong_in_row[slot.column.labels, slot.row] >= _WRONG_ROW)
        for slot, heard in by_slot.items()
    }


def _deciding(slot: Slot, heard: Sequence[_Testimony], is_row_wrong: bool) -> _Testimony:
    """Return the surest charge that no other run refutes, or else the finest test."""

    def fineness(said: _Testimony) -> tuple[bool, float]:
        is_weak = said.outcome.standing in (Standing.UNTESTED, Standing.DOUBTFUL)
        return is_weak, said.outcome.tolerance

    charges = [said for said in heard if said.outcome.standing in _CHARGES]
    others = [said for said in heard if said.outcome.standing not in _CHARGES]
    if not (charges and (cell := slot.sure_cell)):
        return min(heard, key=fineness)
    charge, defence = min(charges, key=fineness), min(others or charges, key=fineness)
    departure = abs(float(cell.value) - charge.outcome.smooth_value)
    has_alibi = (
        defence.outcome.standing not in (*_CHARGES, Standing.UNTESTED)
        and defence.outcome.tolerance < _ALIBI * departure
        and defence.outcome.tolerance < max(_LAXEST * charge.outcome.tolerance, departure / _LAXEST)
        and abs(float(cell.value) - defence.outcome.smooth_value) < _ALIBI_NEARNESS * departure
    )
    # A row that is wrong throughout is smooth in itself.
    is_refuted = has_alibi and not (is_row_wrong and charge.run.is_down and not charge.outcome.side)
    return defence if is_refuted else charge


def _verdicts(deciding: Mapping[Slot, _Testimony]) -> Iterator[tuple[Slot, Verdict]]:
    for slot, said in deciding.items():
        outcome, entry = said.outcome, slot.entry
        if entry is None or entry.doubt:
            proposed = _proposed(said) if outcome.standing is Standing.IN_LINE else None
            if entry or proposed:
                yield slot, Verdict("review", proposed, entry.doubt if entry else "", outcome)
        elif entry.cell and outcome.standing in _CHARGES:
            yield slot, _accused(entry, entry.cell, said)
        elif entry.cell and outcome.standing is Standing.IN_LINE:
            yield slot, Verdict("smooth", outcome=outcome)
        elif entry.cell and outcome.standing is Standing.ROUGHLY_IN_LINE:
            reason = _("only an error of over {units} units would show")
            units = _rounded_up(outcome.tolerance / entry.cell.last_place)
            yield slot, Verdict("read", None, reason.format(units=units), outcome)


def _accused(entry: PrintedEntry, cell: Cell, said: _Testimony) -> Verdict:
    outcome, proposed = said.outcome, _proposed(said)
    units_off = abs(float(cell.value) - outcome.smooth_value) / outcome.unit
    is_unsure = outcome.standing is Standing.DOUBTFUL or abs(cell.units) < _SHORT_ENTRY
    if is_unsure and units_off < _SLIGHT_ERROR:
        reason = _("it is a few units out of line, which proves nothing here")
        return Verdict("read", None, reason, outcome)
    if outcome.standing is Standing.DOUBTFUL:
        doubt = _("it is out of line, but its neighbours cannot make that sure")
    else:
        doubt = _other_explanation(entry, cell, proposed, outcome.tolerance)
    if doubt:
        return Verdict("review", proposed, doubt, outcome)
    latitude = outcome.tolerance / proposed.last_place
    note = _("the smooth value may be {units} units off") if latitude > 10 else ""
    return Verdict("suspect", proposed, note.format(units=_rounded_up(latitude)), outcome)


def _other_explanation(entry: PrintedEntry, cell: Cell, proposed: Cell, tolerance: float) -> str:
    """Return a reason why the page itself may be right, or nothing."""
    reading = entry.reading
    digits = sum(map(str.isdigit, reading.as_printed or reading.text))
    if digits < sum(map(str.isdigit, quoted(entry))) and not cell.notation.sexagesimal:
        modulus = 10**digits * cell.last_place
        beyond = abs(cell.value - proposed.value) + Fraction(tolerance)
        if beyond > modulus and beyond % modulus < 2 * tolerance:
            return _("it is in line, but for the leading digits that are left out")
    if reading.box and not reading.decision:
        if abs(cell.value + proposed.value) <= tolerance:
            return _("it is in line, but for its sign")
        if abs(len(cell.digits) - len(proposed.digits)) > 0 and not cell.notation.figures:
            return _("it has more or fewer digits than its neighbours")
    return ""


def _proposed(said: _Testimony) -> Cell:
    return proposed_cell(said.run, said.place_in_run, said.outcome)


def _rounded_up(units: float) -> int:
    """To one significant figure."""
    scale = int(10 ** math.floor(math.log10(max(units, 1))))
    return math.ceil(units / scale) * scale
