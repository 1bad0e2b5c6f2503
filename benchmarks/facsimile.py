"""The size and memory of a facsimile, for each kind of picture.

Run as: python -m benchmarks.facsimile [--pages 100]
The volumes are simulated, and come with their readings.
"""

import argparse
import multiprocessing
import random
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pikepdf
from PIL import Image

from benchmarks.read_scans import as_read, draw, scan_of
from tablegen.books import open_book
from tablegen.collate.results import Collation
from tablegen.facsimile.binding import bind
from tablegen.facsimile.volume import write_volume

PAGE_PX = 2185, 3071  # 185 × 260 mm at 300 dpi
KINDS = {"jpg": "JPEG files", "png": "PNG files", "tif": "one Group 4 TIFF", "pdf": "one PDF"}
DRAWN = 5
"""Pages that are drawn. The rest of a volume repeats them, each with pixels of its own."""


def table_pages():
    book = open_book("gk1975")
    return book, [page for page in book.pages if page.panels][:DRAWN]


def make_scans(folder, kind, count):
    """Returns each page's scan and what is printed on it."""
    chance, drawn = random.Random(1), []
    for page in table_pages()[1]:
        cells = {p: text for p, (text, _) in draw(page)[1].items() if p.column >= 0}
        wrong = {p: f"{cells[p][:-1]}{9 - int(cells[p][-1])}" for p in chance.sample([*cells], 2)}
        drawn.append(draw(page, wrong, PAGE_PX, chance.uniform(-2, 2), noise=3))

    def image(number):
        picture = drawn[number % DRAWN][0].copy()
        picture.paste(0, (number, 20, number + 8, 28))
        return picture

    if kind == "tif":
        first, *rest = (image(n).convert("1", dither=Image.Dither.NONE) for n in range(count))
        first.save(folder / "all.tif", save_all=True, append_images=rest, compression="group4")
        scans = [scan_of(folder / "all.tif", number) for number in range(count)]
    else:
        paths = [folder / f"{number}.{kind.replace('pdf', 'jpg')}" for number in range(count)]
        for number, path in enumerate(paths):
            image(number).save(path, quality=85, compress_level=1, dpi=(300, 300))
        scans = list(map(scan_of, paths))
    if kind == "pdf":
        (folder / "parts").mkdir()
        bind(scans, folder / "parts" / "all.pdf")
        path = (folder / "parts" / "all.pdf").rename(folder / "all.pdf")
        scans = [scan._replace(path=path, index_in_file=n) for n, scan in enumerate(scans)]
    return [(scan, drawn[number % DRAWN][1]) for number, scan in enumerate(scans)]


def read_volume(scans):
    (book, pages), chance, result = table_pages(), random.Random(2), Collation()
    for number, (scan, printed) in enumerate(scans):
        doubted = chance.sample([place for place in printed if place.column >= 0], 1)
        result.extend(as_read(book, pages[number % DRAWN], scan, printed, doubted))
    return result


def measure(scans, target):
    """CPU seconds of the writing, and the megabytes of the whole process at its peak."""
    result, start = read_volume(scans), time.process_time()
    write_volume(result, target)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.process_time() - start, peak / (1e6 if sys.platform == "darwin" else 1e3)


def apart(function, *arguments):
    """In a new process, whose memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def facsimile(folder, kind, count):
    scans, target = apart(make_scans, folder, kind, count), folder / "facsimile.pdf"
    seconds, megabytes = apart(measure, scans, target)
    given = sum(path.stat().st_size for path in {scan.path for scan, _ in scans})
    with pikepdf.open(target) as pdf:
        pictures = sum(int(page.Resources.XObject.Scan.Length) for page in pdf.pages[:count])
    whole = target.stat().st_size
    print(
        f"{count} pages as {KINDS[kind]}, {given / 1e6:.1f} MB: the facsimile is "
        f"{whole / given:.3f} times that ({pictures / given:.3f} in pictures, and "
        f"{(whole - pictures) / 1e6:.2f} MB of text, fonts and data); "
        f"{seconds:.0f} CPU seconds, {megabytes:.0f} MB of memory"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, default=100)
    parser.add_argument("--kinds", nargs="*", choices=KINDS, default=KINDS)
    options = parser.parse_args()
    for kind in options.kinds:
        with tempfile.TemporaryDirectory() as folder:
            facsimile(Path(folder), kind, options.pages)


if __name__ == "__main__":
    main()
