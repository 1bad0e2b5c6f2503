"""The book file of identified pages: their functions, and then their panels and pages."""

import re
import zlib
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path

from tablegen.collate.differences.panels import PrintedPanel, panels_of
from tablegen.collate.printed.model import PrintedColumn, PrintedPage, PrintedTable
from tablegen.identification.column_text import ColumnList, Identified, head_of
from tablegen.identification.definitions import Definitions
from tablegen.identification.formulas import Formula
from tablegen.identification.panels import axes_of
from tablegen.identification.python_text import Names, bracketed, imports_for, quoted
from tablegen.identification.row_text import rows_in_block, rows_text
from tablegen.identification.series import Axis
from tablegen.tabulation.markup import literal

__all__ = ["book_text", "is_replaceable"]

_DOCSTRING = '"""Written by tablegen identify, for tablegen diff FILE --book THIS_FILE."""'
_SEAL = "# identify may replace this file as long as it is not edited. Checksum: {:08x}\n"
_USUAL_BLOCK = 5
_TITLE = re.compile(r"[^\W\dʔ]{3}[^ʔ]{0,70}")


def book_text(pages: Sequence[PrintedPage], identified: Identified, name: str) -> str:
    """Write the Python file that defines these pages, less the columns that have no formula."""
    text = _Writer(identified).text(pages, re.sub(r"\W+", "_", name) or "book") + "\n"
    return text + _SEAL.format(zlib.crc32(text.encode()))


def is_replaceable(content: bytes) -> bool:
    """Whether a file is empty, or just as `book_text` gave it, so that nothing would be lost."""
    text = content[: -len(_SEAL.format(0))]
    return not content or content == text + _SEAL.format(zlib.crc32(text)).encode()


class _Writer:
    def __init__(self, identified: Identified) -> None:
        self._identified, self._names = identified, Names()
        self._definitions = Definitions(
            {column.formula: column.gaps for column in identified.values()},
            self._names,
            any(column.series.axis.has_negative_labels for column in identified.values()),
        )

    def text(self, pages: Sequence[PrintedPage], name: str) -> str:
        pages = [page for page in pages if any(map(self._panels, page.tables))]
        numbers = [_number(page) for page in pages]
        if numbers != sorted(set(numbers)) or not all(numbers):
            numbers = [0] * len(pages)
        title = self._names.assign("title", quoted(_title(pages[0])))
        listed = bracketed("pages = [", list(map(self._page, pages, numbers)))
        book = f"book = Book({quoted(name)}, {title}, [Section({title}, pages)])"
        layout = "\n".join([*self._names.assignments, listed, book])
        code = f"{self._definitions.text()}\n\n\n{layout}\n"
        gap = "\n\n\n" if code.startswith("def") else "\n\n"
        return f"{_DOCSTRING}\n\n{imports_for(code)}{gap}{code}"

    def _panels(self, table: PrintedTable) -> list[PrintedPanel]:
        return [p for p in panels_of(table) if not self._identified.keys().isdisjoint(p.columns)]

    def _page(self, page: PrintedPage, number: int) -> str:
        tiers = [list(map(self._panel, self._panels(table))) for table in page.tables]
        stacks = (f"[{', '.join(filter(None, stack))}]" for stack in zip_longest(*tiers))
        title = self._names.assign("title", quoted(_title(page)))
        items = [f"[{', '.join(stacks)}]", f"title={title}"]
        return bracketed("Page(", [*items, f"number={number}"] if number else items, indent=4)

    def _panel(self, panel: PrintedPanel) -> str:
        first = next(column for column in panel.columns if column in self._identified)
        axis, assign = self._identified[first].series.axis, self._names.assign
        columns = ColumnList(self._identified, self._definitions, self._names).text(panel.columns)
        right = _labels_at_right(panel, axis)
        is_repeated = bool(right and right[1].labels == axis.labels)
        items = [
            assign("table", self._table(panel, first, both_sides=is_repeated)),
            assign("rows", rows_text(axis, panel.labels)),
            assign("columns", columns),
        ]
        if right and not is_repeated:
            items.append(f"complements={assign('complements', rows_text(right[1], right[0]))}")
        return assign("panel", bracketed("Panel(", items))

    def _table(self, panel: PrintedPanel, first: PrintedColumn, *, both_sides: bool) -> str:
        formula = self._identified[first].formula
        key = formula.label_name if isinstance(formula, Formula) else "x"
        head = (panel.labels and head_of(panel.labels)) or key.replace("arcsec", "angle")
        items = [quoted(self._definitions.name(formula)), quoted(key), quoted(head)]
        if (block := rows_in_block(first)) != _USUAL_BLOCK:
            items.append(f"block={block}")
        return bracketed("Table(", [*items, "both_sides=True"] if both_sides else items)


def _labels_at_right(panel: PrintedPanel, axis: Axis) -> tuple[PrintedColumn, Axis] | None:
    """Find labels beside the panel that label no columns, if each of its rows has one."""
    columns = panel.table.columns
    first, last = columns.index(panel.columns[0]), columns.index(panel.columns[-1])
    beside = (*columns[last + 1 : last + 2], *columns[max(first - 1, 0) : first])
    spare = [c for c in beside if c.is_labels and all(other.labels is not c for other in columns)]
    if not spare:
        return None
    own = next(axes_of(PrintedPanel(panel.table, spare[0], panel.columns)))
    labels = {row: own.labels[row] for row in axis.labels if row in own.labels}
    if own.is_counted or len(set(labels.values())) != len(set(axis.labels.values())):
        return None
    return spare[0], Axis(labels, own.marked_unit, period=own.period)


def _number(page: PrintedPage) -> int:
    """Return the page's own number, or 0 if it has none that is sure."""
    folio = page.folio
    is_sure = folio and not folio.doubt and re.fullmatch("[0-9]{1,4}", folio.text)
    return int(folio.text) if folio and is_sure else 0


def _title(page: PrintedPage) -> str:
    """Choose the longest of the first few phrases that are words, or else the file's name."""
    texts = (reading.text for reading in page.other_text[:3])
    words = [text for text in texts if _TITLE.fullmatch(text) and text.isprintable()]
    return literal(max(words, key=len, default=Path(page.source).stem))
