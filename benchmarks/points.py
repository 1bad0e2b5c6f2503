"""How fast a list of points is converted, whether the time is linear, and the ratio to PROJ.

    python benchmarks/points.py

Exits 1 below 1000 points a second, or if ten times the points take over 15 times as long.
"""

import csv
import random
import sys
import tempfile
import time
from pathlib import Path

from pyproj import Proj

from tablegen.cli import main

SIZES = (10_000, 100_000)
GRID = Proj(proj="tmerc", algo="poder_engsager", ellps="krass", lon_0=117)


def cpu_seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def write_lists(folder, count):
    chance = random.Random(count)
    points = [(chance.uniform(18, 54), chance.uniform(114, 120)) for _ in range(count)]
    rows = [f"P{i},{B:.9f},{L:.9f}" for i, (B, L) in enumerate(points)]
    (folder / "forward.csv").write_text("\n".join(["name,B,L", *rows]))
    rows = ["P{0},{2:.4f},{1:.4f}".format(i, *GRID(L, B)) for i, (B, L) in enumerate(points)]
    (folder / "grid.csv").write_text("\n".join(["name,x,y", *rows]))


def by_tablegen(folder, command):
    source = folder / ("forward.csv" if command[0] == "forward" else "grid.csv")
    files = ["--file", str(source), "--out", str(folder / f"{command[0]}-out.csv")]
    if main([*command, "--meridian", "117", *files]):
        sys.exit("the conversion failed")


def by_proj(folder):
    """The same job, from CSV to CSV, with the whole list in one call."""
    with (folder / "forward.csv").open() as source:
        _, *rows = csv.reader(source)
    ys, xs = GRID([float(row[2]) for row in rows], [float(row[1]) for row in rows])
    with (folder / "proj-out.csv").open("w") as target:
        csv.writer(target).writerows(
            [*row, f"{x:.4f}", f"{y:.4f}"] for row, x, y in zip(rows, xs, ys, strict=True)
        )


def measure():
    natural = ["--false-easting", "0"]
    commands = [["forward"], ["inverse", *natural], ["rezone", "--to-meridian", "118.5", *natural]]
    rates = {command[0]: [] for command in commands} | {"PROJ forward": []}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_lists(folder, 10)
        by_tablegen(folder, commands[0])
        for count in SIZES:
            write_lists(folder, count)
            for command in commands:
                rates[command[0]].append(count / cpu_seconds(by_tablegen, folder, command))
            rates["PROJ forward"].append(count / cpu_seconds(by_proj, folder))
    print(f"{'points a CPU second':20}{SIZES[0]:>10}{SIZES[1]:>10}   time for ten times as many")
    for job, (few, many) in rates.items():
        print(f"{job:20}{few:10.0f}{many:10.0f}   ×{10 * few / many:.1f}")
    print(f"PROJ is {rates['PROJ forward'][1] / rates['forward'][1]:.0f} times as fast")
    del rates["PROJ forward"]
    return all(min(few, many) >= 1000 and few / many <= 1.5 for few, many in rates.values())


if __name__ == "__main__":
    sys.exit(0 if measure() else 1)
