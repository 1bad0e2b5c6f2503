"""identify on real scans: its CPU time beside that of reading, and what diff then compares.

python -m benchmarks.identify_scans SCAN...
"""

import os
import sys
import tempfile
import time
from pathlib import Path

import tablegen
from tablegen.collate.pipeline import Options, proofread_tables
from tablegen.identification.tables import identify_page


def timed(function, *arguments):
    started = time.process_time() + sum(os.times()[2:4])
    result = function(*arguments)
    return result, time.process_time() + sum(os.times()[2:4]) - started


def measure(scan, folder):
    read, reading = timed(proofread_tables, [scan], Options())
    _, identifying = timed(lambda: list(map(identify_page, read.pages)))
    book = Path(folder, Path(scan).stem.replace("-", "_") + ".py")
    columns = [
        c for page in tablegen.identify(scan, write=book).data()["pages"] for c in page["columns"]
    ]
    pages = tablegen.diff(scan, book=book).pages if book.exists() else []
    named = sum(column["formula"] is not None for column in columns)
    compared = sum(page.agree + len(page.findings) for page in pages)
    print(
        f"{Path(scan).name}: {named} of {len(columns)} columns; "
        f"{compared} of {sum(page.cells for page in pages)} cells compared, "
        f"{sum(len(page.review) for page in pages)} to review; "
        f"identifying {identifying:.1f} s, reading {reading:.1f} s: {identifying / reading:.2f}",
        flush=True,
    )


def main(scans):
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"] = folder  # So that each scan is really read.
        for scan in scans:
            measure(scan, folder)


if __name__ == "__main__":
    main(sys.argv[1:])
