"""The one aligner: a beam search that lays items, in order, on the places of a sequence.

The items are a grid's lines and the places a panel's rows; or its columns and the panel's; or the
figures of one line, or of a stream, and the cells. An item follows its neighbours and its label
before its own digits, since a misprint is likelier than a row or a column out of place.
"""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

__all__ = ["Costs", "Path", "best_path", "fill_gaps", "gains_of", "ranks_of", "unsure"]

MISPLACED = 8.0
"""The most that an item loses, in bits, by staying in a place where its digits do not fit."""
MISLABELLED, LABELLED_TWICE = 9.0, 7.0
"""Going against a label costs more than that, unless another item has the same label."""
BEAM_BITS, BEAM_WIDTH = 25.0, 12
"""The search keeps so many of the best paths, if they are within so many bits of the best."""
SURE = 3.0
"""By so much a place must be better than the empty one beside it."""
OPTIONAL, SKIPPED = 0.01, 1.5
"""A place that a copy need not hold adds the first to the rank. A rise of the second is a skip."""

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


def ranks_of(required: Iterable[bool]) -> list[float]:
    """Rank places for `best_path`, given whether a copy must hold each."""
    return list(accumulate(1 if is_required else OPTIONAL for is_required in required))


def gains_of(
    evidence: Mapping[int, float],
    named: Collection[int],
    costs: Costs,
    *,
    held: bool = True,
    twice: bool = False,
) -> dict[int, float]:
    """Turn an item's evidence for each place into its gain there, given the places its label names.

    An item that is `held` loses little by staying in line with its neighbours; any other goes where
    it fits best. `twice` says that another item has the same label.
    """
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
    """Find the path with the greatest gain less costs. An item that is left out gains nothing.

    `gains` is given an item and the places that would come next, and returns the item's gain in
    each place worth trying. `ranks` orders the places: see `ranks_of`. A path that returns to a
    place which is not `reusable` has reached another copy, and only the best copy is returned.
    """
    order = sorted(range(len(ranks)), key=ranks.__getitem__)
    following: dict[int, list[int]] = {
        place: [p for p in order[at + 1 : at + 4] if ranks[p] - ranks[place] < SKIPPED]
        for at, place in enumerate(order)
    }
    beam = [_Step(0, -1, -1, None)]
    for item in items:
        offered = gains(item, [p for step in beam for p in following.get(step.place, ())])
        if offered:
            beam = _advanced(beam, item, offered, costs, ranks)
    taken, last = [], beam[0]
    while last.before:
        taken.append(last._replace(score=last.score - last.before.score))
        last = last.before
    taken.reverse()
    _undo_excursions(taken, costs.excursion)
    return _best_copy(taken, reusable, costs.longest_gap)


def _advanced(
    beam: list[_Step], item: int, gains: Mapping[int, float], costs: Costs, ranks: Sequence[float]
) -> list[_Step]:
    """Return the best paths, best first, once the item is placed or left out."""
    steps = {step.place: step for step in beam}
    for place, gain in gains.items():
        score, before = -1e9, beam[0]
        for step in beam:
            if step.score <= score:
                break
            rise = ranks[place] - ranks[step.place] if step.before else 1
            if rise > 0:
                cost = costs.skip if rise >= SKIPPED else 0
            else:
                cost = costs.back if rise else costs.again
            if step.score - cost > score:
                score, before = step.score - cost, step
        if place not in steps or score + gain > steps[place].score:
            steps[place] = _Step(score + gain, item, place, before)
    best = sorted(steps.values(), key=lambda step: -step.score)[:BEAM_WIDTH]
    return [step for step in best if step.score > best[0].score - BEAM_BITS]


def _undo_excursions(steps: list[_Step], longest: int) -> None:
    """Put back in line any short run of items after which the path goes on as if it had stayed."""

    def offset(n: int) -> int:
        return steps[n].place - steps[n].item

    for start in range(1, len(steps) if longest else 0):
        if offset(start) != (own := offset(start - 1)):
            ahead = range(start + 1, min(start + longest + 1, len(steps)))
            for n in range(start, next((n for n in ahead if offset(n) == own), start)):
                steps[n] = steps[n]._replace(place=steps[n].item + own)


def _best_copy(steps: Sequence[_Step], reusable: Collection[int], longest_gap: float) -> Path:
    """Cut the path wherever it reaches another copy or another table, and keep the best part."""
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


Named = Callable[[int], Collection[int]]
"""Gives the places that an item's label names."""
Fits = Callable[[int, int, bool], bool]
"""Says whether an item may take a place, given whether its label or neighbours hold it there."""


def fill_gaps(path: Path, items: Sequence[int], count: int, named: Named, fits: Fits) -> Path:
    """Place the items that their digits could not: by their labels, or by their neighbours.

    There are `count` places.
    """
    found = dict(path)
    pairs = list(path.items())
    way = -1 if 2 * sum(b < a for a, b in pairwise(path.values())) > len(pairs) else 1
    before, after = (-1, count)[::way]
    ends = [(min(items, default=0) - 1, before), *pairs, (max(items, default=0) + 1, after)]
    for (first, start), (last, stop) in pairwise(ends):
        waiting = [item for item in items if first < item < last]
        free = [place for place in range(start + way, stop, way) if place not in found.values()]
        if first not in path:
            # Above the path, work outward from its first item.
            waiting.reverse()
            free.reverse()
        found |= _fill_gap(waiting, free, first in path and last in path, named, fits)
    return dict(sorted(found.items()))


def _fill_gap(items: list[int], free: list[int], is_inside: bool, named: Named, fits: Fits) -> Path:
    """Fill one gap, which lies inside the path or else at one end of it."""
    if is_inside and len(items) == len(free):
        return {i: place for i, place in zip(items, free, strict=True) if fits(i, place, True)}
    found = {}
    for item in items:
        own = [place for place in free if place in named(item)]
        if own and fits(item, own[0], True):
            found[item] = own[0]
        elif is_inside:
            continue
        elif free and fits(item, free[0], False):
            found[item] = free[0]
        else:
            break
        free = free[free.index(found[item]) + 1 :]
    return found


def unsure(path: Path, count: int, bits: Callable[[int, int], float]) -> set[int]:
    """Find the items that would fit as well if a place that was skipped lay on their other side."""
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
