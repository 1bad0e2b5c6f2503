import re
from collections import Counter
from itertools import product
from xml.etree import ElementTree

import pytest
from pyproj import Proj

from tablegen.angles import DEGREE
from tablegen.books import Edition, open_book
from tablegen.books.zone_change.evidence import claims, printed_figures
from tablegen.prose import Figure
from tablegen.typeset.text import page_text

BOOK = open_book("zone-change")


def test_table_I_is_projs_boundary():
    zone = Proj(proj="tmerc", ellps="krass")
    for page in BOOK.pages:
        for panel in (p for p in page.panels if p.table.name == "conversion"):
            for row, (x0, y0, theta, *_) in zip(panel.rows, panel.cells, strict=True):
                place = 3, row.value / DEGREE
                assert (y0.value, x0.value) == pytest.approx(zone(*place), abs=5.001e-4)
                gamma = zone.get_factors(*place).meridian_convergence
                assert float(theta.value) == pytest.approx(2 * gamma * DEGREE, abs=6e-4)


@pytest.mark.parametrize("method", ["formula", "exact"])
def test_table_IVs_entries_convert_a_point(method):
    book = open_book("zone-change", Edition(method))
    where = {"B_arcsec": 40 * DEGREE, "la_arcsec": 6 * DEGREE, "lb_arcsec": 12600}
    c1, c2, c3 = (
        complex(*(book.look_up("coefficients", f"{part}{n}", **where).cell.value for part in "ab"))
        for n in (1, 2, 3)
    )
    zones = [Proj(proj="tmerc", ellps="krass", lon_0=L) for L in (0, 6)]
    old, new = (complex(*z(3.7, 40.15)[::-1]) - complex(*z(3.5, 40)[::-1]) for z in zones)
    error = abs(c1 * old + c2 * old**2 / 2 + c3 * old**3 / 6 - new)
    assert error < 1e-4 if method == "exact" else 1e-4 < error < 2e-3


@pytest.mark.parametrize(("width", "promised_m"), [(3, 0.002), (6, 0.015)])
def test_table_IV_serves_the_whole_overlap_as_well_as_page_I_says(width, promised_m):
    zone = Proj(proj="tmerc", ellps="krass")
    where = {"la_arcsec": width * DEGREE, "lb_arcsec": width * DEGREE // 2}
    for B, north, east in product(range(0, 57, 4), (-0.5, 0.5), (-0.5, 0.5)):
        keys = [f"{part}{n}" for n in (1, 2, 3) for part in "ab"]
        a1, b1, a2, b2, a3, b3 = (
            float(BOOK.look_up("coefficients", key, B_arcsec=B * DEGREE, **where).cell.value)
            for key in keys
        )
        old, new = (
            complex(*zone(l + east, B + north)[::-1]) - complex(*zone(l, B)[::-1])
            for l in (width / 2, -width / 2)
        )
        found = complex(a1, b1) * old + complex(a2, b2) * old**2 / 2 + complex(a3, b3) * old**3 / 6
        assert abs(found - new) < promised_m


def test_every_page_has_its_own_figures_and_every_cell_its_own_name():
    tables = [page for page in BOOK.pages if page.panels]
    assert len({tuple(panel.printed_cells for panel in p.panels) for p in tables}) == len(tables)
    for page in tables:
        names = Counter(
            (panel.table.name, row.label, column.label)
            for panel in page.panels
            for row in panel.rows
            for column in panel.columns
        )
        assert max(names.values()) == 1


def test_the_predicted_residuals_are_the_measured_ones():
    for predicted, measured in (("residual_21", "similarity"), ("residual_40", "plane")):
        first, second = (
            BOOK.look_up("method_errors", key, distance_km=20, la_arcsec=6 * DEGREE).cell.value
            for key in (predicted, measured)
        )
        assert float(first / second) == pytest.approx(1, abs=0.005)


def _curves(page, width):
    """The chart's lines of that width, as (η, ξ) in km: its frame is 120 mm square."""
    (figure,) = (block for block in BOOK.page(page).blocks if isinstance(block, Figure))
    for element in ElementTree.fromstring(figure.svg):
        if element.get("stroke-width") == width:
            pairs = (map(float, pair.split(",")) for pair in element.get("points").split())
            yield [((x - 77) / 5, (63 - y) / 5) for x, y in pairs]


@pytest.mark.parametrize("page", [55, 56])
def test_the_bold_curves_of_v_follow_the_papers_constants(page):
    k_eta, k_xi, levels = -0.3458, 0.0139, set()
    for curve in _curves(page, "0.32"):
        values = [
            2 * k_eta * xi * eta - k_xi * (xi**2 - eta**2)
            if page == 55
            else -k_eta * (xi**2 - eta**2) - 2 * k_xi * xi * eta
            for eta, xi in curve
        ]
        level = round(values[0], -1)
        assert values == pytest.approx([level] * len(values), abs=0.1)
        levels.add(level)
    assert levels >= set(range(-40, 41, 10))


def test_every_printed_figure_agrees_or_is_explained():
    figures = list(printed_figures())
    assert [f for f in figures if f.status == "unexplained"] == []
    agreeing = {f.printed for f in figures if f.status == "agrees"}
    assert agreeing >= {"−0.3418", "−0.3498", "−0.3458", "+0.0139", "0.0113", "5", "3917269.701"}


def test_every_claim_holds_but_the_narrow_strip():
    failing = {c.name: c.status for c in claims() if c.status != "agrees"}
    assert failing == {"the root within $s$/3 of the base line": "discrepancy"}


@pytest.mark.parametrize(
    ("options", "example"),
    [
        ({"latitudes": "0-16"}, "8°20′"),
        ({"latitudes": "83-84", "method": "historical"}, "83°20′"),
        ({"latitudes": "30-56", "ellipsoid": "CGCS2000", "method": "exact"}, "35°20′"),
    ],
)
def test_a_companion_volume_works_its_own_examples(options, example):
    book = open_book("zone-change", Edition.parse(**options))
    prose = "\n".join(page_text(page) for page in book.pages if page.blocks is not None)
    text = " ".join(prose.split()).replace("−", "-")
    assert f"in the row for {example}" in text
    assert "Errors of the original" not in text
    assert "3917269.701" not in text
    found = re.search(
        r"x2 = (\S+) and y2 = (\S+)\. The exact mapping, [^.]* gives (\S+) and (\S+)\. ", text
    )
    x, y, true_x, true_y = map(float, found.groups())
    assert (x, y) == pytest.approx((true_x, true_y), abs=0.005)
