"""Columns of pieces as entries, with the digits and signs that the table leaves out put back."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import median_low

from tablegen.collate.layout import Fragment
from tablegen.tabulation.cells import Cell
from tablegen.tabulation.column_values import read_column
from tablegen.tabulation.figures import normalise
from tablegen.tabulation.inference import parse_cell

__all__ = ["Cells", "Pieces", "cleaned", "entries"]

_GROUPED = re.compile(r"(-?\d{1,3}(?:[.,]?\d{3})*[.,]\d{3})[.,](\d{1,2})")

Pieces = Sequence[Fragment | None]
Cells = list[Cell | None]


def entries(columns: Sequence[Pieces]) -> list[Cells]:
    """By column, then by row. What is not in its column's form is None."""
    done: list[Cells] = []
    lender = 0
    for column in columns:
        cells = _in_one_form(read_column(_texts(column)).cells)
        along = _along(column, done[lender:][-3:])
        # The first column that borrows must gain by it. The next may happen not to.
        margin = 0.01 if len(done) - lender > 1 else -0.01
        if along and _roughness(along) < _roughness(cells) + margin:
            cells = along
        else:
            lender = len(done)
        done.append(cells)
    return done


def cleaned(piece: Fragment | None) -> str:
    """Its text without the copyist's commas, spaces and leaders; empty if it has a flaw."""
    if (
        piece
        and piece.tokens[0].box
        and (grouped := _GROUPED.fullmatch(piece.text.replace(" ", "")))
    ):
        # On a scan, the commas between groups are often read as points.
        return re.sub("[.,]", "", grouped[1]) + "." + grouped[2]
    if not piece or piece.figure.flaw:
        return ""
    text = re.sub(r"(?<=[.(]) +| +(?=[.)])|,(?=.*\.\d+$)", "", piece.text)
    return text if parse_cell(text) else normalise(text).rstrip("-._… ").removeprefix("'")


def _texts(column: Pieces) -> list[str]:
    """With the zeros that a spreadsheet dropped, lest a short figure pass for a shortened one."""
    figures = [piece.figure for piece in column if piece and not piece.figure.flaw]
    pointed = Counter(f.decimals for f in figures if f.decimals and f.power is None)
    usual = max(pointed.elements(), key=pointed.__getitem__, default=0)
    if 2 * pointed[usual] <= len(figures):
        usual = 0
    drops_zeros = not any(f.decimals and f.digits.endswith("0") for f in figures)
    texts = []
    for piece in column:
        text = cleaned(piece)
        if piece and text and (lacking := usual - (piece.figure.decimals or 0)) > 0:
            if drops_zeros and not piece.figure.marks and "," not in text:
                text += "." * (not piece.figure.decimals) + "0" * lacking
            elif lacking == usual and len(piece.figure.digits) > usual:
                text = ""
        texts.append(text)
    return texts


def _in_one_form(cells: Cells) -> Cells:
    """A column keeps its decimals, or else its significant figures, for many rows together."""
    known = [cell for cell in cells if cell]
    decimals = Counter(cell.decimals for cell in known)
    sizes = Counter(len(str(abs(cell.units))) for cell in known)
    is_angle = 2 * sum(bool(cell.notation.sexagesimal) for cell in known) > len(known)
    by_figures = max(sizes.values(), default=0) > max(decimals.values(), default=0)
    cells = [
        cell
        if cell
        and bool(cell.notation.sexagesimal) == is_angle
        and (decimals[cell.decimals] > len(known) / 8 or cell.notation.power or by_figures)
        else None
        for cell in cells
    ]
    # A spreadsheet may show more decimals than the table has.
    while len(known) > 12 and all(c.decimals > 1 and c.units % 10 == 0 for c in cells if c):
        if is_angle or not any(cell and cell.units for cell in cells):
            break
        cells = [c and c._replace(units=c.units // 10, decimals=c.decimals - 1) for c in cells]
    return cells


def _along(column: Pieces, left: Sequence[Cells]) -> Cells | None:
    """Tables of logarithms give the leading digits in the first column alone.

    Not all mark where those change, so each figure is taken as near its neighbours as can be.
    """
    bare = [p.figure for p in column if p and not (p.figure.decimals or p.figure.marks)]
    lengths = Counter(len(figure.digits) for figure in bare)
    size = max(lengths, key=lengths.__getitem__, default=0)
    modulus = 10**size
    if not left or lengths[size] < 0.8 * len(column):
        return None
    cells: Cells = []
    steps = []
    for piece, *beside in zip(column, *left, strict=True):
        known = [cell for cell in beside if cell]
        if piece and known and not piece.figure.flaw and len(piece.figure.digits) == size:
            near = median_low(abs(cell.units) for cell in known)
            steps.append((piece.figure.number - near + modulus // 2) % modulus - modulus // 2)
            units = (near + steps[-1]) * (-1 if known[-1].units < 0 else 1)
            cells.append(known[-1]._replace(units=units, unrounded=units * known[-1].last_place))
        else:
            cells.append(None)
    is_shortened = any(cell and abs(cell.units) >= modulus for cell in left[-1])
    is_near = steps and median_low(map(abs, steps)) < modulus / 4
    return cells if is_shortened and is_near and len(steps) >= 0.8 * len(column) else None


def _roughness(cells: Cells) -> float:
    """The digits in a second difference, on average."""
    rises = [b.units - a.units for a, b in pairwise(filter(None, cells))]
    return sum(math.log10(2 + abs(b - a)) for a, b in pairwise(rises)) / (len(rises) or 1)
