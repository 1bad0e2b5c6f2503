"""Whole files: what is skipped, what is damaged, resuming, and the report."""

import pypdfium2 as pdfium
from PIL import Image, ImageDraw, ImageFont

from benchmarks.scan_simulator import SANS_FONT
from tablegen.collate import scan
from tablegen.ocr import picture

MISPRINT = {(3, 0): "5.0690"}


def prose():
    page = Image.new("L", (700, 200), 255)
    words = "The entries were computed twice over,\nand checked by differences in 1959.\n" * 2
    ImageDraw.Draw(page).text((30, 30), words, 0, ImageFont.truetype(SANS_FONT, 24))
    return page


def test_prose_and_blanks_are_skipped_and_a_damaged_page_stops_nothing(shop):
    path, table = shop.folder / "book.tif", Image.open(shop.scan(shop.ink(MISPRINT)))
    prose().save(path, save_all=True, append_images=[Image.new("L", (300, 400), 250), table, table])
    path.write_bytes(path.read_bytes()[:-50_000])
    result = shop.diff(path)
    assert [(s["source"][-6:], s["reason"]) for s in result["skipped"]] == [
        ("page 1", "it is prose, or holds no table"),
        ("page 2", "no lines of print were found"),
    ]
    assert [(p["source"][-6:], len(p["findings"])) for p in result["pages"]] == [("page 3", 1)]
    assert "page 4: the image is damaged" in result["errors"][0]
    assert result["status"] == 2


def test_an_unknown_table_is_an_error_that_says_what_was_seen(shop, run):
    outcome = run("diff", shop.scan(shop.ink()), "--book", "gk1975", "--page", "254")
    assert outcome.status == 2
    assert "a table with figures such as '30" in outcome.err and "5.4772" in outcome.err


def test_a_text_layer_is_not_believed(shop):
    """The picture has the misprint, and lies over text that has none."""
    from weasyprint import HTML

    image = shop.scan(shop.ink(MISPRINT)).as_uri()
    text = shop.grid.read_text(encoding="utf-8").replace(",", "  ")
    html = f"<pre style='position: absolute; z-index: -1'>{text}</pre><img width=300 src={image}>"
    HTML(string=html).write_pdf(shop.folder / "ocr.pdf")
    layer = pdfium.PdfDocument(shop.folder / "ocr.pdf")[0].get_textpage()
    assert "5.0990" in layer.get_text_range()
    (page,) = shop.diff(shop.folder / "ocr.pdf")["pages"]
    assert [finding["printed"] for finding in page["findings"]] == ["5.0690"]


def test_an_interrupted_run_resumes_but_trusts_nothing_stale(shop, monkeypatch):
    first, second = shop.scan(shop.ink(MISPRINT)), shop.scan(shop.ink(), "other.png", dpi=150)
    read_orientations, heights, stop_at = picture.read_orientations, [], Image.open(second).height

    def counted(grey, each):
        heights.append(len(grey))
        if len(grey) == stop_at:
            raise KeyboardInterrupt
        yield from read_orientations(grey, each)

    monkeypatch.setattr(picture, "read_orientations", counted)
    assert shop.run("diff", first, second, "--against", shop.grid).status == 130
    stop_at = heights.clear()
    assert [len(page["findings"]) for page in shop.diff(first, second)["pages"]] == [1, 0]
    assert heights == [Image.open(second).height]

    for record in (shop.folder / "cache").rglob("*-*.*"):
        record.write_bytes(record.read_bytes().replace(b"5.0690", b"5.0990"))
    assert len(shop.diff(first)["pages"][0]["findings"]) == 1
    shop.grid.write_bytes(shop.grid.read_bytes().replace(b"5.0990", b"5.0690"))
    assert shop.diff(first)["pages"][0]["agree"] == 28


def test_the_report_shows_the_scan_and_what_was_read_diffs_again(shop, browser):
    report = shop.folder / "report"
    result = shop.diff(shop.scan(shop.ink(MISPRINT | {(9, 0): "5.659"})), "--report", report)
    page = browser.new_page()
    page.goto((report / "index.html").as_uri())
    crops = page.eval_on_selector_all("img.crop", "images => images.map(i => i.naturalWidth)")
    assert len(crops) >= 2 and min(crops) > 80
    assert page.locator(".scan polygon").count() >= 2
    page.close()

    (before,), (again,) = result["pages"], shop.diff(report / "read.tsv")["pages"]
    assert [finding["printed"] for finding in again["findings"]] == ["5.0690"]
    assert (again["agree"], len(again["review"])) == (before["agree"], 1)


def test_without_the_extra_a_scan_gets_the_install_command(shop, monkeypatch):
    monkeypatch.setattr(scan, "find_spec", lambda name: None)
    prose().save(shop.folder / "page.png")
    outcome = shop.run("diff", shop.folder / "page.png", "--against", shop.grid)
    assert outcome.status == 2
    assert "pip install 'gauss-kruger-tablegen[scan]'" in outcome.err
