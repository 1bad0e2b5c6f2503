"""The one aligner: it lays items, in order, on the places of a sequence.

The items are a grid's lines and the places a panel's rows; or its columns and the panel's; or the
figures of one line, or of a stream, and the cells. An item follows its neighbours and its label
before its own digits, since a misprint is likelier than a row or a column out of place.
"""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

__all__ = ["Costs", "Path", "best_path", "fill_gaps", "gains_of", "unsure"]

MISPLACED = 8.0
"""The most that an item loses, in bits, by staying in a place where its digits do not fit."""
MISLABELLED, LABELLED_TWICE = 9.0, 7.0
"""Going against a label costs more than that, unless another item has the same label."""
BEAM_BITS, BEAM_WIDTH = 25.0, 12
SURE = 3.0
"""By so much a place must be better than the empty one beside it."""

Path = dict[int, int]
"""The place of each item that has one, in the items' order."""


class Costs(NamedTuple):
    """In bits, of going anywhere but to the next place."""

    skip: float = 6.0
    """Less than MISPLACED, so that one row after a gap is believed."""
    back: float = 11.0
    """With two skips, more than two misplaced items: exchanged rows stay where they stand."""
    again: float = 5.0
    """A row that is doubled, or that takes two lines."""
    unfit: float = 4.0
    """The most that an item costs which fits nowhere. Less than a skip, so it is held in line."""
    longest_gap: float = math.inf
    """Past so many items that have no place, the path has reached another table."""
    excursion: int = 0
    """So many items that go elsewhere are brought back, if they leave a gap of just their size."""


class _Step(NamedTuple):
    score: float
    item: int
    place: int
    before: "_Step | None"


def gains_of(
    evidence: Mapping[int, float],
    named: Collection[int],
    costs: Costs,
    *,
    held: bool = True,
    twice: bool = False,
) -> dict[int, float]:
    """What an item gains in each place. Only one that is not `held` goes wherever it fits best."""
    best = max(evidence.values(), default=0)
    least = max(best - MISPLACED, -costs.unfit) if held else -costs.unfit
    against = (LABELLED_TWICE if twice else MISLABELLED) if named else 0
    return {
        place: max(bits, least) - (0 if place in named else against)
        for place, bits in evidence.items()
    }


def best_path(
    items: Iterable[int],
    gains: Callable[[int, list[int]], Mapping[int, float]],
    costs: Costs,
    ranks: Sequence[float],
    reusable: Collection[int] = (),
) -> Path:
    """The likeliest path. An item that is left out gains nothing.

    `gains` is given an item and the places that would come next. `ranks` orders the places:
    each is 1 above the last, or next to nothing if a copy need not hold it.
    """
    order = sorted(range(len(ranks)), key=ranks.__getitem__)
    following: dict[int, list[int]] = {
        place: [p for p in order[at + 1 : at + 4] if ranks[p] - ranks[place] < 1.5]
        for at, place in enumerate(order)
    }
    beam = [_Step(0, -1, -1, None)]
    for item in items:
        offered = gains(item, [p for step in beam for p in following.get(step.place, ())])
        steps = {step.place: step for step in beam}
        for place, gain in offered.items():
            score, before = -1e9, beam[0]
            for step in beam:
                if step.score <= score:
                    break
                rise = ranks[place] - ranks[step.place] if step.before else 1
                cost = (
                    costs.skip
                    if rise >= 1.5
                    else 0
                    if rise > 0
                    else costs.back
                    if rise
                    else costs.again
                )
                if step.score - cost > score:
                    score, before = step.score - cost, step
            if place not in steps or score + gain > steps[place].score:
                steps[place] = _Step(score + gain, item, place, before)
        if offered:
            beam = sorted(steps.values(), key=lambda step: -step.score)[:BEAM_WIDTH]
            beam = [step for step in beam if step.score > beam[0].score - BEAM_BITS]
    taken, last = [], beam[0]
    while last.before:
        taken.append(last._replace(score=last.score - last.before.score))
        last = last.before
    taken.reverse()
    _bring_back(taken, costs.excursion)
    return _best_copy(taken, reusable, costs.longest_gap)


def _bring_back(steps: list[_Step], longest: int) -> None:
    def offset(n: int) -> int:
        return steps[n].place - steps[n].item

    for start in range(1, len(steps) if longest else 0):
        if offset(start) != (own := offset(start - 1)):
            ahead = range(start + 1, min(start + longest + 1, len(steps)))
            for n in range(start, next((n for n in ahead if offset(n) == own), start)):
                steps[n] = steps[n]._replace(place=steps[n].item + own)


def _best_copy(steps: Sequence[_Step], reusable: Collection[int], longest_gap: float) -> Path:
    """A path that comes back to a place has reached another copy, or another page."""
    copies: list[list[_Step]] = [[]]
    seen: set[int] = set()
    for step in steps:
        last = copies[-1][-1] if copies[-1] else step
        if (step.place in seen and step.place != last.place) or step.item - last.item > longest_gap:
            copies.append([])
            seen = set()
        if step.place not in reusable:
            seen.add(step.place)
        copies[-1].append(step)
    best = max(copies, key=lambda copy: sum(step.score for step in copy))
    return {step.item: step.place for step in best}


def fill_gaps(
    path: Path,
    items: Sequence[int],
    count: int,
    named: Callable[[int], Collection[int]],
    fits: Callable[[int, int, bool], bool],
) -> Path:
    """Place the items that their digits could not: by their labels, or by their neighbours.

    `fits` is given an item, a place, and whether the item has placed neighbours on both sides.
    """
    found = dict(path)
    pairs = list(path.items())
    way = -1 if 2 * sum(b < a for a, b in pairwise(path.values())) > len(pairs) else 1
    before, after = (-1, count)[::way]
    ends = [(min(items, default=0) - 1, before), *pairs, (max(items, default=0) + 1, after)]
    for (first, start), (last, stop) in pairwise(ends):
        waiting = [item for item in items if first < item < last]
        free = [place for place in range(start + way, stop, way) if place not in found.values()]
        is_inside = first in path and last in path
        if not (first in path or is_inside):
            waiting.reverse()
            free.reverse()
        if is_inside and len(waiting) == len(free):
            found |= {i: p for i, p in zip(waiting, free, strict=True) if fits(i, p, True)}
            continue
        for item in waiting:
            own = [place for place in free if place in named(item)]
            if own and fits(item, own[0], True):
                found[item] = own[0]
            elif free and not is_inside and fits(item, free[0], False):
                found[item] = free[0]
            elif is_inside:
                continue
            else:
                break
            del free[: free.index(found[item]) + 1]
    return dict(sorted(found.items()))


def unsure(path: Path, count: int, bits: Callable[[int, int], float]) -> set[int]:
    """The items that would fit as well if a place that was skipped lay on their other side."""
    found, taken = set(), {place: item for item, place in path.items()}
    for empty in range(count):
        for way in (-1, 1) if empty not in taken else ():
            place, change = empty + way, 0.0
            while (item := taken.get(place)) is not None:
                change += bits(item, place - way) - bits(item, place)
                if change <= -SURE:
                    break
                found.add(item)
                place += way
    return found
