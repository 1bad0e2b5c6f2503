"""Pages as text: aligned for a terminal, or with tabs as a transcription."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from rich.cells import cell_len

from tablegen.prose import Block, Figure, Formula, Heading, Listing, Paragraph
from tablegen.tabulation.book import Page
from tablegen.tabulation.markup import plain
from tablegen.tabulation.tables import Panel

__all__ = ["aligned", "blocks_text", "page_text"]

_TYPED_MARKS = str.maketrans({"′": "'", "″": "''", "−": "-"})


def page_text(page: Page, *, tabs: bool = False) -> str:
    """The page from head to folio, with its panels one under another."""
    parts = [plain(text) for text in (page.corner, page.title, *page.half_title)]
    if page.blocks is not None:
        parts.append(blocks_text(page.blocks))
    for panel in page.panels:
        parts += [plain(panel.title), _tabbed(panel) if tabs else _aligned_panel(panel)]
    parts += [plain(page.note), "(blank page)" if page.is_blank else "", f"— {page.folio} —"]
    return "\n\n".join(part for part in parts if part) + "\n"


def _one_line(markup: str) -> str:
    return plain(markup).replace("\n", " ")


def _grid(panel: Panel) -> tuple[list[list[str]], list[list[str]]]:
    """The lines of the head, and the rows."""

    def line(label: str, cells: Sequence[str]) -> list[str]:
        return [label, *cells, *[label] * panel.table.both_sides]

    corner = _one_line(panel.table.row_head or panel.table.row_key)
    heads = [_one_line(column.head) for column in panel.columns]
    groups = [
        "" if index else _one_line(group)
        for group, columns in groupby(panel.columns, lambda column: column.group)
        for index, _ in enumerate(columns)
    ]
    head = [line(corner, groups), line("", heads)] if any(groups) else [line(corner, heads)]
    return head, list(map(line, panel.printed_labels, panel.printed_cells))


def _tabbed(panel: Panel) -> str:
    head, rows = _grid(panel)
    return "\n".join("\t".join(line) for line in head + rows).translate(_TYPED_MARKS)


def _aligned_panel(panel: Panel) -> str:
    head, rows = _grid(panel)
    lines = aligned(head + rows, "r" * len(rows[0]))
    body = lines[len(head) :]
    block = panel.table.block
    blocks = ["\n".join(body[start : start + block]) for start in range(0, len(body), block)]
    return "\n".join([*lines[: len(head)], "─" * max(map(cell_len, lines)), "\n\n".join(blocks)])


def aligned(rows: Sequence[Sequence[str]], align: str = "") -> list[str]:
    """Rows in columns, each set left, centre or right by its letter in `align`."""
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    sides = align.ljust(len(widths), "l")

    def padded(text: str, width: int, side: str) -> str:
        spare = width - cell_len(text)
        before = {"l": 0, "c": spare // 2, "r": spare}[side]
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
            number = f"    ({block.number})" if block.number else ""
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
