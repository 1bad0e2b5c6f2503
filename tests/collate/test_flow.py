import random

import pytest

from tablegen.books import open_book
from tests.collate.copies import KINDS, SAMPLE, Copy

ROWS = [line.split("\t") for line in SAMPLE.splitlines()[6:55]]


def columns(rows):
    return list(zip(*rows, strict=True))


def one_a_line(rows):
    return "".join(f"{text}\n" for row in rows for text in row)


FLOWS = {
    "by rows": one_a_line,
    "by columns": lambda rows: one_a_line(columns(rows)),
    "by blocks": lambda rows: "".join(
        one_a_line(columns(rows[top : top + 6])) for top in range(0, len(rows), 6)
    ),
    "on one line": lambda rows: one_a_line(rows).replace("\n", " ") + "\n",
    "transposed": lambda rows: "".join("\t".join(line) + "\n" for line in columns(rows)),
    "transposed, spaced": lambda rows: "".join(" ".join(line) + "\n" for line in columns(rows)),
}


@pytest.mark.parametrize("flow", FLOWS)
def test_the_sample_gives_the_same_findings(flow, diff, sample_findings):
    result = diff(FLOWS[flow](ROWS))
    (page,) = result.pages
    assert [(f.row, f.column, f.printed, f.kind) for f in page.findings] == sample_findings
    assert (page.agree, page.warnings, result.skipped) == (233, [], [])


@pytest.mark.parametrize("flow", ["by rows", "by columns", "transposed"])
@pytest.mark.parametrize(("book", "number"), [("gk1959", 61), ("gk1959", 86), ("gk1975", 218)])
def test_planted_misprints_and_lost_cells(book, number, flow, diff):
    copy = Copy(open_book(book).page(number), random.Random(1))
    for kind in KINDS:
        copy.plant(kind)
    copy.drop_cell()
    panels = [
        [[label, *row] for label, row in zip(labels, texts, strict=True)]
        for labels, texts in zip(copy.labels, copy.texts, strict=True)
    ]
    (page,) = diff("".join(map(FLOWS[flow], panels))).pages
    assert page.match.page is copy.page
    assert {finding.place for finding in page.findings} <= set(copy.planted)
    # Down a column of equal entries, a lost cell hides which row a misprint is in.
    assert len(page.findings) >= len(copy.planted) - len(page.review) > len(copy.planted) / 2
    assert len(page.missing) == len(copy.dropped)


def test_pages_that_flow_among_pages_that_do_not(diff):
    result = diff(f"{one_a_line(ROWS)}\n{SAMPLE}\n{FLOWS['by blocks'](ROWS)}")
    assert [(page.agree, len(page.findings)) for page in result.pages] == [(233, 12)] * 3


def test_figures_that_were_not_compared_are_never_no_differences(diff):
    page = Copy(open_book("gk1975").page(2), None)
    rest = [text for row in page.texts[0][10:] for text in row]
    random.Random(0).shuffle(rest)
    head = "".join("\t".join(row) + "\n" for row in page.texts[0][:10])
    assert diff(head).status == 0
    assert diff(head + one_a_line([rest])).status == 1
