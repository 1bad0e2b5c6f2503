"""Real scans of other books' tables, against values from PROJ and from formulas."""

import json
from pathlib import Path

import pytest

from benchmarks.scan_grids import GRIDS, write_grid
from tablegen.collate.scan import proofing

# Model-labelled from the picture: the figures that differ from PROJ's, each by one unit.
UTM_DIFFERENCES = {
    *("5316693.6", "5317169.9", "267457.9", "5365496.8"),
    *("444458.5", "555541.5", "361148.6", "638851.4"),
}
READINGS = {}


@pytest.fixture(autouse=True)
def _each_picture_is_read_blind_once(monkeypatch):
    read_blind = proofing.read_blind

    def remembered(grey, each):
        if grey.shape not in READINGS:
            READINGS[grey.shape] = read_blind(grey, each)
        return READINGS[grey.shape]

    monkeypatch.setattr(proofing, "read_blind", remembered)


@pytest.fixture
def diff(run, shared_file, tmp_path):
    def call(name, *options):
        options = options or ("--against", write_grid(GRIDS[name](), tmp_path / "grid.csv"))
        outcome = run("diff", shared_file(f"scans/{name}"), *options, "--json")
        (page,) = json.loads(outcome.out)["pages"]
        return page

    return call


@pytest.mark.parametrize("options", [(), ("--book", Path(__file__).parents[3] / "examples/utm.py")])
def test_the_utm_page_has_eight_figures_one_unit_off(diff, options):
    page = diff("utm-48n.png", *options)
    assert {finding["printed"] for finding in page["findings"]} == UTM_DIFFERENCES
    assert [abs(finding["units"]) for finding in page["findings"]] == [1] * 8
    assert page["agree"] + 8 >= 0.97 * page["cells"] == 0.97 * 396


def test_the_mercator_page_agrees(diff):
    page = diff("mercator.png")
    assert (page["cells"], page["agree"]) == (72, 72)


@pytest.mark.parametrize("name", ["napier-1614.jpg", "gunter.png"])
def test_letterpress_at_web_size_is_left_for_review(diff, name):
    page = diff(name)
    assert "too poor to judge" in page["warnings"][0]
    assert page["agree"] and page["review"]
    assert not page["findings"] and not page["missing"]
