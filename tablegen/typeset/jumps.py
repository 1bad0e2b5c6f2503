"""The index that the site's jump box searches: where each table has its rows and columns."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from tablegen.language import current_language
from tablegen.tabulation.book import Page
from tablegen.tabulation.markup import plain
from tablegen.tabulation.tables import Panel

__all__ = ["jump_index"]


def jump_index(pages: Sequence[tuple[str, Page]]) -> list[Mapping[str, Any]]:
    """An entry for each table by latitude, as jump.js reads it. A page comes with its file."""
    places: dict[str, list[dict[str, Any]]] = {}
    first: dict[str, tuple[Page, Panel]] = {}
    for file, page in pages:
        for index, panel in enumerate(page.panels):
            if panel.table.row_key == "B_arcsec":
                first.setdefault(panel.table.name, (page, panel))
                place = {"file": file, "id": f"p{page.folio}-{index}", **_arguments(panel)}
                places.setdefault(panel.table.name, []).append(place)
    uses = Counter(page.title for page, _panel in first.values())
    return [
        {"name": name, "title": _title(page, panel, uses[page.title] > 1), "panels": places[name]}
        for name, (page, panel) in first.items()
    ]


def _title(page: Page, panel: Panel, is_shared: bool) -> str:
    """The page's title, with what tells this table from others under it."""
    words = [page.title, panel.title or page.corner] if is_shared else [page.title]
    # The built-in books' titles are Chinese, and the table's name helps a reader of English.
    if current_language() == "en" or not page.title:
        words.append(f"[{panel.table.name}]")
    return plain(" ".join(filter(None, words)))


def _arguments(panel: Panel) -> dict[str, Any]:
    heads = (column.arguments.get("l_arcsec") for column in panel.columns)
    return {
        "B": _as_run([float(row.value) for row in panel.rows]),
        "l": [float(l) for l in heads if l is not None],
    }


def _as_run(values: list[float]) -> list[float] | dict[str, float]:
    """Equal steps are given by their first, step and count, which keeps the index small."""
    step = values[1] - values[0] if len(values) > 1 else 0
    if values == [values[0] + index * step for index in range(len(values))]:
        return {"first": values[0], "step": step, "count": len(values)}
    return values
