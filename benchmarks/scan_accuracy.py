"""How well diff reads scans: simulated ones with planted misprints, and real ones.

python -m benchmarks.scan_accuracy [--fonts FOLDER] [--seeds FIRST COUNT]
    [--real FOLDER] [--falsify ROUNDS]
"""

import argparse
import os
import random
import re
import statistics
import tempfile
import time
from collections import Counter
from pathlib import Path

import tablegen
from benchmarks.scan_grids import REAL_PAGES, grid_rows, write_grid
from benchmarks.scan_simulator import FONTS, trial
from tablegen.collate.match.library import Library
from tablegen.collate.match.search import find_pages
from tablegen.collate.scan import diff_scans
from tablegen.collate.tokens import Sheet, Token
from tablegen.ocr.words import digits_of

FALSIFIED_SHARE = 0.1
SIMILAR = 2  # A page is timed against those that have from half to twice as many cells.
LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


def _digits(text):
    return digits_of(text.replace("×10", "").translate(LOWERED))


def score(pages, made):
    """Count what became of a trial's cells, of its misprints and of its wrong labels."""

    def key(number, *names):
        """Our pages share their last row or column with the next, and a foreign one has it once."""
        return (number * (made.kind != "foreign"), *names)

    def named(kind):
        return {
            key(page.match.page.number, remark.table, remark.row, remark.column): remark
            for page in pages
            for remark in getattr(page, kind)
        }

    findings, review, labels = map(named, ("findings", "review", "labels"))
    recognised = {page.match.page.number for page in pages if page.match.book.name == made.book}
    read = {
        key(page.number, panel.table.name, panel.rows[row].label, panel.columns[column].label)
        for page, readings in ((result.match.page, result.match.readings) for result in pages)
        for number, row, column in readings
        for panel in [page.panels[number]]
    }
    unread = {key(*cell) for cell in made.cells} - read
    planted = {key(m.page, *m[:3]): _digits(m.printed) for m in made.misprints}
    found = sum(
        _digits(finding.printed).zfill(60).endswith(planted.get(cell, "none"))
        for cell, finding in findings.items()
    )
    wrong_labels = {key(m.page, *m[:3]) for m in made.wrong_labels}
    return Counter(
        scans=1,
        recognised=int(recognised == set(made.pages)),
        cells=len(made.cells),
        review=len(review),
        unread=len(unread),
        planted=len(planted),
        found=found,
        planted_in_review=len(planted.keys() & review.keys()),
        planted_unread=len(planted.keys() & unread),
        passed=len(planted.keys() - findings.keys() - review.keys() - unread),
        false=len(findings) - found,
        wrong_labels=len(wrong_labels),
        labels_found=len(wrong_labels & labels.keys()),
        false_labels=len(labels.keys() - wrong_labels),
    )


def indexed(books):
    """A library that has searched in vain, and so has made the index that a user's would keep."""
    library = Library(books)
    lines = [[Token(f"{n}  {n**0.5:.6f}  {n**0.3:.6f}  {n % 7}", n)] for n in range(1, 41)]
    find_pages(Sheet("unknown", lines), library)
    return library


def simulated(seeds, fonts, dpi, folder):
    total, libraries, costs = Counter(), {}, []
    for seed in seeds:
        made, path = trial(seed, fonts, dpi), folder / "scan.png"
        made.image.save(path, compress_level=1)
        if (name := made.books[0].name) not in libraries:
            libraries[name] = indexed(made.books)
        start = time.process_time()
        counts = score(diff_scans([path], libraries[name]).pages, made)
        costs.append((len(made.cells), seconds := time.process_time() - start))
        total.update(counts)
        print(seed, made.kind, made.book, made.pages, Path(made.style.font).stem, end=" ")
        print(f"{seconds:.1f} s", dict(+counts))
    print("simulated:", dict(total))
    dearest = max(
        seconds / statistics.median(s for n, s in costs if 1 / SIMILAR <= n / cells <= SIMILAR)
        for cells, seconds in costs
    )
    print(f"the dearest page, over the median for its number of cells: {dearest:.2f}")


def real(scans, folder):
    for name in REAL_PAGES:
        grid = write_grid(grid_rows(scans, name), folder / "grid.csv")
        (page,) = tablegen.diff(scans / name, against=grid).pages
        counts = page.cells, page.agree, *map(len, (page.findings, page.review, page.missing))
        read = (page.agree + len(page.findings)) / page.cells
        print(
            name, "cells {}, agree {}, findings {}, review {}, missing {}:".format(*counts), end=""
        )
        print(f" {read:.1%} read", *page.warnings, sep="\n    ")
        for remark in (*page.findings, *page.labels):
            print("   ", remark.row, remark.column, remark.printed, "for", remark.computed)


def falsify(text, chance):
    """With one digit changed, or now and then a sign: a power's as well as the figure's own."""
    if chance.random() < 0.1 and int(digits_of(text)):
        return text.replace("-", "", 1) if "-" in text else "-" + text
    at = chance.choice([digit.start() for digit in re.finditer("[0-9]", text)])
    is_tens_of_seconds = text[:at].endswith("′")
    others = ("012345" if is_tens_of_seconds else "0123456789").replace(text[at], "")
    if text[:at].endswith(")"):
        others = others.replace("0", "")  # A mantissa does not begin with one.
    return text[:at] + chance.choice(others) + text[at + 1 :]


def falsified(scans, name, seed, folder):
    """Change some of the expected values. Returns how many, and those that still agree."""
    chance, rows = random.Random(f"{name} {seed}"), grid_rows(scans, name)
    grid = write_grid(rows, folder / "grid.csv")
    (truth,) = tablegen.diff(scans / name, against=grid).pages
    printed = {finding.place[1:]: finding.printed for finding in truth.findings}
    cells = [(r, c) for r, row in enumerate(rows[1:]) for c, text in enumerate(row[1:]) if text]
    changed = {}
    for r, c in chance.sample(cells, round(FALSIFIED_SHARE * len(cells))):
        if (text := falsify(rows[r + 1][c + 1], chance)) != printed.get((r, c)):
            changed[r, c] = rows[r + 1][c + 1] = text
    (page,) = tablegen.diff(scans / name, against=write_grid(rows, grid)).pages
    remarked = {remark.place[1:] for remark in (*page.findings, *page.review, *page.missing)}
    return len(changed), {spot: changed[spot] for spot in changed.keys() - remarked}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fonts", type=Path, help="a folder of typefaces to set the pages in")
    parser.add_argument("--seeds", type=int, nargs=2, default=(31000, 40))
    parser.add_argument("--dpi", type=int, help="instead of 200 and 300 by turns")
    parser.add_argument("--real", type=Path, help=f"a folder with {', '.join(REAL_PAGES)}")
    parser.add_argument("--falsify", type=int, default=0, help="rounds with false expected values")
    options = parser.parse_args()
    fonts = sorted(map(str, options.fonts.glob("*.[ot]tf"))) if options.fonts else FONTS
    first, count = options.seeds
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"] = folder
        if options.real:
            real(options.real, Path(folder))
            for seed in range(options.falsify):
                for name in REAL_PAGES:
                    changed, passed = falsified(options.real, name, seed, Path(folder))
                    print(
                        f"round {seed}, {name}: {changed} falsified, {len(passed)} passed",
                        passed or "",
                    )
        if count:
            simulated(range(first, first + count), fonts, options.dpi, Path(folder))


if __name__ == "__main__":
    main()
