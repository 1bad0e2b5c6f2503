"""One simulated page, whose layout the simulator's own printer knows, is set anew."""

import csv
import io
import json
import math

import numpy as np
import pypdf
import pypdfium2
import pytest
from lxml import html
from PIL import Image

import tablegen
from benchmarks.scan_printer import Frame, Style, print_frames
from benchmarks.scan_scanner import Wear, scan
from tablegen.collate.report.decision_file import identity

ROWS = [[str(n), f"{math.sqrt(n):.4f}", f"{math.log(n):.4f}"] for n in range(23, 35)]
RIGHT, MISPRINT = "5.1962", "5.1362"


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    """A folder with the scan and the grid of right values, and the ink before it was scanned."""
    folder = tmp_path_factory.mktemp("copy")
    head = ["Number", "Root", "Logarithm"]
    (folder / "grid.csv").write_text("".join(",".join(row) + "\n" for row in [head, *ROWS]))
    lines = [head, *([text.replace(RIGHT, MISPRINT) for text in row] for row in ROWS)]
    ink = print_frames([[Frame("", lines)]], "Roots", "417", Style(rules="grid", block=4))
    ink = ink[:1500, 700:2200].copy()
    scan(ink, Wear(dpi=200, skew_degrees=1.5)).save(folder / "scan.png")
    return folder, ink


@pytest.fixture(scope="module")
def corrected(copy):
    folder, _ = copy
    out = folder / "new.pdf"
    result = tablegen.regenerate(
        folder / "scan.png", out=out, against=folder / "grid.csv", facing=True
    )
    return result, out


def text_of(page):
    return page.get_textpage().get_text_range()


def test_every_entry_is_type_and_the_misprint_is_corrected_and_cited(corrected):
    result, out = corrected
    scan_page, page, *added = pypdfium2.PdfDocument(out)
    assert result.status == 0
    assert not text_of(scan_page)
    words = text_of(page).replace("†", " ").split()
    assert all(text in words for row in ROWS for text in row)
    assert f"Corrected: {RIGHT} for {MISPRINT}" in text_of(page)
    assert {"Number", "Root", "Logarithm", "417"} <= set(words)
    assert f"417 27 Root {MISPRINT} {RIGHT}" in "".join(map(text_of, added))


def test_the_new_page_has_its_rules_where_the_printer_put_it(copy, corrected):
    _, ink = copy
    page = pypdfium2.PdfDocument(corrected[1])[1]
    picture = page.render(4).to_pil().split()[0].resize(ink.shape[::-1])
    new, old = np.asarray(picture) < 128, ink > 128

    def rules(mask, axis):
        places = np.flatnonzero(mask.sum(axis=axis) > 0.9 * mask.sum(axis=axis).max())
        return places[np.diff(places, prepend=-99) > 20]

    # The scanner adds a margin, so lengths are taken as shares of the table's width.
    new_width, old_width = np.ptp(rules(new, 0)), np.ptp(rules(old, 0))
    for axis, count in ((0, 4), (1, 5)):
        assert len(rules(old, axis)) == count
        gaps = np.diff(rules(old, axis)) / old_width
        assert np.diff(rules(new, axis)) / new_width == pytest.approx(gaps, abs=0.005)


def test_its_rows_are_exactly_even_within_blocks(corrected):
    text = pypdfium2.PdfDocument(corrected[1])[1].get_textpage()
    points = [i for i in range(text.count_chars()) if text.get_text_range(i, 1) == "."]
    levels = sorted({round(text.get_charbox(i)[1], 2) for i in points[: 2 * len(ROWS)]})
    gaps = np.diff(levels)
    assert np.ptp(np.delete(gaps, [3, 7])) < 0.03
    assert gaps[3] == pytest.approx(gaps[7], abs=0.03)
    assert gaps[3] / gaps[0] == pytest.approx((1.25 + 0.6) / 1.25, rel=0.03)


def test_the_entries_are_attached(corrected):
    (attached,) = pypdf.PdfReader(corrected[1]).attachments["entries.csv"]
    rows = csv.DictReader(io.StringIO(attached.decode("utf-8-sig")))
    changed = [(r["printed"], r["shown"], r["status"]) for r in rows if r["status"] != "as printed"]
    assert changed == [(MISPRINT, RIGHT, "corrected")]


def test_without_a_book_the_formulas_are_identified(copy, tmp_path):
    result = tablegen.regenerate(copy[0] / "scan.png", out=tmp_path / "new.html")
    (page,) = result.data()["pages"]
    assert (page["values"], len(page["formulas"])) == ("identified", 2)
    assert [(m["printed"], m["correction"]) for m in page["misprints"]] == [(MISPRINT, RIGHT)]


@pytest.mark.parametrize("has_grid", [True, False])
def test_what_a_person_saw_replaces_what_was_read(copy, tmp_path, has_grid):
    scanned, grid = copy[0] / "scan.png", copy[0] / "grid.csv"
    (page,) = tablegen.diff(scanned, against=grid).pages
    places = {reading.text: place for place, reading in page.match.readings.items()}
    answers = [(MISPRINT, "typed", "5.1862"), ("3.4012", "illegible", "")]
    decisions = [
        identity(page.match, places[read]) | {"answer": answer, "text": text, "time": ""}
        for read, answer, text in answers
    ]
    decisions.append(decisions[0] | {"source": "other.png", "file": "", "pixels": ""})
    saved = tmp_path / "decisions.json"
    saved.write_text(json.dumps({"tablegen": "decisions", "format": 1, "decisions": decisions}))
    out, against = tmp_path / "new.html", grid if has_grid else None
    result = tablegen.regenerate(scanned, out=out, text="printed", against=against, decisions=saved)
    (new,) = result.pages
    assert result.notes == [
        f"{saved}: 2 decisions were applied",
        f"{saved}: 1 decision is for another scan, and was not applied: other.png",
    ]
    assert [(entry.shown, entry.correction) for entry in new.misprints] == [("5.1862", RIGHT)]
    assert [(entry.row, entry.shown) for entry in new.in_doubt] == [("30", "")]
    assert "5.1862" in html.parse(out).xpath("//section//table")[0].text_content()


def test_the_html_has_a_real_table_of_what_was_printed(copy, run, tmp_path):
    folder, _ = copy
    Image.new("L", (300, 400), 255).save(tmp_path / "blank.png")
    options = "--against", folder / "grid.csv", "--text", "printed", "--json"
    scans = folder / "scan.png", tmp_path / "blank.png"
    outcome = run("regenerate", *scans, *options, "--out", tmp_path / "new.html")
    pages = json.loads(outcome.out)["pages"]
    assert [(page["folio"], page["values"]) for page in pages] == [
        ("417", "compared"),
        (None, "picture"),
    ]
    table = html.parse(tmp_path / "new.html").xpath("//section//table")[0]
    cells = [[cell.text_content() for cell in row] for row in table.xpath(".//tr")]
    assert cells[0] == ["Number", "Root", "Logarithm"]
    assert cells[1:] == [[text.replace(RIGHT, MISPRINT) for text in row] for row in ROWS]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["scan.png", "--out", "new.docx"], "end it in .pdf or .html"),
        (["scan.png", "--out", "a.pdf", "--text", "mended"], "printed, corrected"),
        (["grid.csv", "--out", "a.pdf"], "can only be measured on a scan"),
        (["absent.png", "--out", "a.pdf"], "no such file"),
        (["new.pdf", "--out", "new.pdf"], "would replace their input"),
    ],
)
@pytest.mark.usefixtures("corrected")
def test_what_cannot_be_done_is_refused(copy, run, monkeypatch, arguments, words):
    monkeypatch.chdir(copy[0])
    status, _, complaints = run("regenerate", *arguments)
    assert status == 2
    assert words in complaints
