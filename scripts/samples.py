"""Refreshes output/samples: a few pages of each book, a regenerated page, and diff's report."""

import contextlib
import random
import shutil
import sys
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image
from playwright.sync_api import sync_playwright

import tablegen
from benchmarks import scan_simulator as simulator
from tablegen.cli import main

SAMPLES = Path(__file__).resolve().parent.parent / "output" / "samples"
PAGES = {"gk1959": "III,1,10,60-61,76", "gk1975": "I,2-3,216", "zone-change": "II,1,55"}
PICTURES = {"gk1959": ["1", "60"], "gk1975": ["2"], "zone-change": ["55"]}


def write_pages(work: Path, made: Path) -> None:
    for book, pages in PAGES.items():
        tablegen.build(book, out=work, formats="pdf", pages=pages)
        document = pypdfium2.PdfDocument(shutil.copy(work / book / f"{book}.pdf", made))
        for index, page in enumerate(document):
            if (folio := document.get_page_label(index)) in PICTURES[book]:
                picture = page.render(2, grayscale=True).to_pil().quantize(16)
                picture.save(made / f"{book}-{folio}.png", optimize=True)


def write_regenerated(work: Path, made: Path) -> None:
    """A simulated scan of 1975 page 221, in another type and layout, beside its new page."""
    page = tablegen.open_book("gk1975").page(221)
    look = simulator.Style(font=simulator.FONTS[1], rules="grid", block=10, size_pt=10, leading=1.2)
    ink = simulator.print_page(page, look, simulator.plant(page, 3, random.Random(1)))
    wear = simulator.Wear(skew_degrees=1.6, curl_mm=2.5, mode="RGB", show_through=0.1)
    simulator.scan(ink, wear).save(work / "simulated-scan.png")
    tablegen.regenerate(work / "simulated-scan.png", out=work / "new.pdf", facing=True)
    before, after, *_ = pypdfium2.PdfDocument(work / "new.pdf")
    halves = [each.render(3).to_pil().reduce(2) for each in (before, after)]
    both = Image.new("RGB", (sum(half.width for half in halves), halves[0].height))
    both.paste(halves[0])
    both.paste(halves[1], (halves[0].width, 0))
    both.save(made / "regenerated-simulated-scan.jpg", quality=85)


def write_report(work: Path, made: Path) -> None:
    main(["sample", str(work / "page2.tsv")])
    main(["diff", "page2.tsv", "--report", "report"])
    shutil.copy(work / "report" / "errata.pdf", made)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 1100})
        page.goto((work / "report" / "index.html").as_uri())
        page.screenshot(path=made / "report.png")


if __name__ == "__main__":
    if not shutil.which("chromium"):
        sys.exit("the picture of the report needs chromium on PATH")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        made = Path(folder, "samples")
        made.mkdir()
        write_pages(Path(folder), made)
        write_regenerated(Path(folder), made)
        write_report(Path(folder), made)
        shutil.rmtree(SAMPLES, ignore_errors=True)
        shutil.copytree(made, SAMPLES)
