"""Leading digits and signs that a table does not repeat: leaving them out, and putting them back.

A run is a column, read downward, or a row whose first entry lends its leading digits to the rest.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from tablegen.arithmetic import Exact
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.notation import BAR, Notation, marked
from tablegen.tabulation.parsing import change_mark, parse_cell, parse_column, read_cell, typed

__all__ = ["elide", "head_sign", "restore", "restore_rows"]

Cells = list[Cell | None]

# Putting digits back must make a run this many times smoother before it is believed.
_SMOOTHER = 4
_SIGN = re.compile(r"(?:\(?\( ?[-+]? ?[0-9]+\) ?(?=.*[0-9])|\(?)([-+]?)")
_HEAD_SIGN = re.compile(r"(?:^|\s)\(?([-+])\)?(?:\s|$)")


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
                line[place] = _after(None, cell, bool(_sign(line[place])))
            continue
        mark, signed = cell.notation.along_row, bool(_sign(line[place]))
        modulus = cell.notation.modulus(cell.decimals) or 1
        if has_mark:
            has_mark = _leading(cell) == _leading(before)
        elif before.units * cell.units > 0:
            size = abs(cell.units)
            has_mark = size == _changed_leading(abs(before.units), size % modulus, modulus)
        if has_mark and isinstance(mark, str):
            short = cell.notation.write(cell.units, cell.decimals, short=True, signed=signed)
            line[place] = marked(short, mark)
        else:
            line[place] = _after(before, cell, signed)


def _changed_leading(before: int, kept: int, modulus: int) -> int:
    """What a marked figure stands for: the leading digits move by one, to the nearer side."""
    unchanged = before - before % modulus + kept
    falls = kept > before % modulus and unchanged >= modulus
    return unchanged - modulus if falls else unchanged + modulus


def _sign(text: str) -> str:
    found = _SIGN.match(typed(text))
    return found[1] if found else ""


def head_sign(head: str) -> int:
    """−1 or 1 if the head carries its column's sign, as "Δ1″ −" does, and else 0."""
    found = _HEAD_SIGN.findall(typed(head))
    at_an_end = found and (found[-1] in typed(head).split()[-1] or found[0] == typed(head)[0])
    return (-1 if found[-1] == "-" else 1) if at_an_end else 0


def restore(
    texts: Sequence[str], notation: Notation | None = None, decimals: int = 0, head: str = ""
) -> Cells:
    """A run's entries, with the digits and signs that it leaves out put back.

    Given the notation and its decimals, this is the inverse of `elide`. Without them it goes by
    the texts alone, and puts back only what makes the run much smoother.
    """
    if notation:
        seen = [parse_cell(text, notation.point) for text in texts]
        whole = [read_cell(text, notation, decimals) for text in texts]
        cells = _with_digits(texts, seen, whole, notation.kept(decimals) or 0)
        if notation.sign == "change":
            cells = _with_signs(texts, cells)
    else:
        cells = seen = parse_column(texts)
        completed = _with_digits(texts, seen, seen, None)
        if _leaves_out_digits(texts, seen, completed):
            cells = completed
        signed = _with_signs(texts, cells)
        if _leaves_out_signs(texts, cells, signed):
            cells = signed
    if head_sign(head) < 0 and not any(map(_sign, texts)):
        return [cell and _with_units(cell, -cell.units) for cell in cells]
    return cells


def restore_rows(
    rows: Sequence[Sequence[str]], notation: Notation | None = None, decimals: int = 0
) -> list[Cells]:
    """The same for a table whose first column lends its leading digits along the rows."""
    firsts = restore([row[0] if row else "" for row in rows], notation, decimals)
    return [
        restore([first.printed, *row[1:]] if first else row, notation, decimals)
        for first, row in zip(firsts, rows, strict=True)
    ]


def _with_units(cell: Cell, units: int) -> Cell:
    return cell._replace(units=units, unrounded=units * cell.last_place)


def _digit_count(text: str) -> int:
    return sum(character in "0123456789" for character in typed(text))


def _with_digits(texts: Sequence[str], seen: Cells, whole: Cells, kept: int | None) -> Cells:
    """Short figures have `kept` digits; if that is None, fewer than the last full one."""
    cells: Cells = []
    known: list[Cell] = []
    full_length, had_mark = 0, False
    for text, short, as_printed in zip(texts, seen, whole, strict=True):
        length, cell = _digit_count(text), None
        if short and known and (length < full_length if kept is None else length == kept):
            cell = _completed(text, short, known[-1], had_mark, signs_kept=kept is not None)
        if cell and as_printed and _has_no_leading_digits(text, as_printed, cell, known):
            cell = None
        had_mark = bool(cell and short and change_mark(short))
        if as_printed and not cell:
            cell, full_length = as_printed, length
        cells.append(cell)
        known += [cell] if cell else []
    return cells


def _completed(
    text: str, short: Cell, before: Cell, had_mark: bool, signs_kept: bool
) -> Cell | None:
    """The short figure, with the leading digits of the one before it."""
    if not (modulus := _modulus(short, _digit_count(text), before)):
        return None
    size = abs(before.units)
    if change_mark(short) and not had_mark:
        size = _changed_leading(size, abs(short.units), modulus)
    else:
        size += abs(short.units) - size % modulus
    # Under −0.1234, a short figure with no sign may have left it out with the point.
    inherits = size >= modulus or (not signs_kept and short.decimals < before.decimals)
    negative = _sign(text) == "-" or (inherits and before.units < 0 and not _sign(text))
    return _with_units(before, -size if negative else size)


def _has_no_leading_digits(
    text: str, as_printed: Cell, completed: Cell, known: Sequence[Cell]
) -> bool:
    """In a falling run, 998.7 after 1 001.2 is whole, though it looks short."""
    if re.search(f"[*{BAR}]|^[^0-9]*0 ?[0-9]", typed(text)):
        return False
    notation = completed.notation
    if notation.along_row or notation.kept_decimals or as_printed.decimals != completed.decimals:
        return False
    expected = 2 * known[-1].units - known[-2:][0].units
    return abs(as_printed.units - expected) < abs(completed.units - expected)


def _modulus(short: Cell, length: int, full: Cell) -> int | None:
    """How many units the short figure can count; None if it cannot be the end of the full one."""
    marks, full_marks = short.notation.marks, full.notation.marks
    if full.notation.power or short.notation.power:
        return None
    if full.notation.kept_decimals and short.decimals:
        return None
    if short.notation.parentheses != full.notation.parentheses:
        return None
    if full.notation.sexagesimal or short.notation.sexagesimal:
        fits = marks and marks != full_marks and full_marks.endswith(marks)
        same = fits and short.decimals == full.decimals
        return int(60 ** len(marks) * 10**short.decimals) if same else None
    return int(10**length) if short.decimals in (0, full.decimals) else None


def _roughness(cells: Cells) -> Exact:
    values = [cell.value for cell in cells if cell]
    return sum(abs(after - before) for before, after in pairwise(values))


def _leaves_out_digits(texts: Sequence[str], seen: Cells, completed: Cells) -> bool:
    shortened = [a is not b for a, b in zip(seen, completed, strict=True) if a]
    if not any(shortened):
        return False
    if any(cell and change_mark(cell) for cell in seen):
        return True
    if _roughness(completed) * _SMOOTHER > _roughness(seen):
        return False
    # A function that dies away also has one long figure, and then shorter and shorter ones.
    lengths = [
        _digit_count(text) for text, a, b in zip(texts, seen, completed, strict=True) if a is not b
    ]
    returns = any(a and not b for a, b in pairwise(shortened))
    return returns or (len(lengths) >= 3 and len(set(lengths)) == 1)


def _with_signs(texts: Sequence[str], cells: Cells) -> Cells:
    signed: Cells = []
    sign = "+"
    for text, cell in zip(texts, cells, strict=True):
        sign = (_sign(text) if cell else "") or sign
        signed.append(cell and _with_units(cell, abs(cell.units) * (-1 if sign == "-" else 1)))
    return signed


def _leaves_out_signs(texts: Sequence[str], cells: Cells, signed: Cells) -> bool:
    """A column that signs most of its negative entries has lost a sign, not left it out."""
    negative = [text for text, cell in zip(texts, signed, strict=True) if cell and cell.units < 0]
    if not negative or 2 * sum(bool(_sign(text)) for text in negative) > len(negative):
        return False
    if any(_sign(text) == "+" for text, cell in zip(texts, cells, strict=True) if cell):
        return True
    return _roughness(signed) * _SMOOTHER <= _roughness(cells)
