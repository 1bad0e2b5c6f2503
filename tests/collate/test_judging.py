import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tablegen.books import Edition, open_book
from tablegen.collate.judge.compare import judge
from tablegen.collate.judge.conventions import Conventions
from tablegen.collate.judge.values import read_value
from tablegen.collate.match.library import Library
from tablegen.collate.match.search import find_pages
from tablegen.collate.matches import Match, Place, Reading
from tablegen.collate.tokens import Sheet, Token
from tablegen.errors import TablegenError
from tablegen.tabulation.cells import DMS, PLAIN, WHOLE_UNITS, Cell, Notation
from tablegen.tabulation.figures import parse_figure
from tablegen.typeset.text import page_text
from tests.collate.copies import SAMPLE

SHORT = Notation(grouped=True, kept_digits=6)


def judged(book, number, texts):
    book = open_book(book)
    readings = {Place(0, *spot): Reading(text) for spot, text in texts.items()}
    return judge(Match(book, book.page(number), readings), "copy")


SLIPS = st.lists(
    st.tuples(st.integers(0, 12), st.integers(0, 1), st.sampled_from(["", *"0123456789 .,°′-Ol?̅"])),
    min_size=1,
    max_size=3,
)


@settings(derandomize=True, max_examples=600, deadline=None)
@given(SLIPS, st.sampled_from([PLAIN, WHOLE_UNITS, DMS, SHORT]), st.booleans())
def test_only_the_right_digits_can_agree(slips, notation, short):
    """The right figure has a few characters put in, taken out or replaced."""
    cell = Cell(18527413, 1, 0, notation)
    text = notation.write(cell.units, 1, short=short)
    for at, removed, added in slips:
        text = text[:at] + added + text[at + removed :]
    figure = notation.parse(text)
    value = read_value(figure, cell, Conventions()) if figure and figure.digits else None
    if value and not value.doubt and value.units == cell.units:
        # Zeros at either end say nothing, and leading digits may be left out as the book does.
        allowed = {
            DMS: ("51439013", "5143913", "39013", "3913", "13"),
            SHORT: ("18527413", "8527413"),
        }
        assert re.sub("[^0-9]", "", text).strip("0") in allowed.get(notation, ("18527413",))
        assert not re.search("[Ol?̅]|^ *-[^-.]", text)


@given(st.text("0123456789 \t\n.,;|°'\"-<>tdO", max_size=200))
def test_any_text_is_judged_or_refused(diff, text):
    try:
        pages = diff(SAMPLE[:400] + text).pages
    except TablegenError:
        return
    assert pages[0].cells == 245


# 1975 prints 1 852 740.3 at 16°45′, 0°30′, less its millions.
@pytest.mark.parametrize(
    ("text", "kind", "units"),
    [
        ("852 740.4", "last-digit", 1),
        ("852 740.1", "digit", -2),
        ("2 852 740.3", "digit", 10**7),
        ("152 740.3", "digit", -7 * 10**6),
        ("852 743.0", "transposition", 27),
        ("−852 740.3", "sign", -2 * 18527403),
        ("861 963.0", "row-shift", 92227),
        ("852 711.0", "column-shift", -293),
        ("853 741.3", "other", 10010),
    ],
)
def test_kinds(text, kind, units):
    (finding,) = judged("gk1975", 2, {(9, 4): text}).findings
    assert (finding.kind, finding.units, finding.computed) == (kind, units, "1852740.3")


def test_one_unit_across_a_million_that_is_left_out():
    value = read_value(parse_figure("999 999.9"), Cell(20000000, 1, 0, SHORT), Conventions())
    assert value.units == 19999999


def test_whole_units_may_be_written_in_the_formulas_unit():
    page = judged("gk1959", 60, {(0, 4): "2.144", (0, 8): "81391.0", (0, 2): "2604,751"})
    assert (page.agree, page.findings, page.review) == (3, [], [])


def test_a_near_tie_is_named(diff):
    notes = {f.unrounded: f.note for f in diff(SAMPLE).pages[0].findings if f.note}
    assert notes == {"2147833.9447": "near a tie"}


def test_the_compilers_method_explains_its_own_last_digits(diff):
    pages = [open_book("gk1959", Edition("historical")).page(n) for n in (58, 60)]
    result = diff("".join(page_text(page, tabs=True) for page in pages))
    findings = [finding for page in result.pages for finding in page.findings]
    assert findings
    assert all("the compilers’ method predicts it" in finding.note for finding in findings)
    (other,) = judged("gk1959", 60, {(0, 0): "2433843.871"}).findings
    assert "method" not in other.note


def test_fields_keep_their_origin_and_a_doubt_never_agrees():
    rows = [line.replace("°", "").replace("'", "").split("\t") for line in SAMPLE.splitlines()]
    lines = [
        [
            Token(text, n, k, doubt="blot" * ((n, k) == (7, 2)), origin=(n, k))
            for k, text in enumerate(row)
        ]
        for n, row in enumerate(rows)
    ]
    (match,) = find_pages(Sheet("scan", lines), Library([open_book("gk1975")], ["2"])).matches
    page = judge(match, "scan")
    assert [(r.reading.tokens[0].origin, r.note) for r in page.review] == [((7, 2), "blot")]
    assert (page.agree, len(page.findings)) == (232, 12)
