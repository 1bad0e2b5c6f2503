"""Every piece of text in a book but its tables' entries."""

import re

from tablegen.prose import Figure, Formula, Listing, SideBySide


def all_blocks(blocks):
    for block in blocks:
        yield from all_blocks(block.blocks) if isinstance(block, SideBySide) else [block]


def block_texts(block):
    match block:
        case Listing():
            yield from (block.caption, *block.head, *(cell for row in block.rows for cell in row))
        case Figure():
            yield from (block.caption, *re.findall(r">([^<]+)</text>", block.svg))
        case Formula():
            yield from (f"${line}$" for line in block.latex)
        case _:
            yield block.text


def page_texts(page):
    yield from (page.title, page.corner, page.note, *page.half_title)
    for block in all_blocks(page.blocks or ()):
        yield from block_texts(block)
    for panel in page.panels:
        # Reading the heads of a critical table would compute its page.
        if not panel.table.name.startswith("critical"):
            yield from (panel.title, panel.table.row_head)
            yield from (text for column in panel.columns for text in (column.head, column.group))


def book_texts(book):
    """By folio."""
    texts = {page.folio: [*page_texts(page)] for page in book.pages}
    texts["imprint"] = [book.title, book.english, *book.subtitles, *book.credits, *book.colophon]
    texts["imprint"] += [*book.facts, *book.facts.values()]
    texts["contents"] = [text for s in book.contents for text in (s.title, s.english)]
    return texts
