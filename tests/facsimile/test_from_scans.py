"""The whole way, with the scans read in earnest."""

from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader

import tablegen

UTM = Path(__file__).parents[2] / "examples/utm.py"


@pytest.fixture(scope="module")
def utm(shared_file, tmp_path_factory):
    """The last panel of the page, turned and skewed at once."""
    folder = tmp_path_factory.mktemp("utm")
    image = Image.open(shared_file("scans/utm-48n.png")).convert("L").crop((280, 430, 569, 860))
    image = image.resize((2 * image.width, 2 * image.height), Image.Resampling.LANCZOS)
    image = image.rotate(92, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    image.save(folder / "turned.png")
    return tablegen.diff(folder / "turned.png", book=UTM, facsimile=folder / "utm.pdf")


def test_a_real_page_turned(utm, text_over):
    (path,), (page,) = utm.written, utm.pages
    within, readings = text_over(path, 0, page.match.scan), page.match.readings
    doubted = {remark.place for remark in page.review}
    assert len(readings) - len(doubted) > 90
    expected = {p: "" if p in doubted else f"{float(r.text):,.1f}" for p, r in readings.items()}
    assert {place: within(reading) for place, reading in readings.items()} == expected
    assert "5,365,496.8" in expected.values()
    assert len(PdfReader(path).pages[0]["/Annots"]) == len(page.findings) >= 4
