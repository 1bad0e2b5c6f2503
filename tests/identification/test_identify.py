"""From a transcription to its formulas and its book file. The tables come from math and SciPy."""

import ast
import json
import random
from math import asin, cos, degrees, exp, log10, radians, sin, sqrt, tan

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

import tablegen
from benchmarks.identify_sweep import outcome
from tablegen import TablegenError, distributions, mp
from tablegen.identification.python_text import quoted
from tablegen.identification.series import numbers_in


@pytest.fixture
def table(tmp_path):
    def write(rows):
        path = tmp_path / "table.tsv"
        path.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows), "utf-8")
        return path

    return write


def identified(path):
    """Return its columns, and its page as diff finds it with the book file that was written."""
    book = path.with_name("book.py")
    (page,) = tablegen.identify(path, write=book).data()["pages"]
    (compared,) = tablegen.diff(path, book=book).data()["pages"]
    return page["columns"], compared


def formulas(columns):
    return [column["formula"] for column in columns]


def sixtieths(value):
    seconds = round(3600 * value)
    return f"{seconds // 3600};{seconds // 60 % 60:02},{seconds % 60:02}"


def test_minutes_of_an_unknown_degree_with_differences_and_a_misprint(table):
    logs = [round(10**5 * (10 + log10(sin(radians(23 + m / 60))))) for m in range(32)]
    cosines = [f"{10 + log10(cos(radians(23 + m / 60))):.5f}" for m in range(31)]
    rows = [
        [m, f"{logs[m] / 1e5:.5f}", logs[m + 1] - logs[m], cosines[m], 60 - m] for m in range(31)
    ]
    rows[12][3] = rows[12][3].replace("9.96", "9.69")
    columns, compared = identified(table(rows))
    assert formulas(columns)[::2] == ["10 + log10(sin(x′ + 23°))", "10 + log10(cos(x′ + 23°))"]
    assert columns[1]["function"] == "log_sine_difference"
    assert (compared["agree"], compared["unplaced"]) == (92, [])
    assert [finding["row"] for finding in compared["findings"]] == ["12"]


def test_school_logarithms_with_mean_differences(table):
    def row(n):
        step = 1e4 * log10(1 + 1 / n)
        logs = (f"{1e4 * (log10(10 * n + digit) - 2):04.0f}" for digit in range(10))
        return [n, *logs, *(round(k * step / 100) for k in range(1, 10))]

    columns, compared = identified(
        table([["", *range(10), *range(1, 10)], *map(row, range(20, 40))])
    )
    assert columns[3]["formula"] == "10**4 * frac(log10(x + 0.3))"
    assert [column["function"] for column in columns[10:]] == ["mean_difference"] * 9
    assert compared["agree"] == 20 * 19


def test_percentage_points_with_a_row_for_infinity(table):
    freedom = {**{n: n for n in (*range(1, 13), 20, 30, 60)}, "∞": 1e10}
    rows = [
        [label, *(f"{stats.t.isf(p / 2, n):.3f}" for p in (0.1, 0.05, 0.01))]
        for label, n in freedom.items()
    ]
    columns, compared = identified(table([["n", "10%", "5%", "1%"], *rows]))
    assert {column["function"] for column in columns} == {"t_two_sided_point"}
    assert [column["parameters"]["probability"] for column in columns] == [0.1, 0.05, 0.01]
    assert compared["agree"] == 48


def test_a_constant_is_fitted_and_declared(table):
    obliquity = radians(23 + 32 / 60 + 30 / 3600)
    path = table(
        [n, sixtieths(degrees(asin(sin(obliquity) * sin(radians(n)))))] for n in range(2, 91, 2)
    )
    columns, compared = identified(path)
    assert formulas(columns) == ["degrees(declination(angle=x°, obliquity=23°32′30″))"]
    assert 'constant("obliquity", "23;32,30")' in path.with_name("book.py").read_text("utf-8")
    assert compared["agree"] == 45


def test_poles_and_limits_have_their_rows(table):
    rows = [[d, f"{tan(radians(d)):.5f}" if d < 90 else "Infinite"] for d in range(60, 91)]
    assert identified(table(rows))[1]["agree"] == 30
    rows = [
        [f"{n / 20:.2f}", f"{special.sici(n / 20)[0] * 20 / n if n else 1:.9f}"] for n in range(21)
    ]
    columns, compared = identified(table(rows))
    assert (formulas(columns), compared["agree"]) == (["si(x) / x"], 21)


def test_decimals_that_dwindle_as_the_entries_grow(table):
    tangents = {d: tan(radians(d)) for d in range(60, 90)}
    rows = [[d, f"{v:.4f}" if v < 5 else f"{v:.2f}"] for d, v in tangents.items()]
    assert identified(table(rows))[1]["agree"] == 30


def test_truncation_and_noise_are_told(table):
    chance = random.Random(1)
    rows = [
        [n, f"{int(1e6 * sqrt(n)) / 1e6:.6f}", f"{exp(n / 100) + chance.gauss(0, 2e-9):.9f}"]
        for n in range(101, 141)
    ]
    (page,) = tablegen.identify(table(rows)).data()["pages"]
    root, exponential = page["columns"]
    assert (root["formula"], root["rounding"], root["agree"]) == ("sqrt(x)", "down", 40)
    assert (exponential["formula"], exponential["spread"]) == ("exp(x / 100)", 2)


def test_labels_that_begin_again_and_a_misread_one(table):
    rows = [[m, f"{sin(radians(d + m / 60)):.5f}"] for d in range(27, 32) for m in range(0, 60, 10)]
    rows[8][0] = 70
    columns, compared = identified(table(rows))
    assert (formulas(columns), columns[0]["agree"]) == (["sin(x′ + 27°)"], 30)
    assert compared["findings"] == []


def test_formulas_that_fit_equally_are_both_named(table):
    (page,) = tablegen.identify(
        table([m, f"{sin(radians(m / 60)):.7f}"] for m in range(1, 11))
    ).data()["pages"]
    (column,) = page["columns"]
    assert column["formula"] == "sin(x′)"
    assert "2 * sin(x′ / 2)" in formulas(column["alternatives"])


def test_a_near_miss_is_none_and_the_rest_is_written(table, run):
    path = table(
        [n, f"{n**3}", f"{sin(radians(n)) + 2e-5 * sin(radians(3 * n)):.6f}"] for n in range(1, 41)
    )
    status, out, _ = run("identify", path, "--json", "--write", path.with_name("book.py"))
    assert (status, formulas(json.loads(out)["pages"][0]["columns"])) == (1, ["x**3", None])
    assert tablegen.diff(path, book=path.with_name("book.py")).pages[0].agree == 40


def test_a_head_stays_text_in_the_book_file(table):
    head = '"""); raise SystemExit #\\'
    path = table([["n $a$", f"x{head}"], *([n, f"{sqrt(n):.5f}"] for n in range(1, 25))])
    assert identified(path)[1]["agree"] == 24
    assert (
        tablegen.open_book(str(path.with_name("book.py"))).pages[0].panels[0].columns[0].head
        == f"x{head}"
    )


@settings(derandomize=True, max_examples=60)
@given(st.text(st.characters()))
def test_any_text_is_quoted_as_itself(text):
    assert quoted(text).isprintable()
    assert ast.literal_eval(quoted(text)) == text


def test_an_edited_book_file_is_kept(table):
    path = table([n, n * n] for n in range(11, 40))
    book = path.with_name("book.py")
    for _ in range(2):
        assert tablegen.identify(path, write=book).status == 0
    edited = book.read_text("utf-8").replace("x**2", "x * x")
    book.write_text(edited, "utf-8")
    with pytest.raises(TablegenError, match="is already there"):
        tablegen.identify(path, write=book)
    assert book.read_text("utf-8") == edited


def test_numbers_are_found_in_heads():
    found = numbers_in(["4½ per cent", "Lat. 48°07′30″", "P = ·05", "J₃", "∞"])
    assert list(map(float, found)) == [4.5, 48.125, 0.05, 3, float("inf")]


def test_percentage_points_are_those_of_fisher_and_yates():
    points = (
        distributions.t_point("0.025", 10), distributions.t_point("0.025", mp.inf),
        distributions.chi2_point("0.01", 20), distributions.f_point("0.05", 12, 30),
        distributions.f_point("0.05", mp.inf, 5), distributions.f_point("0.05", 8, mp.inf),
    )  # fmt: skip
    printed = (2.228, 1.960, 37.566, 2.09, 4.365, 1.94)
    assert list(map(float, points)) == pytest.approx(printed, abs=0.005)


def test_a_slice_of_the_sweep(tmp_path):
    assert [outcome(seed, True, tmp_path)[0] for seed in range(8)] == ["right"] * 8
    assert [outcome(seed, False, tmp_path)[0] for seed in range(4)] == ["none"] * 4


def test_a_scan_is_identified_and_then_compared(shared_file, tmp_path):
    scan, book = shared_file("scans/mercator.png"), tmp_path / "mercator.py"
    (page,) = tablegen.identify(scan, write=book).data()["pages"]
    assert formulas(page["columns"])[:2] == ["asinh(tan(x°))", "sec(x°)"]
    assert page["columns"][2]["parameters"] == {"ellipsoid": "Clarke 1866"}
    assert tablegen.diff(scan, book=book).pages[0].agree >= 0.9 * 72
