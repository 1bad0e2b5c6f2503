"""Lines of figures as tables, with no expected values to go by."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from statistics import median
from typing import NamedTuple

from tablegen.collate.differences.lines import Line, Token
from tablegen.collate.differences.restoring import figure_cell, restored
from tablegen.collate.figures import Figure, normalise
from tablegen.tabulation.cells import Cell

__all__ = ["SHORTEST", "BlindTable", "blind_tables"]

SHORTEST = 7
_LEAP = 20
"""So many steps at once, never taken back, begin another table whatever the labels say."""


class BlindTable(NamedTuple):
    lines: list[Line]
    labels: list[str]
    steps: list[int]
    """Each row's count of steps from the first, which skips where a row is missing."""
    heads: list[str]
    tokens: list[list[Token | None]]
    """By column, then by row."""
    cells: list[list[Cell | None]]
    """Likewise: the figures with their leading digits put back, or None if unreadable."""


def blind_tables(lines: Sequence[Line]) -> Iterator[BlindTable]:
    """A file with no rows of figures may be one bare column."""
    start, least = 0, 1 + (sum(len(line.tokens) > 1 for line in lines) >= SHORTEST)
    for tabular, group in groupby(lines, lambda line: len(line.tokens) >= least):
        run = list(group)
        if tabular and len(run) >= SHORTEST:
            yield from _tables(run, lines[start - 1] if start else None)
        start += len(run)


def _tables(run: list[Line], above: Line | None) -> Iterator[BlindTable]:
    width = Counter(len(line.tokens) for line in run).most_common(1)[0][0]
    heads = None
    if _is_head(run[0], [line for line in run[1:] if len(line.tokens) == width][:12]):
        heads, run = run[0], run[1:]
    run = [next(copies) for _, copies in groupby(run, lambda line: line.text)]
    rows = _in_columns(run, width)
    columns = [list(column) for column in zip(*rows, strict=True)]
    labelled = width > 1 and _is_argument(columns[0])
    labels = columns.pop(0) if labelled else [None] * len(run)
    twins = sum(
        bool(a and b and a.text == b.text) for a, b in zip(labels, columns[-1], strict=True)
    )
    if len(columns) > 1 and 2 * twins > len(run):
        columns.pop()
    names, arguments = _read_labels(labels, run)
    advances = _advances(restored(columns), arguments)
    breaks = [0]
    for row, advance in enumerate(advances, 1):
        # A jump near an end is more likely a misprint than a new table.
        if advance is None and breaks[-1] + SHORTEST <= row <= len(run) - SHORTEST:
            breaks.append(row)
    for start, stop in pairwise([*breaks, len(run)] if len(run) >= SHORTEST else []):
        steps = list(accumulate((n or 1 for n in advances[start : stop - 1]), initial=0))
        tokens = [column[start:stop] for column in columns]
        titles = _heads(None if start else heads or above, len(columns), labelled)
        cells = restored(tokens)
        yield BlindTable(run[start:stop], names[start:stop], steps, titles, tokens, cells)


def _form(figure: Figure) -> tuple[bool, bool]:
    return bool(figure.marks), figure.decimals is None


def _is_head(line: Line, rows: list[Line]) -> bool:
    if not rows or len(rows[0].tokens) == 1:
        return False
    first = line.tokens[0]
    if not first.figure.digits or first.position > rows[0].tokens[0].position:
        return True
    forms = {_form(token.figure) for row in rows for token in row.tokens[1:-1] or row.tokens[1:]}
    unlike = sum(_form(token.figure) not in forms for token in line.tokens[1:-1] or line.tokens[1:])
    one_form = len({_form(token.figure) for token in line.tokens}) == 1
    return 2 * unlike >= max(len(line.tokens) - 2, 1) or (one_form and line.width < rows[0].width)


def _heads(line: Line | None, count: int, labelled: bool) -> list[str]:
    texts = [token.text for token in line.tokens] if line and line.tokens else []
    if line and not texts:
        texts = re.split(r"\s{2,}", line.text)
    if labelled and len(texts) - count in (1, 2):
        texts = texts[1 : count + 1]
    if len(texts) != count:
        return [f"column {number}" for number in range(1, count + 1)]
    texts = [_primed(text) for text in texts]
    return [f"{t} ({n})" if texts.count(t) > 1 else t for n, t in enumerate(texts, 1)]


def _primed(text: str) -> str:
    """0°7'30'' as the findings of diff have it: 0°07′30″."""
    if not re.fullmatch(r"""\d+° ?\d+'(?: ?\d+")?""", typed := normalise(text)):
        return text
    degrees, *rest = re.findall(r"\d+", typed)
    return f"{degrees}°" + "".join(p.zfill(2) + m for p, m in zip(rest, "′″", strict=False))


def _in_columns(run: list[Line], width: int) -> list[list[Token | None]]:
    """A line with too few or too many figures is laid on the nearest full one."""
    full = [index for index, line in enumerate(run) if len(line.tokens) == width]
    rows: list[list[Token | None]] = []
    for index, line in enumerate(run):
        if len(line.tokens) == width:
            rows.append(list(line.tokens))
            continue
        model = run[min(full, key=lambda other: abs(other - index))]
        at = {token.position: token for token in line.tokens}
        if line.width == model.width:
            rows.append([at.get(token.position) for token in model.tokens])
        else:
            rows.append([None] * width)
    return rows


def _is_argument(column: list[Token | None]) -> bool:
    """Labels are angles, or advance by one step nearly always."""
    figures = [token.figure for token in column if token and token.figure.digits]
    if any(figure.marks in ("°", "°'") for figure in figures):
        return True
    values = [float(figure_cell(f, f.decimals or 0).value) for f in figures]
    rises = Counter(round(b - a, 9) for a, b in pairwise(values))
    return bool(rises) and rises.most_common(1)[0][1] >= 0.7 * len(values) - 1 and not rises[0] > 3


def _read_labels(
    labels: Sequence[Token | None], run: list[Line]
) -> tuple[list[str], list[float | None]]:
    """Each label in full, and its value. Minutes take the degrees last printed above them."""
    names: list[str] = []
    values: list[float | None] = []
    degrees = None
    for token, line in zip(labels, run, strict=True):
        figure = token.figure if token else None
        if not (token and figure and figure.digits):
            names.append(f"line {line.number}")
            values.append(None)
        elif figure.marks == "°'" and not figure.decimals:
            degrees, minutes = divmod(int(figure.digits), 100)
            names.append(f"{degrees}°{minutes:02}′")
            values.append(degrees * 60 + minutes)
        elif degrees is not None and len(figure.digits) <= 2:
            names.append(f"{degrees}°{int(figure.digits):02}′")
            values.append(degrees * 60 + int(figure.digits))
        else:
            names.append(_primed(token.text))
            values.append(float(figure_cell(figure, figure.decimals or 0).value))
    return names, values


def _advances(columns: list[list[Cell | None]], labels: list[float | None]) -> list[int | None]:
    """The steps from each row to the next: 2 where one is missing, None where a table ends."""
    count = len(labels) - 1
    rises = [
        [b.units - a.units if a and b else None for a, b in pairwise(column)] for column in columns
    ]
    label_rises = [b - a if a is not None and b is not None else None for a, b in pairwise(labels)]
    usual = Counter(round(rise, 9) for rise in label_rises if rise).most_common(1)

    def by_label(row: int) -> float | None:
        rise = label_rises[row] if 0 <= row < count else None
        return rise / usual[0][0] if rise is not None and usual else None

    def by_values(row: int) -> float | None:
        ratios = []
        for column in rises if 0 <= row < count else ():
            nearby = [r for r in column[max(row - 3, 0) : row + 4] if r is not None]
            if (rise := column[row]) is not None and abs(typical := median(nearby)) >= 8:
                ratios.append(rise / typical)
        return median(ratios) if ratios else None

    advances: list[int | None] = []
    for row in range(count):
        label, values = by_label(row), by_values(row)
        measure = by_label if values is None else by_values
        seen = label if values is None else values
        # A wrong row moves one way and back; a missing one moves all that follow.
        undone = seen is not None and any(
            (other := measure(near)) is not None and abs(seen + other - 2) < abs(seen - 1) / 2
            for near in (row - 1, row + 1)
        )
        agreed = label is not None and seen is not None and abs(label - seen) < 0.3 * abs(label)
        if agreed and label and label >= 1 and not (undone and values is None):
            advances.append(round(label))
        elif seen is None or undone or abs(seen - 1) < (_LEAP if label == 1 else 0.5):
            advances.append(1)
        else:
            whole = round(seen)
            advances.append(whole if 1 < whole < 6 and abs(seen - whole) < 0.15 else None)
    return advances
