"""A simulated volume at 300 dpi: the 1975 book, misprinted, with prose, blank and turned pages."""

import random
import textwrap
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from benchmarks.scan_printer import DRAWING_DPI, PAPER_MM, SANS_FONT, Style
from benchmarks.scan_simulator import plant, print_page
from tablegen import Page, open_book

__all__ = ["BOOK", "PrintedCell", "make_volume"]

BOOK = "gk1975"
DPI = 300
FOLIO_OFFSET = 100
"""The copy numbers its pages otherwise than we do, so that our numbers cannot pass for its own."""
MISPRINTS_PER_PAGE = 2
TURNED_EVERY, BLOTTED_EVERY = 9, 3
PROSE = (Path(__file__).parent.parent / "LICENSE").read_text("utf-8") * 4


class PrintedCell(NamedTuple):
    folio: str
    text: str
    is_misprint: bool


def make_volume(folder, count):
    """Write the scans. Return what each cell prints, by its file's name, table, row and column."""
    folder.mkdir(parents=True)
    printed = {}
    for index, page in enumerate(_pages(count)):
        chance, name = random.Random(index), f"{index + 1:03}.jpg"
        if page.panels:
            planted = plant(page, MISPRINTS_PER_PAGE, chance)
            ink = print_page(page, Style(), planted, index)
            if index % BLOTTED_EVERY == 0:
                ink = _blotted(ink, chance)
            printed |= {(name, *key): cell for key, cell in _cells(page, planted)}
        else:
            ink = _prose("" if page.is_blank else PROSE[index:])
        turns = chance.choice([1, 2, 3]) if index % TURNED_EVERY == 4 else 0
        _scanned(ink, turns, chance).save(folder / name, quality=70, dpi=(DPI, DPI))
    return printed


def _pages(count):
    """Return the book's pages after a blank leaf; or a sample, with each kind of page."""
    own = [replace(page, number=page.number + FOLIO_OFFSET) for page in open_book(BOOK).pages]
    pages = [Page(), *own]
    if count > max(index for index, page in enumerate(pages) if page.panels):
        return (pages + [Page()] * count)[:count]
    tables = [page for page in pages if page.panels]
    return [*pages[:2], *(tables[n * len(tables) // (count - 2)] for n in range(count - 2))]


def _cells(page, planted):
    for panel in page.panels:
        for r, (row, texts) in enumerate(zip(panel.rows, panel.printed_cells, strict=True)):
            yield (
                (panel.table.name, row.label, ""),
                PrintedCell(page.folio, panel.printed_labels[r], False),
            )
            for c, (column, text) in enumerate(zip(panel.columns, texts, strict=True)):
                misprint = planted.get((panel, r, c))
                cell = PrintedCell(
                    page.folio, misprint.printed if misprint else text, bool(misprint)
                )
                yield (panel.table.name, row.label, column.label), cell


def _blotted(ink, chance):
    """Return the page with a few blots on its print, which give the review something to ask."""
    ink, (ys, xs) = ink.copy(), ink.nonzero()
    for at in chance.sample(range(len(xs)), 4):
        cv2.circle(ink, (int(xs[at]), int(ys[at])), 20, 255, -1)
    return ink


def _prose(text):
    """Return a page of text, as ink."""
    ink = Image.new("L", [round(mm / 25.4 * DRAWING_DPI) for mm in PAPER_MM])
    lines = textwrap.wrap(" ".join(word for word in text.split() if word.isalpha()), 80)[:40]
    font = ImageFont.truetype(SANS_FONT, 52)
    ImageDraw.Draw(ink).multiline_text((300, 350), "\n".join(lines), 240, font, spacing=30)
    return np.asarray(ink)


def _scanned(ink, quarter_turns, chance):
    """Return the page blurred, askew and grainy. The accuracy benchmarks have harder wear."""
    scale = DPI / DRAWING_DPI
    size = round(ink.shape[1] * scale), round(ink.shape[0] * scale)
    small = cv2.resize(cv2.GaussianBlur(ink, (3, 3), 0), size, interpolation=cv2.INTER_AREA)
    skew = cv2.getRotationMatrix2D((size[0] / 2, size[1] / 2), chance.uniform(-1.5, 1.5), 1)
    paper = np.roll(_paper(size), chance.randrange(size[1]), axis=0)
    grey = cv2.addWeighted(
        paper, 1, cv2.warpAffine(small, skew, size), -chance.uniform(0.6, 0.8), 0
    )
    return Image.fromarray(np.rot90(grey, quarter_turns))


@cache
def _paper(size):
    chance = np.random.default_rng(0)
    paper = chance.normal(228, 4, size[::-1]).clip(0, 255).astype(np.uint8)
    for x, y in chance.uniform(0, size, (120, 2)).astype(int):
        cv2.circle(paper, (x, y), int(chance.integers(3)), 90, -1)
    return paper
