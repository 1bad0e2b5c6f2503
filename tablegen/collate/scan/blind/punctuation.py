"""Putting the points, signs, spaces and other marks between a figure's digits.

They are small, and the engine both misses and invents them. So each has three witnesses: the
engine, the ink and the room in that gap, and the same gap in the column's other figures.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from statistics import median
from typing import NamedTuple

import numpy as np

from tablegen.language import _
from tablegen.ocr import marks
from tablegen.ocr.image.clean import Array, Pixels
from tablegen.ocr.marks import Blob, barred_digits, blobs_in, find_sign
from tablegen.ocr.verdicts import Verdict
from tablegen.ocr.words import TYPE_PX, Box, Word
from tablegen.tabulation.notation import BAR, SUPERSCRIPTS

__all__ = ["Spacing", "Written", "digit_spacing", "punctuate_column"]

DOTS, PRIMES = ".,", "°′″;"


class Settings:
    """The room in a gap is how much wider it is than that between two digits that adjoin."""

    peers = 20  # The nearest figures of the same length vote on a mark,
    fewest_peers = 3  # or those of any length, if there are fewer than this.
    usual = 0.4  # The engine misses a dot far oftener than it invents one in the same place.
    telling = 0.15  # If so many have a dot in one gap, and all have room for it, it is no speck.
    no_room_px = 2.0  # Digits are placed no more exactly than this.
    space_px = 0.22 * TYPE_PX  # A thin space is a quarter of a digit's height.
    lone_space_px = 0.4 * TYPE_PX  # with no other figure to bear it out
    sure_space_px = 0.7 * TYPE_PX  # even against the others
    widest_dotted_px = 1.1 * TYPE_PX  # A typewriter gives a point the room of a digit, no more.
    same_place_px = 0.5 * TYPE_PX
    beside_px = 0.8 * TYPE_PX  # Ink so near to either end may belong to the figure.
    stray_px2 = 0.11 * TYPE_PX**2  # A star has so much ink, and a speck or a comma less.


class Spacing(NamedTuple):
    """The usual distances between a page's digits."""

    centres_px: float
    white_px: float


class Written(NamedTuple):
    text: str
    doubt: str
    box: Box


class _Gap(NamedTuple):
    """The place before a digit, or after the last."""

    begin: float
    end: float
    room: float
    seen: str
    """The marks that the engine read there."""
    ink: list[Blob]
    """What stands there, clear of the digits."""

    has_dot_ink: bool
    """The last of that ink is a dot, at or below half height."""

    @property
    def has_dot(self) -> bool:
        return "." in self.seen or "," in self.seen


class _Figure(NamedTuple):
    verdict: Verdict
    gaps: list[_Gap]
    barred: set[int]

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
    return np.diff(extents.mean(axis=1)), extents[1:, 0] - extents[:-1, 1]


def punctuate_column(
    page: Pixels, verdicts: Sequence[Verdict], boxes: Sequence[Box], spacing: Spacing
) -> list[Written]:
    """Write out the figures of one column, from the top down."""
    # The column may be in another face than the rest. But all its gaps may be spaces: 1 2 7.
    own = digit_spacing(verdicts)
    spacing = Spacing(*(min(a, b + Settings.space_px) for a, b in zip(own, spacing, strict=True)))
    figures = [_measured(page, *each, spacing) for each in zip(verdicts, boxes, strict=True)]
    column = _Column(page, figures)
    return [column.write(index) for index in range(len(figures))]


def _measured(page: Pixels, verdict: Verdict, box: Box, spacing: Spacing) -> _Figure:
    extents, middle = verdict.extents, verdict.looks[0].middle
    centres, whites = _distances(extents)
    # A narrow 1 has much white beside it in most faces, and a short step in the rest.
    rooms = [0, *np.minimum(centres - spacing.centres_px, whites - spacing.white_px).tolist(), 0]
    first, last = min(box[0], float(extents[0, 0])), float(extents[-1, 1])
    begins = [first - marks.Settings.minus_reach_px, *extents[:, 1].tolist()]
    ends = [*extents[:, 0].tolist(), last + Settings.beside_px]
    near = blobs_in(page, (begins[0], middle - 1.1 * TYPE_PX, ends[-1] + TYPE_PX, middle + TYPE_PX))
    on_line = [blob for blob in near if abs(blob.y - middle) < 0.65 * TYPE_PX]
    gaps = []
    for begin, end, room, seen in zip(begins, ends, rooms, _marks_seen(verdict), strict=True):
        ink = [blob for blob in on_line if _is_within(blob, begin, end)]
        has_dot_ink = bool(ink) and ink[-1].is_dot and ink[-1].y > middle - TYPE_PX / 4
        gap = _Gap(begin, end, room, seen, ink, has_dot_ink)
        is_between_places = room > Settings.widest_dotted_px and not seen.strip(DOTS)
        gaps.append(gap._replace(seen="", has_dot_ink=False) if is_between_places else gap)
    return _Figure(verdict, gaps, barred_digits(near, extents, middle))


def _is_within(blob: Blob, begin: float, end: float) -> bool:
    slack = Settings.no_room_px + 1
    return begin - slack <= blob.left and blob.left + blob.width <= end + slack


def _marks_seen(verdict: Verdict) -> list[str]:
    """The engine's marks in each gap, from the first look that had the right number of digits."""
    look = next((w for w in verdict.looks if len(w.digits) == len(verdict.digits)), None)
    if look:
        return re.split("[0-9]", look.text.replace(" ", ""))
    seen = [""] * (len(verdict.digits) + 1)
    for mark, x in verdict.looks[0].mark_xs:
        seen[int(np.searchsorted(verdict.extents.mean(axis=1), x))] += mark
    return seen


class _Column:
    def __init__(self, page: Pixels, figures: list[_Figure]) -> None:
        self._page, self._figures = page, figures
        self._is_signed = sum("-" in gap.seen for f in figures for gap in f.gaps) > 1
        self._has_primes = sum(_has_prime(figure) for figure in figures) > 1
        self._pointed = sum(any(gap.has_dot for gap in figure.gaps[:-1]) for figure in figures)
        # One face's point may be read as a comma anywhere, so the whole column settles which it is.
        self._last_dots: dict[bool, Counter[str]] = {True: Counter(), False: Counter()}
        for figure in figures:
            dotted = [n for n, gap in enumerate(figure.gaps[:-1]) if gap.has_dot]
            if dotted:
                dot = "," if "," in figure.gaps[dotted[-1]].seen else "."
                self._last_dots[len(figure.gaps) - 1 - dotted[-1] == 3][dot] += 1

    def write(self, index: int) -> Written:
        figure, peers = self._figures[index], self._peer_gaps(index)
        brackets = self._brackets(figure, peers)
        signs, sign_doubt, start = self._signs(index, brackets)
        dots, dot_doubt = self._dots(index, peers, signs, brackets)
        text, has_commas = "", len(dots) > 1  # Then its groups are not parted by spaces.
        for number, gap in enumerate(figure.gaps):
            between = self._prime(index, number, peers[number]) + brackets[number]
            between += signs.get(number, "") + _star(number, gap) + dots.get(number, "")
            text += between or ("" if has_commas else _space(gap, peers[number]))
            text += figure.verdict.digits[number : number + 1]
            text += BAR if number in figure.barred else ""
        word, extents = figure.word, figure.verdict.extents
        left = min(start, word.left) if text[0] in "(*." else start
        right = max(word.right, extents[-1, 1]) if not text[-1].isdigit() else extents[-1, 1]
        doubt = sign_doubt or dot_doubt or _stray_ink(figure, text)
        box = int(left), word.box[1], int(right) + 1, word.box[3]
        return Written(_with_printed_power(text, word), doubt, box)

    def _peer_gaps(self, index: int) -> list[list[_Gap]]:
        """For each gap of a figure, the same gap of its neighbours, counted from the right."""
        count = len(self._figures[index].gaps)
        order = sorted(range(len(self._figures)), key=lambda other: abs(other - index))[1:]
        others = [self._figures[other].gaps for other in order]
        alike = [gaps for gaps in others if len(gaps) == count]
        peers = (alike if len(alike) >= Settings.fewest_peers else others)[: Settings.peers]
        found: list[list[_Gap]] = [[] for _ in range(count)]
        for gaps in peers:
            for number, gap in _same_gaps(self._figures[index].gaps, gaps):
                found[number].append(gap)
        return found

    def _brackets(self, figure: _Figure, peers: list[list[_Gap]]) -> list[str]:
        """A parenthesis that the neighbours have, and for which there is room; in pairs only."""
        found = []
        for number, (gap, others) in enumerate(zip(figure.gaps, peers, strict=True)):
            is_inner = 0 < number < len(figure.gaps) - 1
            could_hold = gap.room > Settings.no_room_px if is_inner else bool(gap.ink)
            usual = _usual_marks(others, ")(") if could_hold else ""
            found.append("".join(mark for mark in ")(" if mark in gap.seen or mark in usual))
        if "".join(found) in ("", "()", "()()"):
            return found
        usual_ones = [_usual_marks(others, ")(") for others in peers]
        return usual_ones if "".join(usual_ones) in ("", "()") else found

    def _signs(self, index: int, brackets: list[str]) -> tuple[dict[int, str], str, float]:
        """The sign in each gap that has one, any doubt, and the x at which the print begins."""
        figure = self._figures[index]
        signs, doubt, start = {}, "", float(figure.verdict.extents[0, 0])
        for number, gap in enumerate(figure.gaps[:-1]):
            if number and not brackets[number]:
                continue
            looks = figure.verdict.looks
            sign = find_sign(self._page, looks, gap.begin, gap.end, signed=self._is_signed)
            # The minus of a power may be too short or too high to be found as a dash.
            is_usual = ("(" in brackets[number] and sign.read == "-") or self._amid_minuses(
                index, number
            )
            is_raised_point = sign.dash_x is None and gap.has_dot_ink and not is_usual
            if sign.read == "+":
                signs[number], start = "+", min(start, figure.word.left)
            elif sign.has_minus and not is_raised_point:
                signs[number], start = "-", min(start, sign.dash_x or start)
                doubt = doubt if sign.is_sure or is_usual else _("a dash before it may be a minus")
            elif self._is_signed and _has_scraps_of_minus(gap, figure.word.middle):
                doubt = _("a dash before it may be a minus")
        return signs, doubt, start

    def _amid_minuses(self, index: int, number: int) -> bool:
        """Whether the figures above and below have a minus there, by the engine and the ink."""
        beside = [self._figures[n] for n in (index - 1, index + 1) if 0 <= n < len(self._figures)]
        gaps = [figure.gaps[min(number, len(figure.gaps) - 1)] for figure in beside]
        return bool(gaps) and all("-" in gap.seen and not gap.has_dot_ink for gap in gaps)

    def _dots(
        self, index: int, peers: list[list[_Gap]], signs: dict[int, str], brackets: list[str]
    ) -> tuple[dict[int, str], str]:
        """The point and the commas, by their gaps, and any doubt of them."""
        figure = self._figures[index]
        gaps = figure.gaps[:-1]
        # The engine takes a raised point for a minus.
        seen = {n for n, g in enumerate(gaps) if g.has_dot or ("-" in g.seen and n not in signs)}
        usual = {n for n, others in enumerate(peers[:-1]) if _is_usual_dot(others, n)}
        usual -= {n for n in usual - seen if n and brackets[n]}
        own = {
            n for n in seen - usual if gaps[n].has_dot_ink and gaps[n].room > Settings.no_room_px
        }
        if own and len(usual) == 1 and not any(n in seen or gaps[n].has_dot_ink for n in usual):
            usual = set()  # The point has moved, as it does with significant figures.
        missed = {n: _is_missed(gaps[n], peers[n], n) for n in usual - seen}
        kept = (seen & usual) | {n for n, verdict in missed.items() if verdict}
        is_unclear = None in missed.values()
        for number in sorted(seen - usual):
            verdict = self._is_own_dot(index, number, has_usual_dots=bool(usual) and kept == usual)
            if verdict or (verdict is None and 2 * self._pointed > len(self._figures)):
                kept.add(number)
            is_unclear |= verdict is None
        doubt = _("its point is indistinct") if is_unclear else ""
        return self._named_dots(sorted(kept), len(gaps)), doubt

    def _is_own_dot(self, index: int, number: int, *, has_usual_dots: bool) -> bool | None:
        """Whether a dot that the neighbours lack is printed. None if that cannot be told."""
        gaps = self._figures[index].gaps
        gap = gaps[number]
        if has_usual_dots:  # A speck, or else a comma between groups, which alters no value.
            return False
        if number == 0 and len(gap.ink) > 1 and all(blob.is_dot for blob in gap.ink[-2:]):
            return False  # a leader
        has_room = gap.room > Settings.no_room_px
        # A column may print its point only where it prints the leading digits.
        is_full = index == 0 or len(gaps) > len(self._figures[index - 1].gaps)
        is_in_place = is_full or 2 * self._pointed > len(self._figures)
        if is_in_place and gap.has_dot_ink and (has_room or number == 0):
            return True
        is_out_of_place = self._pointed < Settings.telling * len(self._figures) and not is_full
        return False if is_out_of_place and not has_room else None

    def _named_dots(self, places: list[int], digit_count: int) -> dict[int, str]:
        if not places:
            return {}
        ends_in_three = digit_count - places[-1] == 3
        votes = self._last_dots[ends_in_three]
        last = "," if votes[","] > votes["."] else "."
        are_thousands = not ends_in_three and set(np.diff(places)) == {3}
        earlier = DOTS.replace(last, "") if are_thousands else last
        return dict.fromkeys(places, earlier) | {places[-1]: last}

    def _prime(self, index: int, number: int, peers: list[_Gap]) -> str:
        """A mark of degrees, minutes or seconds. Often only a block's first row has them."""
        figure = self._figures[index]
        usual = _usual_marks(peers, PRIMES)
        seen = [mark for mark in figure.gaps[number].seen.replace("*", "°") if mark in PRIMES]
        if number == 0 or not (usual or self._has_primes or index == 0):
            return ""
        return "".join((usual or seen)[:1])


def _usual_marks(gaps: Sequence[_Gap], some: str) -> str:
    """Those of the marks that most of the gaps have."""
    seen = "".join([gap.seen for gap in gaps])
    return "".join(mark for mark in some if 2 * seen.count(mark) > len(gaps)) if seen else ""


def _share_dotted(gaps: Sequence[_Gap]) -> float:
    return sum(gap.has_dot for gap in gaps) / max(len(gaps), 1)


def _has_prime(figure: _Figure) -> bool:
    return any(mark in PRIMES for gap in figure.gaps for mark in gap.seen)


def _same_gaps(own: list[_Gap], other: list[_Gap]) -> Iterator[tuple[int, _Gap]]:
    """Pair two figures' gaps from the right, as long as they are as far from the right ends."""
    if len(own) == len(other):  # What stands before one figure says nothing of a longer one.
        yield 0, other[0]
    own_end, other_end = own[-1].end, other[-1].end
    for count in range(1, min(len(own), len(other))):
        offset, gap = own_end - own[-count].end, other[-count]
        if abs(other_end - gap.end - offset) < Settings.same_place_px + 0.05 * offset:
            yield len(own) - count, gap


def _is_usual_dot(peers: Sequence[_Gap], number: int) -> bool:
    """Whether the neighbours have a dot in this gap."""
    if number == 0:  # Dots of ink may be a leader's there.
        return _share_dotted(peers) >= Settings.usual
    if not any(gap.seen or gap.ink for gap in peers):
        return False
    dotted = sum(gap.has_dot for gap in peers)
    if not any("(" in gap.seen or ")" in gap.seen for gap in peers):
        dotted += sum("-" in gap.seen for gap in peers)  # a raised point
        inked = sum(gap.has_dot_ink and not gap.has_dot for gap in peers)
        # Ink alone may be the scraps of a rule, unless nearly every figure has it.
        dotted += inked if dotted > 1 or inked > 0.8 * len(peers) > 2 else 0
    have_room = bool(peers) and median(gap.room for gap in peers) > Settings.no_room_px
    least = Settings.telling if have_room and dotted > 2 else Settings.usual
    return dotted >= max(1, least * len(peers))


def _is_missed(gap: _Gap, peers: Sequence[_Gap], number: int) -> bool | None:
    """Whether a dot that the neighbours have stands here too. None if that cannot be told."""
    if number == 0:
        return True if gap.ink or _share_dotted(peers) > 0.7 else None
    their_room = median([peer.room for peer in peers if peer.has_dot] or [0])
    if gap.room >= min(their_room / 2, their_room - 2 * Settings.no_room_px):
        return True
    return False if gap.room <= Settings.no_room_px and not gap.ink else None


def _has_scraps_of_minus(gap: _Gap, middle: float) -> bool:
    scraps = [b for b in gap.ink if abs(b.y - middle) < TYPE_PX / 5 and b.height < TYPE_PX / 5]
    return len(scraps) > 1 or any(blob.is_stroke for blob in scraps)


def _star(number: int, gap: _Gap) -> str:
    return "*" if number == 0 and "*" in gap.seen and gap.ink else ""


def _space(gap: _Gap, peers: Sequence[_Gap]) -> str:
    if gap.room > Settings.sure_space_px:
        return " "
    if len(peers) < Settings.fewest_peers:
        return " " if gap.room > Settings.lone_space_px else ""
    is_usual = median(peer.room for peer in peers) > Settings.space_px
    return " " if is_usual and gap.room > Settings.no_room_px else ""


def _stray_ink(figure: _Figure, text: str) -> str:
    """Doubt a figure that has ink in or beside it which is neither a digit nor a mark read."""
    for number, gap in enumerate(figure.gaps):
        if gap.seen.strip(DOTS) or "(" in text or (number == 0 and text[0] in "-+"):
            continue
        for blob in gap.ink:
            is_near = number > 0 or gap.end - blob.x < Settings.beside_px
            is_thick = min(blob.width, blob.height) > marks.Settings.thickest_stroke_px
            if is_near and is_thick and blob.area > Settings.stray_px2:
                return _("there is ink in it that was not read")
    return ""


def _with_printed_power(text: str, word: Word) -> str:
    """The engine gives every power of ten in parentheses. Write it as it is printed."""
    found = re.fullmatch(r"(.*\d)\(([-+]?\d+)\)", text)
    word_marks = dict(word.mark_xs)
    if found and "×" in word_marks:
        return f"{found[1]}×10{found[2].translate(SUPERSCRIPTS)}"
    if found and word_marks.get(")") in word.digit_xs:
        return f"{found[1]}E{found[2]}"
    return text
