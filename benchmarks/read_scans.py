"""Simulated scans that come with their readings, for trying what follows the reading at no cost."""

import hashlib
from functools import cache

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from benchmarks.scan_simulator import SANS_FONT
from tablegen.collate.judge.compare import judge
from tablegen.collate.matches import LEFT, Match, Place, Reading, Scan
from tablegen.collate.results import Collation
from tablegen.ocr.image.load import load_page

DOUBT = "a digit is indistinct"


@cache
def _font(size):
    return ImageFont.truetype(SANS_FONT, size)


def draw(page, instead=None, size=(900, 1260), skew=0, turns=0, noise=0):
    """The picture, and each place's text and corners. `instead` has other texts for some places."""
    image, printed = Image.new("L", size, 235), {}
    pen, top = ImageDraw.Draw(image), size[1] / 14
    leading = min(0.85 * size[1] / sum(len(p.rows) + 1 for p in page.panels), size[1] / 30)
    for number, panel in enumerate(page.panels):
        width = 0.86 * size[0] / (len(panel.columns) + 1)
        font = _font(int(min(0.8 * leading, width / 7.5)))
        for row, texts in enumerate(panel.printed_cells):
            for column, usual in enumerate([panel.printed_labels[row], *texts], LEFT):
                place = Place(number, row, column)
                if text := (instead or {}).get(place, usual):
                    at = 0.06 * size[0] + width * (column + 2), top + leading * row
                    pen.text(at, text, 30, font, anchor="rs")
                    x0, y0, x1, y1 = pen.textbbox(at, text, font, anchor="rs")
                    printed[place] = text, [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
        top += leading * (len(panel.rows) + 1)
    if noise:
        grain = np.random.default_rng(page.number).normal(0, noise, size[::-1])
        blurred = np.asarray(image.filter(ImageFilter.BoxBlur(1)))
        image = Image.fromarray((blurred + grain).clip(0, 255).astype(np.uint8))
    image = image.rotate(skew, Image.Resampling.BILINEAR, fillcolor=235)
    image = image.rotate(-90 * turns, expand=True)
    turn = np.exp(1j * np.radians(90 * turns - skew))

    def moved(x, y):
        point = (complex(x, y) - complex(*size) / 2) * turn + complex(*image.size) / 2
        return point.real / image.width, point.imag / image.height

    return image, {p: (text, [moved(*xy) for xy in box]) for p, (text, box) in printed.items()}


def scan_of(path, index=0, turns=0):
    grey = load_page(path, index)
    source = f"{path}, page {index + 1}" if index else str(path)
    digest = hashlib.sha256(grey.tobytes()).hexdigest()
    return Scan(path, index, source, digest, grey.shape[1], grey.shape[0], turns)


def as_read(book, page, scan, printed, doubted=()):
    """The result that a reader would give who saw all rightly but the doubted places."""
    match = Match(book, page, scan=scan)
    for place, (text, shares) in printed.items():
        corners = tuple((x * scan.width, y * scan.height) for x, y in shares)
        doubt = DOUBT * (place in doubted)
        reading = Reading(text, doubt, corners=corners, as_printed=text)
        (match.labels if place.column == LEFT else match.readings)[place] = reading
    return Collation([judge(match, scan.source)], scans=[scan])
