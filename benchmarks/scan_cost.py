"""What diffing scans costs: CPU time beside another checkout's, and memory.

python -m benchmarks.scan_cost [--released FOLDER] [--clean 6] [--pages 284]
"""

import argparse
import io
import itertools
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pypdfium2 as pdfium

from benchmarks.scan_simulator import FONTS, trial

HERE = Path(__file__).parent.parent


def measured(*arguments, checkout=HERE, statuses=(0, 1)):
    """Run tablegen afresh. Returns its output, its CPU seconds and its peak megabytes."""
    with tempfile.TemporaryFile() as output:
        child = subprocess.Popen(
            [sys.executable, "-m", "tablegen", *map(str, arguments)],
            stdout=output,
            stderr=subprocess.DEVNULL,
            cwd=checkout,
            env=os.environ | {"PYTHONPATH": str(checkout)},
        )
        _, status, usage = os.wait4(child.pid, 0)
        if os.waitstatus_to_exitcode(status) not in statuses:
            raise SystemExit(f"failed: {arguments}")
        output.seek(0)
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        return output.read(), usage.ru_utime + usage.ru_stime, megabytes


def saved(made, path):
    made.image.convert("L").save(path, compress_level=1)
    return path


def warm(checkout, folder):
    """Give the checkout a cache of its own, which holds the index of the books and no scan."""
    os.environ["XDG_CACHE_HOME"] = str(cache := folder / f"cache-{int(checkout == HERE)}")
    if not cache.exists():
        # A book is indexed only when a table is found in none of those before it.
        roots = (f"{n}\t{n**0.5:.6f}\t{n**0.3:.6f}\t{n % 7}\n" for n in range(40))
        (folder / "unknown.tsv").write_text("".join(roots), encoding="utf-8")
        measured("diff", folder / "unknown.tsv", checkout=checkout, statuses=(2,))
    return checkout


def clean_pages(count, released, folder):
    ratios = []
    for seed in range(count):
        path = saved(trial(seed, FONTS, kind="plain"), folder / f"clean-{seed}.png")
        ours, theirs = (
            measured("diff", path, checkout=warm(checkout, folder))[1]
            for checkout in (HERE, released)
        )
        ratios.append(ours / theirs)
        print(f"clean page {seed}: {ours:.1f} CPU s, against {theirs:.1f}", flush=True)
    print(f"over the other checkout: mean {statistics.mean(ratios):.2f}, worst {max(ratios):.2f}")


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
    measured("build", "gk1975", "--format", "pdf", "--out", folder)
    book = folder / "gk1975" / "gk1975.pdf"
    length = len(pdfium.PdfDocument(book))
    scan = rasterised(book, [index % length for index in range(count)], folder / "scan.pdf")
    for run in ("first run", "resumed"):
        start = time.monotonic()
        output, seconds, megabytes = measured("diff", scan, "--json")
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
    parser.add_argument("--released", type=Path, help="another checkout, to time clean pages by")
    parser.add_argument("--clean", type=int, default=6, help="clean pages to time in both")
    parser.add_argument("--pages", type=int, default=284, help="pages of the 1975 book to read")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if options.released and options.clean:
            clean_pages(options.clean, options.released.resolve(), folder)
        warm(HERE, folder)
        if options.pages:
            read_book(options.pages, folder)


if __name__ == "__main__":
    main()
