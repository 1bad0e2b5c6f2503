"""Leaves out the leading digits and signs that a table does not repeat.

`leading_digits` and `restoration` put them back.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from tablegen.tabulation.cells import Cell
from tablegen.tabulation.notation import marked

__all__ = ["elide"]


def elide(rows: Sequence[Sequence[Cell | None]], block: int) -> list[list[str]]:
    """The figures of a panel as it prints them. Each block of rows begins in full."""
    columns = [_down(column, block) for column in zip(*rows, strict=True)]
    lines = [list(line) for line in zip(*columns, strict=True)]
    for row, line in zip(rows, lines, strict=True):
        if any(cell and cell.notation.along_row for cell in row):
            _along(row, line)
    return lines


def _down(column: Sequence[Cell | None], block: int) -> list[str]:
    texts = []
    above: Cell | None = None
    negative: bool | None = None
    for index, cell in enumerate(column):
        if cell:
            signed = cell.notation.sign != "change" or negative != (cell.units < 0)
            texts.append(_after(above if index % block else None, cell, signed))
            negative = cell.units < 0 if cell.units else negative
        else:
            texts.append("")
        above = cell
    return texts


def _leading(cell: Cell) -> int | None:
    return cell.notation.leading(cell.units, cell.decimals)


def _after(before: Cell | None, cell: Cell, signed: bool) -> str:
    """The figure, short if the one before it has the same leading digits."""
    notation, leading = cell.notation, _leading(cell)
    lent = _leading(before) if before and leading is not None else None
    if leading == 0 and notation.along_row and notation.kept_digits and not notation.marks:
        # Without a zero in front, it would pass for a short figure.
        notation = replace(notation, min_digits=max(notation.min_digits, notation.kept_digits + 1))
    short = lent is not None and lent == leading
    return notation.write(cell.units, cell.decimals, short=short, signed=signed)


def _along(row: Sequence[Cell | None], line: list[str]) -> None:
    """Shortens each figure of the line by the one to its left, in place of the one above."""
    has_mark = False
    for place, (before, cell) in enumerate(pairwise(row), 1):
        if not (cell and cell.notation.along_row and before and before.notation == cell.notation):
            has_mark = False
            if cell and cell.notation.along_row and not before:
                line[place] = _after(None, cell, signed=True)
            continue
        mark = cell.notation.along_row
        modulus = cell.notation.modulus(cell.decimals) or 1
        if has_mark:
            has_mark = _leading(cell) == _leading(before)
        elif before.units * cell.units > 0:
            size = abs(cell.units)
            has_mark = size == _changed_leading(abs(before.units), size % modulus, modulus)
        if has_mark and isinstance(mark, str):
            short = cell.notation.write(cell.units, cell.decimals, short=True)
            line[place] = marked(short, mark)
        else:
            line[place] = _after(before, cell, signed=True)


def _changed_leading(before: int, kept: int, modulus: int) -> int:
    """What a marked figure stands for: the leading digits move by one, to the nearer side."""
    unchanged = before - before % modulus + kept
    falls = kept > before % modulus and unchanged >= modulus
    return unchanged - modulus if falls else unchanged + modulus
