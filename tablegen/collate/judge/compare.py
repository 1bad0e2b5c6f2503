"""Readings set against entries: each cell agrees, is a finding, needs review or is missing."""

from collections import defaultdict
from dataclasses import replace

from tablegen.arithmetic import exact, round_units
from tablegen.collate.figures import Figure, parse_figure
from tablegen.collate.judge.kinds import classify
from tablegen.collate.judge.values import Value, column_habits, read_value, whole_text
from tablegen.collate.matches import Match, Place
from tablegen.collate.results import PageResult, Remark
from tablegen.tabulation.cells import PLAIN, Cell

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
    if unplaced := match.unplaced:
        some = ", ".join(f"{r.text} (line {r.line})" for r in unplaced[:3])
        result.warnings.append(
            f"figures that fit no cell were not compared: {some}"
            + f" and {len(unplaced) - 3} more" * (len(unplaced) > 3)
        )
    return result


def _values(match: Match) -> dict[Place, Value]:
    values = {}
    columns: dict[tuple[int, int], dict[Place, tuple[Figure, Cell]]] = defaultdict(dict)
    keeps_zeros = drops_zeros = False
    panels = match.page.panels
    for place, reading in match.readings.items():
        if (cell := panels[place.panel].cells[place.row][place.column]) is None:
            continue
        figure = None if reading.doubt else parse_figure(reading.text)
        if figure is None or not figure.digits:
            values[place] = Value(doubt=reading.doubt or "it is not a figure")
            continue
        columns[place.panel, place.column][place] = figure, cell
        keeps_zeros = keeps_zeros or bool(figure.decimals and figure.digits[-1] == "0")
        drops_zeros = drops_zeros or (figure.decimals or 0) < cell.decimals
    for column in columns.values():
        habits = column_habits(list(column.values()), drops_zeros and not keeps_zeros)
        values |= {place: read_value(*pair, habits) for place, pair in column.items()}
    return values


def _remark(match: Match, place: Place, cell: Cell) -> Remark:
    panel = match.page.panels[place.panel]
    return Remark(
        place,
        panel.table.name,
        panel.rows[place.row].label,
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
        unrounded=_unrounded(cell),
        printed=whole_text(cell, value.digits, value.units < 0),
        units=units,
        kind=kind,
        note="; ".join(_excuses(match, place, cell, value)) if abs(units) == 1 else "",
    )


def _unrounded(cell: Cell) -> str:
    units = round_units(cell.unrounded, cell.decimals + _FURTHER_PLACES)
    if cell.notation.whole_units:
        return whole_text(Cell(units, _FURTHER_PLACES, 0, PLAIN))
    return whole_text(cell._replace(units=units, decimals=cell.decimals + _FURTHER_PLACES))


def _excuses(match: Match, place: Place, cell: Cell, value: Value) -> list[str]:
    """Why a careful computer might have printed this figure."""
    excuses = []
    if abs(exact(cell.unrounded) * 10**cell.decimals - value.units) < 0.5 + _NEAR_TIE:
        excuses.append("near a tie")
    if alternative := match.page.alternative:
        panel, other = match.page.panels[place.panel], alternative.panels[place.panel]
        label = panel.columns[place.column].label
        for column in other.columns:
            theirs = column.cell(panel.rows[place.row].value) if column.label == label else None
            if theirs and theirs.units == value.units:
                excuses.append("the compilers’ method predicts it")
    return excuses
