"""`tablegen read` beside Tesseract and img2table, on real pages: accuracy and CPU time.

python -m benchmarks.scan_peers FOLDER [--img2table PYTHON]

img2table needs another build of OpenCV, so give the Python of an environment that has it.
"""

import argparse
import csv
import json
import os
import resource
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from difflib import get_close_matches
from pathlib import Path

import tablegen
from benchmarks.scan_grids import REAL_PAGES, grid_rows, write_grid
from tablegen.ocr.words import digits_of

PAGES = [name for name in REAL_PAGES if name != "gunter.png"]  # It leaves out leading digits.
MOST_WORDS = 6  # of one entry
WARNED_BELOW = 80  # Tesseract's confidence in a word, which is generous to it
ALIKE = 0.75  # So alike, a text is a misreading of an entry, and no other figure.

IMG2TABLE = """
import json, sys
from img2table.document import Image
from img2table.ocr import TesseractOCR
ocr = TesseractOCR(n_threads=1, psm=6)
tables = Image(sys.argv[1]).extract_tables(
    ocr, implicit_rows=True, implicit_columns=True, borderless_tables=True, min_confidence=1
)
cells = {str(c.bbox): c.value or "" for t in tables for row in t.content.values() for c in row}
print(json.dumps(list(cells.values())))
"""


def timed(*command):
    """Run a command afresh. Returns its output and its CPU time, start-up included."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    environment = os.environ | {"OMP_THREAD_LIMIT": "1"}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return done.stdout, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


# Each reader gives lines of words, and says of each word whether it warns of it.


def by_tablegen(path):
    output, seconds = timed(sys.executable, "-m", "tablegen", "read", path, "--json")
    entries = [entry for page in json.loads(output)["pages"] for entry in page["entries"]]
    return [[(entry["printed"], entry["status"] == "review")] for entry in entries], seconds


def by_tesseract(path):
    output, seconds = timed("tesseract", path, "-", "--psm", "6", "tsv")
    lines = defaultdict(list)
    for word in csv.DictReader(output.splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE):
        line = word["block_num"], word["par_num"], word["line_num"]
        lines[line].append((word["text"] or "", float(word["conf"]) < WARNED_BELOW))
    return list(lines.values()), seconds


def by_img2table(python, path):
    output, seconds = timed(python, "-c", IMG2TABLE, path)
    lines = [line for cell in json.loads(output.splitlines()[-1]) for line in cell.splitlines()]
    return [[(word, False) for word in line.split()] for line in lines], seconds


def key(text):
    return digits_of(text).lstrip("0") or "0"


def printed_entries(scans, name, folder):
    """The digits of each entry: the formula's, or the page's where diff finds that they differ."""
    rows = grid_rows(scans, name)
    (page,) = tablegen.diff(scans / name, against=write_grid(rows, folder / "grid.csv")).pages
    for finding in page.findings:
        rows[finding.place.row + 1][finding.place.column + 1] = finding.printed
    return [key(text) for row in rows[1:] for text in row[1:] if text]


def score(entries, lines):
    """Count the entries given rightly, and those given wrongly with no warning.

    Only digits count, and an entry may be any run of words: the peers need find no structure.
    """
    lines = [[word for word in line if digits_of(word[0])] for line in lines]
    runs = defaultdict(list)
    for number, line in enumerate(lines):
        for first in range(len(line)):
            for stop in range(first + 1, min(first + MOST_WORDS, len(line)) + 1):
                text = key("".join(word for word, _ in line[first:stop]))
                is_warned = any(warned for _, warned in line[first:stop])
                runs[text].append(({(number, n) for n in range(first, stop)}, is_warned))
    used, counts, missed = set(), Counter(entries=len(entries)), []

    def take(text):
        for words, is_warned in runs.get(text, ()):
            if not words & used:
                used.update(words)
                return "warned" if is_warned else "unwarned"
        return None

    for entry in sorted(entries, key=len, reverse=True):
        if take(entry):
            counts["right"] += 1
        else:
            missed.append(entry)
    for entry in missed:
        alike = get_close_matches(entry, runs, 10, ALIKE)
        if next(filter(None, map(take, alike)), None) == "unwarned":
            counts["wrong without warning"] += 1
    return counts


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scans", type=Path, help=f"a folder with {', '.join(PAGES)}")
    parser.add_argument("--img2table", metavar="PYTHON")
    options = parser.parse_args()
    readers = {"tablegen": by_tablegen, "Tesseract": by_tesseract}
    if options.img2table:
        readers["img2table"] = lambda path: by_img2table(options.img2table, path)
    totals = {reader: Counter() for reader in readers}
    with tempfile.TemporaryDirectory() as folder:
        truths = {name: printed_entries(options.scans, name, Path(folder)) for name in PAGES}
        os.environ["XDG_CACHE_HOME"] = folder
        by_tablegen(options.scans / "gunter.png")  # The first run ever prepares the network.
        for name, entries in truths.items():
            for reader, read in readers.items():
                lines, seconds = read(options.scans / name)
                counts = score(entries, lines)
                totals[reader].update(counts, seconds=seconds)
                print(f"{name}, {reader}: {seconds:.1f} s", dict(counts))
    for reader, counts in totals.items():
        ratio = counts["seconds"] / totals["Tesseract"]["seconds"]
        print(
            f"{reader}: {counts['right']} of {counts['entries']} right,",
            f"{counts['wrong without warning']} wrong without warning,",
            f"{counts['seconds']:.1f} CPU seconds ({ratio:.2f} of Tesseract's)",
        )


if __name__ == "__main__":
    main()
