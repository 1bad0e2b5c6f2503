"""The size and memory of a facsimile, and the speed of a large report in Chromium.

Run as: python -m benchmarks.review [--pages 100] [--report-pages 300]
The volumes are simulated, and come with their readings.
"""

import argparse
import multiprocessing
import random
import resource
import shutil
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pikepdf
from PIL import Image

from benchmarks.read_scans import as_read, draw, scan_of
from tablegen.books import open_book
from tablegen.collate.report.html import write_report
from tablegen.collate.results import Collation
from tablegen.facsimile.binding import bind
from tablegen.facsimile.volume import write_volume

PAGE_PX = 2185, 3071  # 185 × 260 mm at 300 dpi
KINDS = {"jpg": "JPEG files", "png": "PNG files", "tif": "one Group 4 TIFF", "pdf": "one PDF"}
CROPS = 2000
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


def read_volume(scans, doubts):
    (book, pages), chance, result = table_pages(), random.Random(2), Collation()
    for number, (scan, printed) in enumerate(scans):
        doubted = chance.sample([place for place in printed if place.column >= 0], doubts)
        result.extend(as_read(book, pages[number % DRAWN], scan, printed, doubted))
    return result


def measure(write, scans, doubts, target):
    """CPU seconds of the writing, and the megabytes of the whole process at its peak."""
    result, start = read_volume(scans, doubts), time.process_time()
    write(result, target)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.process_time() - start, peak / (1e6 if sys.platform == "darwin" else 1e3)


def apart(function, *arguments):
    """In a new process, whose memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def facsimile(folder, kind, count):
    scans, target = apart(make_scans, folder, kind, count), folder / "facsimile.pdf"
    seconds, megabytes = apart(measure, write_volume, scans, 1, target)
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


def report(folder, count):
    from playwright.sync_api import sync_playwright

    scans = apart(make_scans, folder, "jpg", count)
    doubts = -(-CROPS // 300) - 2
    seconds, megabytes = apart(measure, write_report, scans, doubts, folder / "report")
    html = folder / "report" / "index.html"
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        session = page.context.new_cdp_session(page)
        session.send("Performance.enable", {"timeDomain": "threadTicks"})

        def busy():
            page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
            metrics = session.send("Performance.getMetrics")["metrics"]
            return next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")

        page.goto(html.as_uri(), timeout=0)
        opening, crops = busy(), page.locator(".crop").count()
        for _ in range(20):
            page.keyboard.type("1\n")
            answered = busy()
    print(
        f"A report of {count} pages and {crops} crops: {html.stat().st_size / 1e6:.0f} MB, "
        f"{seconds:.0f} CPU seconds and {megabytes:.0f} MB of memory to write; on Chromium's main "
        f"thread, {opening:.1f} s to open and {50 * (answered - opening):.0f} ms for an answer"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, default=100)
    parser.add_argument("--kinds", nargs="*", choices=KINDS, default=KINDS)
    parser.add_argument("--report-pages", type=int, default=300)
    options = parser.parse_args()
    for kind in options.kinds:
        with tempfile.TemporaryDirectory() as folder:
            facsimile(Path(folder), kind, options.pages)
    if options.report_pages:
        with tempfile.TemporaryDirectory() as folder:
            report(Path(folder), options.report_pages)


if __name__ == "__main__":
    main()
