"""diff against show and against build, and at ten times the size.

python -m benchmarks.diff
"""

import os
import statistics
import tempfile
from pathlib import Path

from benchmarks.timing import command
from tablegen import open_book
from tablegen.typeset.text import page_text

ROUNDS = 5


def compare(title, first, second, rounds):
    """The medians of runs taken in turn."""
    runs = [(command(*first), command(*second)) for _ in range(rounds)]
    a, b = ([*map(statistics.median, zip(*side, strict=True))] for side in zip(*runs, strict=True))
    print(
        f"{title}: wall {a[0]:.2f} s / {b[0]:.2f} s = {a[0] / b[0]:.2f}; "
        f"CPU {a[1]:.2f} s / {b[1]:.2f} s = {a[1] / b[1]:.2f}; {a[2]:.0f} MB"
    )


def main(folder):
    os.environ["XDG_CACHE_HOME"] = str(folder)

    def copy(name, pages, times=1):
        text = "".join(page_text(page, tabs=True) for page in pages if page.panels)
        (folder / name).write_text(text * times, "utf-8")
        return folder / name

    page = copy("page.tsv", [open_book("gk1975").page(2)])
    print(f"first run, making the index: {command('diff', page)[1]:.1f} CPU s")
    compare("one page / show", ["diff", page], ["show", "gk1975", 2], ROUNDS)
    for name in ("gk1959", "gk1975"):
        book = copy(name, open_book(name).pages)
        build = ["build", name, "--format", "pdf", "--out", folder / "out"]
        compare(f"all {name} / its PDF", ["diff", book], build, 3)
    tenfold = copy("tenfold", open_book("gk1975").pages, 10)
    compare("gk1975 ten times / once", ["diff", tenfold], ["diff", folder / "gk1975"], 1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
