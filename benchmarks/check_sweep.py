"""How often `check` accuses a right entry, and how often it finds a planted misprint.

python -m benchmarks.check_sweep [ENTRIES [FIRST_SEED]]
"""

import random
import sys
import tempfile
import time
from collections import Counter
from decimal import Decimal
from itertools import count
from pathlib import Path

import tablegen
from benchmarks.smooth_tables import Table, random_table

FAULTS = ("refused", "miscounted", "misread", "false findings", "findings elsewhere")


def trial(seed: int, folder: Path) -> Counter:
    """Read one right table, then check it with a misprint in an entry that was tested."""
    table, path = random_table(seed), folder / "table.txt"
    path.write_text(table.text(), "utf-8")
    entries = [entry for page in tablegen.read(path).data()["pages"] for entry in page["entries"]]
    tally = Counter(entry["status"] for entry in entries)
    tally.update(tables=1, entries=len(table.places))
    tally["false findings"] = tally.pop("suspect", 0)
    if not tally["smooth"]:
        tally["refused"] = int(tablegen.check(path).status == 2)
    if len(entries) != len(table.places):
        return tally + Counter(miscounted=1)
    by_place = dict(zip(table.places, entries, strict=True))
    tally["misread"] = sum(
        entry["status"] != "review" and Decimal(entry["value"]) != table.rows[row][column].value
        for (row, column), entry in by_place.items()
    )
    if tested := [place for place, entry in by_place.items() if entry["status"] == "smooth"]:
        chance = random.Random(seed)
        place = chance.choice(tested)
        plant(table, place, chance)
        path.write_text(table.text(), "utf-8")
        tally += outcome_of_planting(tablegen.check(path).data(), by_place[place])
    return +tally


def plant(table: Table, place: tuple[int, int], chance: random.Random) -> None:
    """Half are of just 10 to 19 units, and the others change a higher digit."""
    row, column = place
    figure = table.rows[row][column]
    size = len(str(abs(figure.units)))
    while True:
        error = chance.randint(10, 19)
        if chance.random() < 0.5:
            error = chance.randint(1, 9) * 10 ** chance.randint(1, max(size - 1, 1))
        units = figure.units + chance.choice([-1, 1]) * error
        if len(str(abs(units))) == size or size < 3:
            table.rows[row][column] = figure._replace(units=units)
            return


def outcome_of_planting(result: dict, entry: dict) -> Counter:
    tally = Counter(planted=1)
    for kind, name in (("findings", "found"), ("review", "sent to review")):
        for remark in (remark for page in result["pages"] for remark in page[kind]):
            if (remark["line"], remark["column"]) == (entry["line"], entry["column"]):
                tally[name] += 1
            elif kind == "findings":
                tally["findings elsewhere"] += 1
    return tally


def main(entries: int = 100_000, first_seed: int = 0) -> None:
    total, started = Counter(), time.process_time()
    with tempfile.TemporaryDirectory() as folder:
        for seed in count(first_seed):
            total += (tally := trial(seed, Path(folder)))
            if any(map(tally.get, FAULTS)) or tally["review"] or tally["planted"] > tally["found"]:
                print(f"seed {seed}: {random_table(seed).description}: {dict(tally)}")
            if total["entries"] >= entries:
                break
    for name in ("tables", "entries", "smooth", "read", "review", *FAULTS, "planted"):
        print(f"{name:20}{total[name]:8}")
    for name in ("found", "sent to review"):
        print(f"{name:20}{total[name]:8}{total[name] / total['planted']:8.1%}")
    print(f"{time.process_time() - started:.0f} s of CPU")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
