from collections import Counter
from fractions import Fraction

import pytest

from tablegen.books import Edition, open_book
from tablegen.books.gk1975 import evidence, point_forms
from tablegen.typeset.text import page_text


def test_every_printed_figure_agrees_or_is_explained():
    figures = list(evidence.printed_figures())
    assert [figure for figure in figures if figure.status == "unexplained"] == []
    page_2 = Counter(figure.status for figure in figures if figure.place == "page 2")
    assert page_2 == {"agrees": 233, "discrepancy": 12}
    assert {figure.status for figure in figures if figure.place == "J-50-107"} == {"agrees"}


def test_a_broken_rule_is_noticed(monkeypatch):
    monkeypatch.setattr(point_forms, "_PER_MINUTE_OF_L", Fraction("0.1333"))
    assert "unexplained" in {figure.status for figure in evidence.printed_figures()}


def test_the_claim_of_two_decimetres_fails_as_recorded():
    x, y, zone_change, as_typeset = evidence.claims()
    assert as_typeset.status == "agrees"
    assert [claim.cause for claim in (x, y, zone_change)] == ["original", "rounding", "rounding"]
    # The left-out term is N l cos 2B ΔB Δl, which is 1.05 m at 16° and 3°30′.
    assert x.worst == pytest.approx(1.05, abs=0.15)


def test_the_front_matter_leaves_the_tables_on_their_pages():
    book = open_book("gk1975")
    folios = [section.folio for section in book.contents if section.level == 1]
    assert folios == ["I", "V", "1", "143", "215", "265", "269", "271", "272"]
    assert "−259 241.0" in page_text(book.page("XI"))


@pytest.mark.parametrize(
    ("options", "sheet"),
    [
        (["--latitudes", "0-16"], "B-50-107"),
        (["--latitudes", "0-84", "--ellipsoid", "CGCS2000"], "J-50-107"),
        (["--latitudes", "83-84", "--method", "exact"], "U-50-35"),
    ],
)
def test_a_companion_volume_has_its_own_examples(run, tmp_path, options, sheet):
    outcome = run(
        "build", "gk1975", "--pages", "I-XII", "--format", "pdf", "--out", tmp_path, *options
    )
    assert outcome.status == 0, outcome.err
    assert f"Corners of {sheet}" in run("show", "gk1975", "VI", *options).out


def test_a_companion_volume_lists_no_discrepancies():
    for edition in (Edition.parse(latitudes="0-16"), Edition.parse(ellipsoid="CGCS2000")):
        assert open_book("gk1975", edition).contents[-1].english == "For changing zone"
