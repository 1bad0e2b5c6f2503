"""Real scans of other books' tables, against values from PROJ and from formulas."""

import cv2
import numpy as np
import pytest

import tablegen
from benchmarks.scan_accuracy import falsified
from benchmarks.scan_grids import grid_rows, write_grid

# Model-labelled from the pictures.
UTM_DIFFERENCES = {
    *("5316693.6", "5317169.9", "267457.9", "5365496.8"),
    *("444458.5", "555541.5", "361148.6", "638851.4"),
}
NAPIER_LOGARITHMS = """
81425681 74494213 70439564 67562746 65331315 63508099 61966595 60631284 59453453 58399857
57446759 56576646 55776222 55035148 54345225 53699843 53093600 52522019 51981356 51468431
50980537 50515342 50070827 49645239 49237030 48844826 48467431 48103763 47752859 47413852
"""


@pytest.fixture
def diff(shared_file, tmp_path):
    def call(name):
        path = shared_file(f"scans/{name}")
        grid = write_grid(grid_rows(path.parent, name), tmp_path / "grid.csv")
        (page,) = tablegen.diff(path, against=grid).pages
        return page

    return call


def share_read(page):
    return (page.agree + len(page.findings)) / page.cells


def test_the_utm_page_has_eight_figures_one_unit_off(diff):
    page = diff("utm-48n.png")
    assert {finding.printed for finding in page.findings} == UTM_DIFFERENCES
    assert share_read(page) >= 0.98


def test_figures_in_parentheses_agree(diff):
    page = diff("snyder-10.png")
    assert page.agree >= 98 and not page.findings


def test_an_oblique_photograph_s_converging_columns_are_set_upright(shared_file, tmp_path):
    path = shared_file("scans/snyder-19.png")
    grey = cv2.imread(str(path), cv2.IMREAD_GRAYSCALE)
    corners = np.float32([(0, 0), (1, 0), (1, 1), (0, 1)]) * grey.shape[::-1]
    seen = np.float32([(0.5, 0.1), (1.8, 0.15), (2.1, 1.9), (0.1, 2)]) * grey.shape[::-1]
    camera = cv2.getPerspectiveTransform(np.float32(corners), np.float32(seen))
    size = round(2.2 * grey.shape[1]), round(2.1 * grey.shape[0])
    cv2.imwrite(str(tmp_path / "photo.png"), cv2.warpPerspective(grey, camera, size))
    grid = path.parent / "grids" / "snyder-19.csv"
    (page,) = tablegen.diff(tmp_path / "photo.png", against=grid).pages
    assert [finding.printed for finding in page.findings] == ["1.000400"]
    assert share_read(page) >= 0.95


def test_minus_signs_that_the_scanner_dropped_are_for_review(diff):
    page = diff("snyder-3.png")
    assert [(r.row, r.note) for r in page.review] == [("30", "no minus sign can be seen")] * 4
    assert all(abs(finding.units) == 1 for finding in page.findings) and not page.missing


def test_napier_s_low_logarithms_are_read_as_he_printed_them(diff):
    page = diff("napier-1614.jpg")
    printed = dict(enumerate(NAPIER_LOGARITHMS.split(), 1))
    found = {int(f.row): f.printed for f in page.findings if f.column == "logarithm"}
    assert found.items() <= printed.items() and len(found) >= 24
    assert share_read(page) >= 0.8


def test_gunter_s_canon_is_read_and_no_false_value_agrees_with_it(diff, shared_file, tmp_path):
    assert share_read(diff("gunter.png")) >= 0.6
    changed, passed = falsified(shared_file("scans/gunter.png").parent, "gunter.png", 0, tmp_path)
    assert changed and not passed


def test_napier_is_read_with_no_formula_and_none_of_his_logarithms_is_misread(shared_file):
    (page,) = tablegen.read(shared_file("scans/napier-1614.jpg")).data()["pages"]
    trusted = [entry for entry in page["entries"] if entry["status"] != "review"]
    column = next(entry["column"] for entry in trusted if entry["printed"] == "63508099")
    logarithms = {entry["printed"] for entry in trusted if entry["column"] == column}
    assert logarithms <= {*NAPIER_LOGARITHMS.split(), "Infinitum"} and len(logarithms) >= 24
    assert len(trusted) >= 0.8 * 153 and page["folio"] == "89"
