"""An index of which panels of a book hold a figure. It only names candidates, and gives no value.

Figures are filed under codes, which are floats so that one sorted array serves for exact and for
approximate look-up.
"""

import contextlib
import functools
import hashlib
import zlib
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from tablegen.collate.match.targets import leading_code
from tablegen.errors import TablegenError
from tablegen.files import cache_folder, write_file
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.figures import parse_figure
from tablegen.tabulation.lazy import Lazy
from tablegen.tabulation.tables import Column, Panel

__all__ = [
    "LONG",
    "Index",
    "cached_index",
    "code_digest",
    "figure_codes",
    "is_irregular",
    "label_keys",
    "pair_codes",
    "row_codes",
]

LONG = 5
"""A figure of so many digits seldom equals an entry by chance."""
NODES = 6
"""A smooth column is computed at so many rows, and interpolated at the others."""
LAST_TERM = 2.0
"""In units. If the interpolation's last term is no more, those after it hardly change a digit."""


def figure_codes(digits: str) -> Iterator[float]:
    """Code a long figure by its first digits, and by its last, which no page leaves out."""
    if len(key := digits.strip("0")) >= LONG - 1:
        yield leading_code(key)
    if len(digits) >= LONG and len(key) > 2:
        yield 1.0 + int(digits[-LONG:])


def pair_codes(keys: Sequence[str]) -> Iterator[float]:
    """Code each short figure together with the one before it, since it says little alone."""
    for before, key in pairwise(keys):
        if 0 < len(key) < LONG and before:
            yield _text_code(f"{before} {key}")


def row_codes(label: str, keys: Sequence[str]) -> Iterator[float]:
    """Code a row of tiny figures with its label too, since pairs of those are in many tables."""
    if label and all(len(key) <= 2 for key in keys):
        for key in filter(None, keys):
            yield _text_code(f"{label}: {key}")


def _text_code(text: str) -> float:
    """Hash a text to a code that is greater than any code of a figure."""
    return 1e6 + zlib.crc32(text.encode())


class Index:
    """Codes in ascending order, each with the number of a panel that holds it."""

    def __init__(self, codes: "array[float]", panels: "array[int]") -> None:
        self._codes, self._panels = codes, panels

    @classmethod
    def of(cls, panels: Sequence[Panel]) -> "Index":
        codes: list[float] = []
        owners: list[int] = []
        for number, panel in enumerate(panels):
            own = _codes(panel)
            codes += own
            owners += [number] * len(own)
        order = sorted(range(len(codes)), key=codes.__getitem__)
        return cls(
            array("d", map(codes.__getitem__, order)), array("I", map(owners.__getitem__, order))
        )

    def holding(self, code: float, tolerance: float = 0) -> Sequence[int]:
        """Find the panels with this code, or with one within a relative tolerance."""
        start = bisect_left(self._codes, code * (1 - tolerance))
        return self._panels[start : bisect_right(self._codes, code * (1 + tolerance), start)]

    def save(self, name: str, identity: str) -> None:
        body = self._codes.tobytes() + self._panels.tobytes()
        # Without a cache the next run is only slower.
        with contextlib.suppress(TablegenError, RuntimeError):
            write_file(_path(name, identity), _seal(identity, body) + body)


def is_irregular(panel: Panel) -> bool:
    """Whether it is a critical table, whose rows take computing, or too short to interpolate."""
    return isinstance(panel.rows, Lazy) or not panel.table.smooth or len(panel.rows) <= 3 * NODES


def label_keys(panel: Panel) -> list[str]:
    """Return the `Figure.key` of each row's label as it is printed, or "" for a word."""
    return [figure.key if (figure := parse_figure(row.printed)) else "" for row in panel.rows]


def _codes(panel: Panel) -> set[float]:
    """Code a panel's entries and numeric heads, singly and in pairs along rows and columns."""
    columns = [_digits(panel, column) for column in panel.columns]
    codes = {code for column in columns for digits in set(column) for code in figure_codes(digits)}
    keys = [_keys(*pair) for pair in zip(panel.columns, columns, strict=True)]
    figures = [figure for column in panel.columns if (figure := parse_figure(column.label))]
    codes.update(code for figure in figures for code in figure_codes(figure.digits))
    heads = [figure.key for figure in figures]
    if len(keys) < 3 or all(len(column[0]) <= 2 for column in keys):
        labels = label_keys(panel)
        for label, *row in zip(labels, *keys, strict=True):
            codes.update(row_codes(label, row))
        keys.insert(0, labels)
    for run in (*keys, *zip(*keys, strict=True), heads):
        codes.update(pair_codes(run))
    return codes


def _keys(column: Column, entries: Sequence[str]) -> list[str]:
    """Return the entries' keys. Where short figures keep only a few digits, use those alone."""
    kept = column.printed_as.kept(column.decimals) or LONG
    tails = [digits[-kept:] for digits in entries] if kept < LONG else entries
    return [digits and (digits.strip("0") or "0") for digits in tails]


def _digits(panel: Panel, column: Column) -> list[str]:
    """Return each entry's digits, or "" for none. Interpolating is faster than computing."""
    count = len(panel.rows)
    if not is_irregular(panel) and not column.printed_as.figures:
        nodes = [round((count - 1) * share) for share in (0, 1, 0.35, 0.65, 0.1, 0.9)]
        cells = [cell for row in nodes if (cell := column.cell(panel.rows[row].value))]
        if len(cells) == NODES and (units := _interpolated(nodes, cells, count)):
            _, decimals, _, notation = cells[0]
            if notation.sexagesimal or notation.barred:
                return [Cell(size, decimals, 0, notation).digits for size in units]
            width = cells[0].printed_decimals + 1
            return [str(abs(size)).zfill(width) for size in units]
    computed = (column.cell(row.value) for row in panel.rows)
    return [cell.digits if cell else "" for cell in computed]


def _interpolated(nodes: Sequence[int], cells: Sequence[Cell], count: int) -> list[int] | None:
    """Interpolate by Newton's divided differences. Return None if the column is too rough."""
    scale = 1 / float(cells[0].last_place)
    terms = [float(cell.unrounded) * scale for cell in cells]
    if any(abs(term - cell.units) > 0.51 for term, cell in zip(terms, cells, strict=True)):
        return None
    for order in range(1, NODES):
        for n in reversed(range(order, NODES)):
            terms[n] = (terms[n] - terms[n - 1]) / (nodes[n] - nodes[n - order])
    if abs(terms[-1]) * (count / 3) ** (NODES - 1) > LAST_TERM:
        return None
    values = [terms[-1]] * count
    for term, node in zip(terms[-2::-1], nodes[-2::-1], strict=True):
        values = [value * (row - node) + term for row, value in enumerate(values)]
    return list(map(round, values))


def cached_index(name: str, identity: str) -> Index | None:
    """Load an index; None if there is none, or it is damaged or from other code."""
    try:
        data = _path(name, identity).read_bytes()
    except (OSError, RuntimeError):
        return None
    seal, body = data[:32], data[32:]
    if seal != _seal(identity, body):
        return None
    split = len(body) // 12 * 8
    return Index(array("d", body[:split]), array("I", body[split:]))


def _path(name: str, identity: str) -> Path:
    return cache_folder() / f"{name}-{zlib.crc32(identity.encode()):08x}.index"


def _seal(identity: str, body: bytes) -> bytes:
    return hashlib.sha256(code_digest() + identity.encode() + body).digest()


@functools.cache
def code_digest() -> bytes:
    """Hash tablegen's own source, since any change to it may change an entry."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[2].rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.digest()
