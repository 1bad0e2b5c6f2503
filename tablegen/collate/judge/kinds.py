"""What kind of error a difference is."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby
from statistics import median_low

from tablegen.collate.judge.values import Value
from tablegen.tabulation.cells import Cell

__all__ = ["KINDS", "classify"]

KINDS = {
    "last-digit": "one unit in the last place",
    "digit": "one wrong digit",
    "transposition": "two neighbouring digits exchanged",
    "sign": "the wrong sign",
    "row-shift": "a row off by about the same amount, or the figure of the next row",
    "column-shift": "a run of a column off by about the same amount, or the next column’s figure",
    "other": "none of these",
}

Spot = tuple[int, int]
Cells = Sequence[Sequence[Cell | None]]
_RUN = 3
_TELLING_UNITS = 1000
"""A smaller entry equals its neighbour's misprint too often by chance."""
_DISPLACEMENTS = {
    (-1, 0): "row-shift",
    (1, 0): "row-shift",
    (0, -1): "column-shift",
    (0, 1): "column-shift",
}


def classify(
    cells: Cells, wrong: Mapping[Spot, Value], compared: Collection[Spot]
) -> dict[Spot, str]:
    """The kind of each wrong figure of one panel, by row and column."""
    kinds, offsets = {}, {}
    for (row, column), value in wrong.items():
        cell = cells[row][column]
        assert cell
        kinds[row, column] = _alone(cell, value)
        if kinds[row, column] != "sign":
            offsets[row, column] = value.units - cell.units
    grouped: dict[Spot, str] = {}
    for (down, across), kind in _DISPLACEMENTS.items():
        displaced = [
            (row, column)
            for row, column in offsets
            if 0 <= row + down < len(cells)
            and 0 <= column + across < len(cells[0])
            and (other := cells[row + down][column + across])
            and (
                other.units == wrong[row, column].units or other.in_full == wrong[row, column].text
            )
            and abs(other.units) >= _TELLING_UNITS
            and abs(offsets[row, column]) > 1
        ]
        runs = [run for run in (*_rows(displaced), *_column_runs(displaced)) if len(run) >= _RUN]
        grouped |= {spot: kind for run in runs for spot in run}
        kinds |= {spot: kind for spot in displaced if kinds[spot] == "other"}
    widths = {row[0][0]: len(row) for row in _rows(compared)}
    for row_spots in _rows([spot for spot in offsets if spot not in grouped]):
        alike, width = _alike(row_spots, offsets), widths[row_spots[0][0]]
        if len(alike) >= max(_RUN, 0.6 * width):
            grouped |= dict.fromkeys(alike, "row-shift")
    for run in _column_runs(offsets):
        if len(alike := _alike(run, offsets)) >= _RUN:
            grouped = dict.fromkeys(alike, "column-shift") | grouped
    return kinds | grouped


def _alone(cell: Cell, value: Value) -> str:
    if value.units == -cell.units:
        return "sign"
    if abs(value.units - cell.units) == 1:
        return "last-digit"
    right = cell.digits
    size = max(len(right), len(value.digits))
    written, right = value.digits.zfill(size), right.zfill(size)
    places = [i for i in range(size) if written[i] != right[i]]
    if value.units * cell.units < 0:
        return "other"
    if len(places) < 2:  # With none, it is a digit of the power of ten.
        return "digit"
    first = places[0]
    exchanged = (
        places == [first, first + 1]
        and written[first : first + 2] == (right[first : first + 2][::-1])
    )
    return "transposition" if exchanged else "other"


def _rows(spots: Collection[Spot]) -> list[list[Spot]]:
    rows = defaultdict(list)
    for spot in spots:
        rows[spot[0]].append(spot)
    return list(rows.values())


def _column_runs(spots: Collection[Spot]) -> Iterator[list[Spot]]:
    ordered = enumerate(sorted(spots, key=lambda spot: spot[::-1]))
    for _, run in groupby(ordered, lambda found: (found[1][1], found[1][0] - found[0])):
        yield [spot for _, spot in run]


def _alike(spots: list[Spot], offsets: Mapping[Spot, int]) -> list[Spot]:
    """Those off by about the same amount, if that is more than rounding can explain."""
    middle = median_low(offsets[spot] for spot in spots)
    spread = max(1, abs(middle) // 4)
    alike = [spot for spot in spots if abs(offsets[spot] - middle) <= spread]
    return alike if 2 * sum(abs(offsets[spot]) > 1 for spot in alike) > len(alike) else []
