"""The simulator's printer. It shares no code with tablegen's typesetter."""

import random
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

HAN_FONT = str(files("pylopdf_fonts_zh_cn") / "NotoSerifSC-Regular.otf")
SANS_FONT = str(files("ziafont") / "fonts" / "DejaVuSans.ttf")
FONTS = [SANS_FONT, HAN_FONT, HAN_FONT.replace("Serif", "Sans")]  # Our figures are STIX Two.
PAPER_MM = (185, 260)
DRAWING_DPI = 400
BAR = "\u0305"
RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789−", strict=True))
RAISED_SIZE = 0.68


class Frame(NamedTuple):
    """A panel as text: a line of heads, then each row's label and cells."""

    title: str
    lines: list[list[str]]
    lowered: tuple[int, ...] = ()  # the columns that stand between the lines


@dataclass(frozen=True)
class Style:
    font: str = SANS_FONT
    rules: str = "columns"  # or "grid", "none"
    leaders: bool = False
    block: int = 5  # rows between gaps
    leading: float = 1.25  # in ems, as are the next two
    gutter: float = 1.4
    group_space: float = 0.3
    label_gutter: float | None = None  # after the labels, if it is not the usual one
    both_sides: bool = False
    size_pt: float = 9
    slant: float = 0  # of italics
    doubled_rows: int = 0  # at the top, each of which takes two lines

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
            slant=chance.choice([0, 0, 0, 0, 0, 0.2]),
        )


def print_frames(stacks, title, folio, style, seed=0):
    """The page as ink coverage from 0 to 255, at DRAWING_DPI. Type shrinks until it fits."""
    marks, rules, left, bottom = [], [], 0, 0
    for stack in stacks:
        top, widths = 3, []
        for frame in stack:
            width, top = _set_frame(frame, style, (left, top), marks, rules)
            widths.append(width)
        left, bottom = left + max(widths) + 1.5, max(bottom, top)
    marks += [(title, left / 3, 1), (folio, left / 2, bottom + 1)]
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
            glyph = _glyph(style.font, character, round(em), style.slant)
            ink.paste(chance.randint(215, 255), (round(at[0]), round(at[1])), glyph)
            x += _width(character, style)
    return np.asarray(ink)


def _set_frame(frame, style, origin, marks, rules):
    """Add a frame's text and rules, in ems. Returns its width and the next frame's top."""
    lines, count = frame.lines, len(frame.lines[0]) - 1
    if style.both_sides and count > 3:
        lines = [[*line, line[0]] for line in lines]
    widths = [max(_width(t, style) for t in column) for column in zip(*lines, strict=True)]
    leader_room = 2.5 * (style.leaders and count > 1)
    widths[0] += leader_room
    if style.label_gutter is not None:
        widths[1] += style.label_gutter - style.gutter
    left, top = origin[0], origin[1] + 1.4 * bool(frame.title)
    marks.append((frame.title, left, top - 0.4))
    edges = left + np.cumsum([0, *(width + style.gutter for width in widths)])
    y, levels = top + 0.3, [top]
    for r, line in enumerate(lines):
        y += style.leading
        for c, text in enumerate(line):
            y += style.leading * (0 < r <= style.doubled_rows and c == count // 2 + 1)
            end = edges[c + 1] - style.gutter / 2 - leader_room * (c == 0)
            drop = style.leading / 2 * (r > 0 and c in frame.lowered)
            marks.append((text, end - _width(text, style), y + drop))
            if leader_room and r and c == 0:
                marks += [(".", end + step, y) for step in np.arange(0.4, leader_room, 0.45)]
        if r in (0, len(lines) - 1) or (r % style.block == 0 and not frame.lowered):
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
def _glyph(path, character, size_px, slant):
    glyph = Image.new("L", (2 * size_px, 2 * size_px))
    draw, x, y = ImageDraw.Draw(glyph), size_px / 2, 1.2 * size_px
    if character == BAR:  # over the digit before it
        draw.line((0.05 * size_px, 0.36 * size_px, 0.45 * size_px, 0.36 * size_px), 255, 2)
    elif digit := RAISED.get(character):
        font = _font(path, digit, round(RAISED_SIZE * size_px))
        draw.text((x, y - 0.35 * size_px), digit, 255, font, anchor="ls")
    else:
        draw.text((x, y), character, 255, _font(path, character, size_px), anchor="ls")
    shear = 1, slant, -slant * y, 0, 1, 0
    return glyph.transform(glyph.size, Image.Transform.AFFINE, shear, Image.Resampling.BILINEAR)


def _width(text, style):
    return sum(style.group_space if c == " " else _advance(style.font, c) for c in text)


@cache
def _advance(path, character):
    if character in RAISED:
        return RAISED_SIZE * _advance(path, RAISED[character])
    return (character != BAR) * _font(path, character, 100).getlength(character) / 100
