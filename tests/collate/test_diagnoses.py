"""Pages are made here with each cause, by arithmetic that shares nothing with the diagnoses."""

import functools
import math
import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import tablegen
from benchmarks.diagnosis_sweep import as_grid, diagnosed_page, untruths
from tablegen.arithmetic import exact
from tablegen.books import Edition, open_book
from tablegen.cli.findings import print_collation
from tablegen.collate.diagnose import diagnose
from tablegen.collate.given_panels import given_panel
from tablegen.collate.judge.compare import judge
from tablegen.collate.matches import GRID, Match, Place, Reading
from tablegen.collate.report.residuals import before_and_after, residuals
from tablegen.collate.results import Collation
from tablegen.proofreading.constants import book_constants
from tablegen.tabulation.book import Book, Page, Section
from tablegen.tabulation.cells import PLAIN, Cell
from tablegen.typeset.text import page_text
from tests.collate.copies import KINDS, SAMPLE, Copy

EXAMPLES = Path(__file__).parents[2] / "examples"
GK1975 = open_book("gk1975")


def values(page):
    """The unrounded values, in units."""
    return {
        Place(p, r, c): exact(cell.unrounded) / cell.last_place
        for p, panel in enumerate(page.panels)
        for r, row in enumerate(panel.cells)
        for c, cell in enumerate(row)
        if cell
    }


def misprinted(units, chance):
    places = chance.sample([place for place in units if abs(units[place]) > 4000], 3)
    errors = {place: chance.choice([-1, 1]) * chance.choice([30, 90, 2700]) for place in places}
    return {place: n + errors.get(place, 0) for place, n in units.items()}, set(places)


def judged(book, page, units):
    match = Match(book, page)
    for place, n in units.items():
        match.readings[place] = Reading(match.cell(place)._replace(units=n).in_full)
    return judge(match, "copy")


@functools.cache
def constants(book):
    return book_constants(book.name, Edition()) if book.name != GRID else None


def diagnosed(*pages):
    diagnose(Collation(list(pages)), constants)
    return pages[0]


def explained(number, units, seed=0, grid=False):
    """The one diagnosis of a page of 1975, which must leave just its three misprints."""
    units, misprints = misprinted(units, random.Random(seed))
    book, page = as_grid(GK1975.page(number)) if grid else (GK1975, GK1975.page(number))
    result = diagnosed(judged(book, page, units))
    assert {finding.place for finding in result.findings if not finding.cause} == misprints
    (diagnosis,) = result.data()["diagnoses"]
    assert diagnosis["explains"] == len(result.findings) - 3
    assert {finding.cause for finding in result.findings} == {"", diagnosis["kind"]}
    return diagnosis


def in_column(number, column, change):
    given = values(GK1975.page(number))
    return {p: round(change(x) if p.column == column else x) for p, x in given.items()}


def interpolated(number, column, step, order, phase=0):
    """By Newton's forward formula from the printed pivots, which go on beyond the page."""
    page = GK1975.page(number)
    (panel,), units = page.panels, in_column(number, None, None)
    first, second = (row.value for row in panel.rows[:2])
    for row in range(len(panel.rows)):
        above, part = divmod(row - phase, step)
        rows = [phase + (above + k) * step for k in range(order + 1)]
        table = [panel.columns[column].cell(first + n * (second - first)).units for n in rows]
        total, factor = 0, Fraction(1)
        for k in range(order + 1):
            total += factor * table[0]
            factor *= (Fraction(part, step) - k) / (k + 1)
            table = [b - a for a, b in zip(table, table[1:], strict=False)]  # noqa: RUF007
        units[Place(0, row, column)] = round(total)
    return units


on_grids_too = pytest.mark.parametrize("grid", [False, True])


@on_grids_too
def test_truncation(grid):
    units = {place: math.trunc(x) for place, x in values(GK1975.page(3)).items()}
    assert explained(3, units, grid=grid)["kind"] == "truncation"


@on_grids_too
@pytest.mark.parametrize("offset", [-25.3, 1, 3.4])
def test_an_offset_in_one_column(grid, offset):
    found = explained(3, in_column(3, 2, lambda x: x + Fraction(offset)), grid=grid)
    assert (found["kind"], found["columns"]) == ("offset", ["0°15′00″"])
    assert found["estimate"] == pytest.approx(offset, abs=0.2)


@on_grids_too
def test_a_scale_in_one_column(grid):
    found = explained(2, in_column(2, 1, lambda x: x * Fraction("0.999998")), grid=grid)
    assert (found["kind"], found["columns"]) == ("scale", ["0°07′30″"])
    assert found["estimate"] == pytest.approx(0.999998, abs=1e-8)


@on_grids_too
@pytest.mark.parametrize(("step", "order", "phase"), [(3, 1, 0), (5, 1, 2), (2, 1, 1), (12, 2, 0)])
def test_interpolation(grid, step, order, phase):
    found = explained(141, interpolated(141, 4, step, order, phase), grid=grid)
    assert (found["kind"], found["step"], found["order"]) == ("interpolation", step, order)


@on_grids_too
@pytest.mark.parametrize("spread", [0.4, 2])
def test_noise(grid, spread):
    chance = random.Random(1)
    units = {p: round(x + chance.gauss(0, spread)) for p, x in values(GK1975.page(2)).items()}
    found = explained(2, units, grid=grid)
    assert found["kind"] == "noise"
    assert found["spread"] == pytest.approx(spread, rel=0.3)


def on_ellipsoid(number, ellipsoid):
    page = open_book("gk1975", Edition.parse(ellipsoid=ellipsoid)).page(number)
    return {place: round(x) for place, x in values(page).items()}


@pytest.mark.parametrize(
    ("number", "a", "inverse_f"), [(2, 6378300, 297.5), (31, 6378100, 299), (216, 6383000, 298.3)]
)
def test_other_constants(number, a, inverse_f):
    found = explained(number, on_ellipsoid(number, f"{a},{inverse_f}"))["parameters"]
    for name, true in (("a", a), ("inverse_flattening", inverse_f)):
        assert abs(found[name]["estimate"] - true) <= 1.5 * found[name]["uncertainty"]


@pytest.mark.parametrize("noise", [0, 1])
def test_an_uncertainty_holds_the_true_value_19_times_in_20(noise):
    held, uncertainties = 0, []
    for seed in range(60):
        chance = random.Random(seed)
        offset = chance.uniform(3, 9)
        given = values(GK1975.page(2 + 2 * (seed % 4)))
        units = {
            p: round(x + offset + chance.gauss(0, noise)) for p, x in given.items() if p[2] == 1
        }
        units, _ = misprinted(units, chance)
        page = judged(GK1975, GK1975.page(2 + 2 * (seed % 4)), units)
        diagnose(Collation([page]))
        (found,) = page.diagnoses
        if found.kind == "offset":
            held += abs(found.details["estimate"] - offset) <= found.details["uncertainty"]
            uncertainties.append(found.details["uncertainty"])
    assert held >= 0.88 * len(uncertainties) >= 0.88 * 50
    # Least squares would give 0.3 with the noise, and 0.08 without.
    assert sum(uncertainties) / len(uncertainties) < (0.4 if noise else 0.05)


def test_two_causes_on_one_page():
    units = interpolated(141, 4, 4, 1)
    units |= {place: n + 7 for place, n in units.items() if place.column == 1}
    found = diagnosed(judged(GK1975, GK1975.page(141), units)).diagnoses
    assert {(d.kind, *d.columns) for d in found} == {
        ("offset", GK1975.page(141).panels[0].columns[1].label),
        ("interpolation", GK1975.page(141).panels[0].columns[4].label),
    }


def test_evidence_is_pooled_over_pages():
    def pages():
        for number in range(2, 18, 2):
            given = list(values(GK1975.page(number)).items())[:8]
            yield judged(GK1975, GK1975.page(number), {p: math.trunc(x) for p, x in given})

    assert not any(diagnosed(page).diagnoses for page in pages())
    diagnosed(*(together := list(pages())))
    assert {finding.cause for page in together for finding in page.findings} == {"truncation"}


def test_misprints_alone_are_not_diagnosed():
    results = []
    for seed, (name, number) in enumerate(
        [("gk1975", 2), ("gk1975", 266), ("gk1959", 77), ("gk1959", 108), ("interpolation", 2)] * 4
    ):
        chance, book = random.Random(seed), open_book(name)
        copy = Copy(book.page(number), chance)
        for kind in chance.choices([*KINDS, *["last-digit"] * 5], k=20):
            copy.plant(kind)
        readings = {p: Reading(copy.texts[p.panel][p.row][p.column]) for p in copy.places()}
        results.append(diagnosed(judge(Match(book, copy.page, readings), "copy")))
    diagnosed(*results)
    assert sum(len(page.findings) for page in results) > 350
    assert not any(page.diagnoses for page in results)


def test_exchanged_columns_and_half_a_column_are_no_offsets():
    units = in_column(2, None, None)
    exchanged = {p: units[p._replace(column={0: 1, 1: 0}.get(p.column, p.column))] for p in units}
    half = {p: n + 5 * (p.column == 2 and p.row > 22) for p, n in units.items()}
    for copy in (exchanged, half):
        assert not diagnosed(judged(GK1975, GK1975.page(2), copy)).diagnoses


def test_each_column_and_range_that_is_named_has_the_property():
    pages = [diagnosed_page(seed) for seed in (*range(10), 39, 84)]
    assert sum(len(d.ranges) for page, _ in pages for d in page.diagnoses) >= 15
    assert [line for page, figures in pages for line in untruths(page, figures)] == []


# Printed less computed on page 243 of the NBS Handbook: two tables, one under the other.
HANDBOOK = {
    "c1": ("0 " * 31, "1 -1 0 -2 -1 -1 -1 -1 -1 -2 -1 -2 -1 -3 -3 -1 0 0 0 0 0"),
    "c2": ("0 " * 31, "0 0 -2 0 -1 -1 -2 -2 -3 -2 -2 -1 -5 -3 0 0 0 0 0 0 0"),
    "c3": ("1 1 1 0 -1" + " 0" * 26, "1 -4 -1 0 0 0 0 1" + " 0" * 13),
    "c4": (
        "2 -1 0 -1 0 0 1 0 1 -1 -1 1 -2 -1 -2 -2 -2 -3 -3 -3 2 -2 0 0 0 -1 1 0 0 0 0",
        "0 -1 -1 -1 0 -1 0 -1 0 -1 0 -1 0 0 0 -1 0 0 0 0 0",
    ),
}


@pytest.fixture
def handbook():
    offs = [[int(n) for part in parts for n in part.split()] for parts in HANDBOOK.values()]
    columns = [
        [Cell.given(10**8 * c + 7919 * r * r, 9 if r < 31 else 10, PLAIN) for r in range(52)]
        for c in range(1, 5)
    ]
    panel = given_panel(GRID, "", [str(n) for n in range(1, 53)], list(HANDBOOK), columns)
    book = Book(GRID, "", [Section("", [Page([[panel]])])])
    units = {Place(0, r, c): columns[c][r].units + offs[c][r] for r in range(52) for c in range(4)}
    return diagnosed(judged(book, book.pages[0], units))


def test_noise_is_said_of_no_exact_rows_and_its_side_is_given(handbook):
    noise, low = handbook.data()["diagnoses"]
    assert [tuple(rows.values()) for rows in noise["ranges"]] == [
        *(("c1", "32", "47"), ("c2", "32", "45"), ("c4", "1", "27"))
    ]
    assert noise["text"].startswith("The entries were computed with errors of about 1.8")
    assert "column c1, rows 32 to 47" in noise["text"]
    assert "In column c2 the errors lie to one side: all 11 are too low." in noise["text"]
    assert low["text"].startswith("The entries fall short by half a unit on average")
    assert low["text"].endswith("column c4, rows 32 to 52.")


def test_the_plot_names_every_column_and_shows_what_is_unexplained(handbook):
    plot, _after = before_and_after(handbook, residuals(handbook))
    assert [column.label for column in plot.columns] == list(HANDBOOK)
    unexplained = [across for across, _up, is_unexplained in plot.dots if is_unexplained]
    assert len(unexplained) == 8
    assert all(0.5 < across < 0.75 for across in unexplained)


def test_a_misprint_in_a_scaled_column_has_the_value_of_that_method():
    units = in_column(2, 1, lambda x: x * Fraction("0.999998"))
    place = Place(0, 20, 1)
    page = diagnosed(judged(GK1975, GK1975.page(2), units | {place: units[place] + 900}))
    (misprint,) = (finding for finding in page.data()["findings"] if "cause" not in finding)
    assert misprint["by_own_method"] == f"{units[place] / 10:.1f}" != misprint["computed"]


def test_the_sample_keeps_its_findings_and_needs_no_numpy(tmp_path):
    (tmp_path / "page2.tsv").write_text(SAMPLE, "utf-8")
    code = (
        "import sys, tablegen; (page,) = tablegen.diff(sys.argv[1], book='gk1975', page=2).pages; "
        "print(len(page.findings), page.diagnoses, 'numpy' in sys.modules)"
    )
    run = [sys.executable, "-c", code, tmp_path / "page2.tsv"]
    assert subprocess.check_output(run, text=True).split() == ["12", "[]", "False"]


def test_tolerance(tmp_path):
    (tmp_path / "page2.tsv").write_text(SAMPLE, "utf-8")
    (page,) = tablegen.diff(tmp_path / "page2.tsv", book="gk1975", page=2, tolerance=1).pages
    assert all(abs(finding.units) > 1 for finding in page.findings)
    assert (page.cells, len(page.findings) + page.data()["tolerated"]) == (245, 12)
    assert page.data()["tolerated"] >= 5


def test_a_y_page_on_another_ellipsoid_is_recognised_with_no_hints(tmp_path):
    page = open_book("gk1975", Edition.parse(ellipsoid="6378200,298.3")).page(3)
    (tmp_path / "y.tsv").write_text(page_text(page, tabs=True), "utf-8")
    (found,) = tablegen.diff(tmp_path / "y.tsv").data()["pages"]
    (diagnosis,) = found["diagnoses"]
    assert (found["page"], diagnosis["explains"]) == (3, len(found["findings"]))
    assert diagnosis["parameters"]["a"]["estimate"] == pytest.approx(6378200, abs=1)
    assert "hardly tell a change in a from a change in inverse_flattening" in diagnosis["text"]


def test_a_declared_constant_is_recovered(tmp_path):
    lines, obliquity = [], 23 + 30 / 60 + 17 / 3600
    for degrees in range(1, 91):
        sine = math.sin(math.radians(obliquity)) * math.sin(math.radians(degrees))
        minutes, seconds = divmod(round(math.degrees(math.asin(sine)) * 3600), 60)
        lines.append(f"{degrees}\t{minutes // 60};{minutes % 60:02},{seconds:02}\n")
    (tmp_path / "copy.tsv").write_text("".join(lines))
    (page,) = tablegen.diff(tmp_path / "copy.tsv", book=EXAMPLES / "declination.py").pages
    (diagnosis,) = page.diagnoses
    assert diagnosis.explains == len(page.findings) > 80
    found = diagnosis.details["parameters"]["obliquity"]
    assert abs(found["estimate"] - obliquity) <= found["uncertainty"] < 0.2 / 3600


def test_the_terminal_puts_the_cause_first(capsys):
    units = {place: math.trunc(x) for place, x in values(GK1975.page(3)).items()}
    page = diagnosed(judged(GK1975, GK1975.page(3), misprinted(units, random.Random(0))[0]))
    print_collation(Collation([page]))
    lines = [line for line in capsys.readouterr().out.splitlines() if line]
    assert f"({len(page.findings) - 3} explained)" in lines[0]
    assert len(lines) == 7
    assert "The entries were truncated, not rounded." in lines[1]


def test_napiers_logarithms_run_low(shared_file):
    pytest.importorskip("rapidocr")
    (page,) = tablegen.diff(shared_file("scans/napier-1614.jpg"), book=EXAMPLES / "napier.py").pages
    scale = page.diagnoses[0]
    assert (scale.kind, scale.columns) == ("scale", ["log sine", "Differentiæ"])
    # A slip in his second table makes them all too small by 3.7 parts in ten million.
    assert 1 - scale.details["estimate"] == pytest.approx(3.7e-7, rel=0.15)
    assert {"20", "21"} <= {f.row for f in page.findings if f.units > 50 and not f.cause}
    # His own logarithms on the row of 20′ differ by 51468431 − 170.
    (slip,) = (f for f in page.findings if (f.row, f.column) == ("20", "Differentiæ"))
    assert int(slip.by_own_method.lstrip("≈")) == pytest.approx(51468261, abs=4)
