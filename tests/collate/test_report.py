import csv
import io

import pytest
from PIL import Image
from pypdf import PdfReader

from tablegen.collate.judge.compare import judge
from tablegen.collate.matches import Picture, Place
from tablegen.collate.report.html import write_report
from tablegen.collate.results import Collation
from tests.collate.copies import SAMPLE

NAME = "=1+<b>bold</b> $x$.tsv"


@pytest.fixture(scope="module")
def report(diff, tmp_path_factory):
    """Of the sample as if scanned, with one cell missing and markup in another."""
    folder = tmp_path_factory.mktemp("report")
    text = SAMPLE.replace("834 245.3", "<i>x</i>").replace("843 467.6", "")
    match = diff(text).pages[0].match
    Image.new("L", (300, 400), 240).save(folder / "scan.png")
    match.picture = Picture(folder / "scan.png", 300, 400)
    place = Place(0, 9, 4)
    crop = (folder / "scan.png").read_bytes()
    match.readings[place] = match.readings[place]._replace(box=(10, 20, 60, 30), crop=crop)
    write_report(Collation([judge(match, NAME)], errors=["<u>lost</u>: it is empty"]), folder)
    return folder


def test_the_report_in_a_browser(report, browser):
    page, requests, complaints = browser.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.goto((report / "index.html").as_uri())
    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert complaints == []

    kinds = ("transposition", "row-shift", "digit", "last-digit", "review", "missing")
    marks = [page.locator(f".page .{kind} i").all_inner_texts() for kind in kinds]
    assert list(map(len, marks)) == [1, 5, 1, 5, 1, 1]
    assert len({some[0] for some in marks}) == len(kinds)
    assert page.locator(".page td").count() == 245
    assert page.locator(".map rect").count() == 243
    bars = page.locator(".histogram g").evaluate_all("all => all.map(g => +g.dataset.cells)")
    assert sum(bars) == 243

    page.locator(".page .transposition a").click()
    assert page.locator("tr:target mark").all_inner_texts() == ["25", "52"]
    assert page.locator("tr:target img").evaluate("crop => crop.naturalWidth") == 300
    assert page.locator(".scan .transposition rect").get_attribute("width") == "50"

    shown = page.inner_text("body")
    assert all(text in shown for text in (NAME, "<i>x</i>", "<u>lost</u>"))
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.close()


def test_findings_as_csv(report):
    rows = list(csv.DictReader(io.StringIO((report / "findings.csv").read_text("utf-8-sig"))))
    assert len(rows) == 13
    assert [rows[1][key] for key in ("source", "page", "row", "printed", "computed", "units")] == [
        *(f"'{NAME}", "2", "16°45′", "1825740.3", "1852740.3", "-270000")
    ]
    assert (rows[-1]["kind"], rows[-1]["printed"]) == ("review", "<i>x</i>")


def test_the_errata_slip_has_the_findings_alone(report):
    (page,) = PdfReader(report / "errata.pdf").pages
    text = "".join(page.extract_text().split())
    assert "勘误表" in text
    assert "216°45′0°30′00″1825740.31852740.3" in text
    assert "16°35′" not in text


def test_what_was_read_can_be_compared_again(report, diff):
    (page,) = diff((report / "read.tsv").read_bytes()).pages
    assert (page.agree, len(page.findings), len(page.review), len(page.missing)) == (231, 12, 1, 1)
