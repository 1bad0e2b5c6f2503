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
        [_td(cell, column) for cell in cells]
        for column, cells in zip(panel.columns, shown_cells(panel), strict=True)
    ]
    return [Markup("".join(row)) for row in zip(*columns, strict=True)]


def _td(cell: Shown, column: Column) -> str:
    text = escape(cell.text, quote=False).replace(FIGURE_SPACE, '<span data-room="0"></span>')
    if column.ruled_places and not cell.is_word:
        # The marks are not shown, but are copied with the figure.
        place = Markup('<span class="place">{}<span>{}</span></span>')
        text = "".join(place.format(*parts) for parts in places_of(cell.text))
    if BAR in text:
        text = re.sub(f"([0-9]){BAR}", rf'<span class="barred">\1<span>{BAR}</span></span>', text)
    attributes = ' class="word"' if cell.is_word else ""
    if cell.room:
        attributes += f' data-room="{escape(cell.room)}"'
    if column.between and text:
        text = f'<span class="between">{text}</span>'
    return f"<td{attributes}>{text}</td>"
