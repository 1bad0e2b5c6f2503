"""Measuring the gaps between a figure's digits, where its points, signs and other marks stand.

Marks are small, and the engine both misses and invents them. So each has three witnesses: the
engine, the ink and the room in its gap, and the same gap in the column's other figures.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tablegen.ocr import marks
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.marks import Blob, blobs_in, has_bar, has_leading_point
from tablegen.ocr.verdicts import Verdict
from tablegen.ocr.words import TYPE_PX, Box, Word

__all__ = [
    "DOTS",
    "Gap",
    "MeasuredFigure",
    "Settings",
    "Spacing",
    "digit_spacing",
    "measure_column",
    "peer_gaps",
]

DOTS = ".,"


class Settings:
    peers = 16  # The nearest figures of the same length vote on a mark,
    fewest_peers = 3  # or those of any length, if there are fewer than this.
    same_place_px = 0.5 * TYPE_PX
    no_room_px = 2.0  # Digits are placed no more exactly than this.
    space_px = 0.22 * TYPE_PX  # A thin space is a quarter of a digit's height.
    lone_space_px = 0.4 * TYPE_PX  # with no other figure to bear it out
    sure_space_px = 0.7 * TYPE_PX  # even against the others
    widest_dotted = 1.6  # in pitches: a typewriter gives a point the room of a digit, no more
    beside_px = 0.8 * TYPE_PX  # Ink so near to either end may belong to the figure.
    stray_px2 = 0.11 * TYPE_PX**2  # A star has so much ink, and a speck less.


class Spacing(NamedTuple):
    """The usual distances between two digits that adjoin."""

    centres_px: float
    white_px: float


class Gap(NamedTuple):
    """The place before a digit, or after the last."""

    begin: float
    end: float
    room: float
    """How much wider it is than usual."""
    seen: str
    """The marks that the engine read there."""
    ink: list[Blob]
    """What stands there, clear of the digits."""
    has_dot_ink: bool

    @property
    def has_dot(self) -> bool:
        return "." in self.seen or "," in self.seen

    @property
    def has_room(self) -> bool:
        return self.room > Settings.no_room_px


class MeasuredFigure(NamedTuple):
    verdict: Verdict
    gaps: list[Gap]
    is_barred: bool
    """Its first digit has a bar."""

    @property
    def word(self) -> Word:
        return self.verdict.looks[0]


def digit_spacing(verdicts: Iterable[Verdict]) -> Spacing:
    """Take the lower third, since in short figures most gaps may hold a point or a space."""
    extents = [verdict.extents for verdict in verdicts if len(verdict.extents) > 1]
    if not extents:
        return Spacing(0.7 * TYPE_PX, 0.1 * TYPE_PX)
    centres, whites = (np.hstack(each) for each in zip(*map(_distances, extents), strict=True))
    return Spacing(float(np.percentile(centres, 35)), float(np.percentile(whites, 35)))


def _distances(extents: Array) -> tuple[Array, Array]:
    lefts, rights = extents.T
    centres = (lefts + rights) / 2
    return centres[1:] - centres[:-1], lefts[1:] - rights[:-1]


def measure_column(
    page: Pixels, verdicts: Sequence[Verdict], boxes: Sequence[Box], of_the_page: Spacing
) -> list[MeasuredFigure]:
    # The column may be in another face than the rest. But all its gaps may be spaces: 1 2 7.
    pairs = zip(digit_spacing(verdicts), of_the_page, strict=True)
    spacing = Spacing(*(min(own, usual + Settings.space_px) for own, usual in pairs))
    return [_measure(page, *each, spacing) for each in zip(verdicts, boxes, strict=True)]


def _measure(page: Pixels, verdict: Verdict, box: Box, spacing: Spacing) -> MeasuredFigure:
    middle, (lefts, rights) = verdict.looks[0].middle, verdict.extents.T.tolist()
    centres, whites = _distances(verdict.extents)
    # A narrow 1 has much white beside it in most faces, and a short step in the rest.
    rooms = [0, *np.minimum(centres - spacing.centres_px, whites - spacing.white_px).tolist(), 0]
    begins = [min(box[0], lefts[0]) - marks.Settings.minus_reach_px, *rights]
    ends = [*lefts, rights[-1] + Settings.beside_px]
    near = blobs_in(page, (begins[0], middle - TYPE_PX, ends[-1] + TYPE_PX, middle + TYPE_PX))
    slack = Settings.no_room_px + 1
    on_line = [blob for blob in near if abs(blob.y - middle) < 0.65 * TYPE_PX]
    gaps = []
    for begin, end, room, seen in zip(begins, ends, rooms, _marks_seen(verdict), strict=True):
        ink = [b for b in on_line if begin - slack <= b.left and b.left + b.width <= end + slack]
        if (
            room > Settings.widest_dotted * spacing.centres_px
        ):  # It parts two places, and a dot is a scrap of a rule.
            gaps.append(Gap(begin, end, room, seen.strip(DOTS), ink, has_dot_ink=False))
        else:
            is_dot = bool(ink) and ink[-1].is_dot and ink[-1].y > middle - TYPE_PX / 4
            gaps.append(Gap(begin, end, room, seen, ink, is_dot))
    gaps[0] = gaps[0]._replace(has_dot_ink=has_leading_point(page, lefts[0], middle))
    return MeasuredFigure(verdict, gaps, has_bar(page, verdict.extents, middle))


def _marks_seen(verdict: Verdict) -> list[str]:
    """The engine's marks in each gap, from the first look that had the right number of digits."""
    look = next((w for w in verdict.looks if len(w.digits) == len(verdict.digits)), None)
    if look:
        return re.split("[0-9]", look.text.replace(" ", ""))
    seen = [""] * (len(verdict.digits) + 1)
    for mark, x in verdict.looks[0].mark_xs:
        seen[int(np.searchsorted(verdict.extents.mean(axis=1), x))] += mark
    return seen


def peer_gaps(column: Sequence[MeasuredFigure], index: int) -> list[list[Gap]]:
    """For each gap of one figure, the same gap of the figures near it."""
    own = column[index].gaps
    order = sorted(range(len(column)), key=lambda other: abs(other - index))[1:]
    others = [column[other].gaps for other in order]
    alike = [gaps for gaps in others if len(gaps) == len(own)]
    # What stands before a figure says nothing of a longer one. It is faint, so all its like vote.
    found: list[list[Gap]] = [[gaps[0] for gaps in alike], *([] for _ in own[1:])]
    for gaps in (alike if len(alike) >= Settings.fewest_peers else others)[: Settings.peers]:
        for number, gap in _same_gaps(own, gaps):
            found[number].append(gap)
    return found


def _same_gaps(own: list[Gap], other: list[Gap]) -> Iterator[tuple[int, Gap]]:
    """Pair two figures' gaps from the right, as long as they are as far from the right ends."""
    own_end, other_end = own[-1].end, other[-1].end
    for count in range(1, min(len(own), len(other))):
        offset, gap = own_end - own[-count].end, other[-count]
        if abs(other_end - gap.end - offset) < Settings.same_place_px + 0.05 * offset:
            yield len(own) - count, gap
