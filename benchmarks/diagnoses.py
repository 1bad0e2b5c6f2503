"""What diagnosing costs, and how often its uncertainties hold the true values.

python -m benchmarks.diagnoses [TRIALS]
"""

import math
import random
import sys
import tempfile
import time
from collections import Counter
from importlib.resources import files
from pathlib import Path

from benchmarks.timing import command
from tablegen import Edition, open_book
from tablegen.arithmetic import exact
from tablegen.collate.diagnose import diagnose
from tablegen.collate.judge.compare import judge
from tablegen.collate.matches import Match, Place, Reading
from tablegen.collate.results import Collation
from tablegen.proofreading import diff
from tablegen.proofreading.constants import book_constants

BOOK = open_book("gk1975")


def constants(book):
    return book_constants(book.name, Edition())


def copy(number, change, chance, book=BOOK):
    """A page of 1975 whose unrounded units are changed, with three misprints."""
    match = Match(BOOK, BOOK.page(number))
    rows = book.page(number).panels[0].cells
    places = [Place(0, r, c) for r, row in enumerate(rows) for c in range(len(row))]
    misprints = chance.sample(places, 3)
    for place in places:
        cell = rows[place.row][place.column]
        units = round(change(float(exact(cell.unrounded) / cell.last_place), place.column))
        units += chance.choice([40, 90, 2700]) * (place in misprints)
        match.readings[place] = Reading(cell._replace(units=units).in_full)
    return judge(match, "copy"), set(misprints)


def trial(kind, noise, chance):
    """Whether the cause is named, its true values are held, and just the misprints are left."""
    number, book, size = chance.randrange(2, 142), BOOK, chance.uniform(3, 9)
    true = {"offset": size, "scale": 1 + size * (2e-5 if number % 2 else 2e-7)}.get(kind)
    if kind == "parameters":
        a, inverse_f = 6378245 + chance.uniform(50, 300), 298.3 + chance.uniform(-1, 1)
        book = open_book("gk1975", Edition.parse(ellipsoid=f"{a:.3f},{inverse_f:.6f}"))

    def change(units, column):
        if column == 3 and true:
            return (units + true if kind == "offset" else units * true) + chance.gauss(0, noise)
        return units if true else units + chance.gauss(0, noise)

    page, misprints = copy(number, change, chance, book)
    diagnose(Collation([page]), constants)
    if [diagnosis.kind for diagnosis in page.diagnoses] != [kind]:
        return Counter()
    details = page.diagnoses[0].details
    found = details["parameters"].values() if kind == "parameters" else [details]
    pairs = list(zip(found, [true] if true else [a, inverse_f], strict=True))
    held = sum(abs(each["estimate"] - value) <= each["uncertainty"] for each, value in pairs)
    left = {finding.place for finding in page.findings if not finding.cause}
    return Counter(named=1, values=len(pairs), held=held, exact=left == misprints)


def seconds(pages):
    for page in pages:
        page.diagnoses.clear()
    start = time.process_time()
    diagnose(Collation(pages), constants)
    return time.process_time() - start


def costs(folder):
    sample, chance = folder / "page2.tsv", random.Random(0)
    sample.write_bytes(files("tablegen.books.gk1975").joinpath("page2.tsv").read_bytes())
    pages = diff(sample).pages
    whole = command("diff", sample, "--tolerance", 10**9)[1]
    print(f"the sample: diagnosing {seconds(pages):.4f} s of a diff of {whole:.2f} s")
    start = time.process_time()
    pages = [copy(n, lambda units, _: units, chance)[0] for n in range(2, 142)]
    made = time.process_time() - start
    print(f"140 pages, 3 misprints each: {seconds(pages):.2f} s; making and judging {made:.2f} s")
    for name, change in {
        "truncated": lambda units, _: math.floor(units),
        "noisy": lambda units, _: units + chance.gauss(0, 0.3),
        "with another a": lambda units, _: units * (1 - 45 / 6378245),
    }.items():
        for last in (3, 141):
            pages = [copy(n, change, chance)[0] for n in range(3, last + 1)]
            taken = seconds(pages)
            kinds = Counter(f.cause or "unexplained" for page in pages for f in page.findings)
            print(f"{len(pages)} pages, {name}: {taken:.2f} s, {dict(kinds)}", flush=True)


def main(trials):
    with tempfile.TemporaryDirectory() as folder:
        costs(Path(folder))
    for kind in ("offset", "scale", "parameters"):
        for noise in (0, 1):
            n = sum((trial(kind, noise, random.Random(seed)) for seed in range(trials)), Counter())
            print(
                f"{kind}, noise {noise}: named in {n['named']} of {trials}; {n['held']} of "
                f"{n['values']} true values held; just the misprints left in {n['exact']}",
                flush=True,
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 40)
