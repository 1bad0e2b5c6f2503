"""Every way of writing the sample gives the findings of the clean one."""

import csv
import io
import re

import openpyxl
import pytest

from tests.collate.copies import SAMPLE

ROWS = [line.split("\t") for line in SAMPLE.splitlines()]
FIGURE = re.compile(r"(?:\d )?\d{3} \d{3}\.\d")


def figures(change, text=SAMPLE):
    return FIGURE.sub(lambda found: change(found[0]), text)


def as_csv(text, **options):
    out = io.StringIO()
    csv.writer(out, **options).writerows(line.split("\t") for line in text.splitlines())
    return out.getvalue()


def aligned(text):
    rows = (line.split("\t") for line in text.splitlines())
    return "".join("".join(cell.rjust(14) for cell in row) + "\n" for row in rows)


def whole_figures():
    millions = ""

    def whole(figure):
        nonlocal millions
        millions = figure[:2] if len(figure) > 9 else millions
        return millions + figure[-9:]

    return figures(whole)


def spreadsheet(figure):
    return f"{float(figure.replace(' ', '')):.10g}"


def workbook(numbers):
    book = openpyxl.Workbook()
    book.active.append(["a title"])
    sheet = book.create_sheet()
    for row in ROWS:
        sheet.append(
            [
                float(c.replace(" ", "")) if numbers and re.fullmatch(r"[\d .]+", c) else c
                for c in row
            ]
        )
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def html(row_end="</tr>", cell_end="</td>"):
    cells = ("".join(f"<td>{c.replace(' ', '&nbsp;')}{cell_end}" for c in row) for row in ROWS[4:])
    return "<table>" + "".join(f"<tr>{row}{row_end}" for row in cells) + "</table>"


FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}
PRIMED = SAMPLE.replace("''", "″").replace("'", "′")
COMMAS = figures(lambda figure: figure.replace(" ", ","))
DECIMAL_COMMAS = figures(lambda figure: figure.replace(".", ","))
FORMS = {
    "utf-8 with a mark": SAMPLE.encode("utf-8-sig"),
    "utf-16": SAMPLE.encode("utf-16"),
    "utf-16 with no mark": SAMPLE.encode("utf-16-be"),
    "gb18030": PRIMED.encode("gb18030"),
    "big5": SAMPLE.translate(str.maketrans("区纵标纬经", "區縱標緯經")).encode("big5"),
    "crlf": SAMPLE.replace("\n", "\r\n"),
    "cr": SAMPLE.replace("\n", "\r"),
    "no final line end": SAMPLE.rstrip(),
    "commas": as_csv(SAMPLE),
    "bare commas": SAMPLE.replace("\t", ","),
    "all quoted": as_csv(SAMPLE, quoting=csv.QUOTE_ALL),
    "semicolons": as_csv(DECIMAL_COMMAS, delimiter=";"),
    "semicolons, grouped by points": DECIMAL_COMMAS.replace("\t", ";").replace(" ", "."),
    "decimal commas in csv": as_csv(DECIMAL_COMMAS),
    "aligned": aligned(SAMPLE),
    "aligned, decimal commas": aligned(DECIMAL_COMMAS),
    "aligned, grouped by commas": aligned(COMMAS),
    "expanded tabs": SAMPLE.expandtabs(4),
    "single spaces": SAMPLE.replace("\t", " "),
    "single spaces, whole figures": whole_figures().replace("\t", " "),
    "single spaces, thin groups": figures(lambda f: f.replace(" ", "\u2009")).replace("\t", " "),
    "markdown": "".join(f"| {' | '.join(row)} |\n" for row in ROWS[:5])
    + "|---:" * 7
    + "|\n"
    + "".join(f"| {' | '.join(row)} |\n" for row in ROWS[5:]),
    "html page": f"<!doctype html><html><style>td {{}}</style><h1>区E</h1>{html()}</html>",
    "html in markdown": f"# 区E\n\n{html()}\n\nMore prose.\n",
    "html with no end tags": html("", ""),
    "xlsx of text": workbook(False),
    "xlsx of numbers": workbook(True),
    "prose around": f"Copied in 1998, from volume 2.\n\n\n{SAMPLE}\nChecked twice; see p. 3, 4.\n",
    "blank rows": SAMPLE.replace("\n", "\n\t\t\t\n"),
    "no headings": "".join("\t".join(row) + "\n" for row in ROWS[6:]),
    "no labels": "".join("\t".join(row[1:6]) + "\n" for row in ROWS[6:]),
    "no labels, single spaces": "".join(" ".join(row[1:6]) + "\n" for row in ROWS[6:]),
    "degrees in a cell apart": re.sub(r"(?m)^(\d\d°) |^(?=\d\d?\t)", r"\1\t", SAMPLE),
    "upside down": "".join("\t".join(row) + "\n" for row in ROWS[::-1]),
    "columns reversed": "".join("\t".join(row[::-1]) + "\n" for row in ROWS),
    "grouped by commas": COMMAS,
    "grouped by commas in csv": as_csv(COMMAS),
    "no-break spaces": SAMPLE.replace(" ", "\xa0"),
    "narrow spaces": SAMPLE.replace(" ", "\u202f"),
    "ideographic spaces": SAMPLE.replace(" ", "\u3000"),
    "ungrouped": figures(lambda figure: figure.replace(" ", "")),
    "whole figures": whole_figures(),
    "no millions": figures(lambda figure: figure[-9:]),
    "raised point": SAMPLE.replace(".", "·"),
    "full-width point": SAMPLE.replace(".", "．"),
    "full-width throughout": SAMPLE.translate(FULL_WIDTH),
    "dropped zeros": figures(spreadsheet),
    "dropped zeros in csv": as_csv(figures(spreadsheet)),
    "dropped zeros, still grouped": SAMPLE.replace(".0\t", "\t"),
    "padded zeros": figures(lambda figure: figure + "0"),
    "latex labels": re.sub(r"(\d+)° 0'", r"$\1^\\circ 0'$", SAMPLE),
}


@pytest.mark.parametrize("form", FORMS)
def test_form(form, diff, sample_findings):
    result = diff(FORMS[form])
    (page,) = result.pages
    assert [(f.row, f.column, f.printed, f.kind) for f in page.findings] == sample_findings
    assert (page.title, page.agree, page.warnings, result.skipped) == (
        "gk1975, page 2",
        233,
        [],
        [],
    )


@pytest.mark.parametrize("separator", ["\t", "   ", ","])
@pytest.mark.parametrize(
    ("slip", "reason"),
    [
        ("834 2O5.3", "'O'"),
        ("834 24l.3", "'l'"),
        ("8B4 245.3", "'B'"),
        ("834 2453", "point is lost"),
        ("834 245.3?", "doubtful"),
        ("834 245.31", "more decimals"),
        ("834 245", "fewer decimals"),
    ],
)
def test_a_slip_of_the_transcription_goes_to_review(slip, reason, separator, diff):
    text = SAMPLE.replace("834 245.3", slip).replace("\t", separator)
    (page,) = diff(text).pages
    (remark,) = page.review
    assert (remark.row, remark.column, remark.computed) == ("16°35′", "0°15′00″", "1834245.3")
    assert reason in remark.note
    assert (page.agree, len(page.findings), page.missing) == (232, 12, [])


@pytest.mark.parametrize("slip", ["834 2O5.3", "834 2453", "834 245", "834 245 3"])
def test_a_slip_among_single_spaces_makes_no_finding(slip, diff):
    (page,) = diff(SAMPLE.replace("834 245.3", slip).replace("\t", " ")).pages
    assert len(page.findings) == 12
    assert {remark.row for remark in page.review + page.missing} == {"16°35′"}


@pytest.mark.parametrize("slip", ["834 245 3", "illegible", "834.245.3", "83424.53"])
def test_an_unreadable_cell_goes_to_review(slip, diff):
    (page,) = diff(SAMPLE.replace("834 245.3", slip)).pages
    assert [(r.row, r.printed) for r in page.review] == [("16°35′", slip)]


@pytest.mark.parametrize("gap", ["\t\t", "\t", "\t—\t"])
@pytest.mark.parametrize("separator", ["\t", " ", "   "])
def test_a_missing_cell_shifts_no_neighbour(gap, separator, diff, sample_findings):
    # The second lies in the shifted row, and the third beside the transposition.
    text = SAMPLE
    for figure in ("834 232.8", "917 248.8", "852 711.0"):
        text = text.replace(f"\t{figure}\t", gap)
    (page,) = diff(text.replace("\t", separator)).pages
    missing = [("16°35′", "0°07′30″"), ("16°45′", "0°22′30″"), ("17°20′", "0°15′00″")]
    assert [(remark.row, remark.column) for remark in page.missing] == missing
    unsure = [(remark.row, remark.column) for remark in page.review]
    assert set(unsure) <= {("16°45′", "0°30′00″")}
    assert [(f.row, f.column, f.printed, f.kind) for f in page.findings] == [
        finding for finding in sample_findings if finding[:2] not in missing + unsure
    ]


def test_a_file_cut_within_a_figure_has_not_misprinted_it(diff):
    (page,) = diff(SAMPLE[: SAMPLE.index("944 918.3") + 5]).pages
    assert "1944918.3" not in [finding.computed for finding in page.findings]
    assert len(page.missing) + len(page.review) == 29 * 5 + 3
    assert not page.is_clean
