import csv
import datetime
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen.errors import TablegenError
from tablegen.reading import decode_text, parse_document, read_document


def cells(content):
    data = content.encode() if isinstance(content, str) else content
    return [list(row.cells) for row in parse_document(data, "file").rows]


def workbook(**values):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for place, value in values.items():
        book.active[place] = value
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize(
    ("text", "encodings"),
    [
        (
            "点名,纬度\n北京,39°54′",
            ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "gb18030"],
        ),
        ("點名,緯度\n臺北,25°02′", ["big5", "gb18030"]),
        ("a,30°05′\nb,31°10′", ["big5", "gb18030"]),
        ("山顶,1\n河口,2", ["gb18030"]),
        ("山頂,1\n河口,2", ["big5"]),
        ("Höhe,30°N\nCafé,31°N", ["cp1252", "mac-roman"]),
        *(
            (f"name,B\n{name},36.2", ["gbk", "utf-8"])
            for name in ("崂山", "泰山", "鲁山", "岱顶", "圪垯", "李庄", "灞桥", "东1", "塔")
        ),
        *(
            (f"name,B\n{name},36.2", ["cp1251", "cp866", "koi8-r", "utf-8"])
            for name in ("Гора Белая", "Гора", "пункт Лесной", "Сосновка", "Мыс")
        ),
        ("name,B\nРп 12,36.2\nГОРА БЕЛАЯ,1", ["cp1251"]),
        ("name,B\nPylône,36.2", ["cp1252", "utf-8"]),
        ("φ°,Δλ\nŁódź,30˚\nئۈرۈمچى,Mỹ Sơn", ["utf-8"]),
    ],
)
def test_encodings(text, encodings):
    for encoding in encodings:
        assert cells(text.encode(encoding)) == [line.split(",") for line in text.split("\n")]


@pytest.mark.parametrize(
    ("sound", "stray", "encoding"),
    [("Château d’eau", "Pylône", "cp1252"), ("东山", "西河口", "gbk"), ("Мыс", "Белая", "cp1251")],
)
def test_utf8_with_a_line_in_a_code_page(sound, stray, encoding):
    data = f"{sound},1\n".encode() + f"{stray},2\n".encode(encoding)
    assert cells(data) == [[sound, "1"], [stray, "2"]]


def test_only_a_guessed_encoding_has_a_note():
    data = "Гора,1\n".encode("cp1251")
    (note,) = parse_document(data, "file").notes
    assert "cp1251" in note and "--encoding" in note
    assert decode_text(data, "gbk") == ("妙疣,1\n", ())
    assert decode_text("Гора\r\n".encode()) == ("Гора\n", ())
    declared = '<?xml version="1.0" encoding="windows-1250"?><a>Łódź</a>'
    assert decode_text(declared.encode("cp1250")) == (declared, ())


@pytest.mark.parametrize(
    ("encoding", "cause"), [("utf-8", "not in utf-8"), ("hex", "unknown"), ("runic", "unknown")]
)
def test_a_wrong_encoding_is_refused(encoding, cause):
    with pytest.raises(TablegenError, match=cause):
        parse_document("Гора,1\n".encode("cp1251"), "file", encoding=encoding)


@given(
    st.text("a1纬°,\r\n", min_size=1).map("纬度 {}".format),
    st.sampled_from(["utf-8", "utf-16", "gb18030"]),
    st.integers(4, 9),
)
def test_the_size_of_a_block_changes_nothing(text, encoding, size):
    whole = decode_text(text.encode(encoding))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("tablegen.reading.decoding._BLOCK_BYTES", size)
        assert decode_text(text.encode(encoding)) == whole


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("a;1,5;2,5\nb;3,5;4", [["a", "1,5", "2,5"], ["b", "3,5", "4"]]),
        ("sep=;\na;1", [["a", "1"]]),
        ("5,778 896.6,,5", [["5", "778 896.6", "", "5"]]),
        ("5  1,778,896.6  2,5", [["5", "1,778,896.6", "2,5"]]),
        ('a,"two\nlines",1\nb,c,2', [["a", "two\nlines", "1"], ["b", "c", "2"]]),
        ('"stray,1,2\nb,3,4', [['"stray', "1", "2"], ["b", "3", "4"]]),
        ("0°7'30\",1\n0°15'0\",2", [["0°7'30\"", "1"], ["0°15'0\"", "2"]]),
        ("| a | |**1**|\n|:--|--|--:|\nb | 2 | 3", [["a", "", "1"], ["b", "2", "3"]]),
        (
            "<table><tr><th rowspan=2>B<th colspan=2>l<th>z<tr><td>1<td>&lt;2</table>",
            [["B", "l", "", "z"], ["", "1", "<2"]],
        ),
    ],
)
def test_forms(text, rows):
    assert cells(text) == rows


def test_rows_know_their_lines():
    rows = parse_document(b"title\r\n\r\n1,2\r\n,\r\n3,4", "file").rows
    assert [row.number for row in rows] == [1, 3, 5]


def test_workbook_values_are_plain_text():
    data = workbook(B3=0.1 + 0.2, C3=1e-7, D3=825023.0, E3=datetime.time(21, 59, 42))
    (row,) = parse_document(data, "file").rows
    assert (row.number, row.cells) == (3, ("0.3", "0.0000001", "825023", "21:59:42"))


@given(
    st.lists(st.lists(st.integers(-(10**9), 10**9).map(str), min_size=2, max_size=6), min_size=1),
    st.sampled_from(",;\t"),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
)
def test_what_csv_writes_is_read_back(rows, delimiter, end, quoting):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator=end, quoting=quoting).writerows(rows)
    assert cells(out.getvalue()) == rows


def zipped(size):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/big.xml", "x")
        archive.infolist()[0].file_size = size
    return out.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \n\n", "empty"),
        (bytes(range(256)) * 4, "not text"),
        ("1\t纬".encode()[:-1], "cut short"),
        ("1\t2\n".encode("utf-16")[:-1], "cut short"),
        (b"<table><tr><td>1</td><td>2", "cut short"),
        (workbook(A1=1)[:2000], "cut short"),
        (workbook(XFD1=1, **{f"A{row}": 2 for row in range(1, 1300)}), "limit of 20,000,000 cells"),
        (zipped(251_000_000), "limit of 250 MB"),
        (zipped(1), "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_are_named_with_the_cause(data, cause):
    with pytest.raises(TablegenError, match=f"^file: .*{cause}"):
        cells(data)


def test_a_file_over_the_limit(tmp_path):
    with (tmp_path / "big").open("wb") as file:
        file.truncate(50_000_001)
    with pytest.raises(TablegenError, match="big: it is over the limit of 50 MB"):
        read_document(tmp_path / "big")


@pytest.mark.parametrize("separator", ",;\t")
def test_a_first_field_that_holds_a_line_end(separator):
    text = 'name,x\n"North, ""old""\nmark",1\nSouth,2\n'.replace(",", separator)
    name = f'North{separator} "old"\nmark'
    assert cells(text) == [["name", "x"], [name, "1"], ["South", "2"]]
