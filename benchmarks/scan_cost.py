"""What diffing scans costs: CPU time beside rapidocr's own, and the memory that a book takes.

python -m benchmarks.scan_cost [--pages 284]
"""

import argparse
import io
import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pypdfium2 as pdfium

from benchmarks.scan_simulator import FONTS, trial

RAPIDOCR = "import sys; from rapidocr import RapidOCR; RapidOCR(params={})(sys.argv[1])"
# By default its threads spin while they wait, which counts against it.
RAPIDOCR_SETTINGS = {
    "by default": None,
    "on one thread": {"EngineConfig.onnxruntime.intra_op_num_threads": 1},
}
TABLEGEN = "-m", "tablegen"


def measured(*arguments):
    """Run Python afresh. Returns its output, its CPU seconds and its peak megabytes."""
    with tempfile.TemporaryFile() as output:
        child = subprocess.Popen(
            [sys.executable, *map(str, arguments)], stdout=output, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(child.pid, 0)
        if os.waitstatus_to_exitcode(status) not in (0, 1):
            raise SystemExit(f"failed: {arguments}")
        output.seek(0)
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        return output.read(), usage.ru_utime + usage.ru_stime, megabytes


def time_pages(count, folder):
    ratios = {name: [] for name in RAPIDOCR_SETTINGS}
    for seed in range(count):
        path = folder / f"{seed}.png"
        trial(seed, FONTS).image.convert("L").save(path)
        ours = measured(*TABLEGEN, "diff", path)[1]
        for name, settings in RAPIDOCR_SETTINGS.items():
            theirs = measured("-c", RAPIDOCR.format(settings), path)[1]
            ratios[name].append(ours / theirs)
            print(f"page {seed}: {ours:.1f} s, rapidocr {name} {theirs:.1f} s", flush=True)
    for name, some in ratios.items():
        print(f"over rapidocr {name}: mean {sum(some) / count:.2f}, worst {max(some):.2f}")


def rasterised(source, indices, target, dpi=300):
    """Write these pages of a PDF as one of JPEG pictures, with no text."""
    original, scanned = pdfium.PdfDocument(source), pdfium.PdfDocument.new()
    for index in indices:
        jpeg = io.BytesIO()
        original[index].render(dpi / 72, grayscale=True).to_pil().save(jpeg, "JPEG", quality=70)
        picture = pdfium.PdfImage.new(scanned)
        picture.load_jpeg(io.BytesIO(jpeg.getvalue()), inline=True)
        size = original[index].get_size()
        picture.set_matrix(pdfium.PdfMatrix().scale(*size))
        page = scanned.new_page(*size)
        page.insert_obj(picture)
        page.gen_content()
    scanned.save(target)
    return target


def read_book(count, folder):
    measured(*TABLEGEN, "build", "gk1975", "--format", "pdf", "--out", folder)
    book = folder / "gk1975" / "gk1975.pdf"
    length = len(pdfium.PdfDocument(book))
    scan = rasterised(book, [index % length for index in range(count)], folder / "scan.pdf")
    for run in ("first run", "resumed"):
        start = time.monotonic()
        output, seconds, megabytes = measured(*TABLEGEN, "diff", scan, "--json")
        result = json.loads(output)
        pages = result["pages"]
        print(
            f"{count} pages, {run}: peak {megabytes:.0f} MB, {seconds:.0f} CPU s, "
            f"{time.monotonic() - start:.0f} s; {len(pages)} table pages, "
            f"{sum(p['agree'] for p in pages)} of {sum(p['cells'] for p in pages)} cells agree, "
            f"{len(result['skipped'])} pages skipped",
            flush=True,
        )
    for page in pages:
        if page["agree"] != page["cells"]:
            remarks = itertools.chain(page["findings"], page["review"], page["missing"])
            print("   ", page["source"], page["book"], page["page"], next(remarks))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timed", type=int, default=8, help="simulated pages to time")
    parser.add_argument("--pages", type=int, default=284, help="pages of the 1975 book to read")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["XDG_CACHE_HOME"] = name
        measured(*TABLEGEN, "sample", folder / "sample.tsv")
        measured(*TABLEGEN, "diff", folder / "sample.tsv")  # The index of the books is made once.
        if options.timed:
            time_pages(options.timed, folder)
        if options.pages:
            read_book(options.pages, folder)


if __name__ == "__main__":
    main()
