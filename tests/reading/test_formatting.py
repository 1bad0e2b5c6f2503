"""Struck, hidden, raised, lowered and rounded text in documents reads as it shows."""

import io
import zipfile

import pytest

from tablegen.errors import TablegenError
from tablegen.reading import parse_document


def document(data):
    return parse_document(data.encode() if isinstance(data, str) else data, "file")


def cells(data):
    return [list(row.cells) for row in document(data).rows]


@pytest.mark.parametrize(
    ("css", "cell", "text"),
    [
        (".a {text-decoration: line-through}", "1<b class='z a'>2<i>2</i></b>3", "13"),
        ("<!-- #a {text-decoration-line: LINE-THROUGH} -->", "1<b id=a>2</b>3", "13"),
        ("", "1<span style='text-decoration:red line-through'>2</span>3", "13"),
        ("table > tbody > tr td b {display: none}", "1<b>2</b>3", "13"),
        ("td b {display: inline} b {display: none}", "1<b>2</b>3", "123"),
        ("b {display: none !important}", "1<b style='display: inline'>2</b>3", "13"),
        ("s {text-decoration: none}", "1<s>2</s>3", "123"),
        ("b {visibility: hidden} i {visibility: visible}", "<b>0<i>1</i></b>2", "12"),
        ("b {color: transparent} i {opacity: 0}", "<b>0</b><i>0</i>7", "7"),
        ("@media print {b {display: none}}", "1<b>2</b>3", "123"),
        ("@media screen {b {display: none}} p:odd {top: 0}", "1<b>2</b>3", "13"),
        ("b {vertical-align: super} i {vertical-align: -0.3em}", "1<b>2</b><i>3</i>", "1²₃"),
        ("b {position: relative; top: -3.0pt}", "1<b>2</b>", "1²"),
        ("td {vertical-align: top; font-size: 80%}", "12", "12"),
        ("b {text-decoration: overline}", "<b>1</b>.234", "1\u0305.234"),
        ('b::before {content: "\\2212"}', "<b>5</b>", "−5"),
        ("", "<math><mover><mn>1</mn><mo>¯</mo></mover><mn>.2</mn></math>", "1\u0305.2"),
        ("", "<msup><mn>1</mn><mn>2</mn></msup><mfrac><mn>3</mn><mn>4</mn></mfrac>", "1² 3/4"),
        ("", "1<![odd]>2", "12"),
    ],
)
def test_style_sheets(css, cell, text):
    assert cells(f"<style>{css}</style><table><tr><td>{cell}<td>9</table>") == [[text, "9"]]


def test_a_hidden_row_or_cell_takes_no_room_and_an_invisible_cell_does():
    table = "<tr hidden><td>0<tr><td style='display:none'>1<td style='visibility:hidden'>2<td>3"
    assert cells(f"<table>{table}</table>") == [["", "3"]]


def test_a_figure_that_a_linked_style_sheet_may_alter_is_doubted():
    table = "<table><tr><td>0.52<b class=a>7</b>63<td><b class=a>0.5</b></table>"
    read = document(f"<link rel=stylesheet href=page.css>{table}")
    assert [bool(doubt) for doubt in read.rows[0].doubts] == [True, False]
    assert "style sheets" in read.notes[0]
    assert document(table).rows[0].doubts == ()


def test_markdown_and_wikitext():
    struck = '1<span style="text-decoration: line-through">2</span>3'
    assert cells(f"| {struck} | 4<strike>5</strike> | 6^7^ | 8<unk>9 |") == [
        ["13", "4", "6⁷", "8<unk>9"]
    ]
    assert cells(f"{{|\n| {struck} || 4{{{{s|{{{{sc|5}}}}}}}} || {{{{overline|1}}}}.2\n|}}") == [
        ["13", "4", "1\u0305.2"]
    ]


STYLES = {
    "Gone": "<w:rPr><w:strike/></w:rPr>",
    "Heir": '<w:basedOn w:val="Gone"/>',
    "Hidden": "<w:rPr><w:vanish/></w:rPr>",
    "Mark": '<w:rPr><w:vertAlign w:val="superscript"/></w:rPr>',
    "Banded": '<w:tblStylePr w:type="lastRow"><w:rPr><w:strike/></w:rPr></w:tblStylePr>',
}


def docx(paragraph, table_style=""):
    styles = "".join(f'<w:style w:styleId="{n}">{given}</w:style>' for n, given in STYLES.items())
    table = f'<w:tblPr><w:tblStyle w:val="{table_style}"/></w:tblPr>'
    table += f"<w:tr><w:tc><w:p>{paragraph}</w:p></w:tc></w:tr>"
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name, body in ("document", f"<w:tbl>{table}</w:tbl>"), ("styles", styles):
            archive.writestr(f"word/{name}.xml", f'<w:{name} xmlns:w="urn:w">{body}</w:{name}>')
    return out.getvalue()


def run(text, style="", own=""):
    return f'<w:r><w:rPr><w:rStyle w:val="{style}"/>{own}</w:rPr><w:t>{text}</w:t></w:r>'


def field(*instructions):
    parts = [f"<w:instrText>{text}</w:instrText>" for text in instructions]
    return "".join(f"<w:r>{part}</w:r>" for part in ("<w:fldChar/>", *parts, "<w:fldChar/>"))


STRUCK_PARAGRAPH = '<w:pPr><w:pStyle w:val="Gone"/></w:pPr>'


@pytest.mark.parametrize(
    ("paragraph", "text"),
    [
        (run(1) + run(2, "Heir") + run(3, "Hidden") + run(4) + run(5, "Mark"), "14⁵"),
        (STRUCK_PARAGRAPH + run(1) + run(2, own='<w:strike w:val="0"/>'), "2"),
        (STRUCK_PARAGRAPH + run(1) + run(2, "Gone"), "2"),  # Two styles toggle it off again.
        (run(1) + run(2, own='<w:position w:val="-6"/>'), "1₂"),
        (run(1) + run(2, own='<w:position w:val="-2"/>'), "12"),
        (run(1) + run(2, own='<w:position w:val="-2"/><w:sz w:val="16"/>'), "1₂"),
        (field("EQ \\x", " \\to(1)") + field("PAGE") + run(".2"), "1\u0305.2"),
        (field("EQ \\f(1,2)"), "{EQ \\f(1,2)}"),
        (f'<w:bar><w:barPr><w:pos w:val="top"/></w:barPr>{run(1)}</w:bar>', "1\u0305"),
    ],
)
def test_word_s_styles_and_fields(paragraph, text):
    assert cells(docx(paragraph)) == [[text]]


def test_a_table_style_that_strikes_out_some_rows_is_refused():
    with pytest.raises(TablegenError, match="table style 'Banded'"):
        cells(docx(run(1), "Banded"))


PLACES = "round-mode=places, round-precision=3"


@pytest.mark.parametrize(
    ("before", "columns", "cell", "text"),
    [  # By the siunitx manual, "Post-processing numbers".
        ("", "r", rf"\num[{PLACES}]{{1.23456}}", "1.235"),
        ("", "r", r"\num[round-mode = figures, round-precision = 3]{14.23}", "14.2"),
        ("", "r", r"\num[round-mode=figures]{9.96}", "10"),
        ("", "r", r"\num[round-mode=places,round-half=even]{0.045}", "0.04"),
        ("", "r", r"\num[minimum-decimal-digits=4]{1.5}", "1.5000"),
        ("", f"S[{PLACES}]", r"\hline -0.4775", "-0.478"),
        ("", "S[table-format=1.2, table-auto-round]", "1.2", "1.20"),
        (rf"\sisetup{{{PLACES}}}", "S", "1.5", "1.500"),
        (rf"\sisetup{{{PLACES}}}", "S", "{1.5}", "1.5"),
        (rf"\sisetup{{{PLACES}}}", "r", "1.5", "1.5"),
        (rf"\sisetup{{{PLACES}, round-pad=false}}", "S", "1.5", "1.5"),
        (rf"{{\sisetup{{{PLACES}}}}}", "S", "1.5", "1.5"),
        (rf"\usepackage[{PLACES}]{{siunitx}}", "r", r"\qty{1.5}{\metre}", "1.500"),
        (r"\newcolumntype{d}[1]{S[round-mode=places,round-precision=#1]}", "d{1}", "1.25", "1.3"),
        ("", "S[exponent-mode=scientific]", "150", r"\siunitx 150"),
        ("", "r", r"1\cancel{2}3\raisebox{1ex}{\tiny 4}5\raisebox{-1ex}{6}", "13⁴5₆"),
    ],
)
def test_latex_prints_numbers_by_its_options(before, columns, cell, text):
    latex = f"{before}\n\\begin{{tabular}}{{{columns}r}}{cell} & 9.87654\\end{{tabular}}"
    assert cells(latex)[-1] == [text, "9.87654"]


def test_otsl_has_a_tag_for_every_place():
    table = "<ched>N<ched>log<lcel><nl><rhed>3<fcel>\\(0.4^{1}\\)<ecel><nl><ucel><ecel><fcel>7<nl>"
    rows = [["N", "log", ""], ["3", "0.4¹", ""], ["", "", "7"]]
    assert cells(table) == rows
    page = f"<doctag><text><loc_1>Page 5</text><otsl><loc_40>{table}<caption>End</caption></otsl>"
    assert cells(page) == [["Page", "5"], *rows, ["End"]]
    with pytest.raises(TablegenError, match="cut short"):
        cells(page[:-40])
    assert "cut short" in document(table[:-4]).rows[-1].doubts[-1]


VALUES = ", ".join(f"0.{n:04}" for n in range(0, 9000, 700))
WORDS = [f"{n * 2_654_435_761 % 65536:04X}" for n in range(64)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"static const float sine[13] = {{ /* 0 */\n{VALUES}f\n}};", "source code"),
        (f"SINE = np.array([\n{VALUES},  # the last\n])", "source code"),
        (f"      DATA SINE /{VALUES}/", "source code"),
        ("\n".join(f"{n}\t0x{word}" for n, word in enumerate(WORDS)), "hexadecimal"),
        ("\n".join(" ".join(WORDS[n : n + 8]) for n in range(0, 64, 8)), "hexadecimal"),
    ],
)
def test_what_no_book_printed_is_refused_by_name(text, cause):
    with pytest.raises(TablegenError, match=cause):
        cells(text)


def test_a_formula_in_a_title_and_lettered_names_are_no_such_thing():
    assert len(cells(f"y = (1 + x)\n{VALUES}\n{VALUES}")) == 3
    assert len(cells("\n".join(f"{c}{n},4401568,469400" for c in "ABCDEF" for n in (1, 2)))) == 12
