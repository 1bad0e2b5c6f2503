import math
import random
from pathlib import Path
from statistics import NormalDist
from tempfile import TemporaryDirectory

import pytest

import tablegen
from tablegen.books import open_book
from tablegen.typeset.text import page_text
from tests.collate.copies import SAMPLE
from tests.collate.test_forms import FORMS

# With no formula, nothing says which millions these leave out.
UNCHECKED = ("upside down", "no millions")


def check(content):
    data = content.encode() if isinstance(content, str) else content
    with TemporaryDirectory() as folder:
        Path(folder, "copy").write_bytes(data)
        return tablegen.check(Path(folder, "copy"))


def logarithms():
    return [[str(n), f"{math.log10(n):.7f}", f"{math.sqrt(n):.5f}"] for n in range(200, 260)]


def found(rows):
    (page,) = check("".join("\t".join(row) + "\n" for row in rows)).pages
    return [(f.row, f.place.column, f.computed) for f in page.findings]


def test_page_2():
    (page,) = check(SAMPLE).pages
    findings = {(f.row, f.column): (f.computed, f.kind) for f in page.findings}
    assert findings.pop(("16°45′", "0°30′00″")) == ("1852740.3", "transposition")
    assert [findings.pop(key)[1] for key in list(findings) if key[0] == "17°20′"] == [
        "row-shift"
    ] * 5
    # Both of the others are misprints too.
    assert set(findings) == {("16°10′", "0°15′00″"), ("18°30′", "0°07′30″")}


@pytest.mark.parametrize("form", [name for name in FORMS if name not in UNCHECKED])
def test_every_form_of_page_2(form):
    (page,) = check(FORMS[form]).pages
    assert [f.place.row for f in page.findings] == [2, 9, 16, 16, 16, 16, 16, 30]
    assert page.kinds["transposition"] == 1


@pytest.mark.parametrize("row", [0, 1, 2, 30, 58, 59])
@pytest.mark.parametrize("error", [9, -700, 300_000])
def test_it_points_at_the_cell_and_not_its_neighbours(row, error):
    rows = logarithms()
    right = float(rows[row][1])
    rows[row][1] = f"{right + error / 10**7:.7f}"
    ((label, column, smooth),) = found(rows)
    assert (label, column) == (rows[row][0], 0)
    assert float(smooth) == pytest.approx(right, abs=3.1e-7 if row in (0, 59) else 1.1e-7)


def test_errors_close_together():
    for seed in range(8):
        chance, rows = random.Random(seed), logarithms()
        first = chance.randrange(3, 50)
        wrong = [first, first + chance.randint(1, 4)]
        for row in wrong:
            rows[row][2] = f"{float(rows[row][2]) + chance.choice([-9, 20, 500]) / 10**5:.5f}"
        assert [label for label, _, _ in found(rows)] == [rows[row][0] for row in wrong], seed


def test_missing_and_doubled_rows_are_no_errors():
    rows = logarithms()
    rows[40][0] = "24O"
    rows[25][2] = ""
    assert found(rows[:10] + rows[11:20] + rows[19:30] + rows[33:]) == []


@pytest.mark.parametrize(
    ("name", "pages"), [("gk1975", range(2, 264, 67)), ("gk1959", range(16, 108, 19))]
)
def test_correct_pages_raise_no_alarm(name, pages):
    for page in map(open_book(name).page, pages):
        if page.panels:
            result = check(page_text(page, tabs=True))
            assert not any(p.findings or p.review or p.labels for p in result.pages), page.folio


def test_leading_digits_in_the_first_column_alone():
    rows, above = [["N", *"0123456789"]], ""
    for n in range(100, 150):
        first, *rest = (f"{math.log10(10 * n + k):.5f}"[2:] for k in range(10))
        rows.append([str(n), first[2 * (first[:2] == above) :], *(text[2:] for text in rest)])
        above = first[:2]
    rows[20][4] = "694"
    assert found(rows) == [("119", 3, "07664")]


def test_leading_digits_left_out_with_the_point():
    sines = [f"{math.sin(math.radians(30 + n / 60)):.7f}" for n in range(61)]
    rows = [[f"{n}′", text[4 * bool(n % 5) :]] for n, text in enumerate(sines)]
    rows[32][1] = "80316"
    assert found(rows) == [("32′", 0, "0.5080396")]


def test_a_column_that_begins_too_steeply_is_checked_further_down():
    rows = [[str(n), f"{math.log10(n):.5f}"] for n in range(1, 101)]
    rows[59][1] = "1.77855"
    assert found(rows) == [("60", 0, "1.77815")]


def test_a_bare_column():
    rows = [row[1:2] for row in logarithms()]
    right, rows[30] = rows[30][0], ["2.3617728"]
    assert found(rows) == [("line 31", 0, right)]


def test_the_steep_end_of_a_critical_table_is_no_error():
    result = check(page_text(open_book("interpolation").page(22), tabs=True))
    assert not any(page.findings for page in result.pages)


def test_heads_at_uneven_steps_raise_no_alarm():
    result = check(page_text(open_book("gk1959").page(112), tabs=True))
    assert not any(page.findings for page in result.pages)


def test_a_file_with_nothing_to_check_is_refused_for_the_right_reason():
    chance = random.Random(1)
    at_random = check(as_text([str(n), str(chance.randrange(10**6))] for n in range(40)))
    assert (at_random.status, at_random.pages) == (2, [])
    assert "its figures are not smooth" in at_random.errors[0]
    assert "at least 7 rows" in check(as_text(logarithms()[:4])).errors[0]


def as_text(rows):
    return "".join("\t".join(row) + "\n" for row in rows)


def test_heads_that_are_figures_are_no_misprints():
    heads = ["", "0", "0.01", "0.02", "0.03"]
    rows = [
        [f"{n / 10:.2f}", *(f"{NormalDist().cdf(n / 10 + k / 100):.4f}" for k in range(4))]
        for n in range(16)
    ]
    for corner in ("", "z"):
        result = check(as_text([[corner, *heads[1:]], *rows]))
        assert (result.status, result.pages[0].agree) == (0, 64)
        assert [c.label for c in result.pages[0].match.page.panels[0].columns] == heads[1:]


def test_a_column_interpolated_between_every_third_row():
    units = [round(math.log10(n) * 10**7) for n in range(200, 261)]
    for row in range(60):
        above, part = row - row % 3, row % 3
        units[row] = round(units[above] + (units[above + 3] - units[above]) * part / 3)
    units[31] += 600
    (page,) = check(as_text([str(200 + n), f"{u / 1e7:.7f}"] for n, u in enumerate(units))).pages
    (diagnosis,) = page.data()["diagnoses"]
    assert (diagnosis["step"], diagnosis["order"], diagnosis["explains"]) == (3, 1, 39)
    (misprint,) = [finding for finding in page.findings if not finding.cause]
    assert misprint.row == "231"
    assert float(misprint.computed) == pytest.approx(math.log10(231), abs=1.1e-7)


def test_status_0_means_that_every_figure_was_checked():
    rows, chance = logarithms(), random.Random(2)
    assert check(as_text(rows)).status == 0
    uneven = check(as_text([*row, str(chance.randrange(10**6))] for row in rows))
    assert (uneven.status, len(uneven.data()["pages"][0]["unplaced"])) == (1, 60)
    short = check(as_text(rows) + "\nAnother\ntable of\nfour rows\n" + as_text(rows[:4]))
    assert (short.status, [len(page.untested) for page in short.pages]) == (1, [0, 8])


@pytest.mark.parametrize("row", [0, 30, 59])
def test_a_row_that_lacks_its_label_is_checked(row):
    rows = logarithms()
    rows[row][0] = ""
    assert check(as_text([["n", "log", "root"], *rows])).pages[0].agree == 120


def test_a_wrong_label():
    rows = logarithms()
    rows[20][0] = "280"
    (page,) = check(as_text(rows)).pages
    assert ([(r.printed, r.computed) for r in page.labels], page.findings) == ([("280", "220")], [])


def test_a_rough_column_shows_its_larger_errors():
    chance = random.Random(3)
    rows = [[str(n), f"{math.log10(n) + chance.gauss(0, 1.5e-7):.7f}"] for n in range(200, 260)]
    rows[30][1] = f"{float(rows[30][1]) + 4e-5:.7f}"
    assert [row for row, _, _ in found(rows)] == ["230"]


@pytest.mark.parametrize(
    "write",
    [
        lambda x: f"{math.exp(-9 * x):.4e}",
        lambda x: "({1}){0}".format(*f"{math.exp(-9 * x):.4e}".split("e")).replace("-0", "-"),
        lambda x: "{}°{:02}′{:02}″".format(*sixties(math.sqrt(x) * 40_000)),
        lambda x: "{};{:02},{:02}".format(*sixties(math.sqrt(x) * 40_000)),
        lambda x: f"({math.log(x):.5f})",
        lambda x: f"{math.sin(x):.10f}"[:7] + " " + f"{math.sin(x):.10f}"[7:],
    ],
)
@pytest.mark.parametrize("transposed", [False, True])
def test_the_notations_of_diff(write, transposed):
    rows = [[f"{n / 100:.2f}", write(n / 100)] for n in range(70, 120)]
    rows[20][1] = write(0.9013)
    wrong = found(list(zip(*rows, strict=True)) if transposed else rows)
    ((_row, _column, smooth),) = wrong
    assert smooth[:-1] == write(0.9).replace(" ", "").replace("e-0", "e-")[:-1]


def sixties(value):
    minutes, seconds = divmod(round(value), 60)
    return *divmod(minutes, 60), seconds


@pytest.mark.parametrize("name", ["logarithms", "log_sines", "seven_figures", "handbook"])
def test_the_example_books_raise_no_alarm(name):
    book = open_book(str(Path(__file__).parents[2] / "examples" / f"{name}.py"))
    result = check(page_text(book.pages[-1], tabs=True))
    assert not any(page.findings or page.review or page.labels for page in result.pages)
    assert sum(page.agree for page in result.pages) > 100


def test_a_wrong_power_of_ten_keeps_its_digits():
    rows = [[f"{n / 10:.1f}", f"{(n / 10) ** 6 * math.exp(-n / 10):.4e}"] for n in range(30)]
    right, rows[1][1] = rows[1][1], rows[1][1].replace("e-07", "e-06")
    assert [float(smooth) for _, _, smooth in found(rows)] == [float(right)]


def test_a_real_scan(shared_file):
    pytest.importorskip("rapidocr")
    (page,) = tablegen.check(shared_file("scans/handbook-312.png")).pages
    assert (page.findings, page.labels) == ([], [])
    assert page.agree > 0.95 * 4 * 51
