"""Deciding where a figure has its point and its commas, and which is which."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import pairwise
from statistics import median

from tablegen.collate.scan.blind import gaps as measuring
from tablegen.collate.scan.blind.gaps import DOTS, Gap, MeasuredFigure

__all__ = ["ColumnDots", "usually_leads_with_point"]


class Settings:
    """Each is a share of the figures near the one in question."""

    usual = 0.4  # The engine misses a dot far oftener than it invents one in the same place.
    telling = 0.15  # If so many have a dot in one gap, and all have room for it, it is no speck.
    nearly_all = 0.7  # Ink that the engine did not read must be there in so many.


class ColumnDots:
    def __init__(self, figures: Sequence[MeasuredFigure]) -> None:
        self._figures = figures
        # One face's point may be read as a comma anywhere, so the whole column settles which it is.
        # A dot before three digits may part thousands, so those are counted apart.
        self._last_dots: dict[bool, Counter[str]] = {True: Counter(), False: Counter()}
        for figure in figures:
            if dotted := [n for n, gap in enumerate(figure.gaps[:-1]) if gap.has_dot]:
                dot = "," if "," in figure.gaps[dotted[-1]].seen else "."
                self._last_dots[len(figure.gaps) - 1 - dotted[-1] == 3][dot] += 1
        self._pointed = sum(votes.total() for votes in self._last_dots.values())
        self._is_pointed = 2 * self._pointed > len(figures)

    def of_figure(
        self, index: int, peers: list[list[Gap]], signed: Collection[int]
    ) -> tuple[dict[int, str], bool]:
        """The dot in each gap that has one, and whether they are sure. `signed` gaps hold signs."""
        gaps = self._figures[index].gaps[:-1]
        # The engine takes a raised point for a minus.
        seen = {n for n, g in enumerate(gaps) if g.has_dot or ("-" in g.seen and n not in signed)}
        usual = _usual_dots(peers[:-1])
        if _has_moved(gaps, seen, usual):
            usual = set()
        if (seen | usual) - {0} and 0 not in usual:
            seen.discard(0)  # a speck or a leader
        missed = {n: _is_missed(gaps[n], peers[n], n) for n in usual - seen}
        kept = (seen & usual) | {n for n, is_there in missed.items() if is_there}
        if usual and kept == usual:  # Any other is a speck, or a comma that alters no value.
            return self._named(sorted(kept), len(gaps)), True
        own = {n: self._is_printed(index, n) for n in seen - usual}
        kept |= {
            n for n, is_there in own.items() if is_there or (is_there is None and self._is_pointed)
        }
        return self._named(sorted(kept), len(gaps)), None not in (*missed.values(), *own.values())

    def _is_printed(self, index: int, number: int) -> bool | None:
        """Whether a dot that the neighbours lack is printed. None if that cannot be told."""
        gaps = self._figures[index].gaps
        gap = gaps[number]
        if number == 0 and len(gap.ink) > 1 and all(blob.is_dot for blob in gap.ink[-2:]):
            return False  # a leader
        # A column may print its point only at its head, or where it prints the leading digits.
        is_longer = len(gaps) > len(self._figures[index - 1].gaps) + (1 if number == 0 else 0)
        is_longer &= self._pointed > 1
        may_have_one = index == 0 or is_longer or self._is_pointed
        if may_have_one and gap.has_dot_ink and (gap.has_room or number == 0):
            return True
        is_rare = self._pointed < Settings.telling * len(self._figures)
        return False if is_rare and not (may_have_one or gap.has_room) else None

    def _named(self, places: list[int], digit_count: int) -> dict[int, str]:
        if not places:
            return {}
        ends_in_three = digit_count - places[-1] == 3
        votes = self._last_dots[ends_in_three]
        last = "," if votes[","] > votes["."] and places[-1] > 0 else "."
        are_thousands = not ends_in_three and {b - a for a, b in pairwise(places)} == {3}
        earlier = DOTS.replace(last, "") if are_thousands else last
        return dict.fromkeys(places, earlier) | {places[-1]: last}


def _usual_dots(peers: Sequence[Sequence[Gap]]) -> set[int]:
    """The gaps in which the neighbours have a dot. Weaker evidence counts only if none has one."""
    inner = {number: gaps for number, gaps in enumerate(peers) if number and gaps}
    read = {n: sum(gap.has_dot or gap.seen == "-" for gap in gaps) for n, gaps in inner.items()}
    if found := {n for n, gaps in inner.items() if read[n] >= Settings.usual * len(gaps)}:
        return found
    if usually_leads_with_point(peers[0]):
        return {0}
    return {
        number
        for number, gaps in inner.items()
        if len(gaps) > 2 and median(gap.room for gap in gaps) > measuring.Settings.no_room_px
        if read[number] >= max(3, Settings.telling * len(gaps))
        or sum(gap.has_dot_ink for gap in gaps) > Settings.nearly_all * len(gaps)
    }


def usually_leads_with_point(first_gaps: Sequence[Gap]) -> bool:
    """Whether a column's figures begin with a point, as in .4343.

    The foot of an italic 2 looks like one too, so the engine must have read some.
    """
    read = sum(gap.has_dot or _is_raised_point(gap) for gap in first_gaps)
    dotted = sum(gap.has_dot or gap.has_dot_ink for gap in first_gaps)
    count = len(first_gaps)
    return read >= max(1, Settings.telling * count) and dotted >= Settings.usual * count


def _is_raised_point(gap: Gap) -> bool:
    return gap.seen == "-" and gap.has_dot_ink and not any(blob.is_stroke for blob in gap.ink)


def _has_moved(gaps: Sequence[Gap], seen: set[int], usual: set[int]) -> bool:
    """Whether the point plainly stands elsewhere than usual, as with significant figures."""
    is_plain = any(gaps[n].has_dot_ink and gaps[n].has_room for n in seen - usual)
    return is_plain and len(usual) == 1 and not any(n in seen or gaps[n].has_dot_ink for n in usual)


def _is_missed(gap: Gap, peers: Sequence[Gap], number: int) -> bool | None:
    """Whether a dot that the neighbours have stands here too. None if that cannot be told."""
    dotted = [peer for peer in peers if peer.has_dot or peer.has_dot_ink]
    if number == 0:
        return True if gap.has_dot_ink or 2 * len(dotted) > len(peers) else None
    their_room = median([peer.room for peer in dotted] or [0])
    if gap.room >= min(their_room / 2, their_room - 2 * measuring.Settings.no_room_px):
        return True
    return None if gap.has_room or gap.ink else False
