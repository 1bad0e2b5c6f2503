"""Readings set against entries: each cell agrees, is a finding, needs review or is missing."""

from collections import defaultdict
from dataclasses import replace

from tablegen.arithmetic import exact
from tablegen.collate.judge.kinds import classify
from tablegen.collate.judge.labels import wrong_labels
from tablegen.collate.judge.values import Value, column_habits, has_minus, read_column, whole_text
from tablegen.collate.matches import GRID, HEAD, Match, Place
from tablegen.collate.results import PageResult, Remark
from tablegen.language import _
from tablegen.tabulation.cells import PLAIN, Cell
from tablegen.tabulation.figures import Figure, parse_figure
from tablegen.tabulation.markup import plain

__all__ = ["judge"]

_FURTHER_PLACES = 3
_NEAR_TIE = 0.1


def judge(match: Match, source: str) -> PageResult:
    result = PageResult(source, match, warnings=list(match.warnings))
    values = _values(match)
    for number, panel in enumerate(match.page.panels):
        wrong, compared = {}, []
        for row, cells in enumerate(panel.cells):
            for column, cell in enumerate(cells):
                if cell is None:
                    continue
                place = Place(number, row, column)
                value = values.get(place)
                if value is None:
                    result.missing.append(_remark(match, place, cell))
                elif value.doubt:
                    text = match.readings[place].text
                    remark = _remark(match, place, cell)
                    result.review.append(replace(remark, printed=text, note=value.doubt))
                else:
                    compared.append((row, column))
                    if value.units != cell.units:
                        wrong[row, column] = value
        result.agree += len(compared) - len(wrong)
        kinds = classify(panel.cells, wrong, compared) if wrong else {}
        for spot, value in wrong.items():
            result.findings.append(_finding(match, Place(number, *spot), value, kinds[spot]))
    result.labels = list(wrong_labels(match))
    if unplaced := match.unplaced:
        warning = _("figures that fit no cell were not compared: {some} ({count} in all)")
        some = ", ".join(
            _("{text} (line {line})").format(text=r.text, line=r.line) if r.line else r.text
            for r in unplaced[:3]
        )
        result.warnings.append(warning.format(some=some, count=len(unplaced)))
    return result


def _values(match: Match) -> dict[Place, Value]:
    values = {}
    columns: dict[Place, dict[Place, tuple[Figure, Cell]]] = defaultdict(dict)
    keeps_zeros = drops_zeros = False
    panels = match.page.panels
    for place, reading in sorted(match.readings.items()):
        if (cell := panels[place.panel].cells[place.row][place.column]) is None:
            continue
        figure = None if reading.doubt else parse_figure(reading.text)
        if figure is None or not figure.digits:
            values[place] = Value(doubt=reading.doubt or _("it is not a figure"))
            continue
        columns[Place(place.panel, HEAD, place.column)][place] = figure, cell
        keeps_zeros = keeps_zeros or bool(figure.decimals and figure.digits[-1] == "0")
        drops_zeros = drops_zeros or (figure.decimals or 0) < cell.decimals
    for top, column in columns.items():
        pairs, head = list(column.values()), match.labels.get(top)
        if all(_is_as_we_print(*pair) for pair in pairs):
            values |= {place: Value(cell.units) for place, (_figure, cell) in column.items()}
            continue
        rest = [
            (f, cell) for text, cell in match.continued.get(top, ()) if (f := parse_figure(text))
        ]
        habits = column_habits([*pairs, *rest], drops_zeros and not keeps_zeros)
        # The minus of a head such as −25 is the argument's.
        ours = plain(panels[top.panel].columns[top.column].head)
        is_minus_in_head = bool(head and has_minus(head.text) and not has_minus(ours))
        values |= zip(column, read_column(pairs, habits, is_minus_in_head), strict=True)
        for place, (figure, cell) in column.items():
            if values[place].doubt and not figure.flaw:
                values[place] = _as_neighbours(match, place, figure, cell) or values[place]
    return values


def _is_as_we_print(figure: Figure, cell: Cell) -> bool:
    """Most columns need no habits inferred."""
    digits, point = cell.digits, cell.printed_decimals
    is_short = len(figure.digits) == cell.notation.kept(cell.decimals)
    return (
        (digits.endswith(figure.digits) if is_short else digits == figure.digits)
        and (figure.decimals or 0, figure.negative) == (point, cell.units < 0)
        and not (
            figure.flaw or figure.carry or figure.barred or cell.notation.power or figure.power
        )
        and figure.marks == cell.notation.figure_marks
    )


def _as_neighbours(match: Match, place: Place, figure: Figure, cell: Cell) -> Value | None:
    """A figure in the form of another column is no slip of the pen, if it is that column's."""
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
        panel.columns[place.column].label,
        whole_text(cell),
        reading=match.readings.get(place),
    )


def _finding(match: Match, place: Place, value: Value, kind: str) -> Remark:
    cell = match.cell(place)
    assert cell
    units = value.units - cell.units
    return replace(
        _remark(match, place, cell),
        unrounded=_unrounded(match, cell),
        printed=value.text or whole_text(cell, value.digits, value.units < 0),
        units=units,
        kind=kind,
        note="; ".join(_excuses(match, place, cell, value)) if abs(units) == 1 else "",
    )


def _unrounded(match: Match, cell: Cell) -> str:
    """With further places, unless the expected value was given and has none."""
    notation = cell.notation
    if match.book.name == GRID:
        return cell.in_full
    further = 1 if notation.sexagesimal == ";" else _FURTHER_PLACES
    units = round(exact(cell.unrounded) / notation.last_place(cell.decimals + further))
    if notation.whole_units:
        return Cell(units, further, 0, PLAIN).in_full
    return cell._replace(units=units, decimals=cell.decimals + further).in_full


def _excuses(match: Match, place: Place, cell: Cell, value: Value) -> list[str]:
    """Why a careful computer might have printed this figure."""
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
