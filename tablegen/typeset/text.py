"""Pages as text: aligned for a terminal, or with tabs as a transcription."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from rich.cells import cell_len

from tablegen.prose import Block, Figure, Formula, Heading, Listing, Paragraph
from tablegen.tabulation.arguments import batches
from tablegen.tabulation.book import Page
from tablegen.tabulation.markup import plain
from tablegen.tabulation.tables import Panel
from tablegen.typeset.alignment import FIGURE_SPACE, shown_cells

__all__ = ["aligned", "blocks_text", "page_text"]

_TYPED_MARKS = str.maketrans({"′": "'", "″": "''", "−": "-"})


def page_text(page: Page, *, tabs: bool = False) -> str:
    """The page from head to folio, with its panels one under another."""
    parts = [plain(text) for text in (page.corner, page.title, *page.half_title)]
    parts.append(page.formula)
    if page.blocks is not None:
        parts.append(blocks_text(page.blocks))
    for panel in page.panels:
        parts += [plain(panel.title), _tabbed(panel) if tabs else _aligned_panel(panel)]
        parts.append(plain(panel.foot))
    parts += [plain(page.note), "(blank page)" if page.is_blank else "", f"— {page.folio} —"]
    return "\n\n".join(part for part in parts if part) + "\n"


def _one_line(markup: str) -> str:
    return plain(markup).replace("\n", " ")


def _head(panel: Panel) -> list[list[str]]:
    left, *right = map(_one_line, panel.corners)
    heads = list(map(_one_line, panel.printed_heads))
    groups = [
        "" if index else _one_line(group)
        for group, columns in groupby(panel.columns, lambda column: column.group)
        for index, _ in enumerate(columns)
    ]
    if any(groups):
        return [[left, *groups, *right], ["", *heads, *[""] * len(right)]]
    return [[left, *heads, *right]]


def _foot(panel: Panel) -> list[list[str]]:
    left, *right = map(_one_line, panel.corners)
    return [[left, *map(_one_line, panel.printed_feet), *right]] if panel.printed_feet else []


def _rows(panel: Panel, columns: Iterable[Sequence[str]]) -> list[list[str]]:
    right = [panel.right_labels] if panel.right_labels else []
    return list(map(list, zip(panel.printed_labels, *columns, *right, strict=True)))


def _tabbed(panel: Panel) -> str:
    """A row is a line, so what stands between two rows goes with the upper."""
    lines = _head(panel) + _rows(panel, zip(*panel.printed_cells, strict=True)) + _foot(panel)
    return "\n".join("\t".join(line) for line in lines).translate(_TYPED_MARKS)


def _aligned_panel(panel: Panel) -> str:
    head, foot = _head(panel), _foot(panel)
    columns = [
        [cell.text.replace(FIGURE_SPACE, " ") + " " * len(cell.room) for cell in column]
        for column in shown_cells(panel)
    ]
    rows, block = _rows(panel, columns), panel.table.block
    if between := {i for i, column in enumerate(panel.columns, 1) if column.between}:
        rows = [
            [text if (i in between) == is_lower else "" for i, text in enumerate(row)]
            for row in rows
            for is_lower in (False, True)
        ]
        rows = rows if any(rows[-1]) else rows[:-1]
        block = len(rows)
    lines = aligned(head + rows + foot, "r" * len(rows[0]))
    rule = "─" * max(map(cell_len, lines))
    body = "\n\n".join(map("\n".join, batches(lines[len(head) : len(head) + len(rows)], block)))
    return "\n".join([*lines[: len(head)], rule, body, *([rule, lines[-1]] if foot else [])])


def aligned(rows: Sequence[Sequence[str]], align: str = "") -> list[str]:
    """Rows in columns, each set left (l), centre (c) or else right by its letter in `align`."""
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    sides = align.ljust(len(widths), "l")

    def padded(text: str, width: int, side: str) -> str:
        spare = width - cell_len(text)
        before = {"l": 0, "c": spare // 2}.get(side, spare)
        return " " * before + text + " " * (spare - before)

    return ["   ".join(map(padded, row, widths, sides)).rstrip() for row in rows]


def blocks_text(blocks: Sequence[Block]) -> str:
    """Prose or a worksheet. Formulas stay LaTeX, and a drawing is only named."""
    return "\n\n".join(text for block in blocks for text in _block_text(block))


def _block_text(block: Block) -> Iterator[str]:
    match block:
        case Heading():
            yield plain(block.text)
        case Paragraph():
            yield textwrap.fill(plain(block.text), 96)
        case Formula():
            number = f"    {block.label}" if block.number else ""
            yield "\n".join(f"    {line}" for line in block.latex) + number
        case Figure():
            yield f"[{plain(block.caption) or 'drawing'}]"
        case Listing():
            head = [block.head] if block.head else []
            rows = [[_one_line(text) for text in row] for row in (*head, *block.rows)]
            lines = aligned(rows, block.align)
            if head:
                lines.insert(1, "─" * max(map(cell_len, lines)))
            yield "\n".join([plain(block.caption), *lines]).lstrip("\n")
        case _:
            yield blocks_text(block.blocks)
