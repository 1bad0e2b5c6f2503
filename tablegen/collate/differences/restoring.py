"""A table's figures as numbers, with the leading digits that it leaves out put back."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from statistics import median, median_low

from tablegen.collate.differences.lines import Token
from tablegen.collate.figures import Figure
from tablegen.tabulation.cells import DMS, PLAIN, Cell

__all__ = ["restored"]

Cells = list[Cell | None]


def restored(columns: Sequence[Sequence[Token | None]]) -> list[Cells]:
    """By column, then by row. An unreadable figure is None."""
    done: list[Cells] = []
    for column in columns:
        cells = _down(column)
        done.append((done and _across(column, cells, done[-3:])) or cells)
    return done


def _across(column: Sequence[Token | None], cells: Cells, left: list[Cells]) -> Cells | None:
    """Tables of logarithms give the leading digits in the first column alone."""
    lengths = Counter(len(t.figure.digits) for t in column if t and t.figure.decimals is None)
    size, count = max(lengths.items(), key=lambda found: found[1], default=(0, 0))
    modulus, units = 10**size, [cell.units for cell in cells if cell]
    if count < 0.9 * len(column) or not any(abs(a - b) > modulus / 2 for a, b in pairwise(units)):
        return None
    whole: Cells = []
    steps = []
    for cell, *beside in zip(cells, *left, strict=True):
        if cell and (known := [other for other in beside if other]):
            near = median_low(other.units for other in known)
            steps.append((cell.units - near + modulus // 2) % modulus - modulus // 2)
            whole.append(known[0]._replace(units=near + steps[-1]))
        else:
            whole.append(None)
    is_shortened = any(cell and cell.units >= modulus for cell in left[-1])
    return whole if is_shortened and steps and median(map(abs, steps)) < modulus / 8 else None


def _tails(figures: Sequence[Figure | None]) -> set[Figure]:
    """The figures of a column that leaves out its point too: 80396 under 0.5075384."""
    pointed = [figure for figure in figures if figure and figure.decimals]
    bare = [figure for figure in figures if figure and figure.decimals is None]
    lengths = Counter(len(figure.digits) for figure in bare).most_common(1)
    if len(pointed) < 2 or not lengths or lengths[0][1] < len(figures) / 3:
        return set()
    size = lengths[0][0]
    fits = all(1 < size <= (figure.decimals or 0) for figure in pointed)
    return {figure for figure in bare if fits and len(figure.digits) == size}


def _unpadded(figure: Figure) -> Figure:
    if not figure.decimals:
        return figure
    return figure._replace(digits=figure.digits[:-1], decimals=figure.decimals - 1)


def _down(column: Sequence[Token | None]) -> list[Cell | None]:
    """The column's figures in its usual decimals, with left-out leading digits carried down."""
    figures = [t.figure if t and t.figure.digits and not t.figure.flaw else None for t in column]
    places = Counter(figure.decimals or 0 for figure in figures if figure)
    decimals = max((d for d in places if 4 * places[d] >= places.total()), default=0)
    pointed = [figure for figure in figures if figure and figure.decimals]
    if tails := _tails(figures):
        decimals = pointed[0].decimals or 0
        figures = [f._replace(decimals=decimals) if f and f in tails else f for f in figures]
    if decimals > 1 and len(pointed) > 12 and all(f.digits.endswith("0") for f in pointed):
        figures = [f and _unpadded(f) for f in figures]
        decimals -= 1
    figures = [f._replace(decimals=3) if f and f.comma and decimals else f for f in figures]
    cells = [
        figure_cell(f, decimals) if f and (f.decimals or 0) <= decimals else None for f in figures
    ]
    sizes = [len(f.digits) + decimals - (f.decimals or 0) if f else 0 for f in figures]
    given = [size for size, cell in zip(sizes, cells, strict=True) if cell]
    # A column that merely grows changes its length once or twice, not to and fro.
    full = max((size for size in given if given.count(size) > 1), default=0)
    returns = sum(a == full > b for a, b in pairwise(given))
    rises = sum(a < b == full for a, b in pairwise(given))
    if not (returns and rises) or any(cell and cell.notation.sexagesimal for cell in cells):
        return cells
    kept = Counter(size for size in given if size < full).most_common(1)[0][0]
    if given.count(kept) < len(given) / 3:
        return cells
    modulus = 10**kept
    crossings = [
        abs(a.units - b.units)
        for (a, size_a), (b, size_b) in pairwise(zip(cells, sizes, strict=True))
        if a and b and size_a != size_b
    ]
    if not crossings or median(crossings) < modulus / 2:
        return cells
    anchors = [(row, cell.units) for row, cell in enumerate(cells) if cell and sizes[row] == full]

    def whole(row: int, cell: Cell) -> Cell:
        # The leading digits are printed where they change, but a copy may run either way.
        above = max((anchor for anchor in anchors if anchor[0] < row), default=anchors[0])[1]
        size = abs(above) // modulus * modulus + abs(cell.units)
        below = abs(min((anchor for anchor in anchors if anchor[0] > row), default=anchors[-1])[1])
        if not min(abs(above), below) <= size <= max(abs(above), below):
            size -= modulus * (size - abs(above) > 0.9 * modulus)
            size += modulus * (abs(above) - size > 0.9 * modulus)
        return cell._replace(units=size if above >= 0 else -size)

    return [whole(row, c) if c and sizes[row] <= kept else c for row, c in enumerate(cells)]


def figure_cell(figure: Figure, decimals: int) -> Cell:
    """The figure as an entry with so many decimals, which must be no fewer than its own."""
    units = int(figure.digits) * 10 ** (decimals - (figure.decimals or 0))
    is_angle = figure.marks == "°'\""
    if is_angle:
        minutes, rest = divmod(units, 10 ** (2 + decimals))
        units = (minutes // 100 * 60 + minutes % 100) * 60 * 10**decimals + rest
    units = -units if figure.negative else units
    return Cell(units, decimals, Fraction(units, 10**decimals), DMS if is_angle else PLAIN)
