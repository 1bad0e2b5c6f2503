"""How well diff reads scans: simulated ones with planted misprints, and real ones.

python -m benchmarks.scan_accuracy [--fonts FOLDER] [--seeds FIRST COUNT] [--real FOLDER]
"""

import argparse
import os
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.scan_grids import GRIDS, write_grid
from benchmarks.scan_simulator import FONTS, trial
from tablegen.books import BOOK_NAMES, open_book
from tablegen.collate.match.library import Library
from tablegen.collate.read.grid import grid_book
from tablegen.collate.scan import diff_scans
from tablegen.collate.scan.words import digits_of
from tablegen.reading import read_document


def score(result, misprints):
    """Count what became of a page's cells, and of the misprints among them."""
    planted = {misprint[:3]: digits_of(misprint.printed) for misprint in misprints}

    def name(remark):
        return remark.table, remark.row, remark.column

    found = sum(
        digits_of(finding.printed).zfill(60).endswith(planted.get(name(finding), "none"))
        for finding in result.findings
    )
    remarked = {name(remark) for remark in (*result.findings, *result.review)}
    return Counter(
        cells=result.cells,
        planted=len(planted),
        found=found,
        planted_in_review=sum(name(remark) in planted for remark in result.review),
        passed=len(planted.keys() - remarked),
        false=len(result.findings) - found,
        review=len(result.review),
        missing=len(result.missing),
    )


def simulated(seeds, fonts, dpi, folder):
    library = Library([open_book(name) for name in BOOK_NAMES])
    trials = {}
    for seed in seeds:
        made, path = trial(seed, fonts, dpi), folder / f"{seed}.png"
        made.image.save(path, compress_level=1)
        trials[str(path)] = made._replace(image=None)
    collation = diff_scans(list(trials), library)
    total = Counter(scans=len(trials), recognised=0)
    for source, made in trials.items():
        pages = [page for page in collation.pages if page.source == source]
        counts = Counter(planted=len(made.misprints))
        if [(p.match.book.name, p.match.page.number) for p in pages] == [(made.book, made.page)]:
            counts = score(pages[0], made.misprints)
            total["recognised"] += 1
        total.update(counts)
        face = Path(made.style.font).stem
        print(Path(source).stem, made.book, made.page, face, made.wear.dpi, dict(+counts))
    print("simulated:", dict(total))


def real(scans, folder):
    for name, grid in GRIDS.items():
        book = grid_book(read_document(write_grid(grid(), folder / "grid.csv")))
        (page,) = diff_scans([scans / name], Library([book])).pages
        counts = page.cells, page.agree, len(page.review), len(page.missing)
        print(name, "cells {}, agree {}, review {}, missing {}".format(*counts), *page.warnings)
        for finding in page.findings:
            print("   ", finding.row, finding.column, finding.printed, "for", finding.computed)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fonts", type=Path, help="a folder of typefaces to set the pages in")
    parser.add_argument("--seeds", type=int, nargs=2, default=(31000, 40))
    parser.add_argument("--dpi", type=int, help="instead of 200 and 300 by turns")
    parser.add_argument("--real", type=Path, help=f"a folder with {', '.join(GRIDS)}")
    options = parser.parse_args()
    fonts = sorted(map(str, options.fonts.glob("*.[ot]tf"))) if options.fonts else FONTS
    first, count = options.seeds
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"] = folder
        if options.real:
            real(options.real, Path(folder))
        if count:
            simulated(range(first, first + count), fonts, options.dpi, Path(folder))


if __name__ == "__main__":
    main()
