"""Tables in markup and in office files give the rows that a reader of the page would see."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen.errors import TablegenError
from tablegen.reading import parse_document, stream_rows


def rows(data):
    return parse_document(data.encode() if isinstance(data, str) else data, "file").rows


def cells(data):
    return [list(row.cells) for row in rows(data)]


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return out.getvalue()


def docx(body):
    xml = f'<w:document xmlns:w="urn:word"><w:body>{body}</w:body></w:document>'
    return zipped({"word/document.xml": xml})


def run(text, style=""):
    return f"<w:r><w:rPr>{style}</w:rPr><w:t>{text}</w:t></w:r>"


def word_cell(*paragraphs, style=""):
    inner = "".join(f"<w:p>{text if '<' in text else run(text)}</w:p>" for text in paragraphs)
    return f"<w:tc><w:tcPr>{style}</w:tcPr>{inner}</w:tc>"


def word_table(*table):
    return "<w:tbl>" + "".join(f"<w:tr>{''.join(row)}</w:tr>" for row in table) + "</w:tbl>"


def excel(body):
    return (
        '<?xml version="1.0"?><Workbook xmlns="urn:s" xmlns:ss="urn:s">'
        f'<Worksheet ss:Name="A"><Table>{body}</Table></Worksheet></Workbook>'
    )


def excel_cell(text, more="", kind="String"):
    return f'<Cell {more}><Data ss:Type="{kind}">{text}</Data></Cell>'


def tabular(body, columns="rr"):
    return f"\\begin{{tabular}}{{{columns}}}{body}\\end{{tabular}}"


def joined(table, row, cell=str, between=""):
    return "".join(row.format(between.join(map(cell, texts))) for texts in table)


WRITERS = {
    "docx": lambda table: docx(word_table(*(map(word_cell, row) for row in table))),
    "excel": lambda table: excel(joined(table, "<Row>{}</Row>", excel_cell)),
    "latex": lambda table: tabular(joined(table, "\\hline {}\\\\\n", between=" & ")),
    "latex in one line": lambda table: tabular(joined(table, "{}\\\\", "${}$".format, "&")),
    "wikitext": lambda table: "{|\n" + joined(table, "|-\n| {}\n", between=" || ") + "|}",
    "html": lambda table: f"<table>{joined(table, '<tr>{}', '<td>{}'.format)}</table>",
}
FIGURES = st.from_regex(r"-?[0-9]{1,3}( [0-9]{3})?(\.[0-9]+|° [0-9]'[0-9]'')?", fullmatch=True)


@given(st.lists(st.lists(FIGURES, min_size=3, max_size=3), min_size=1, max_size=3))
def test_a_table_is_read_back_from_every_form(table):
    for write in WRITERS.values():
        assert cells(write(table)) == table


@pytest.mark.parametrize("form", WRITERS)
def test_a_file_cut_anywhere_in_its_table_is_refused(form):
    data = WRITERS[form]([[str(n), f"{n}.5"] for n in range(30)])
    for stop in range(len(data) // 3, len(data) - 8, 23):
        with pytest.raises(TablegenError, match="cut short"):
            rows(data[:stop])


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"$1\,769\;674{,}8$", "1 769 674,8"),
        (r"$16^{\circ} 7^{\prime} 30^{\prime \prime}$", "16° 7' 30''"),
        (r"\(16^\circ\) 0\textdegree", "16° 0°"),
        (r"{\small\bfseries 12}\textbf{3}.\emph{4}", "123.4"),
        (r"\cellcolor[gray]{0.9}\phantom{00}\textcolor{red!50}{7}\rule{0pt}{2ex}", "7"),
        (r"\toprule[1pt]\cmidrule(lr){2-3}\cline{1-2}\addlinespace[2pt] 5", "5"),
        (r"\multirow[t]{2}{*}{16}", "16"),
        (r"\num[group-digits=all]{1769.5}", "1769.5"),
        (r"\qty{12.5}{\metre}", "12.5"),
        (r"\ang{16;7;30.5}", "16°7'30.5\""),
        (r"$2.5\times10^{-3}$", "2.5×10⁻³"),
        (r"674.8$^1$\footnote{See 12}", "674.8¹"),
        (r"$\bar{1}.234$", "1\u0305.234"),
        (r"$3\frac12$", "3 1/2"),
        (r"--5", "–5"),
        (r"$\pm 5", "±5"),
        (r"\makecell[r]{1 \\ 2}", "1\n2"),
        (r"\begin{tabular}[c]{@{}r@{}}1\\2\end{tabular}", "1\n2"),
        (r"\mystery 12", r"\mystery 12"),
        ("5\\% % 7 & 8\n", "5%"),
    ],
)
def test_a_latex_cell_is_what_it_prints(source, text):
    assert cells(tabular(f"{source} & 9")) == [[text, "9"]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            tabular(r"\multicolumn{2}{|c|}{x} & y \\[2pt] 1 & & 3 \tabularnewline \bottomrule"),
            [["x", "", "y"], ["1", "", "3"]],
        ),
        (
            tabular(r"5 & 12&50 & \multicolumn{2}{c}{x}", "l*{2}{r@{.}l}"),
            [["5", "12.50", "x"]],
        ),
        (r"\begin{tabular*}{\textwidth}[t]{p{2cm}r}1&2\end{tabular*}", [["1", "2"]]),
        (
            r"\begin{longtable}{rr}a&b\\\endfirsthead a&b\\\endhead 1&2\end{longtable}",
            [["a", "b"], ["1", "2"]],
        ),
        (tabular(tabular("1&2") + "&" + tabular("3&4")), [["1", "2"], ["3", "4"]]),
        ("% " + tabular("7&8") + "\n" + tabular("1&2"), [["1", "2"]]),
        (
            "\\documentclass[12pt]{book}\\newcommand{\\dm}[2]{#1°#2'}\\def\\m{$-$}\n"
            "\\begin{document}" + tabular(r"\dm{16}{5} & \m 3") + "\\end{document}",
            [["16°5'", "-3"]],
        ),
        ("|a|b|\n\n" + r"\begin{array}{ll}1&2\end{array}", [["a", "b"], ["1", "2"]]),
        (
            r"| **1**<br/>__2__ | $\begin{array}{c}3^\circ\\4\end{array}$ | \-5&nbsp;000[^1] |",
            [["1\n2", "3°\n4", "-5 000"]],
        ),
        ("| **1**<br>**2** | 3 |\n<table><td>$4^{\\circ}$</table>", [["1\n2", "3"], ["4°"]]),
        (
            "<table><tr><td>1\n769<br>2<td><p>3</p>\n<p>4</p><td>5.8<sup>1</sup><td>6<sup>o</sup>"
            "<td><del>7</del><span style='display: none'>0</span>8</table>",
            [["1 769\n2", "3\n4", "5.8¹", "6°", "8"]],
        ),
        (
            "<table><tr><td rowspan=3>a<td>1<tr></tr><tr><td>2<tr><td>b<td>3</table>",
            [["a", "1"], ["", "2"], ["b", "3"]],
        ),
        (
            "<table><thead><tr><th rowspan=5>a<th>b<tbody><tr><td>1<td>2</table>",
            [["a", "b"], ["1", "2"]],
        ),
        (
            "<table><tr><td rowspan=2><table><tr><td>1<td>2<tr><td>3<td>4</table></table>",
            [["1", "2"], ["3", "4"]],
        ),
        (
            '{| class="x"\n|+ Table 5\n! rowspan=2 | B !! colspan="2" {{ts|ac}} | l\n|-\n'
            "| '''1''' || {{ts|ar}} | 2<ref>p. 7</ref>\n|-\n|[[a|3]]\n|{{SIC|4|5}}<br>6\n"
            "|{{minus}}7{{gap}}<!-- 8 -->\n|{{odd|9}}\n|}",
            [["B", "l", ""], ["", "1", "2"], ["3", "4\n6", "−7", "{{odd|9}}"]],
        ),
        (
            '<noinclude><pagequality level="3" />{|</noinclude>\n|-\n|1||2\n'
            "<noinclude>\n|}</noinclude>",
            [["1", "2"]],
        ),
        ("{| 1 2\n| 3 4\n", [["{", "1 2"], ["3 4"]]),
        ("|-\n| 1 || 2\n|-\n| 3 || 4\n", [["1", "2"], ["3", "4"]]),
        ("|1||2\n|-\n|3||4\n", [["1", "2"], ["3", "4"]]),
        (
            excel(
                "<Row>" + excel_cell("a", 'ss:MergeAcross="1"') + excel_cell("b&#10;c") + "</Row>"
                "<Row>" + excel_cell("3.0000000000000004E-2", 'ss:Index="3"', "Number")
                + "<Cell><Comment><Data>7</Data></Comment></Cell></Row>"
            ),
            [["a", "", "b\nc"], ["", "", "0.03"]],
        ),
    ],
)  # fmt: skip
def test_structure(text, expected):
    assert cells(text) == expected


def test_rows_know_their_lines():
    latex = "Title\n" + tabular("\n\\hline\n1 &\n2 \\\\ % note\n\n3 & 4\n") + "\nEnd"
    assert [row.number for row in rows(latex)] == [1, 4, 7, 9]
    wikitext = "{|\n|-\n| 1<ref>a\nb</ref>\n| 2\n|-\n| 3 || 4\n|}"
    assert [row.number for row in rows(wikitext)] == [3, 7]


def test_docx_reads_as_with_its_changes_accepted():
    changed = (
        f"{run('8')}<w:del><w:r><w:delText>25</w:delText></w:r></w:del><w:ins>{run('52')}</w:ins>"
        f"<w:moveFrom>{run('9')}</w:moveFrom>{run('0', '<w:vanish/>')}"
        + run("1", '<w:vertAlign w:val="superscript"/>')
    )
    table = word_table(
        [word_cell("x", style='<w:gridSpan w:val="2"/>'), word_cell("1", "2")],
        ["<w:trPr><w:del/></w:trPr>", word_cell("7")],
        ['<w:trPr><w:gridBefore w:val="1"/></w:trPr>', f"<w:sdt>{word_cell(changed)}</w:sdt>"],
    )
    tabbed = (
        f"<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr>{run('5')}"
        f'<w:r><w:sym w:char="F0B0"/><w:tab/><w:noBreakHyphen/></w:r>{run("6")}</w:p>'
    )
    box = f"<w:txbxContent>{word_table([word_cell('3'), word_cell('4')])}</w:txbxContent>"
    boxed = f"<w:p><w:r><w:Choice>{box}</w:Choice><w:Fallback>{box}</w:Fallback></w:r></w:p>"
    assert cells(docx(table + tabbed + boxed)) == [
        ["x", "", "1\n2"], ["", "852¹"], ["5°", "-6"], ["3", "4"]
    ]  # fmt: skip


def test_a_list_of_points_leaves_out_hidden_rows(tmp_path):
    path = tmp_path / "points.xls"
    path.write_text(excel(f'<Row>{excel_cell(1)}</Row><Row ss:Hidden="1">{excel_cell(2)}</Row>'))
    with stream_rows(path, None, lambda opening: None) as stream:
        assert [row.cells for row in stream.rows()] == [("1",)]
        assert "hidden rows" in stream.notes[0]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\xd0\xcf\x11\xe0" + "WordDocument".encode("utf-16-le"), r"\(\.doc\).*save it as docx"),
        (r"{\rtf1\ansi 1\tab 2}", "RTF"),
        (b"AT&TFORM\0\0\0\1DJVM", "DjVu.*ddjvu"),
        (zipped({"mimetype": "application/epub+zip", "META-INF/container.xml": ""}), "EPUB"),
        (zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": ""}), "ODT"),
        (zipped({"page.txt": "1 2"}), "zip archive.*unpack"),
        (gzip.compress(b"1 2", mtime=0), "gzip"),
        (bz2.compress(b"1 2"), "bzip2"),
        (lzma.compress(b"1 2"), "xz"),
        ('{"Blocks": [{"Text": "1"}]}', "JSON"),
        ("MIME-Version: 1.0\n\n<td>1=\n2", "MHTML"),
        ('<?xml version="1.0"?><!-- a --><TEI>1</TEI>', "unknown kind.*<TEI>"),
        ("<alto/>", r"OCR output \(ALTO\)"),
        (excel("&a;").replace("?>", '?><!DOCTYPE Workbook [<!ENTITY a "1">]>'), "entities"),
        (excel("&a;").replace("?>", '?><!DOCTYPE Workbook SYSTEM "absent.dtd">'), "damaged"),
        (tabular(r"\input{rows}"), "not followed"),
        (tabular("1 & 2} \\\\ 3 & 4"), "brace is unmatched"),
        ("<html><body><pre>1 2\n3 4", "cut short"),
        (tabular("").replace("{rr}", "{rr}" + r"\begin{tabular}{r}" * 2000), "10 tables nested"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_what_is_not_read_is_refused_by_name(data, cause):
    with pytest.raises(TablegenError, match=f"^file: .*{cause}"):
        rows(data)


def test_plain_text_imports_no_parser():
    code = (
        "import sys; from tablegen.reading import parse_document; parse_document(b'1,2', '');"
        "print({'lxml', 'pylatexenc', 'mwparserfromhell'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
