import csv
import math
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tablegen import Column, Notation, Panel, Table, TablegenError
from tablegen.tabulation.column_values import read_column, read_columns, read_in_full
from tablegen.tabulation.inference import parse_cell
from tablegen.tabulation.restoration import head_sign

seeded = settings(derandomize=True, max_examples=200, deadline=None)

WRITTEN = [
    ("0043", 43, 4, Notation(whole_units=True, min_digits=4)),
    ("−.5", -5, 1, Notation(min_digits=0)),
    (".5", 5, 1, Notation(min_digits=0)),
    ("(1.57080)", 157080, 5, Notation(parentheses=True)),
    ("0.88622 69255", 8862269255, 10, Notation(groups=5)),
    ("0,301 03", 30103, 5, Notation(point=",", groups=3)),
    ("301 0300", 3010300, 7, Notation(whole_units=True, groups=(3, 4))),
    ("1 769 674.3", 17696743, 1, Notation(grouped=True)),
    ("5,365,496.8", 53654968, 1, Notation(grouped=True, separator=",")),
    ("5.365.496,8", 53654968, 1, Notation(grouped=True, separator=".", point=",")),
    ("9·6990", 96990, 4, Notation(point="·")),
    ("+12", 12, 0, Notation(sign="always")),
    ("(−2)2.0666 985", 20666985, 9, Notation(figures=8, power="before", groups=(4, 3))),
    ("(3)−1.2", -12, -2, Notation(figures=2, power="before")),
    ("1.2345(−3)", 12345, 7, Notation(figures=5, power="after")),
    ("1.2345×10⁻³", 12345, 7, Notation(figures=5, power="times")),
    ("2.0667e-2", 20667, 6, Notation(figures=5, power="e")),
    ("1°27′16″", 5236, 0, Notation(sexagesimal=True)),
    ("−10′58.9″", -6589, 1, Notation(sexagesimal="′″")),
    ("16°45.3′", 10053, 1, Notation(sexagesimal="°′")),
    ("1ʰ02ᵐ03ˢ", 3723, 0, Notation(sexagesimal="ʰᵐˢ")),
    ("0;31,25,12", 113112, 3, Notation(sexagesimal=";")),
    ("1̅.69897", -30103, 5, Notation(barred=True)),
    ("1½", 15, 1, Notation(fractions=True)),
    ("1;2,50", 3770, 2, Notation(sexagesimal=";", padded=False)),
]


@pytest.mark.parametrize(("text", "units", "decimals", "notation"), WRITTEN)
def test_each_notation_is_written_and_read(text, units, decimals, notation):
    assert notation.write(units, decimals) == text
    assert notation.read(text, decimals) == (units, decimals, "")
    assert parse_cell(text).units == units
    assert parse_cell(text).printed == text


@pytest.mark.parametrize(
    ("text", "value", "in_full"),
    [
        ("(- 2)2.0666 985", "0.020666985", "(-2)2.0666985"),
        ("-10'58.9''", "-658.9", "-10′58.9″"),
        ("42″.0172", "42.0172", "42.0172″"),
        ("16°45′", "60300", "16°45′"),
        ("0;30", "0.5", "0;30"),
        ("1.5 x 10^3", "1500", "1.5×10³"),
        ("2.5E-02", "0.025", "2.5E-02"),
        ("1,234", "1234", "1234"),
        ("*0043", "43", "0043"),
        ("１２.５", "12.5", "12.5"),
    ],
)
def test_figures_as_people_type_them(text, value, in_full):
    assert (parse_cell(text).value, parse_cell(text).in_full) == (Fraction(value), in_full)


@pytest.mark.parametrize(
    "text", ["", "-", "∞", ".", "()", "1°61′", "1″2°", "1.2 3.4", "12a", "1;2;3", "1e", "9" * 300]
)
def test_what_is_no_figure_is_not_read(text):
    assert parse_cell(text) is None


@seeded
@given(st.text("0123456789 .,;()-+*°′″e×·\u0305", max_size=9))
def test_any_text_is_refused_or_keeps_its_value(text):
    if cell := parse_cell(text):
        assert parse_cell(cell.printed, cell.notation.point).value == cell.value


def test_a_column_settles_what_one_figure_leaves_open():
    assert [c.text for c in read_column(["0,998", "1,002"]).cells] == ["0.998", "1.002"]
    assert [c.text for c in read_column(["998", "1,002"]).cells] == ["998", "1002"]
    assert read_column(["0043", "1043"]).cells[1]._replace(units=7).printed == "0007"


@pytest.mark.parametrize("name", ["handbook-312", "handbook-423", "snyder-3", "snyder-19"])
def test_real_grids_are_given_back(name, shared_file):
    rows = list(csv.reader(shared_file(f"scans/grids/{name}.csv").read_text().splitlines()))
    for column in list(zip(*rows[1:], strict=True))[1:]:
        cells = read_in_full([column])[0].cells
        assert [cell.in_full if cell else "" for cell in cells] == list(column)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"grouped": 5}, "groups=5"),
        ({"sexagesimal": 3}, "0;31,25"),
        ({"sexagesimal": True, "grouped": True}, "cannot apply"),
        ({"power": "e"}, "needs figures"),
        ({"along_row": "star"}, "needs kept_digits"),
        ({"kept_digits": 0}, "count of digits"),
        ({"groups": (4, 0)}, "count of digits"),
        ({"sign": "never"}, "'head'"),
        ({"grouped": True, "point": ",", "separator": ","}, "must differ"),
    ],
)
def test_an_option_that_cannot_apply_is_an_error(options, message):
    with pytest.raises(TablegenError, match=message):
        Notation(**options)


def some(**options):
    optional = {name: st.sampled_from(values) for name, values in options.items()}
    return st.fixed_dictionaries({}, optional=optional)


@st.composite
def notations(draw, *kinds):
    options = draw(some(sign=["always", "change"], parentheses=[True])) | draw(st.one_of(kinds))
    try:
        return Notation(**options)
    except TablegenError:
        assume(False)


DIGITS = {"groups": [5, 3, (4, 3)], "point": [",", "·"], "min_digits": [0, 7]}
FIXED = some(whole_units=[True], grouped=[True], **DIGITS)
SEPARATED = some(groups=[5]).map(lambda options: options | {"grouped": True, "separator": ","})
SIXTIES = st.builds(
    dict,
    sexagesimal=st.sampled_from([True, ";", "′″", "°′", "°", "°′″‴", "hms"]),
    padded=st.booleans(),
)
FIGURES = some(power=["before", "after", "times", "e", "E"], groups=[5], point=[","]).map(
    lambda options: options | {"figures": 6}
)


@seeded
@given(notations(FIXED, SEPARATED, SIXTIES), st.integers(-(10**12), 10**12), st.integers(0, 9))
def test_every_notation_reads_back_what_it_writes(notation, units, decimals):
    assert notation.read(notation.write(units, decimals), decimals).units == units


@seeded
@given(notations(FIGURES), st.integers(10**5, 10**6 - 1), st.booleans(), st.integers(-20, 20))
def test_significant_figures_read_back(notation, size, negative, decimals):
    units = -size if negative else size
    assert notation.read(notation.write(units, decimals))[:2] == (units, decimals)


@pytest.mark.parametrize(
    ("printed", "whole"),
    [
        ("30.1351640|1331518|1311370|30.1291198", "30.1351640|30.1331518|30.1311370|30.1291198"),
        ("1 991 000.1|995 000.2|2 000 000.3|004 000.4", "1991000.1|1995000.2|2000000.3|2004000.4"),
        ("000 9977|*0020|*0064|*0107", "0009977|0010020|0010064|0010107"),
        ("9.9990021|9̅987|9̅950", "9.9990021|9.9989987|9.9989950"),
        ("79408418|550819|688698|80077866", "79408418|79550819|79688698|80077866"),
        ("1°27′16″|28′20″|29′24″|30′28″", "1°27′16″|1°28′20″|1°29′24″|1°30′28″"),
        ("−12|8|3|+2|6", "-12|-8|-3|2|6"),
        ("10.4|10.1|9.8|9.5|9.2", "10.4|10.1|9.8|9.5|9.2"),
        ("1 012.0|007.5|003.1|998.7|994.3", "1012.0|1007.5|1003.1|998.7|994.3"),
        ("10000|156|14|2", "10000|156|14|2"),
        ("5567.8|5656.9|744.6|5831.0|5916.1", "5567.8|5656.9|744.6|5831.0|5916.1"),
        ("1. 45459 66142|1.46443 32441|1.4 7417 36556", "1.4545966142|1.4644332441|1.4741736556"),
        ("1 2 50|2 5 39|3 8 28|4 11 17", "1 2 50|2 5 39|3 8 28|4 11 17"),
        ("0′00.0″|-2 01.9|-4 00.1|-5 50.9", "0′00.0″|-2′01.9″|-4′00.1″|-5′50.9″"),
        ("0 00 00|07 30|15 00|52 30|1 00 00", "0 00 00|0 07 30|0 15 00|0 52 30|1 00 00"),
        ("44°00′|20|40|45°00′|20", "44°00′|44°20′|44°40′|45°00′|45°20′"),
        (
            "(-4)1.368|2.914|6.112|(-3)1.204|2.311",
            "(-4)1.368|(-4)2.914|(-4)6.112|(-3)1.204|(-3)2.311",
        ),
        ("(-1)8.415|(-1)9.511|1.062|1.174", "(-1)8.415|(-1)9.511|1.062|1.174"),
        ("1̅.69897|77815|84510|90309", "1̅.69897|1̅.77815|1̅.84510|1̅.90309"),
        ("343.77|171.89|114.59|85.940|68.750", "343.77|171.89|114.59|85.940|68.750"),
        ("2.0|.1|.2|.3|.4|2.5|.6|.7", "2.0|2.1|2.2|2.3|2.4|2.5|2.6|2.7"),
        ("1008|9|1010|1|2|3|4", "1008|1009|1010|1011|1012|1013|1014"),
        ("12|10|9|8|7|7|6", "12|10|9|8|7|7|6"),
        ("25258|8921|-41744|9615|52619|40628|16985", "25258|8921|-41744|9615|52619|40628|16985"),
        ("-61|62|63|64|65|-66|67|68", "-61|-62|-63|-64|-65|-66|-67|-68"),
        ("10|0|0|0|0", "10|0|0|0|0"),
        ("12|11|10|9|8|7|6", "12|11|10|9|8|7|6"),
        ("0.00135|0.0³968|0.0³687|0.0₄721", "0.00135|0.000968|0.000687|0.0000721"),
        ("9.514|9.677|9.845|10.02|10.20|10.39", "9.514|9.677|9.845|10.02|10.20|10.39"),
        ("859.4|916.7|982.2|1058|1146", "859.4|916.7|982.2|1058|1146"),
        ("1.234-03|4.567D-03|1.050-02", "1.234E-03|4.567E-03|1.050E-02"),
        ("0.00087|93|98|104|111|118", "0.00087|0.00093|0.00098|0.00104|0.00111|0.00118"),
        ("0|½|1|1½|2", "0|½|1|1½|2"),
        ('17|"|〃|18|do.', "17|17|17|18|18"),
        ("-3|2|6|9", "-3|2|6|9"),
        ("-61|-62|63|-64|-65", "-61|-62|63|-64|-65"),
    ],
)
def test_digits_and_signs_are_put_back_from_the_text_alone(printed, whole):
    assert [cell.in_full for cell in read_column(printed.split("|")).cells] == whole.split("|")


@seeded
@given(st.lists(st.integers(100, 999), min_size=1, max_size=6), st.sampled_from([-1, 1]))
def test_a_sign_in_the_head_is_read_back(sizes, sign):
    notation = Notation(sign="head")
    column = Column("Δ", lambda n: sign * sizes[n], 0, notation)
    panel = Panel(Table("t", "n"), range(len(sizes)), [column])
    found = read_column([text for (text,) in panel.printed_cells], panel.printed_heads[0]).cells
    assert [cell.units for cell in found] == [sign * size for size in sizes]


def test_a_sign_in_the_head():
    heads = ["Δ1″ −", "− Δ", "Δ (+)", "a − b", "10⁻⁸", "x-y"]
    assert [head_sign(head) for head in heads] == [-1, -1, 1, 0, 0, 0]
    assert [cell.units for cell in read_column(["96", "97"], head="Δ1″ −").cells] == [-96, -97]


def test_a_scan_has_its_points_mended_where_a_typed_copy_is_doubted():
    texts = ["5,540,628.1", "5.541.107.2", "5,542,5453", "5,544.941,4", "5,548,296.5"]
    scanned, typed = read_column(texts, scanned=True), read_column(texts)
    units = [55406281, 55411072, 55425453, 55449414, 55482965]
    assert [cell.units for cell in scanned.cells] == units
    assert not any(scanned.flaws)
    assert [bool(flaw) for flaw in typed.flaws] == [False, True, True, True, False]


def test_words_and_dashes_have_no_value_and_only_a_misreading_is_a_flaw():
    column = read_column(["Infinite", "∞", "57.290", "28.636", "l9.081", "14.301", "—", None])
    assert [bool(cell) for cell in column.cells] == [0, 0, 1, 1, 0, 1, 0, 0]
    assert [row for row, flaw in enumerate(column.flaws) if flaw] == [4]
    assert read_column(["Jan.", "Feb.", "Mar."]) == (None, [None] * 3, [""] * 3)


@pytest.mark.parametrize("mark", ["*", ""])
def test_logarithms_borrow_along_their_rows_with_or_without_a_mark(mark):
    rows = [
        [round(1e5 * math.log10(n / 1000)) for n in range(r, r + 10)] for r in range(2000, 2300, 10)
    ]
    columns = [[f"{row[0] // 1000} {row[0] % 1000:03}" for row in rows]]
    for n in range(1, 10):
        columns.append(
            [f"{mark if r[n] // 1000 > r[0] // 1000 else ''}{r[n] % 1000:03}" for r in rows]
        )
    differences = [str(row[1] - row[0]) for row in rows]
    *read, last = read_columns(
        [[str(start // 10) for start in range(2000, 2300, 10)], *columns, differences]
    )
    assert [[column.cells[r].units for column in read[1:]] for r in range(len(rows))] == rows
    assert [cell.printed for cell in last.cells] == differences


def test_mean_differences_borrow_nothing_from_the_row():
    sines = [[math.sin(math.radians(d + n / 10)) for d in range(45)] for n in range(11)]
    columns = [[f"{value:.4f}"[2 if n else 1 :] for value in sines[n]] for n in range(10)]
    means = [
        [f"{(b - a) * k * 1e4 / 60:.0f}" for a, b in zip(*sines[::10], strict=True)] for k in (1, 5)
    ]
    for column in means:
        *_, last, mean = read_columns([*columns, column])
        assert (last.cells[30].text, [cell.text for cell in mean.cells]) == ("0.5135", column)


def test_zeros_that_a_spreadsheet_dropped_at_both_ends_are_put_back():
    texts = ["1991057.6", "2000281", "9505.2", "18729.1", "27953", "37177.1", "2046401.2"]
    values = ["1991057.6", "2000281.0", "2009505.2", "2018729.1", "2027953.0", "2037177.1"]
    texts += ["155625.4", "164849.7", "174074.1"]
    assert [cell.text for cell in read_column(texts).cells[:6]] == values


@pytest.mark.parametrize("function", [math.tan, math.sin, math.cos, math.log1p, math.exp])
@pytest.mark.parametrize("decimals", [3, 4, 5, 7])
def test_a_column_of_differences_borrows_nothing(function, decimals):
    units = [round(function(math.radians(n)) * 10**decimals) for n in range(62)]
    differences = [str(abs(after - before)) for before, after in pairwise(units)]
    values = [f"{size / 10**decimals:.{decimals}f}" for size in units]
    assert [cell.text for cell in read_columns([values, differences])[1].cells] == differences


SCRAPS = [*"0123456789", "00", "59", "123", *' .,·;:°′″*+-()"½e³O', "\u0305", "(-2)", "m", "s"]
TEXTS = st.lists(st.sampled_from(SCRAPS), max_size=6).map("".join)


@seeded
@given(st.lists(st.lists(TEXTS | st.none(), max_size=7), max_size=3), st.booleans())
def test_any_columns_are_read_and_their_cells_can_be_printed(columns, scanned):
    for read in (read_columns(columns, scanned=scanned), read_in_full(columns)):
        for texts, values in zip(columns, read, strict=True):
            assert len(values.cells) == len(values.flaws) == len(texts)
            assert all(cell.printed and cell.text for cell in values.cells if cell)


@pytest.mark.parametrize("turn", [2.5, 2.6, 2.9, 3.0])
def test_a_function_that_swings_carries_no_sign(turn):
    values = [math.cos(turn * n + 3) for n in range(31)]
    cells = read_column([f"{value:.5f}" for value in values]).cells
    assert [cell.units < 0 for cell in cells] == [value < 0 for value in values]


def test_falling_whole_numbers_get_no_leading_digits():
    for first in (1, 2, 3):
        numbers = [round(500_000 / n) for n in range(first, 200, 8)]
        assert [cell.value for cell in read_column(list(map(str, numbers))).cells] == numbers


def test_significant_figures_go_on_as_whole_numbers_past_a_thousand():
    values = read_column(["97.34", "287.5", "636.1", "1191", "2000", "3112", "4574"])
    assert [cell.value for cell in values.cells][3:] == [1191, 2000, 3112, 4574]
    assert not any(values.flaws)
