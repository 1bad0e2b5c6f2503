"""Where on the paper each cell of a panel lies, judged by the cells around it.

Recognition pairs figures with cells by their values. Here those pairs are checked against each
other's positions, and the cells that it passed over are placed too.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations, permutations
from statistics import fmean, median

from tablegen.collate.scan.entries import Entry, spelling
from tablegen.collate.scan.lattice import Lattice, Slot, Spot, overlap
from tablegen.collate.scan.words import TYPE_PX, Word

__all__ = ["find_slots"]


def find_slots(
    entries: Mapping[Spot, Entry], paired: Mapping[Spot, Word], free: Sequence[Word]
) -> dict[Spot, Slot]:
    """`paired` is what recognition found, and `free` the words that no other panel has."""
    paired = _on_the_line(_in_their_columns(_in_book_order(entries, paired)))
    lattice = Lattice(entries, _row_by_row(entries, paired, free), free)
    slots: dict[Spot, Slot] = {}
    while True:
        lattice.seed(set(entries) - set(slots) - set(lattice.seen))
        found = {spot: s for spot in entries if spot not in slots and (s := lattice.slot(spot))}
        if not found and not lattice.bridge(set(entries) - set(slots) - set(lattice.seen)):
            return _with_leading_digits(_one_cell_each(slots), entries, free)
        slots |= found
        for spot, slot in found.items():
            lattice.put(spot, slot.word)


def _in_book_order(entries: Mapping[Spot, Entry], paired: Mapping[Spot, Word]) -> dict[Spot, Word]:
    """Columns of much the same digits, such as 2 and −2, are told apart by their order."""
    columns: dict[int, dict[int, Word]] = {}
    for (row, column), word in paired.items():
        columns.setdefault(column, {})[row] = word

    def right_share(words: dict[int, Word], column: int) -> float:
        pairs = [(entries.get((row, column)), spelling(word)) for row, word in words.items()]
        return fmean(bool(entry and entry.is_spelt(digits)) for entry, digits in pairs)

    for one, other in combinations(sorted(columns), 2):
        first, second = columns[one], columns[other]
        crossed = [first[row].left > second[row].left for row in first if row in second]
        if 2 * sum(crossed) > len(crossed):
            now = right_share(first, one) + right_share(second, other)
            if right_share(first, other) + right_share(second, one) > 0.8 * now:
                columns[one], columns[other] = second, first
    return {
        (row, column): word
        for column, words in columns.items()
        for row, word in words.items()
        if (row, column) in entries
    }


def _in_their_columns(paired: dict[Spot, Word]) -> dict[Spot, Word]:
    """Less the words that fit by value but stand in another column, as in a row of zeros."""

    def belongs(row: int, column: int) -> bool:
        word = paired[row, column]
        above, below = (
            [overlap(word, paired[r, column]) > -TYPE_PX for r in rows if (r, column) in paired]
            for rows in (range(row - 8, row), range(row + 1, row + 9))
        )
        # A column may be continued at the head of the next.
        one_side = any(len(side) > 5 and all(side) for side in (above, below))
        return one_side or 2 * sum(above + below) >= len(above + below)

    return {spot: word for spot, word in paired.items() if belongs(*spot)}


def _on_the_line(paired: dict[Spot, Word]) -> dict[Spot, Word]:
    """Less the columns printed between the lines, which may have been paired a row out."""
    rows: dict[int, list[Word]] = {}
    for (row, _), word in paired.items():
        rows.setdefault(row, []).append(word)
    drops: dict[int, list[float]] = {}
    for (row, column), word in paired.items():
        beside = [other for other in rows[row] if abs(other.middle - word.middle) < 2 * TYPE_PX]
        longer = [other for other in beside if len(other.digits) > len(word.digits)]
        mate = max(longer, key=lambda other: overlap(other, word), default=word)
        drops.setdefault(column, []).append(abs(word.middle - mate.middle))
    between = {column for column in drops if median(drops[column]) > 0.4 * TYPE_PX}
    return {spot: word for spot, word in paired.items() if spot[1] not in between}


def _row_by_row(
    entries: Mapping[Spot, Entry], paired: dict[Spot, Word], free: Sequence[Word]
) -> dict[Spot, Word]:
    """Values cannot tell like rows apart, but print skips none: try the lines just as they come."""
    lines = _lines_in_columns(paired, free)
    places = {word: index for index, line in enumerate(lines) for word in line.values()}
    offsets = Counter(places[word] - row for (row, _), word in paired.items() if word in places)

    def pairs(offset: int) -> dict[Spot, Word]:
        found = {
            (index - offset, column): word
            for index, line in enumerate(lines)
            for column, word in line.items()
            if (index - offset, column) in entries
        }
        known = [r for (r, c), word in found.items() if entries[r, c].resembles(spelling(word))]
        return {s: word for s, word in found.items() if known and known[0] <= s[0] <= known[-1]}

    def merit(some: dict[Spot, Word]) -> tuple[int, int]:
        return sum(entries[spot].is_spelt(spelling(word)) for spot, word in some.items()), len(some)

    tried = {offset + step for offset, _ in offsets.most_common(3) for step in (-1, 0, 1)}
    return max([paired, *map(pairs, sorted(tried))], key=merit)


def _lines_in_columns(paired: dict[Spot, Word], free: Sequence[Word]) -> list[dict[int, Word]]:
    """The figures that stand in the panel's columns, by line and then by column."""
    columns: dict[int, list[Word]] = {}
    for (_, column), word in paired.items():
        columns.setdefault(column, []).append(word)
    lines: list[dict[int, Word]] = []
    for word in sorted(free, key=lambda word: word.middle) if columns else ():
        guides = {
            c: min(ws, key=lambda w: abs(w.middle - word.middle)) for c, ws in columns.items()
        }
        column = max(guides, key=lambda c: overlap(word, guides[c]))
        if word.is_figure and overlap(word, guides[column]) > -TYPE_PX / 4:
            level = fmean(w.middle for w in lines[-1].values()) if lines else -TYPE_PX
            if word.middle - level > 0.7 * TYPE_PX:
                lines.append({})
            lines[-1][column] = word
    return [line for line in lines if 2 * len(line) > len(columns)]


def _with_leading_digits(
    slots: dict[Spot, Slot], entries: Mapping[Spot, Entry], free: Sequence[Word]
) -> dict[Spot, Slot]:
    """A figure that lacks its leading digits takes in the print just before it, rule or no rule."""
    taken = {slot.word for slot in slots.values()}
    spare = sorted((w for w in free if w.digits and w not in taken), key=lambda w: -w.right)
    for spot, slot in slots.items():
        word, length = slot.word, len(entries[spot].digits.lstrip("0"))
        if word and len(spelling(word)) < length:
            for before in spare:
                level = abs(before.middle - word.middle) < 0.5 * TYPE_PX
                if level and len(word.digits) < length and -3 < word.left - before.right < TYPE_PX:
                    word = before.joined(word, " ")
            slots[spot] = slot._replace(left=min(slot.left, word.left), word=word)
    return slots


def _one_cell_each(slots: dict[Spot, Slot]) -> dict[Spot, Slot]:
    """Cells that claim one word are cut afresh; those that claim one place are not placed."""
    claims: dict[Word, list[Spot]] = {}
    for spot, slot in slots.items():
        if slot.word:
            claims.setdefault(slot.word, []).append(spot)
    kept = dict(slots)
    for spots in claims.values():
        for one, other in permutations(spots, 2):
            across = abs(slots[one].right - slots[other].right)
            if max(across, abs(slots[one].middle - slots[other].middle)) < 0.8 * TYPE_PX:
                kept.pop(one, None)
            elif one in kept:
                kept[one] = slots[one]._replace(word=None)
    return kept
