"""A grid as a table of labels, heads and columns of entries, with no expected values to go by."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from statistics import median
from typing import NamedTuple

from tablegen.collate.differences.entries import Cells, Pieces, cleaned, entries
from tablegen.collate.layout import Fragment, Grid, Line, Span
from tablegen.tabulation.figures import normalise
from tablegen.tabulation.inference import parse_cell

__all__ = ["SHORTEST", "Label", "Table", "even_labels", "tables"]

SHORTEST = 7
_HEAD_LINES = 4
_LEAP = 20
"""So many steps at once, never taken back, begin another table whatever the labels say."""


class Label(NamedTuple):
    text: str
    value: float | None = None
    fragment: Fragment | None = None

    def written(self, value: float) -> str:
        """Another value, in the form of this label."""
        cell = parse_cell(self.text)
        return cell._replace(units=round(value / cell.last_place)).in_full if cell else f"{value:g}"


class Table(NamedTuple):
    """Its rows are at equal steps. One that the copy lacks is empty."""

    heads: list[str]
    labels: list[Label]
    pieces: Sequence[Pieces]
    """By column, then by row."""
    cells: list[Cells]
    ragged: set[int]
    """The rows with a cell too many or too few."""


def tables(grid: Grid) -> Iterator[Table]:
    """The lines of the grid must have no spans that overlap."""
    runs = [
        list(run)
        for is_row, run in groupby(range(len(grid.lines)), lambda n: _is_row(grid, n))
        if is_row
    ]
    for run in runs:
        body = _without_heads(grid, run)
        # One or two lines above a table are its heads, and one figure below it is a folio.
        if len(body) > 2 or (run is runs[-1] and any(len(grid.lines[n]) > 1 for n in body)):
            yield from _tables(grid, body)


def _is_row(grid: Grid, number: int) -> bool:
    """A line that is garbled, but begins with a label, is one too."""
    first = next(iter(grid.lines[number].values()), None)
    return bool(first and (grid.tabular[number] or not first.figure.flaw))


def _without_heads(grid: Grid, run: list[int]) -> list[int]:
    """Less the lines at either end that are no rows, and any row that is given twice."""
    body = list(run)
    for _end in range(2):
        rows = [grid.lines[n] for n in body[3:15]]
        while len(body) > 4 and _is_head(grid.lines[body[0]], grid.lines[body[1]], rows):
            del body[0]
        body.reverse()
    if all(len(grid.lines[n]) == 1 for n in body):
        return body
    return [next(copies) for _, copies in groupby(body, lambda n: _texts(grid.lines[n]))]


def _is_head(line: Line, below: Line, rows: Sequence[Line]) -> bool:
    """A title, a folio, or heads that are figures too."""
    usual = median(map(len, rows))
    if usual < 2 or len(line) == 1:
        return usual > 2
    alike = sum(
        not own.flaw
        and any(
            bool(own.marks) == bool(other.marks)
            and (own.decimals == other.decimals or len(own.digits) >= len(other.digits))
            for other in (row[span].figure for row in rows if span in row)
        )
        for span, (_text, own, *_rest) in list(line.items())[1:]
    )
    first = min(span for row in rows for span in row)
    lacks_label = first not in line or bool(line[first].figure.flaw)
    lacks_label = lacks_label and 2 * sum(first in row for row in rows) > len(rows)
    if 2 * alike < len(line) - 1 and (lacks_label or not _follows(line, below)):
        return True
    is_even = bool(_steps(_values(list(line.values()))))
    if lacks_label:
        return is_even or not _follows(line, below)
    return is_even and len(line) == usual - 1 and not _follows(line, below)


def _follows(line: Line, below: Line) -> bool:
    """Most of its figures have much the digits of those below."""
    pairs = [(line[span].figure, below[span].figure) for span in list(below)[1:] if span in line]
    near = 0
    for own, other in pairs:
        modulus = 10 ** min(len(own.digits), len(other.digits))
        apart = abs((own.number - other.number + modulus // 2) % modulus - modulus // 2)
        near += 20 * apart < modulus and bool(own.decimals or not other.decimals)
    return 2 * near > max(len(pairs), 2)


def _tables(grid: Grid, body: list[int]) -> Iterator[Table]:
    spans = sorted({span for n in body for span in grid.lines[n]})
    columns = {span: [grid.lines[n].get(span) for n in body] for span in spans}
    named = {span: labels for span in spans if (labels := even_labels(columns[span]))}
    first = named.get(spans[0], []) if len(spans) > 1 else []
    for span, labels in named.items() if len(spans) > 1 else ():
        twins = sum(a.value == b.value for a, b in zip(first, labels, strict=False))
        if len(columns) > 1 and (2 * twins > len(body) or _is_in_degrees(labels)):
            del columns[span]
    labels = first or [Label(f"line {_line_of(grid.lines[n])}") for n in body]
    heads = _heads(grid.lines[: body[0]], spans, list(columns))
    width = Counter(grid.widths[n] for n in body).most_common(1)[0][0]
    cells = entries(list(columns.values()))
    advances = _advances(cells, [label.value for label in labels])
    breaks = [0]
    for row, advance in enumerate(advances, 1):
        # A jump near an end is more likely a misprint than a new table.
        if advance is None and breaks[-1] + SHORTEST <= row <= len(body) - SHORTEST:
            breaks.append(row)
    for start, stop in pairwise([*breaks, len(body)]):
        steps = accumulate((n or 1 for n in advances[start : stop - 1]), initial=0)
        rows = dict(zip(steps, range(start, stop), strict=True))
        order = [rows.get(step) for step in range(max(rows) + 1)]
        pieces = [[None if n is None else each[n] for n in order] for each in columns.values()]
        yield Table(
            heads,
            [Label("") if n is None else labels[n] for n in order],
            pieces,
            [[None if n is None else each[n] for n in order] for each in cells],
            {step for step, n in rows.items() if grid.widths[body[n]] != width},
        )


def _texts(line: Line) -> list[str]:
    return [piece.text for piece in line.values()]


def _line_of(line: Line) -> int:
    return next(iter(line.values())).tokens[0].line


def _heads(above: Sequence[Line], spans: list[Span], wanted: list[Span]) -> list[str]:
    """From the nearest line that has one for each column."""
    for line in above[: -_HEAD_LINES - 1 : -1]:
        given = _texts(line)
        if all(text.startswith("(") for text in given):
            continue  # Units.
        if len(given) == len(wanted):
            texts = given
        elif all(span in line for span in wanted):
            texts = [line[span].text for span in wanted]
        elif len(given) == len(spans):
            texts = [given[spans.index(span)] for span in wanted]
        else:
            continue
        texts = list(map(_primed, texts))
        return [f"{t} ({n})" if texts.count(t) > 1 else t for n, t in enumerate(texts, 1)]
    return [f"column {number}" for number in range(1, len(wanted) + 1)]


def _primed(text: str) -> str:
    """0°7'30'' as the findings of diff have it: 0°07′30″."""
    if not re.fullmatch(r"""\d+° ?\d+'(?: ?\d+")?""", typed := normalise(text)):
        return text.replace("'", "′").replace('"', "″")
    degrees, *rest = re.findall(r"\d+", typed)
    return f"{degrees}°" + "".join(p.zfill(2) + m for p, m in zip(rest, "′″", strict=False))


def _values(pieces: Pieces) -> list[float | None]:
    cells = (parse_cell(cleaned(piece)) for piece in pieces)
    return [float(cell.value) if cell else None for cell in cells]


def _steps(values: Sequence[float | None]) -> float:
    """The step by which nearly all of them advance, or 0."""
    rises = Counter(round(b - a, 9) for a, b in pairwise(values) if a is not None and b is not None)
    step, count = max(rises.items(), key=lambda found: found[1], default=(0, 0))
    return step if count >= max(0.6 * (len(values) - 1), 2) else 0


def even_labels(column: Pieces) -> list[Label] | None:
    """The column in full, if it advances by equal steps. Degrees hold until they change."""
    labels = []
    last: list[int] = []
    for piece, value in zip(column, _values(column), strict=True):
        text = normalise(cleaned(piece) or (piece.text if piece else ""))
        parts = [int(part) for part in re.findall(r"\d+", text)]
        if re.fullmatch(r"""\d+ ?° ?\d+ ?'?(?: ?\d+ ?")?""", text):
            last = parts
        elif last and re.fullmatch(r"""\d\d? ?['"]?(?: ?\d\d? ?"?)?""", text):
            last = last[: -len(parts)] + parts
        else:
            labels.append(Label(_primed(text), value, piece))
            continue
        seconds = sum(part * 60 ** (2 - n) for n, part in enumerate(last))
        name = f"{last[0]}°" + "".join(f"{p:02}{m}" for p, m in zip(last[1:], "′″", strict=False))
        labels.append(Label(name, seconds, piece))
    return labels if _steps([label.value for label in labels]) else None


def _is_in_degrees(labels: Sequence[Label]) -> bool:
    """Its degrees are left out, as only labels have them."""
    filled = sum("°" in t and "°" not in normalise(p.text) for t, _value, p in labels if p)
    return 2 * filled > len(labels)


def _advances(columns: list[Cells], labels: list[float | None]) -> list[int | None]:
    """The steps from each row to the next: 2 where one is missing, None where a table ends."""
    count, step = len(labels) - 1, _steps(labels)
    rises = [
        [
            b.units - a.units if a and b and a.decimals == b.decimals else None
            for a, b in pairwise(column)
        ]
        for column in columns
    ]
    by_labels = [
        (b - a) / step if a is not None and b is not None and step else None
        for a, b in pairwise(labels)
    ]

    def rise_in_steps(row: int) -> float | None:
        ratios = []
        for column in rises:
            nearby = [r for r in column[max(row - 3, 0) : row + 4] if r is not None]
            if (rise := column[row]) is not None and abs(typical := median(nearby)) >= 8:
                ratios.append(rise / typical)
        return median(ratios) if ratios else None

    by_values = list(map(rise_in_steps, range(count)))
    advances: list[int | None] = []
    for row, (label, values) in enumerate(zip(by_labels, by_values, strict=True)):
        measure = by_labels if values is None else by_values
        seen = measure[row]
        # A wrong row moves one way and back; a missing one moves all that follow.
        undone = seen is not None and any(
            other is not None and abs(seen + other - 2) < abs(seen - 1) / 2
            for other in (*measure[max(row - 1, 0) : row], *measure[row + 1 : row + 2])
        )
        agreed = label is not None and seen is not None and abs(label - seen) < 0.3 * abs(label)
        if agreed and label and 0.9 < label < _LEAP and not (undone and values is None):
            advances.append(round(label))
        elif seen is None or undone or abs(seen - 1) < (_LEAP if round(label or 0) == 1 else 0.5):
            advances.append(1)
        else:
            whole = round(seen)
            advances.append(whole if 1 < whole < 6 and abs(seen - whole) < 0.15 else None)
    return advances
