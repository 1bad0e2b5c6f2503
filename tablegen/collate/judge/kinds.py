"""Names the kind of error that a difference is.

To add a kind: put it in `KINDS`, return it from `_kind_alone` or from a test of runs in `classify`,
and give it a sign and a name in templates/report-parts.html and a legend in templates/report.html.
Give it a colour in templates/report.css, and its Chinese in tablegen/locale/zh/report.po. List it
in docs/diffing.md, and plant it in tests/collate/copies.py. `check` uses these kinds too. The kinds
"label" and "head" come from labels.py; a cause common to many findings belongs in `diagnose`.
"""

from collections import Counter, defaultdict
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
"""So many like errors side by side have one cause."""
_MOST_OF_A_ROW = 0.6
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
    """Name the kind of each wrong figure of one panel, by row and column.

    A figure is judged alone at first. One in a run of like errors takes the run's kind.
    """
    kinds, offsets = {}, {}
    for (row, column), value in wrong.items():
        cell = cells[row][column]
        assert cell
        kinds[row, column] = _kind_alone(cell, value)
        if kinds[row, column] != "sign":
            offsets[row, column] = value.units - cell.units
    in_runs: dict[Spot, str] = {}
    for direction, kind in _DISPLACEMENTS.items():
        displaced = [
            spot
            for spot, offset in offsets.items()
            if abs(offset) > 1 and _is_neighbours(cells, spot, direction, wrong[spot])
        ]
        runs = [run for run in (*_rows(displaced), *_column_runs(displaced)) if len(run) >= _RUN]
        in_runs |= {spot: kind for run in runs for spot in run}
        kinds |= {spot: kind for spot in displaced if kinds[spot] == "other"}
    rest = [spot for spot in offsets if spot not in in_runs]
    return kinds | _column_shifts(offsets) | in_runs | _row_shifts(rest, offsets, compared)


def _is_neighbours(cells: Cells, spot: Spot, direction: Spot, value: Value) -> bool:
    """Whether the figure is the entry of the next cell in this direction."""
    row, column = spot[0] + direction[0], spot[1] + direction[1]
    other = cells[row][column] if 0 <= row < len(cells) and 0 <= column < len(cells[0]) else None
    if not other or abs(other.units) < _TELLING_UNITS:
        return False
    return other.units == value.units or other.in_full == value.text


def _row_shifts(
    spots: Collection[Spot], offsets: Mapping[Spot, int], compared: Collection[Spot]
) -> dict[Spot, str]:
    widths = Counter(row for row, _column in compared)
    shifted: list[Spot] = []
    for row in _rows(spots):
        if len(alike := _alike(row, offsets)) >= max(_RUN, _MOST_OF_A_ROW * widths[row[0][0]]):
            shifted += alike
    return dict.fromkeys(shifted, "row-shift")


def _column_shifts(offsets: Mapping[Spot, int]) -> dict[Spot, str]:
    runs = (_alike(run, offsets) for run in _column_runs(offsets))
    return {spot: "column-shift" for run in runs if len(run) >= _RUN for spot in run}


def _kind_alone(cell: Cell, value: Value) -> str:
    if value.units == -cell.units:
        return "sign"
    if abs(value.units - cell.units) == 1:
        return "last-digit"
    if value.units * cell.units < 0:
        return "other"
    size = max(len(cell.digits), len(value.digits))
    written, right = value.digits.zfill(size), cell.digits.zfill(size)
    places = [at for at in range(size) if written[at] != right[at]]
    if len(places) < 2:  # With none, it is a digit of the power of ten.
        return "digit"
    pair = slice(places[0], places[0] + 2)
    is_exchange = places == [pair.start, pair.start + 1] and written[pair] == right[pair][::-1]
    return "transposition" if is_exchange else "other"


def _rows(spots: Collection[Spot]) -> list[list[Spot]]:
    rows = defaultdict(list)
    for spot in spots:
        rows[spot[0]].append(spot)
    return list(rows.values())


def _column_runs(spots: Collection[Spot]) -> Iterator[list[Spot]]:
    """Yield each run of spots that stand one below another."""
    ordered = enumerate(sorted(spots, key=lambda spot: spot[::-1]))
    for _, run in groupby(ordered, lambda found: (found[1][1], found[1][0] - found[0])):
        yield [spot for _, spot in run]


def _alike(spots: list[Spot], offsets: Mapping[Spot, int]) -> list[Spot]:
    """Keep those off by about the same amount, if that is more than rounding can explain."""
    middle = median_low(offsets[spot] for spot in spots)
    spread = max(1, abs(middle) // 4)
    alike = [spot for spot in spots if abs(offsets[spot] - middle) <= spread]
    return alike if 2 * sum(abs(offsets[spot]) > 1 for spot in alike) > len(alike) else []
