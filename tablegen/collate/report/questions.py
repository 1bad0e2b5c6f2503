"""What the review page asks a person, and the data that its script needs for that."""

import base64
import hashlib
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from tablegen.collate.matches import Match, Place
from tablegen.collate.report.answer_forms import AnswerForms
from tablegen.collate.report.answers import SHARED_WITH_THE_PAGE
from tablegen.collate.report.decision_file import ANSWERS, identity
from tablegen.collate.report.entries import JudgedCell, reading_at, remarked_cells
from tablegen.collate.report.pictures import framed, upright
from tablegen.collate.results import Collation, PageResult, Remark
from tablegen.files import harmless

__all__ = ["Questions"]

_ORDER = ("review", "finding", "label", "illegible", "missing", "agrees")
_EXAMPLES_OF_A_CAUSE = 12
"""So many of the findings that one diagnosis explains are enough to see that it is right."""

_Spot = tuple[str, object]
"""A picture, and a cell's place in it. It is the same in our layout and in the copy's own."""


class Questions:
    """Cells to review come first, then misprints, then examples of what is explained."""

    def __init__(self, result: Collation) -> None:
        self._result = result
        asked = [
            (page, cell)
            for page in result.pages
            if page.match.scan
            for cell in remarked_cells(page).values()
            if cell.status in _ORDER and cell.remark.reading
        ]
        unexplained = [(page, cell) for page, cell in asked if not cell.remark.cause]
        unexplained.sort(key=lambda pair: _ORDER.index(pair[1].status))
        self._asked = unexplained + _examples([pair for pair in asked if pair[1].remark.cause])
        self._numbers = {
            _spot(page.match, cell.remark): number
            for number, (page, cell) in enumerate(self._asked)
        }

    def __len__(self) -> int:
        return len(self._asked)

    def number(self, page: PageResult, remark: Remark) -> int | None:
        """Return the cell's place among the questions, if it is asked about."""
        if not (page.match.scan and remark.reading):
            return None
        return self._numbers.get(_spot(page.match, remark))

    def data(self) -> dict[str, Any]:
        """Return what templates/report.js reads."""
        result = self._result
        forms = {
            page.match: AnswerForms(page, result.provenance.tolerance)
            for page in {page.match: page for page, _cell in self._asked}.values()
        }
        digests = "".join(sorted(scan.digest for scan in result.scans))
        return {
            "id": base64.b64encode(hashlib.sha256(digests.encode()).digest()).decode(),
            "formats": ANSWERS,
            "rules": SHARED_WITH_THE_PAGE,
            "questions": [_question(page, cell, forms[page.match]) for page, cell in self._asked],
            "decisions": result.decisions,
        }


def _spot(match: Match, remark: Remark) -> _Spot:
    assert match.scan and remark.reading
    return match.scan.digest, remark.reading.corners or (remark.table, remark.row, remark.column)


def _examples(
    explained: Sequence[tuple[PageResult, JudgedCell]],
) -> list[tuple[PageResult, JudgedCell]]:
    """Return a few findings of each cause, evenly spread, and all that a person has decided on."""
    by_cause = defaultdict(list)
    decided = []
    for page, cell in explained:
        if cell.remark.confirmed:
            decided.append((page, cell))
        else:
            causes = (each.cause for each in page.diagnoses if cell.remark.place in each.expected)
            by_cause[next(causes, cell.remark.cause)].append((page, cell))
    examples = []
    for cells in by_cause.values():
        count = min(len(cells), _EXAMPLES_OF_A_CAUSE)
        examples += [cells[n * len(cells) // count] for n in range(count)]
    return examples + decided


def _question(page: PageResult, cell: JudgedCell, forms: AnswerForms) -> dict[str, Any]:
    place = cell.remark.place
    form = forms[place]
    return {
        "cell": identity(page.match, place),
        "kind": _kind(place),
        "title": harmless(page.title),
        "printed": harmless(cell.printed),
        "computed": harmless(cell.computed) if form else "",
        "form": form and {name: _harmless(value) for name, value in form._asdict().items()},
        "frame": _frame(page.match, place),
        "confirmation": _confirmation(cell),
    }


def _kind(place: Place) -> str:
    if place.row < 0:
        return "head"
    return "label" if place.column < 0 else "cell"


def _harmless(value: object) -> object:
    if isinstance(value, list | tuple):
        return [*map(_harmless, value)]
    return harmless(value) if isinstance(value, str) else value


def _frame(match: Match, place: Place) -> list[float]:
    """Return the left, top, right and bottom of the cell, as fractions of the upright page."""
    reading = reading_at(match, place)
    if not (match.scan and reading and reading.corners):
        return []
    xs, ys = zip(*(upright(match.scan, point) for point in framed(reading.corners)), strict=True)
    return [round(side, 4) for side in (min(xs), min(ys), max(xs), max(ys))]


def _confirmation(cell: JudgedCell) -> dict[str, str] | None:
    """Return the answer that records exactly the figure shown. Only a finding can be confirmed."""
    reading = cell.remark.reading
    if not reading or cell.status not in ("finding", "label"):
        return None
    if reading.decision == "typed":
        return {"answer": "typed", "text": harmless(reading.as_printed)}
    return {"answer": "confirmed", "text": harmless(cell.printed)}
