"""A workbook's formatting says what was printed. The files in saved/ are LibreOffice 7.4's."""

import io
import zipfile
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font

from tablegen.errors import TablegenError
from tablegen.reading import parse_document, read_document, stream_rows
from tablegen.reading.workbooks.number_formats import in_full, shown

SAVED = [Path(__file__).parent / f"saved/formatted.{kind}" for kind in ("xlsx", "xls", "ods")]


def cells(data):
    return [list(row.cells) for row in parse_document(data, "file").rows]


def saved(book):
    book.save(out := io.BytesIO())
    return out.getvalue()


def days(hours, minutes, seconds=0):
    return (hours + minutes / 60 + seconds / 3600) / 24


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.suffix)
def test_a_page_is_read_as_it_is_shown(path):
    assert [row.cells for row in read_document(path).rows] == [
        ("0.47712", "1825740.30", "007", "1 1/2"),
        ("39:45:12.5", "16:45", "39°45′12″", "0.1234567890123"),
        ("4401568.969", "674.8¹", "", "#DIV/0!"),
        ("1", "1", "1", "1"),
    ]


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.suffix)
def test_a_list_keeps_every_digit_and_only_the_rows_on_show(path):
    with stream_rows(path, None, lambda opening: None) as stream:
        assert [row.cells for row in stream.rows()] == [
            ("0.477121254719662", "1825740.3", "7", "1.5"),
            ("39:45:12.5", "16:45:00", "39°45′12″", "0.1234567890123"),
            ("4401568.969", "674.8¹", "", "#DIV/0!"),
        ]
        assert all(word in " ".join(stream.notes) for word in ("times", "struck", "hidden rows"))


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [  # As LibreOffice shows them.
        (0.477121254719662, "#.00000", ".47712"),
        (2.675, "0.00", "2.68"),
        (9.9996, "0.0##", "10.0"),
        (-0.00001, "0.00", "0.00"),
        (0.477121254719662, r"0.00000\ 00000", "0.47712 12547"),
        (1825740.35, '0" "000" "000.0', "1 825 740.4"),
        (2.675, "+0.00;-0.00;0", "+2.68"),
        (0, "+0.00;-0.00;0", "0"),
        (-0.5, "0.00;(0.00)", "(0.50)"),
        (-0.5, "0.00;0.00", "0.50"),
        (-0.5, '[>=100]0;[<0]"−"0.0;0.00', "−0.5"),
        (0.477121254719662, "[<1].000;0.0", ".477"),
        (2.675, "[<1].000;0.0", "2.7"),
        (0.477121254719662, "0.0%", "47.7%"),
        (9.9996, "0.000E+00", "1.000E+01"),
        (394512, "##0.0E+0", "394.5E+3"),
        (2.675, "# ?/?", "2 2/3"),
        (2.675, "# ??/16", "2 11/16"),
        (1825740.35, "0.0,", "1825.7"),
        (2.675, 'General"°"', "2.675°"),
        (2.675, ";;;", ""),
        (days(39, 45, 12), '[h]"°"mm"′"ss.0"″"', "39°45′12.0″"),
        (754.5 / 86400, "mm:ss.0", "12:34.5"),
    ],
)
def test_number_formats(value, code, text):
    assert shown(value, code) == text


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (days(21, 59, 42.017), "mm:ss.0", "21:59:42.017"),
        (days(116, 59, 42.0175), "hh:mm:ss.00", "116:59:42.0175"),
        (days(39, 45), "h:mm", "39:45"),
        (days(13, 30), "h:mm:ss AM/PM", "13:30:00"),
        (days(39, 45), "yyyy-mm-dd", "39:45:00"),
        (-0.5, "0.00;[Red]0.00", "-0.50"),
    ],
)
def test_a_format_hides_no_hours_no_typed_digit_of_a_time_and_no_red_minus(value, code, text):
    assert shown(value, code) == text


@pytest.mark.parametrize(
    ("value", "code"), [(394512.25, '0"°"00"′"00"″"'), (39.451225, "0\\°.00\\'00\\\"")]
)
def test_a_format_may_make_a_coordinate_an_angle(value, code):
    assert in_full(value, code) == "39°45′12.25″"


@given(st.decimals(-(10**6), 10**6, places=8), st.integers(1, 9))
def test_rounding_is_of_the_decimal_that_was_typed(typed, places):
    expected = typed.quantize(Decimal(10) ** -places, ROUND_HALF_UP)
    assert shown(float(typed), "0." + "0" * places) == f"{expected:zf}"


@given(st.floats(), st.lists(st.sampled_from([*'0#?.,%/;" \\_*@hmsy:', "E+", "[h]", "[<1]"])))
def test_any_code_gives_a_text(value, pieces):
    assert isinstance(shown(value, "".join(pieces)) + in_full(value, "".join(pieces)), str)


def test_an_error_and_a_formula_that_was_never_worked_out_are_not_empty():
    book = openpyxl.Workbook()
    book.active.append(["#N/A", "=LOG10(3)", 1])
    assert cells(saved(book)) == [["#N/A", "=LOG10(3)", "1"]]


def test_conditional_formatting_is_refused_only_if_it_changes_the_text():
    book = openpyxl.Workbook()
    book.active.append([1, 2])
    book.active.conditional_formatting.add("A1", CellIsRule("<", ["0"], font=Font(bold=True)))
    assert cells(saved(book)) == [["1", "2"]]
    book.active.conditional_formatting.add("B1", CellIsRule("<", ["0"], font=Font(strike=True)))
    with pytest.raises(TablegenError, match=r"conditional formatting .* of B1"):
        cells(saved(book))


def test_excel_s_xml_has_styles_times_and_rich_text():
    xml = """<?xml version="1.0"?><Workbook xmlns="urn:s" xmlns:ss="urn:s"><Styles>
    <Style ss:ID="five"><NumberFormat ss:Format="0.00000"/></Style>
    <Style ss:ID="struck" ss:Parent="five"><Font ss:StrikeThrough="1"/></Style>
    <Style ss:ID="time"><NumberFormat ss:Format="[h]:mm:ss"/></Style></Styles>
    <Worksheet ss:Name="A"><Table><Column ss:StyleID="five"/><Row>
    <Cell><Data ss:Type="Number">0.5</Data></Cell>
    <Cell ss:StyleID="struck"><Data ss:Type="Number">7</Data></Cell>
    <Cell ss:StyleID="time"><Data ss:Type="DateTime">1900-01-01T15:45:12.017</Data></Cell>
    <Cell><Data ss:Type="DateTime">1899-12-31T21:59:42.000</Data></Cell>
    <Cell><ss:Data ss:Type="String" xmlns="urn:html">1<S><Font>2</Font></S>3<Sub>4</Sub></ss:Data>
    </Cell></Row></Table></Worksheet></Workbook>"""
    assert cells(xml.encode()) == [["0.50000", "", "39:45:12.017", "21:59:42", "13₄"]]


def ods(rows):
    names = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text"))
    body = f"<office:spreadsheet><table:table>{rows}</table:table></office:spreadsheet>"
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f"<office:content {names}>{body}</office:content>")
    return out.getvalue()


def repeated(rows, columns, value=""):
    given = value and f'office:value-type="float" office:value="{value}"'
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" {given}/>'
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'


def test_repeats_in_ods_cost_nothing_when_empty_and_are_a_limit_when_not():
    rows = parse_document(ods(repeated(10**9, 10**9) + repeated(2, 3, "1.5")), "file").rows
    assert [(row.number - 10**9, row.cells) for row in rows] == [(n, ("1.5",) * 3) for n in (1, 2)]
    with pytest.raises(TablegenError, match="limit of 20,000,000"):
        cells(ods(repeated(10**6, 1000, "1")))
