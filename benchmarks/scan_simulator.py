"""Simulated scans: a page set afresh in another typeface and layout, misprinted, and degraded.

It shares no code with tablegen's typesetter. The accuracy benchmark and the tests both use it.
"""

import io
import random
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from tablegen.books import open_book
from tablegen.tabulation.markup import plain

HAN_FONT = str(files("pylopdf_fonts_zh_cn") / "NotoSerifSC-Regular.otf")
SANS_FONT = str(files("ziafont") / "fonts" / "DejaVuSans.ttf")
FONTS = [SANS_FONT, HAN_FONT, HAN_FONT.replace("Serif", "Sans")]  # Our figures are STIX Two.
LOOK_ALIKES = {"0": "689", "1": "47", "2": "7", "3": "85", "4": "1"}
LOOK_ALIKES |= {"5": "63", "6": "580", "7": "12", "8": "3690", "9": "80"}
PAPER_MM = (185, 260)
DRAWING_DPI = 400


class Misprint(NamedTuple):
    table: str
    row: str
    column: str
    printed: str


@dataclass(frozen=True)
class Style:
    font: str = SANS_FONT
    rules: str = "columns"  # or "grid", "none"
    leaders: bool = False
    block: int = 5  # rows between gaps
    leading: float = 1.25  # in ems, as are the next two
    gutter: float = 1.4
    group_space: float = 0.3
    both_sides: bool = False
    size_pt: float = 9

    @classmethod
    def drawn(cls, chance, fonts):
        return cls(
            font=chance.choice(fonts),
            rules=chance.choice(["columns", "columns", "grid", "none"]),
            leaders=chance.random() < 0.2,
            block=chance.choice([3, 5, 6, 10, 99]),
            leading=chance.uniform(1.05, 1.4),
            gutter=chance.uniform(0.9, 2.5),
            group_space=chance.choice([0, 0.2, 0.3, 0.5]),
            both_sides=chance.random() < 0.4,
            size_pt=chance.uniform(8, 10.5),
        )


@dataclass(frozen=True)
class Wear:
    dpi: int = 300
    skew_degrees: float = 0.6
    curl_mm: float = 0
    blur_mm: float = 0.04
    spread: float = 0  # of the ink: from −1, starved, to 1, clogged
    noise: float = 4  # in grey levels
    border: bool = False  # the scanner's dark lid, and a strip of the facing page
    mode: str = "L"  # or "RGB", "1"
    quarter_turns: int = 0

    @classmethod
    def drawn(cls, chance, dpi):
        return cls(
            dpi=dpi,
            skew_degrees=chance.uniform(-2.5, 2.5),
            curl_mm=chance.choice([0, 1, 2.5]),
            blur_mm=chance.uniform(0.03, 0.07),
            spread=chance.uniform(-0.4, 0.8),
            noise=chance.uniform(2, 9),
            border=chance.random() < 0.5,
            mode=chance.choice(["L", "RGB", "1"]),
            quarter_turns=chance.choice([0, 0, 0, 0, 0, 1, 2, 3]),
        )


def plant(page, count, chance):
    """Change one digit in each of `count` cells, every other one into a look-alike."""
    places = [
        (panel, r, c)
        for panel in page.panels
        for r, row in enumerate(panel.printed_cells)
        for c, text in enumerate(row)
        if text
    ]
    planted = {}
    for number, (panel, r, c) in enumerate(chance.sample(places, count)):
        text = panel.printed_cells[r][c]
        at = chance.choice([i for i, character in enumerate(text) if character.isdigit()])
        others = "0123456789".replace(text[at], "")
        digit = chance.choice(others if number % 2 else LOOK_ALIKES[text[at]])
        names = panel.table.name, panel.rows[r].label, panel.columns[c].label
        planted[panel, r, c] = Misprint(*names, text[:at] + digit + text[at + 1 :])
    return planted


def print_page(page, style, planted=None, seed=0):
    """The page as ink coverage from 0 to 255, at DRAWING_DPI. Type shrinks until it fits."""
    marks, rules, left, bottom = [], [], 0, 0
    for stack in page.stacks:
        top, widths = 3, []
        for panel in stack:
            width, top = _set_panel(panel, style, planted or {}, (left, top), marks, rules)
            widths.append(width)
        left, bottom = left + max(widths) + 1.5, max(bottom, top)
    marks += [(plain(page.title), left / 3, 1), (page.folio, left / 2, bottom + 1)]
    width_px, height_px = (round(mm / 25.4 * DRAWING_DPI) for mm in PAPER_MM)
    em = min(style.size_pt / 72 * DRAWING_DPI, 0.88 * width_px / left, 0.9 * height_px / bottom)
    x0, y0 = (width_px - left * em) / 2, 0.04 * height_px
    ink = Image.new("L", (width_px, height_px))
    draw, chance = ImageDraw.Draw(ink), random.Random(seed)
    for ax, ay, bx, by in rules:
        draw.line((x0 + ax * em, y0 + ay * em, x0 + bx * em, y0 + by * em), 255, 3)
    for text, start, baseline in marks:
        x = start
        for character in text:
            # Metal type stands a little unevenly, and takes the ink unevenly.
            at = x0 + (x - 0.5) * em, y0 + (baseline - 1.2) * em + chance.gauss(0, 0.012 * em)
            glyph = _glyph(style.font, character, round(em))
            ink.paste(chance.randint(215, 255), (round(at[0]), round(at[1])), glyph)
            x += _width(character, style)
    return np.asarray(ink)


def _set_panel(panel, style, planted, origin, marks, rules):
    """Add a panel's text and rules, in ems. Returns its width and the next panel's top."""
    lines = [["B", *(plain(column.head).split("\n")[0] for column in panel.columns)]]
    for r, (label, row) in enumerate(zip(panel.printed_labels, panel.printed_cells, strict=True)):
        cells = [
            planted[k].printed if (k := (panel, r, c)) in planted else t for c, t in enumerate(row)
        ]
        lines.append([label, *cells])
    if style.both_sides and len(panel.columns) > 3:
        lines = [[*line, line[0]] for line in lines]
    widths = [max(_width(t, style) for t in column) for column in zip(*lines, strict=True)]
    leader_room = 2.5 * (style.leaders and len(panel.columns) > 1)
    widths[0] += leader_room
    left, top = origin[0], origin[1] + 1.4 * bool(panel.title)
    marks.append((plain(panel.title), left, top - 0.4))
    edges = left + np.cumsum([0, *(width + style.gutter for width in widths)])
    y, levels = top + 0.3, [top]
    for r, line in enumerate(lines):
        y += style.leading
        for c, text in enumerate(line):
            end = edges[c + 1] - style.gutter / 2 - leader_room * (c == 0)
            marks.append((text, end - _width(text, style), y))
            if leader_room and r and c == 0:
                marks += [(".", end + step, y) for step in np.arange(0.4, leader_room, 0.45)]
        if r % style.block == 0 or r == len(lines) - 1:
            if style.rules == "grid" or r in (0, len(lines) - 1):
                levels.append(y + 0.45)
            y += 0.6
    rules += [(left, level, edges[-1], level) for level in levels]
    if style.rules != "none":
        rules += [(edge, top, edge, levels[-1]) for edge in edges]
    return edges[-1] - left, y + 1


@cache
def _font(path, character, size_px):
    """The typeface, or a fallback that has the character."""
    if character.isascii():
        return ImageFont.truetype(path, size_px)
    for choice in (path, SANS_FONT):
        font = ImageFont.truetype(choice, size_px)
        if bytes(font.getmask(character)) not in (bytes(font.getmask("\uffff")), b""):
            return font
    return ImageFont.truetype(HAN_FONT, size_px)


@cache
def _glyph(path, character, size_px):
    glyph = Image.new("L", (2 * size_px, 2 * size_px))
    at = size_px / 2, 1.2 * size_px
    ImageDraw.Draw(glyph).text(at, character, 255, _font(path, character, size_px), anchor="ls")
    return glyph


def _width(text, style):
    return sum(style.group_space if c == " " else _advance(style.font, c) for c in text)


@cache
def _advance(path, character):
    return _font(path, character, 100).getlength(character) / 100


def scan(ink, wear, seed=0):
    """What a scanner would make of the printed page, as a Pillow image."""
    chance = np.random.default_rng(seed)
    if wear.border:
        ink = np.hstack([np.roll(ink, 37, axis=0)[:, -ink.shape[1] // 7 :], ink])
    ink = cv2.GaussianBlur(ink, (0, 0), wear.blur_mm / 25.4 * DRAWING_DPI)
    ink = cv2.LUT(ink, (255 * np.linspace(0, 1, 256) ** 2**-wear.spread).astype(np.uint8))
    scale = wear.dpi / DRAWING_DPI
    ink = cv2.resize(ink, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    height, width = ink.shape
    blotches = cv2.resize(chance.uniform(0.8, 1, (24, 16)).astype(np.float32), (width, height))
    grey = 228 - ink * blotches * np.float32(0.8)
    for x, y in chance.uniform(0, (width, height), (120, 2)).astype(int):
        cv2.circle(grey, (x, y), int(chance.integers(0, 1 + wear.dpi // 150)), 90, -1)
    x, y = np.meshgrid(*(np.linspace(-0.53, 0.53, n, dtype=np.float32) for n in (width, height)))
    to_spine = np.clip(0.5 - x, 0, 1) ** 5
    x, y, tilt = x * width, y * height, float(np.radians(wear.skew_degrees))
    curl = wear.curl_mm / 25.4 * wear.dpi * to_spine * (0.3 + 2 * y / height)
    source = x + tilt * y + width / 2, y - tilt * x + curl + height / 2
    grey = cv2.remap(grey, *source, cv2.INTER_CUBIC, borderValue=25 if wear.border else 228)
    if wear.mode != "1":  # A bitonal scanner's threshold follows the light.
        grey *= 1 - 0.12 * wear.curl_mm * to_spine
    grey += chance.standard_normal(grey.shape, np.float32) * wear.noise
    grey = np.rot90(np.clip(grey, 0, 255), wear.quarter_turns)
    if wear.mode == "1":
        return Image.fromarray(grey > 165)
    if wear.mode == "RGB":
        grey = grey[..., None] * np.float32([1, 0.93, 0.78])
    jpeg = io.BytesIO()
    Image.fromarray(grey.astype(np.uint8)).save(jpeg, "JPEG", quality=70)
    return Image.open(jpeg)


class Trial(NamedTuple):
    book: str
    page: int
    style: Style
    wear: Wear
    misprints: list[Misprint]
    image: Image.Image


def trial(seed, fonts, dpi=None):
    """A random table page with ten misprints. Seeds alternate the books, then 200 and 300 dpi."""
    chance = random.Random(seed)
    book = open_book(("gk1959", "gk1975")[seed % 2])
    page = chance.choice([page for page in book.pages if page.stacks])
    style = Style.drawn(chance, fonts)
    wear = Wear.drawn(chance, dpi or (200, 300)[seed // 2 % 2])
    planted = plant(page, 10, chance)
    image = scan(print_page(page, style, planted, seed), wear, seed)
    return Trial(book.name, page.number, style, wear, list(planted.values()), image)
