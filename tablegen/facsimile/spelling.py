"""Each verified figure as it is printed, so that a search for what the eye sees will find it.

Only a figure's digits and sign are verified. Its points, commas and spaces are too faint to be
read one by one, but a column sets them alike throughout, and so its figures vote on them.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import median

from tablegen.collate.matches import HEAD, Match, Place, Reading
from tablegen.tabulation.figures import normalise

__all__ = ["as_printed"]

_ENOUGH = 0.4
"""The share of a column in which a mark or a space must be seen. More are lost than imagined."""
_AS_PRINTED = str.maketrans("'’‘´\"”“º˚⋅．，；", "′′′′″″″°°·.,;")
_MARKS = frozenset(".,·;:°′″‴ʰᵐˢhms")
_POWER = r"(?: ?\([-+]?\d+\) ?)?"
_ORDINARY = re.compile(rf"""[-+]?{_POWER}\(?[-+]?[\d .,·;:°'"‴ʰᵐˢhms]+\)?{_POWER}""")
"""A sign, digits and marks, and perhaps a power. The vote would lose all else, such as a bar."""


def as_printed(match: Match) -> dict[Place, str]:
    """Of the cells and labels that were read with no doubt."""
    alike: dict[object, dict[Place, Reading]] = defaultdict(dict)
    verbatim = {}
    for place, reading in (match.labels | match.readings).items():
        if reading.doubt or not (digits := _digits(reading)):
            continue
        if not _ORDINARY.fullmatch(normalise(reading.text).strip()):
            verbatim[place] = reading.text
        else:
            column = None if place.row == HEAD else place.column
            # Cells line up at the right; a label's marks depend on its length.
            form = len(digits) if min(place) < 0 else _point(reading)
            alike[place.panel, column, form][place] = reading
    return verbatim | {
        place: _as_typed(reading, _spelt(reading, gaps))
        for column in alike.values()
        for gaps in [_voted(list(column.values()))]
        for place, reading in column.items()
    }


def _as_typed(reading: Reading, spelt: str) -> str:
    """A person's marks are not outvoted. What they typed only gains its column's groups."""

    def ungrouped(text: str) -> str:
        return re.sub(r" |,(?=\d{3})", "", normalise(text))

    typed = reading.as_printed or reading.text
    return typed if reading.decision == "typed" and ungrouped(spelt) != ungrouped(typed) else spelt


def _digits(reading: Reading) -> list[str]:
    return re.findall("[0-9]", normalise(reading.as_printed or reading.text))


def _gaps(text: str) -> list[str]:
    """What stands after, between and before the digits, from the right."""
    return re.split("[0-9]", text.strip().replace("''", "″").translate(_AS_PRINTED))[::-1]


def _point(reading: Reading) -> int | None:
    return next((at for at, gap in enumerate(_gaps(reading.text)) if "." in gap), None)


def _voted(column: Sequence[Reading]) -> list[str]:
    seen = [_gaps(reading.as_printed or reading.text) for reading in column]
    gaps, spaced = [], []
    for at in range(max(map(len, seen))):
        inner = [own[at] for own in seen if at < len(own) - 1]
        votes = inner or [own[at] for own in seen if at < len(own)]
        marks = Counter(gap.strip() for gap in votes if gap.strip() in _MARKS)
        gaps.append(marks.most_common(1)[0][0] if marks.total() >= _ENOUGH * len(votes) else "")
        spaced.append(inner.count(" ") / max(len(inner), 1))
    dots = [at for at, gap in enumerate(gaps) if gap in (".", ",")]
    if dots[:1] == [0]:
        gaps[dots.pop(0)] = ""  # A leader, or a speck.
    if len(dots) > 1:
        # A comma between groups is easily taken for a point, and the point for a comma.
        point = _point(column[0])
        return [("." if at == point else ",") if at in dots else gap for at, gap in enumerate(gaps)]
    # Widely set type shows spaces everywhere.
    least = max(_ENOUGH, 2 * median(spaced))
    return [gap or " " * (share >= least) for gap, share in zip(gaps, spaced, strict=True)]


def _spelt(reading: Reading, voted: Sequence[str]) -> str:
    digits, own = _digits(reading), _gaps(reading.text)
    gaps = [*voted, *[""] * len(digits)][: len(digits) + 1]
    seen = _gaps(reading.as_printed or reading.text)
    is_power = [at for at, gap in enumerate(own[: len(gaps)]) if "(" in gap or ")" in gap]
    # Before the first digit there may be a sign, and a point with no zero.
    sign = "".join(re.findall("[-+]", own[-1])[:1])
    gaps[-1] = sign + "." * (gaps[-1] == "." and seen[-1].endswith("."))
    for at in is_power:
        gaps[at] = own[at]
    text = gaps.pop() + "".join(digit + gap for digit, gap in zip(digits, gaps[::-1], strict=True))
    is_bracketed = not is_power and "(" in seen[-1] and ")" in seen[0]
    return f"({text})" if is_bracketed else text
