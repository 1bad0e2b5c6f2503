"""Lists of points from CSV to CSV: CPU time and memory, beside PROJ and another checkout.

    python -m benchmarks.points [--released DIR] [--rows N]

Each time is that of a whole command. Exits 1 if a million rows take 200 MB, or if `forward` takes
over a third of the other checkout's time.
"""

import argparse
import contextlib
import csv
import random
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.timing import command

HERE = Path(__file__).resolve().parent.parent
LONG_LIST, MOST_MEGABYTES, MOST_SHARE = 1_000_000, 200, 1 / 3
JOBS = {
    "forward": ("degrees.csv", ["forward"]),
    "forward, ° ′ ″": ("dms.csv", ["forward"]),
    "inverse": ("grid.csv", ["inverse"]),
    "rezone": ("grid.csv", ["rezone", "--to-meridian", "120"]),
}


def dms(degrees):
    minutes, units = divmod(round(degrees * 36_000_000), 600_000)
    return f"{minutes // 60}°{minutes % 60:02}′{units / 10_000:07.4f}″"


def write_list(path, count):
    chance = random.Random(count)
    with path.open("w", encoding="utf-8") as file:
        print("name,x,y" if path.stem == "grid" else "name,B,L", file=file)
        for number in range(count):
            if path.stem == "grid":
                pair = f"{chance.uniform(2e6, 6e6):.4f},{chance.uniform(20.35e6, 20.65e6):.4f}"
            else:
                angles = chance.uniform(18, 54), chance.uniform(114, 120)
                pair = ",".join(map(dms if path.stem == "dms" else "{:.9f}".format, angles))
            print(f"P{number},{pair}", file=file)


def by_tablegen(checkout, source, arguments):
    """CPU seconds and megabytes."""
    with contextlib.chdir(checkout):
        return command(*arguments, "--file", source, "--out", source.with_name("out.csv"))[1:3]


def by_proj(source):
    """CPU seconds for x and y alone, with the whole list in one call, and no start-up."""
    from pyproj import Proj

    grid = Proj(proj="tmerc", algo="poder_engsager", ellps="krass", lon_0=117)
    start = time.process_time()
    with source.open() as file:
        _, *rows = csv.reader(file)
    ys, xs = grid([float(row[2]) for row in rows], [float(row[1]) for row in rows])
    with source.with_name("out.csv").open("w") as file:
        csv.writer(file).writerows(
            [*row, f"{x:.4f}", f"{y:.4f}"] for row, x, y in zip(rows, xs, ys, strict=True)
        )
    return time.process_time() - start


def measure(folder, rows, released):
    write_list(folder / "long.csv", LONG_LIST)
    seconds, megabytes = by_tablegen(HERE, folder / "long.csv", ["forward"])
    print(f"forward, {LONG_LIST:,} rows: {seconds:.1f} CPU s, {megabytes:.0f} MB\n")
    print(f"{f'{rows:,} rows':16}{'CPU s':>8}{'MB':>6}", "  of the other's time" * bool(released))
    times, shares = {}, {}
    for job, (name, arguments) in JOBS.items():
        write_list(folder / name, rows)
        times[job], size = by_tablegen(HERE, folder / name, arguments)
        if released:
            shares[job] = times[job] / by_tablegen(released, folder / name, arguments)[0]
        print(f"{job:16}{times[job]:8.1f}{size:6.0f}", f"{shares[job]:21.2f}" if released else "")
    print(f"\nPROJ is {times['forward'] / by_proj(folder / 'degrees.csv'):.0f} times as fast")
    return megabytes < MOST_MEGABYTES and shares.get("forward", 0) <= MOST_SHARE


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--released", type=Path, help="another checkout, to compare with")
    parser.add_argument("--rows", type=int, default=50_000)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        sys.exit(0 if measure(Path(name), options.rows, options.released) else 1)
