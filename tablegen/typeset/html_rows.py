"""The figures of a panel as the cells of an HTML table."""

import re
from html import escape

from markupsafe import Markup

from tablegen.tabulation.notation import BAR
from tablegen.tabulation.tables import Column, Panel
from tablegen.typeset.alignment import FIGURE_SPACE, Shown, places_of, shown_cells

__all__ = ["html_rows"]


def html_rows(panel: Panel) -> list[Markup]:
    """For each row, its td elements. web/figures.css styles them."""
    columns = [
        [_td(cell, column, _whole(panel, row, place)) for row, cell in enumerate(cells)]
        for place, (column, cells) in enumerate(zip(panel.columns, shown_cells(panel), strict=True))
    ]
    return [Markup("".join(row)) for row in zip(*columns, strict=True)]


def _whole(panel: Panel, row: int, place: int) -> str:
    """The entry in full if the page leaves out some of its digits, for jump.js to show."""
    cell = panel.cells[row][place]
    whole = cell.printed if cell else ""
    return whole if whole != panel.printed_cells[row][place] else ""


def _td(cell: Shown, column: Column, whole: str) -> str:
    text = escape(cell.text, quote=False).replace(FIGURE_SPACE, '<span data-room="0"></span>')
    if column.ruled_places and not cell.is_word:
        # The marks are not shown, but are copied with the figure.
        place = Markup('<span class="place">{}<span>{}</span></span>')
        text = "".join(place.format(*parts) for parts in places_of(cell.text))
    if BAR in text:
        text = re.sub(f"([0-9]){BAR}", rf'<span class="barred">\1<span>{BAR}</span></span>', text)
    attributes = ' class="word"' if cell.is_word else ""
    if whole:
        attributes += f' data-whole="{escape(whole)}"'
    if cell.room:
        attributes += f' data-room="{escape(cell.room)}"'
    if column.between and text:
        text = f'<span class="between">{text}</span>'
    return f"<td{attributes}>{text}</td>"
