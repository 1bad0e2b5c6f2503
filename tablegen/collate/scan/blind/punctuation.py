"""Writing out a column's figures: their digits, with the marks that stand between them."""

import re
from collections.abc import Collection, Sequence
from statistics import median
from typing import NamedTuple

from tablegen.collate.scan.blind.dots import ColumnDots, usually_leads_with_point
from tablegen.collate.scan.blind.gaps import DOTS, Gap, MeasuredFigure, Settings, peer_gaps
from tablegen.language import _
from tablegen.ocr import marks
from tablegen.ocr.image.clean import Pixels
from tablegen.ocr.marks import Sign, find_sign
from tablegen.ocr.words import TYPE_PX, Box, Word
from tablegen.tabulation.figures import BAR
from tablegen.tabulation.notation import SUPERSCRIPTS

__all__ = ["Written", "punctuate_column"]

PRIMES = "°′″;"
USUAL_PRIME = 0.1  # In a figure that has one prime, the engine misses another oftener than not.


class Written(NamedTuple):
    text: str
    doubt: str
    box: Box


def punctuate_column(page: Pixels, figures: Sequence[MeasuredFigure]) -> list[Written]:
    """Write out the figures of one column, from the top down."""
    column = _Column(page, figures)
    return [column.write(index) for index in range(len(figures))]


class _Column:
    def __init__(self, page: Pixels, figures: Sequence[MeasuredFigure]) -> None:
        self._figures = figures
        self._is_signed = sum("-" in gap.seen for f in figures for gap in f.gaps) > 1
        self._pluses = sum("+" in gap.seen for figure in figures for gap in figure.gaps)
        self._bars = sum(figure.is_barred for figure in figures)
        self._has_primes = sum(any(_prime_seen(gap) for gap in f.gaps) for f in figures) > 1
        self._dots = ColumnDots(figures)
        self._peers = [peer_gaps(figures, index) for index in range(len(figures))]
        self._brackets = list(map(_brackets, figures, self._peers))
        # A sign may stand first, within a power, or after a power that leads.
        self._signs = [
            {
                n: find_sign(page, figure.verdict.looks, gap.begin, gap.end, signed=self._is_signed)
                for n, gap in enumerate(figure.gaps[:-1])
                if n == 0 or brackets[n]
            }
            for figure, brackets in zip(figures, self._brackets, strict=True)
        ]

    def write(self, index: int) -> Written:
        figure, peers = self._figures[index], self._peers[index]
        signs, doubt = self._settled_signs(index)
        dots, are_sure = self._dots.of_figure(index, peers, signs)
        text = ""
        for number, gap in enumerate(figure.gaps):
            between = self._prime(index, number) + self._brackets[index][number]
            between += signs.get(number, "") + _star(number, gap) + dots.get(number, "")
            if not between and len(dots) < 2:  # With commas, its groups are not parted by spaces.
                between = _space(gap, peers[number])
            text += between + figure.verdict.digits[number : number + 1]
            text += BAR if number == 0 and figure.is_barred else ""
        if not (doubt or are_sure):
            doubt = _("its point is indistinct")
        doubt = doubt or self._doubt_of_other_marks(index, text, {*signs, *dots})
        dash_x = self._signs[index][0].dash_x if 0 in signs else None
        return Written(
            _with_printed_power(_with_primes_in_order(text), figure.word),
            doubt,
            _box(figure, text, dash_x),
        )

    def _doubt_of_other_marks(self, index: int, text: str, filled_gaps: set[int]) -> str:
        figure = self._figures[index]
        if "°" in figure.gaps[0].seen and self._has_primes:  # Its degrees went to another column.
            return _("its place on the scan is not clear")
        if self._lacks_bar(index):
            return _("its neighbours have a bar, which cannot be seen on it")
        if figure.is_barred and figure.gaps[1].has_dot and self._bars < 2:
            return _("there is ink in it that was not read")
        if "(" not in text and _has_stray_ink(figure, filled_gaps):
            return _("there is ink in it that was not read")
        return ""

    def _settled_signs(self, index: int) -> tuple[dict[int, str], str]:
        """The sign in each gap that has one, and any doubt of them."""
        figure = self._figures[index]
        signs: dict[int, str] = {}
        is_sure = True
        for number, sign in self._signs[index].items():
            gap = figure.gaps[number]
            # The minus of a power may be too short or too high to be found as a dash.
            is_of_power = "(" in self._brackets[index][number] and sign.read == "-"
            is_usual = is_of_power or self._is_amid_minuses(index, number)
            has_point = gap.has_dot_ink or usually_leads_with_point(self._peers[index][number])
            is_raised_point = has_point and sign.dash_x is None and not (is_usual or gap.has_dot)
            if sign.read == "+":
                is_speck = index > 0 and not self._is_signed and self._pluses == 1
                signs |= {} if is_speck else {number: "+"}
            elif sign.has_minus and not is_raised_point:
                signs[number] = "-"
                is_sure &= sign.is_sure or is_usual
            elif self._is_signed and _has_scraps_of_minus(gap, figure.word.middle):
                is_sure = False
        return signs, "" if is_sure else _("a dash before it may be a minus")

    def _is_amid_minuses(self, index: int, number: int) -> bool:
        """Whether the figures above and below have a minus there, by the engine and by the ink."""
        beside = [self._signs[n] for n in (index - 1, index + 1) if 0 <= n < len(self._signs)]
        signs = [each.get(number, Sign("")) for each in beside]
        return bool(signs) and all(sign.has_minus and sign.is_sure for sign in signs)

    def _lacks_bar(self, index: int) -> bool:
        """Whether the figures beside it begin with the same digit as it does, but barred."""
        own = self._figures[index]
        beside = [self._figures[n] for n in (index - 1, index + 1) if 0 <= n < len(self._figures)]
        alike = [f for f in beside if f.verdict.digits[0] == own.verdict.digits[0]]
        is_usual = 2 * self._bars > len(self._figures)
        return is_usual and not own.is_barred and any(figure.is_barred for figure in alike)

    def _prime(self, index: int, number: int) -> str:
        """A mark of degrees, minutes or seconds. Often only a block's first row has them."""
        if number == 0:
            return ""
        is_angle = any(map(_prime_seen, self._figures[index].gaps))
        usual = _usual_marks(self._peers[index][number], PRIMES, USUAL_PRIME if is_angle else 0.5)
        may_have_its_own = self._has_primes or index == 0
        return usual[:1] or (
            _prime_seen(self._figures[index].gaps[number]) if may_have_its_own else ""
        )


def _prime_seen(gap: Gap) -> str:
    """The engine may take a degree sign for a star."""
    return next((mark for mark in gap.seen.replace("*", "°") if mark in "°′″"), "")


def _usual_marks(gaps: Sequence[Gap], some: str, share: float = 0.5) -> str:
    """Those of the marks that more than a share of the gaps have, the commonest first."""
    if not (seen := "".join([gap.seen for gap in gaps])):
        return ""
    usual = [mark for mark in some if seen.count(mark) > share * len(gaps)]
    return "".join(sorted(usual, key=seen.count, reverse=True))


def _brackets(figure: MeasuredFigure, peers: list[list[Gap]]) -> list[str]:
    """Each gap's parentheses: those seen, and the neighbours' if there is room; in pairs."""
    usual = ["".join(sorted(_usual_marks(others, "()"), reverse=True)) for others in peers]
    found = []
    for number, gap in enumerate(figure.gaps):
        could_hold = gap.has_room if 0 < number < len(figure.gaps) - 1 else bool(gap.ink)
        possible = gap.seen + usual[number] if could_hold else gap.seen
        found.append("".join(mark for mark in ")(" if mark in possible))
    if "".join(found) not in ("", "()", "()()") and "".join(usual) in ("", "()"):
        return usual
    return found


def _has_scraps_of_minus(gap: Gap, middle: float) -> bool:
    scraps = [b for b in gap.ink if abs(b.y - middle) < TYPE_PX / 5 and b.height < TYPE_PX / 5]
    return len(scraps) > 1 or any(blob.is_stroke for blob in scraps)


def _star(number: int, gap: Gap) -> str:
    return "*" if number == 0 and "*" in gap.seen and gap.ink else ""


def _space(gap: Gap, peers: Sequence[Gap]) -> str:
    if len(peers) < Settings.fewest_peers:
        return " " if gap.room > Settings.lone_space_px else ""
    is_usual = gap.has_room and median(peer.room for peer in peers) > Settings.space_px
    return " " if is_usual or gap.room > Settings.sure_space_px else ""


def _has_stray_ink(figure: MeasuredFigure, explained: Collection[int]) -> bool:
    """Whether a gap has solid ink that is no mark which was read: a star, a blot, a lost digit."""
    return any(
        min(blob.width, blob.height) > marks.Settings.thickest_stroke_px
        and blob.area > Settings.stray_px2
        and (number > 0 or gap.end - blob.x < Settings.beside_px)
        for number, gap in enumerate(figure.gaps)
        if number not in explained and not gap.seen.strip(DOTS)
        for blob in gap.ink
    )


def _box(figure: MeasuredFigure, text: str, dash_x: int | None) -> Box:
    left, top, right, bottom = figure.word.box
    first, last = figure.gaps[0].end, figure.gaps[-1].begin
    if not text[0].isdigit():
        first = min(first - TYPE_PX / 4, left, dash_x or left)
    if not text[-1].isdigit():
        last = max(last, right)
    return int(first), top, int(last) + 1, bottom


def _with_primes_in_order(text: str) -> str:
    """Three marks can only be those of degrees, minutes and seconds."""
    marks_in_order = iter("°′″")
    if len(re.findall("[°′″]", text)) != 3:
        return text
    return re.sub("[°′″]", lambda found: next(marks_in_order), text)


def _with_printed_power(text: str, word: Word) -> str:
    """The engine gives every power of ten in parentheses. Write it as it is printed."""
    found = re.fullmatch(r"(.*\d)\(([-+]?\d+)\)", text)
    word_marks = dict(word.mark_xs)
    if found and "×" in word_marks:
        return f"{found[1]}×10{found[2].lstrip('+').translate(SUPERSCRIPTS)}"
    if found and word_marks.get(")") in word.digit_xs:
        letter = "E" if re.fullmatch(r"[-+]\d\d", found[2]) else "e"  # as line printers write it
        return f"{found[1]}{letter}{found[2]}"
    return text
