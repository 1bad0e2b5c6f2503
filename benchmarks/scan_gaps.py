"""Whether columns stay whole as the gaps between them close, in diff and in read.

python -m benchmarks.scan_gaps [--fonts FOLDER]
"""

import argparse
import os
import tempfile
from itertools import cycle
from pathlib import Path

import cv2
import mpmath
import numpy as np

import tablegen
from benchmarks.scan_grids import write_grid
from benchmarks.scan_printer import FONTS, Frame, Style, print_frames
from benchmarks.scan_scanner import Wear, scan

GROUP_GAPS = 0.3, 0.6  # in ems: a thin space, and a typewriter's
RATIOS = 4, 2, 1.5, 1.2, 1  # of the gap between columns to that between groups
LABEL_GAPS = 2, 1, 0.7, 0.5, 0.35  # in ems
FUNCTIONS = {"Si(x)": mpmath.si, "x − ln x": lambda x: x - mpmath.log(x), "J(x)": mpmath.j0}


def table(rows):
    """Ten decimals in two groups, as a handbook prints them. One head has a minus."""
    arguments = [mpmath.mpf(70 + n) / 10 for n in range(rows)]
    lines = [["x", *FUNCTIONS]]
    for x in arguments:
        texts = [f"{float(function(x)):.10f}" for function in FUNCTIONS.values()]
        lines.append([f"{float(x):.1f}", *(f"{text[:-5]} {text[-5:]}" for text in texts)])
    return lines


def faults(style, folder, rows=15):
    """What diff and read get wrong in the structure of one page; nothing, if all is well."""
    lines = table(rows)
    ink = print_frames([[Frame("", lines)]], "", "", style)
    left, top, width, height = cv2.boundingRect(ink)
    path = folder / "scan.png"
    scan(np.pad(ink[top : top + height, left : left + width], 110), Wear(specks=9)).save(path)
    grid = write_grid(
        [[text.replace(" ", "") for text in line] for line in lines], folder / "g.csv"
    )
    pages = tablegen.diff(path, against=grid).pages
    found = []
    if len(pages) != 1:
        found.append(f"diff made {len(pages)} pages of it")
    elif pages[0].findings or pages[0].missing or len(pages[0].review) > rows / 2:
        found.append(f"in diff, {pages[0].agree} of {pages[0].cells} cells agree")
    entries = [e for page in tablegen.read(path).data()["pages"] for e in page["entries"]]
    columns = {(entry["table"], entry["column"]) for entry in entries}
    if len(columns) != len(FUNCTIONS) or len(entries) != rows * len(FUNCTIONS):
        found.append(f"read gave {len(entries)} entries in {len(columns)} columns")
    return found


def styles(fonts):
    faces = cycle(fonts)
    for gap in GROUP_GAPS:
        for ratio in RATIOS:
            style = Style(next(faces), rules="none", group_space=gap, gutter=ratio * gap)
            yield f"groups {gap} em apart, columns {ratio} times that", style
    for gap in LABEL_GAPS:
        yield f"labels {gap} em off", Style(next(faces), rules="none", label_gutter=gap)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fonts", type=Path, help="a folder of typefaces to set the pages in")
    options = parser.parse_args()
    fonts = sorted(map(str, options.fonts.glob("*.[ot]tf"))) if options.fonts else FONTS
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"] = folder
        for name, style in styles(fonts):
            print(f"{name}:", "; ".join(faults(style, Path(folder))) or "whole")


if __name__ == "__main__":
    main()
