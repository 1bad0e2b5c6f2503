"""Pages as scanners deliver them."""

import json
import math
import random

import numpy as np
import pytest
from PIL import Image, ImageOps

from benchmarks.scan_cost import rasterised
from benchmarks.scan_simulator import FONTS, Style, Wear, plant, print_page, scan
from tablegen.books import open_book
from tablegen.collate.match.library import Library
from tablegen.collate.scan import diff_scans


@pytest.mark.parametrize(
    "style, wear",
    [
        ({"rules": "grid"}, {"quarter_turns": 1, "mode": "1", "skew_degrees": -3}),
        ({"rules": "none", "leaders": True}, {"quarter_turns": 2, "dpi": 100, "mode": "RGB"}),
        ({"font": FONTS[1]}, {"dpi": 600, "curl_mm": 1.5, "border": True}),
    ],
)
def test_a_page_however_it_lies(shop, style, wear):
    (page,) = shop.diff(shop.scan(shop.ink({(3, 0): "5.0690"}, **style), **wear))["pages"]
    assert ([finding["printed"] for finding in page["findings"]], page["agree"]) == (["5.0690"], 27)


def test_a_microfilm_negative(shop):
    path = shop.scan(shop.ink())
    ImageOps.invert(Image.open(path)).save(path)
    assert shop.diff(path)["pages"][0]["agree"] == 28


def test_a_spread_is_two_pages_and_each_misprint_is_found(tmp_path):
    book, chance = open_book("gk1975"), random.Random(1)
    pages = book.page(254), book.page(255)
    planted = [plant(page, 4, chance) for page in pages]
    inks = [
        np.roll(print_page(page, Style(font=FONTS[2]), misprints), 30 * side, axis=0)
        for side, (page, misprints) in enumerate(zip(pages, planted, strict=True))
    ]
    scan(np.hstack(inks), Wear(dpi=170)).save(tmp_path / "spread.jpg")
    results = diff_scans([tmp_path / "spread.jpg"], Library([book], map(str, range(250, 260))))
    assert [result.match.page.number for result in results.pages] == [254, 255]
    for result, misprints in zip(results.pages, planted, strict=True):
        assert {finding.place[1:] for finding in result.findings} == {s[1:] for s in misprints}
        assert result.agree == result.cells - 4


def test_a_grid_may_run_on_across_the_spine_and_a_facing_page_is_not_taken_for_it(shop):
    first = shop.rows
    second = [first[0], *([n, f"{n**0.5:.4f}", f"{math.log(n / 30):.4f}"] for n in range(37, 51))]
    inks = []
    for drop, rows in enumerate([first, second]):
        shop.use(rows)
        inks.append(np.pad(shop.ink(), ((30 * drop, 30 - 30 * drop), (80, 80))))
    path = shop.scan(np.hstack(inks))

    result = shop.diff(path)
    assert [(page["cells"], page["agree"]) for page in result["pages"]] == [(28, 28)]
    assert (len(result["skipped"]), result["pages"][0]["unplaced"]) == (1, [])
    shop.use(first + second[1:])
    result = shop.diff(path)
    assert ([page["agree"] for page in result["pages"]], result["status"]) == ([56], 0)


def test_our_own_pages_diff_clean(tmp_path, run):
    run("build", "gk1959", "--pages", "76,109", "--format", "pdf", "--out", tmp_path)
    path = rasterised(tmp_path / "gk1959" / "gk1959.pdf", [0, 1], tmp_path / "scan.pdf", dpi=200)
    outcome = run("diff", path, "--book", "gk1959", "--json")
    pages = json.loads(outcome.out)["pages"]
    assert [(page["book"], page["page"]) for page in pages] == [("gk1959", 76), ("gk1959", 109)]
    assert [page["cells"] - page["agree"] for page in pages] == [0, 0]
    assert outcome.status == 0
