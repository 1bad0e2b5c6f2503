import csv
import json
import math

import pytest

from benchmarks.scan_simulator import Misprint, Style, Wear, print_page, scan
from tablegen.collate.read.grid import read_grid

ROOTS = [["n", "root", "logarithm"]] + [
    [str(n), f"{math.sqrt(n):.4f}", f"{math.log(n / 30):.4f}"] for n in range(23, 37)
]


class Shop:
    """Prints a small table from a grid, scans it and diffs the scan against that grid."""

    def __init__(self, folder, run):
        self.folder, self.run = folder, run
        self.use(ROOTS)

    def use(self, rows):
        self.rows, self.grid = rows, self.folder / "grid.csv"
        with self.grid.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
        self.page = read_grid(self.grid).pages[0]

    def ink(self, instead=None, **style):
        """`instead` has other texts for some cells, by row and column from 0."""
        (panel,) = self.page.panels
        planted = {(panel, *at): Misprint("", "", "", t) for at, t in (instead or {}).items()}
        ink = print_page(self.page, Style(**style), planted)
        rows, columns = ink.any(axis=1).nonzero()[0], ink.any(axis=0).nonzero()[0]
        return ink[: rows[-1] + 100, max(columns[0] - 100, 0) : columns[-1] + 100].copy()

    def scan(self, ink, name="scan.png", **wear):
        scan(ink, Wear(**{"dpi": 200, **wear})).save(self.folder / name)
        return self.folder / name

    def diff(self, *arguments):
        outcome = self.run("diff", *arguments, "--against", self.grid, "--json")
        return json.loads(outcome.out) | {"status": outcome.status}


@pytest.fixture
def shop(tmp_path, run, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return Shop(tmp_path, run)
