"""diff against show and against build, at ten times the size, and against another checkout.

python -m benchmarks.diff [--released FOLDER] [--rounds 3] [--tenfold]
"""

import argparse
import os
import statistics
import tempfile
from pathlib import Path
from uuid import uuid4

from benchmarks.timing import command
from tablegen import open_book
from tablegen.typeset.text import page_text

PAGES = [("gk1975", 2), ("gk1959", 60), ("gk1959", 85)]


def compare(title, first, second, rounds):
    """The medians of runs taken in turn."""
    runs = [(first(), second()) for _ in range(rounds)]
    a, b = ([*map(statistics.median, zip(*side, strict=True))] for side in zip(*runs, strict=True))
    print(
        f"{title}: CPU {a[1]:.2f} s / {b[1]:.2f} s = {a[1] / b[1]:.2f}; {a[2]:.0f} MB", flush=True
    )


def main(folder, options):
    def copy(name, pages, times=1):
        text = "".join(page_text(page, tabs=True) for page in pages if page.panels)
        (folder / name).write_text(text * times, "utf-8")
        return folder / name

    def run(*arguments, checkout=None, cold=False):
        def timed():
            cache = uuid4().hex if cold else "theirs" if checkout else "ours"
            os.environ["XDG_CACHE_HOME"] = str(folder / cache)
            return command(*arguments, checkout=checkout)

        return timed

    def beside(title, file, other, rounds=options.rounds, cold=False):
        if options.released:
            other = run("diff", file, checkout=options.released, cold=cold)
        compare(title, run("diff", file, cold=cold), other, rounds)

    print("against", "the other checkout" if options.released else "show, or building the PDF")
    books = {name: copy(name, open_book(name).pages) for name in ("gk1959", "gk1975")}
    for checkout in {None, options.released}:
        run("diff", *books.values(), checkout=checkout)()
    for name, number in PAGES:
        page, show = copy("page.tsv", [open_book(name).page(number)]), run("show", name, number)
        beside(f"{name} p. {number}, nothing cached", page, show, cold=True)
        beside(f"{name} p. {number}", page, show, 3 * options.rounds)
    for name, book in books.items():
        beside(f"all {name}", book, run("build", name, "--format", "pdf", "--out", folder / "out"))
    if options.tenfold:
        tenfold = copy("tenfold", open_book("gk1975").pages, 10)
        compare("gk1975 ten times / once", run("diff", tenfold), run("diff", books["gk1975"]), 1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--released", type=Path, help="a checkout of another version")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--tenfold", action="store_true")
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary), parser.parse_args())
