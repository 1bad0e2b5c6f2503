"""Make the simulated scan that `tablegen sample --scan` writes. It is of no real book.

python -m scripts.simulated_scan
"""

import math
from pathlib import Path

import numpy as np
from PIL import ImageOps

from benchmarks.scan_printer import HAN_FONT, Frame, Style, print_frames
from benchmarks.scan_scanner import Wear, scan

TARGET = Path(__file__).parent.parent / "tablegen" / "proofreading" / "simulated-scan.png"
TITLE = "Simulated scan: roots and logarithms"
ARGUMENTS = range(200, 225)
MISPRINTS = {"2.32634": "2.32684"}
MARGIN_PX = 120
GREY_BITS = 4  # So that the file is small.


def lines():
    yield ["n", "square root", "cube root", "log", "1000/n"]
    for n in ARGUMENTS:
        figures = [f"{value:.5f}" for value in (n**0.5, n ** (1 / 3), math.log10(n), 1000 / n)]
        yield [str(n), *(MISPRINTS.get(figure, figure) for figure in figures)]


def main():
    style = Style(font=HAN_FONT, size_pt=10, gutter=2)
    ink = print_frames([[Frame("", list(lines()))]], TITLE, "", style)
    rows, columns = np.nonzero(ink)
    printed = np.pad(ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1], MARGIN_PX)
    picture = scan(printed, Wear(dpi=200, skew_degrees=0.8, noise=2, specks=20))
    ImageOps.posterize(picture, GREY_BITS).save(TARGET, optimize=True)


if __name__ == "__main__":
    main()
