"""Pages with causes planted in some columns and rows: is each diagnosis true as worded?

python -m benchmarks.diagnosis_sweep [PAGES]

Each statement is tested on the figures of every column and range of rows that it names, by
arithmetic that shares nothing with the diagnoses. tests/collate/test_diagnoses.py runs a slice.
"""

import math
import random
import re
import sys
from collections import Counter
from statistics import fmean
from typing import NamedTuple

from tablegen import Book, Page, Section, open_book
from tablegen.arithmetic import exact
from tablegen.collate.diagnose import diagnose
from tablegen.collate.given_panels import given_panel
from tablegen.collate.judge.compare import judge
from tablegen.collate.matches import GRID, Match, Place, Reading
from tablegen.collate.results import Collation

BOOK = open_book("gk1975")
CAUSES = "truncation", "offset", "scale", "noise", "one-sided noise", "interpolation"
PIVOT_STEP = 4
SIDE = re.compile(r"(?:all|(\d+) of) (\d+) are too (high|low)")


class Figure(NamedTuple):
    """In units of the last place."""

    true: float
    intended: int
    printed: int
    cause: str


def as_grid(page):
    """Return a book and its one page, which has the same values but only as rounded."""
    (panel,) = page.panels
    columns = [[c._replace(unrounded=c.value) for c in cs] for cs in zip(*panel.cells, strict=True)]
    labels = [[each.label for each in some] for some in (panel.rows, panel.columns)]
    book = Book(GRID, "", [Section("", [Page([[given_panel(GRID, "", *labels, columns)]])])])
    return book, book.pages[0]


def _with_cause(cause, values, chance):
    size, spread = chance.choice([-1, 1]) * chance.uniform(1, 9), chance.choice([0.5, 1, 3])
    if cause == "interpolation":
        return [_on_chord(values, row) for row in range(len(values))]
    change = {
        "truncation": math.trunc,
        "offset": lambda value: value + size,
        "scale": lambda value: value * (1 + size / max(1e4, *values)),
        "noise": lambda value: value + chance.gauss(0, spread),
        "one-sided noise": lambda value: value - abs(chance.gauss(0, 2 * spread)),
    }[cause]
    return [round(change(value)) for value in values]


def _on_chord(values, row):
    above = min(row - row % PIVOT_STEP, len(values) - 1 - PIVOT_STEP)
    low, high = round(values[above]), round(values[above + PIVOT_STEP])
    return round(low + (high - low) * (row - above) / PIVOT_STEP)


def planted_figures(panel, chance):
    """Return a figure for each place. Up to two causes each hold in some columns and rows."""
    count, figures = len(panel.rows), {}
    causes = [*chance.sample(CAUSES, chance.choice([1, 1, 2])), ""]
    seeds = {cause: chance.random() for cause in causes}
    for column, cells in enumerate(zip(*panel.cells, strict=True)):
        values = [float(exact(cell.unrounded) / cell.last_place) for cell in cells]
        cause, cut = chance.choice(causes), chance.randrange(5, count - 5)
        rows = chance.choice([range(count), range(count), range(cut), range(cut, count)])
        # The size of a cause is the same in all its columns; its noise is not.
        own = random.Random(seeds[cause] + (column if "noise" in cause else 0))
        changed = _with_cause(cause, values, own) if cause else []
        for row, (cell, value) in enumerate(zip(cells, values, strict=True)):
            holds = cause and row in rows
            units = changed[row] if holds else cell.units
            figures[Place(0, row, column)] = Figure(value, units, units, cause if holds else "")
    for place in chance.sample([place for place in figures if figures[place].true > 4000], 3):
        error = chance.choice([-1, 1]) * chance.choice([90, 700, 2700])
        figures[place] = figures[place]._replace(printed=figures[place].printed + error)
    return figures


def diagnosed_page(seed):
    """Return a page's result, and its figures. Every third is compared with a grid."""
    chance = random.Random(seed)
    page = BOOK.page(chance.randrange(2, 142))
    figures = planted_figures(page.panels[0], chance)
    match = Match(*(as_grid(page) if seed % 3 == 0 else (BOOK, page)))
    for place, figure in figures.items():
        match.readings[place] = Reading(match.cell(place)._replace(units=figure.printed).in_full)
    result = Collation([judge(match, "copy")])
    diagnose(result)
    return result.pages[0], figures


def untruths(page, figures):
    """Yield a line for each thing that a diagnosis says and the figures do not bear out."""
    for diagnosis in page.diagnoses:
        differences = []
        for rows in diagnosis.ranges:
            places = [rows.first._replace(row=n) for n in range(rows.first.row, rows.last.row + 1)]
            named = [figures[p] for p in places if figures[p].printed == figures[p].intended]
            differences.append([off for f in named if (off := f.printed - round(f.true))])
            is_whole = len(places) == len(page.match.page.panels[0].rows)
            words = "" if is_whole else f"rows {rows.first_row} to {rows.last_row}"
            if not (differences[-1] and _has_property(diagnosis, named, page)):
                yield f"{rows.data()} lacks the property: {diagnosis.text}"
            elif words not in diagnosis.text:
                yield f"{rows.data()} is not named: {diagnosis.text}"
        if diagnosis.kind == "noise" and not _has_its_sides(diagnosis.text, differences):
            yield f"the sides of {differences} are not those of: {diagnosis.text}"
    for finding in page.findings:
        figure, own = figures[finding.place], finding.by_own_method
        if finding.cause and figure.printed != figure.intended:
            yield f"the misprint {finding.printed} is called {finding.cause}"
        is_sure_of_misprint = own and own[0] != "≈" and figure.printed != figure.intended
        if is_sure_of_misprint and int(own.replace(".", "")) != figure.intended:
            yield f"{own} is not the intended {figure.intended}"


def _has_property(diagnosis, figures, page):
    """Causes that were found together, and so have the same ranges, are tested together."""
    details, is_grid = diagnosis.details, page.match.book.name == GRID
    errors = [figure.printed - figure.true for figure in figures]
    together = [each for each in page.diagnoses if each.ranges == diagnosis.ranges]
    spread = max(each.details.get("spread", 0) for each in together)
    kinds = {each.kind for each in together}
    if diagnosis.kind == "noise":
        return 0.5 < math.sqrt(fmean(e * e for e in errors) / (spread**2 + 1 / 12)) < 2
    if "interpolation" in kinds:
        is_so = [figure.cause == "interpolation" for figure in figures]
        return fmean(is_so) > 0.85 and details.get("step", PIVOT_STEP) == PIVOT_STEP
    if kinds == {"truncation"} and not (spread or is_grid):
        return fmean(figure.printed == math.trunc(figure.true) for figure in figures) > 0.9
    left, doubt = [error + 0.5 if "truncation" in kinds else error for error in errors], 0
    for each in together:
        if each.kind in ("offset", "scale"):
            shapes = [figure.true if each.kind == "scale" else 1 for figure in figures]
            estimate = each.details["estimate"] - (1 if each.kind == "scale" else 0)
            left = [error - estimate * shape for error, shape in zip(left, shapes, strict=True)]
            doubt = each.details["uncertainty"] * max(shapes)
    deviation = math.hypot(spread, 0.41 if is_grid else 0.29)
    reach = 0.5 + (0.5 if is_grid else 0) + doubt + 3 * spread
    is_centred = abs(fmean(left)) < doubt + 0.1 + 4 * deviation / math.sqrt(len(left))
    return is_centred and fmean(abs(error) <= reach for error in left) > 0.9


def _has_its_sides(text, differences):
    """Each count that the text gives must be true, and errors all on one side must be called so."""
    counts = set()
    for some in (*differences, [off for own in differences for off in own]):
        high = sum(off > 0 for off in some)
        counts |= {(high, len(some), "high"), (len(some) - high, len(some), "low")}
    said = {(int(most or count), int(count), side) for most, count, side in SIDE.findall(text)}
    is_one_sided = any(most == count >= 8 for most, count, _side in counts)
    return said <= counts and bool(said or not is_one_sided)


def main(count):
    kinds, wrong = Counter(), []
    for seed in range(count):
        page, figures = diagnosed_page(seed)
        kinds.update(diagnosis.kind for diagnosis in page.diagnoses)
        kinds["ranges"] += sum(len(diagnosis.ranges) for diagnosis in page.diagnoses)
        wrong += [f"seed {seed}: {line}" for line in untruths(page, figures)]
    print(*wrong, f"{count} pages: {dict(kinds)}; {len(wrong)} untruths", sep="\n")
    raise SystemExit(bool(wrong))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 300)
