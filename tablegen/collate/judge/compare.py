"""Judges each cell of a page: it agrees, is a finding, needs review or is missing."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from tablegen.arithmetic import exact
from tablegen.collate.judge.conventions import infer_conventions, infer_signs
from tablegen.collate.judge.kinds import classify
from tablegen.collate.judge.labels import wrong_labels
from tablegen.collate.judge.values import Value, read_values
from tablegen.collate.matches import GRID, HEAD, Match, Place
from tablegen.collate.results import PageResult, Remark
from tablegen.language import _
from tablegen.tabulation.cells import PLAIN, Cell
from tablegen.tabulation.figures import Figure
from tablegen.tabulation.markup import plain
from tablegen.tabulation.restoration import head_sign

__all__ = ["judge"]

_FURTHER_PLACES = 3
"""How many more places than its entry an unrounded value is shown with."""
_NEAR_TIE = 0.1
"""A value within so many units of half way may be rounded either way by a careful computer."""

Column = Mapping[Place, tuple[Figure, Cell]]


def judge(match: Match, source: str) -> PageResult:
    """Compare the match's readings, labels and heads with those of its page."""
    result = PageResult(source, match, warnings=list(match.warnings))
    values = _values(match)
    for number in range(len(match.page.panels)):
        _judge_panel(result, number, values)
    result.labels = list(wrong_labels(match))
    if unplaced := match.unplaced:
        warning = _("figures that fit no cell were not compared: {some} ({count} in all)")
        some = ", ".join(
            _("{text} (line {line})").format(text=r.text, line=r.line) if r.line else r.text
            for r in unplaced[:3]
        )
        result.warnings.append(warning.format(some=some, count=len(unplaced)))
    return result


def _judge_panel(result: PageResult, number: int, values: Mapping[Place, Value]) -> None:
    """Add each cell of one panel to the result."""
    match = result.match
    cells = match.page.panels[number].cells
    wrong, compared = {}, []
    for row, line in enumerate(cells):
        for column, cell in enumerate(line):
            if cell is None:
                continue
            place = Place(number, row, column)
            value = values.get(place)
            if value is None:
                result.missing.append(_remark(match, place, cell))
            elif value.doubt:
                remark, text = _remark(match, place, cell), match.readings[place].text
                result.review.append(replace(remark, printed=text, note=value.doubt))
            else:
                compared.append((row, column))
                if value.units != cell.units:
                    wrong[row, column] = value
    result.agree += len(compared) - len(wrong)
    kinds = classify(cells, wrong, compared) if wrong else {}
    for spot, value in wrong.items():
        result.findings.append(_finding(match, Place(number, *spot), value, kinds[spot]))


def _values(match: Match) -> dict[Place, Value]:
    """Read every reading that stands in a cell, column by column."""
    values = {}
    columns: dict[Place, dict[Place, tuple[Figure, Cell]]] = defaultdict(dict)
    panels = match.page.panels
    for place, reading in sorted(match.readings.items()):
        if (cell := panels[place.panel].cells[place.row][place.column]) is None:
            continue
        figure = None if reading.doubt else cell.notation.parse(reading.text, cell.decimals)
        if figure and figure.digits:
            columns[Place(place.panel, HEAD, place.column)][place] = figure, cell
        else:
            values[place] = Value(doubt=reading.doubt or _("it is not a figure"))
    pairs = [pair for column in columns.values() for pair in column.values()]
    keeps_zeros = any(figure.decimals and figure.digits[-1] == "0" for figure, _cell in pairs)
    drops_zeros = not keeps_zeros and any((f.decimals or 0) < cell.decimals for f, cell in pairs)
    for head, column in columns.items():
        values |= _column_values(match, head, column, drops_zeros)
    return values


def _column_values(
    match: Match, head: Place, column: Column, drops_zeros: bool
) -> dict[Place, Value]:
    pairs = list(column.values())
    if all(_is_as_we_print(*pair) for pair in pairs):
        return {place: Value(cell.units) for place, (_figure, cell) in column.items()}
    on_other_pages = [
        (figure, cell)
        for text, cell in match.continued.get(head, ())
        if (figure := cell.notation.parse(text, cell.decimals))
    ]
    conventions = infer_conventions([*pairs, *on_other_pages], drops_zeros)
    signs = infer_signs(pairs, _head_has_minus(match, head))
    values = dict(zip(column, read_values(pairs, conventions, signs), strict=True))
    for place, (figure, cell) in column.items():
        if values[place].doubt and not figure.flaw:
            values[place] = _from_other_column(match, place, figure, cell) or values[place]
        elif figure.carry == "bar" and not _has_carry(match, place, len(figure.digits)):
            values[place] = Value(doubt=_("it has a bar over a digit"))
    return values


def _is_as_we_print(figure: Figure, cell: Cell) -> bool:
    """Whether the figure is plainly its entry. Most columns are, and need nothing inferred."""
    notation, digits = cell.notation, cell.digits
    if figure.flaw or figure.carry or figure.barred or figure.power or notation.power:
        return False
    is_short = len(figure.digits) == notation.kept(cell.decimals)
    return (
        (digits.endswith(figure.digits) if is_short else digits == figure.digits)
        and (figure.decimals or 0, figure.negative) == (cell.printed_decimals, cell.units < 0)
        and figure.marks == notation.figure_marks
        and not (notation.barred and figure.negative)
    )


def _head_has_minus(match: Match, head: Place) -> bool:
    """Whether the copy's head has a minus that ours lacks, and so carries its entries' sign."""
    theirs = match.labels.get(head)
    ours = plain(match.page.panels[head.panel].columns[head.column].head)
    return bool(theirs and head_sign(theirs.text) < 0 <= head_sign(ours))


def _has_carry(match: Match, place: Place, kept: int) -> bool:
    """Whether the entry's leading digits differ from those of one above it or to its left."""
    cells = match.page.panels[place.panel].cells
    *before, own = cells[place.row][: place.column + 1]
    above = [row[place.column] for row in cells[: place.row]]
    assert own
    return any(cell and cell.digits[:-kept] != own.digits[:-kept] for cell in before or above)


def _from_other_column(match: Match, place: Place, figure: Figure, cell: Cell) -> Value | None:
    """A figure in the wrong form is no slip of the pen, if it is another column's entry."""
    for other in match.page.panels[place.panel].cells[place.row]:
        if other and len(figure.key) > 2 and other.digits == figure.digits != cell.digits:
            whole = other.notation.whole_units or cell.notation.whole_units
            units = other.units if whole else round(other.value / cell.last_place)
            return Value(units, figure.digits, text=other.in_full) if units != cell.units else None
    return None


def _remark(match: Match, place: Place, cell: Cell) -> Remark:
    panel = match.page.panels[place.panel]
    return Remark(
        place,
        panel.table.name,
        match.row_name(place),
        match.column_name(place),
        cell.in_full,
        reading=match.readings.get(place),
    )


def _finding(match: Match, place: Place, value: Value, kind: str) -> Remark:
    cell = match.cell(place)
    assert cell
    units = value.units - cell.units
    return replace(
        _remark(match, place, cell),
        unrounded=_unrounded(match, cell),
        printed=value.text or cell._replace(units=value.units).in_full,
        units=units,
        kind=kind,
        note="; ".join(_excuses(match, place, cell, value)) if abs(units) == 1 else "",
    )


def _unrounded(match: Match, cell: Cell) -> str:
    """Write the expected value with further places. One from a grid has none."""
    notation = cell.notation
    if match.book.name == GRID:
        return cell.in_full
    further = 1 if notation.sexagesimal == ";" else _FURTHER_PLACES
    units = round(exact(cell.unrounded) / notation.last_place(cell.decimals + further))
    if notation.whole_units:
        return Cell(units, further, 0, PLAIN).in_full
    return cell._replace(units=units, decimals=cell.decimals + further).in_full


def _excuses(match: Match, place: Place, cell: Cell, value: Value) -> list[str]:
    """List the reasons why a careful computer might have printed this figure."""
    excuses = []
    rounding = match.page.panels[place.panel].columns[place.column].rounding
    apart = abs(exact(cell.unrounded) / cell.last_place - value.units)
    if rounding.startswith("half") and apart < 0.5 + _NEAR_TIE:
        excuses.append(_("near a tie"))
    if alternative := match.page.alternative:
        panel, other = match.page.panels[place.panel], alternative.panels[place.panel]
        label = panel.columns[place.column].label
        for column in other.columns:
            theirs = column.cell(panel.rows[place.row].value) if column.label == label else None
            if theirs and theirs.units == value.units:
                excuses.append(_("the compilers’ method predicts it"))
    return excuses
