"""Simulated scans: a page set afresh in another typeface and layout, misprinted, and degraded.

The accuracy benchmark and the tests both use it.
"""

import random
import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from benchmarks.scan_printer import FONTS, SANS_FONT, Frame, Style, print_frames
from benchmarks.scan_scanner import Wear, scan, spread
from tablegen import Book, Page, Panel
from tablegen.books import open_book
from tablegen.tabulation.elision import elide
from tablegen.tabulation.markup import plain

__all__ = [
    "FONTS", "KINDS", "SANS_FONT", "Misprint", "Style", "Trial", "Wear",
    "plant", "print_page", "scan", "trial",
]  # fmt: skip

KINDS = (
    "plain", "notation", "spread", "photograph", "foreign",
    "example", "photocopy", "one digit", "two lines", "labels",
)  # fmt: skip
EXAMPLES = "handbook", "log_sines", "logarithms", "seven_figures", "student", "utm"
LOOK_ALIKES = {"0": "689", "1": "47", "2": "7", "3": "85", "4": "1"}
LOOK_ALIKES |= {"5": "63", "6": "580", "7": "12", "8": "3690", "9": "80"}
BUILT_IN = "gk1959", "gk1975"
PAGES_OF_KIND = {"one digit": (76, 77, 101, 111), "two lines": (8,), "labels": range(2, 216)}
MISPRINTS = 10
MARGIN = -1  # the row of the heads, and the column of the labels


class Misprint(NamedTuple):
    table: str
    row: str  # empty for a head
    column: str  # empty for a row's label
    printed: str
    page: int = 0


class Trial(NamedTuple):
    kind: str
    books: list[Book]  # to look for it in
    book: str
    pages: list[int]
    cells: set[tuple[int, str, str, str]]  # the page, table, row and column of all that is printed
    misprints: list[Misprint]
    wrong_labels: list[Misprint]
    style: Style
    wear: Wear
    image: Image.Image
    source: str  # the book, as --book takes it
    entries: list[str]  # the text of each, as it is printed
    margins: list[str]  # and of each label and head
    before_misprints: list[str]  # the right text of each misprinted entry


class Setting(NamedTuple):
    """A page ready to print. Each frame is a grid of spots: a panel, a row and a column."""

    page: Page
    stacks: list[list[list[list[tuple[Panel, int, int]]]]]
    texts: dict[tuple[Panel, int, int], str]


def _spots(panel, rows=None, columns=None):
    rows, columns = rows or range(len(panel.rows)), columns or range(len(panel.columns))
    return [[(panel, r, c) for c in (MARGIN, *columns)] for r in (MARGIN, *rows)]


def _text(panel, r, c):
    if r == MARGIN:
        return "B" if c == MARGIN else plain(panel.printed_heads[c]).split("\n")[0]
    return panel.printed_labels[r] if c == MARGIN else panel.printed_cells[r][c]


def _as_ours(page):
    stacks = [[_spots(panel) for panel in stack] for stack in page.stacks]
    spots = [spot for stack in stacks for grid in stack for line in grid for spot in line]
    return Setting(page, stacks, {spot: _text(*spot) for spot in spots})


def _as_foreign(book, chance):
    """A frame that takes its rows or its columns from two of our pages, perhaps in other units."""
    firsts = [(page, page.panels[0]) for page in book.pages if page.stacks]
    down = chance.random() < 0.5

    def follows(one, other):
        same_rows = [row.value for row in one.rows] == [row.value for row in other.rows]
        same_columns = [(c.key, c.label) for c in one.columns] == [
            (c.key, c.label) for c in other.columns
        ]
        alike = one.table.name == other.table.name and len(one.rows) > 30
        return alike and (same_rows, same_columns) == (not down, down)

    page, one, other = chance.choice(
        [
            (page, one, other)
            for index, (page, one) in enumerate(firsts)
            for _, other in firsts[index + 1 : index + 3]
            if follows(one, other) and (one.arguments == other.arguments or down)
        ]
    )
    if down:
        cut, repeated = chance.randrange(10, len(one.rows) - 10), one.cells[-1] == other.cells[0]
        below = range(repeated, min(cut, len(other.rows)))
        grid = _spots(one, range(cut, len(one.rows))) + _spots(other, below)[1:]
    else:
        left = _spots(one, columns=range(len(one.columns) // 2, len(one.columns)))
        repeated = one.columns[-1].label == other.columns[0].label
        right = _spots(other, columns=range(repeated, len(other.columns) // 2 + 1))
        grid = [first + second[1:] for first, second in zip(left, right, strict=True)]
    texts = {spot: _text(*spot) for line in grid for spot in line}
    body = [line[1:] for line in grid[1:]]
    figures = elide([[panel.cells[r][c] for panel, r, c in line] for line in body], 10)
    for line, written in zip(body, figures, strict=True):
        texts |= zip(line, written, strict=True)
    texts |= {(panel, r, c): panel.rows[r].in_full for (panel, r, c), *_ in grid[1:]}
    for head, *column in list(zip(*grid, strict=True))[1:]:
        if all(texts[spot].startswith("−") for spot in column):
            texts |= {head: texts[head] + " −"} | {spot: texts[spot][1:] for spot in column}
        if chance.random() < 0.3:
            texts |= {spot: texts[spot].replace(".", "") for spot in column}
    return Setting(page, [[grid]], texts)


def _misprint(spot, text, chance, *, alike, page=0):
    panel, r, c = spot
    at = chance.choice([digit.start() for digit in re.finditer("[0-9]", text.split("×")[0])])
    digit = chance.choice(LOOK_ALIKES[text[at]] if alike else "0123456789".replace(text[at], ""))
    row = "" if r == MARGIN else panel.rows[r].label
    column = "" if c == MARGIN else panel.columns[c].label
    return Misprint(panel.table.name, row, column, text[:at] + digit + text[at + 1 :], page)


def _figures(texts):
    return [(p, r, c) for p, r, c in texts if MARGIN not in (r, c) and p.cells[r][c]]


def _plant(texts, count, chance, pages):
    return {
        spot: _misprint(spot, texts[spot], chance, alike=number % 2 == 0, page=pages[spot[0]])
        for number, spot in enumerate(chance.sample(_figures(texts), count))
    }


def plant(page, count, chance):
    """Change one digit in each of `count` cells, every other one into a look-alike."""
    return _plant(_as_ours(page).texts, count, chance, dict.fromkeys(page.panels, page.number))


def _wrong_labels(page, chance):
    """A row's label and a column's head, each with a digit changed."""
    panel = page.panels[0]
    row, column = (chance.randrange(1, len(each) - 1) for each in (panel.rows, panel.columns))
    return {
        spot: _misprint(spot, _text(*spot), chance, alike=False, page=page.number)
        for spot in ((panel, row, MARGIN), (panel, MARGIN, column))
    }


def _print(setting, style, planted, seed):
    texts = setting.texts | {spot: misprint.printed for spot, misprint in planted.items()}

    def frame(grid):
        lowered = [n for n, (p, _, c) in enumerate(grid[0]) if n and p.columns[c].between]
        lines = [[texts[spot] for spot in line] for line in grid]
        return Frame(plain(grid[0][0][0].title), lines, tuple(lowered))

    stacks = [list(map(frame, stack)) for stack in setting.stacks]
    return print_frames(stacks, plain(setting.page.title), setting.page.folio, style, seed)


def print_page(page, style, planted=None, seed=0):
    """The page as ink. `planted` has a Misprint for some spots: a panel, a row and a column."""
    return _print(_as_ours(page), style, planted or {}, seed)


def _source(kind, chance):
    here = Path(__file__).parent
    if kind in ("notation", "two lines"):
        return str(here / "scan_notations.py")
    if kind == "example":
        return str(here.parent / "examples" / f"{chance.choice(EXAMPLES)}.py")
    return {"one digit": "gk1959", "labels": "gk1975"}.get(kind) or chance.choice(BUILT_IN)


def _settings(kind, book, chance):
    if kind == "foreign":
        return [_as_foreign(book, chance)]
    wanted = PAGES_OF_KIND.get(kind)
    pages = [p for p in book.pages if p.stacks and (not wanted or p.number in wanted)]
    count = 2 if kind == "spread" else 1
    first = chance.randrange(len(pages) - count + 1)
    return [_as_ours(page) for page in pages[first : first + count]]


def _wear(kind, chance, dpi):
    wear = Wear.drawn(chance, dpi)
    if kind == "photocopy":
        return replace(wear, dpi=200, mode="1", border=True, specks=2500, noise=14)
    if kind == "photograph":
        recession = chance.uniform(-0.2, 0.2), chance.uniform(-0.4, 0.1)
        held = {"skew_degrees": chance.uniform(-9, 9), "curl_mm": chance.uniform(2, 7)}
        return replace(wear, dpi=300, mode="RGB", recession=recession, **held)
    return wear


def trial(seed, fonts, dpi=None, kind=None, folio=None):
    """A random table page with ten misprints. Seeds go through KINDS, and 200 and 300 dpi."""
    chance, kind = random.Random(seed), kind or KINDS[seed % len(KINDS)]
    book = open_book(source := _source(kind, chance))
    settings = _settings(kind, book, chance)
    style = replace(Style.drawn(chance, fonts), doubled_rows=10 * (kind == "two lines"))
    wear = _wear(kind, chance, dpi or (200, 300)[(seed + seed // len(KINDS)) % 2])
    numbers = {panel: page.number for page in book.pages if page.stacks for panel in page.panels}
    texts = {spot: text for setting in settings for spot, text in setting.texts.items()}
    planted = _plant(texts, MISPRINTS, chance, numbers)
    labels = _wrong_labels(settings[0].page, chance) if kind == "labels" else {}
    if folio:  # The copy has page numbers of its own.
        settings = [each._replace(page=replace(each.page, number=folio)) for each in settings]
    inks = [_print(setting, style, planted | labels, seed) for setting in settings]
    cells = {
        (numbers[p], p.table.name, p.rows[r].label, p.columns[c].label)
        for p, r, c in _figures(texts)
    }
    printed = texts | {spot: misprint.printed for spot, misprint in (planted | labels).items()}
    return Trial(
        kind,
        list(map(open_book, BUILT_IN)) if book.name in BUILT_IN else [book],
        book.name,
        sorted({cell[0] for cell in cells}),
        cells,
        list(planted.values()),
        list(labels.values()),
        style,
        wear,
        scan(spread(inks, chance) if kind == "spread" else inks[0], wear, seed),
        source,
        [printed[spot] for spot in _figures(texts)],
        [text for spot, text in printed.items() if MARGIN in spot[1:]],
        [texts[spot] for spot in planted],
    )
