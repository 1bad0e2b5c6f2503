import io

import numpy as np
import pypdf
import pypdfium2
import pytest
from fontTools.ttLib import TTFont
from PIL import ImageFilter

from tablegen import (
    Book,
    Column,
    Page,
    Section,
    Table,
    TablegenError,
    number_steps,
    open_book,
    tabulate,
)
from tablegen.books.drawing import Drawing
from tablegen.prose import Figure, Formula, Listing, Paragraph
from tablegen.tabulation.arguments import Argument
from tablegen.tabulation.markup import literal
from tablegen.typeset.csv_tables import csv_files
from tablegen.typeset.insets import Insets
from tablegen.typeset.leaflet import leaflet_html, leaflet_pdf, write_leaflet
from tablegen.typeset.pdf import book_pdf
from tablegen.typeset.web import WebEdition

MM = 72 / 25.4


def pdf_of(book, *folios, paper="book"):
    return book_pdf(book, [book.page(folio) for folio in folios], paper, {}, lambda: None)


def origins(pdf, character):
    text = pypdfium2.PdfDocument(pdf)[0].get_textpage()
    places = [i for i in range(text.count_chars()) if text.get_text_range(i, 1) == character]
    return [text.get_charbox(i)[:2] for i in places]


@pytest.mark.parametrize(
    ("name", "page", "rows", "columns"), [("gk1975", 2, 49, 5), ("gk1959", 60, 61, 4)]
)
def test_decimal_points_stand_in_columns(name, page, rows, columns):
    lefts = sorted(left for left, _ in origins(pdf_of(open_book(name), page), "."))
    spreads = [last - first for first, last in zip(lefts, lefts[rows - 1 :], strict=False)]
    assert sum(spread < 0.2 for spread in spreads) == columns


@pytest.mark.parametrize(("paper", "size"), [("a4", (210, 297)), ("letter", (215.9, 279.4))])
def test_larger_paper_has_the_page_at_true_size_and_crop_marks(paper, size):
    book = open_book("gk1975")
    pdf = pdf_of(book, 2, paper=paper)
    page = pypdf.PdfReader(io.BytesIO(pdf)).pages[0]
    assert (page.mediabox.width / MM, page.mediabox.height / MM) == pytest.approx(size)
    assert (page.trimbox.width / MM, page.trimbox.height / MM) == pytest.approx((185, 260))
    assert origins(pdf, ".") == origins(pdf_of(book, 2), ".")
    picture = pypdfium2.PdfDocument(pdf)[0].render(2, grayscale=True).to_pil()
    assert picture.crop((0, 0, picture.width, 40)).getextrema()[0] < 200


@pytest.mark.parametrize(
    ("block", "words"),
    [
        (Paragraph("word " * 1080), "page 1 is .* too long"),
        (Paragraph("word " * 3000), "page 1 is .* too long"),
        (Listing([], [["wide cell"] * 30]), "page 1 is .* too wide"),
        (Paragraph("\N{GRINNING FACE}"), "U\\+1F600"),
        (Formula("x = 纬"), "math font lacks"),
    ],
)
def test_what_would_spoil_a_page_is_an_error(block, words):
    with pytest.raises(TablegenError, match=words):
        pdf_of(Book("b", "B", [Section("s", [Page(blocks=[block])])]), 1)


def table_book(text, rows=3):
    column = Column(text, abs, group=text)
    section = tabulate(
        Table("t", "n", text), text, number_steps(1, rows), [column], note=text, rows_per_panel=rows
    )
    return Book("b", text, [section], subtitles=[text], colophon=[text], facts={text: text})


def test_a_table_too_tall_for_the_page_is_an_error():
    with pytest.raises(TablegenError, match="fewer rows"):
        pdf_of(table_book("f", rows=200), 1)


def test_a_users_text_stays_text():
    text = '=<img src=x onerror="1">&amp;'
    book = table_book(text)
    pages = WebEdition(book, book.pages).files()
    assert not [name for name, page in pages.items() if "<img" in str(page)]
    assert csv_files(book.pages)["t.csv"].startswith("page,n,\"'=<img")
    assert text in pypdfium2.PdfDocument(pdf_of(book, 1))[0].get_textpage().get_text_range()
    assert "<img" not in leaflet_html(text, [Paragraph(text), Listing([text], [[text]], "", text)])


@pytest.mark.parametrize("name", ["slip.html", "slip.txt"])
def test_control_characters_reach_no_leaflet(tmp_path, name):
    write_leaflet(tmp_path / name, "a\x1b", [Paragraph("b\u202ec")])
    text = (tmp_path / name).read_text("utf-8")
    assert r"b\u202ec" in text
    assert not set(text) & set("\x1b\u202e")


def test_a_leaflet_flows_on_and_survives_any_character():
    rows = [[str(n), literal("$a$ \N{GRINNING FACE}")] for n in range(90)]
    document = pypdfium2.PdfDocument(leaflet_pdf("t", [Listing(["n", "text"], rows)]))
    assert len(document) == 2
    assert "89 $a$ □" in document[1].get_textpage().get_text_range()


@pytest.mark.parametrize(("count", "level", "pages"), [(43, 2, 1), (35, 1, 1), (50, 2, 2)])
def test_contents_in_chinese_fill_their_page_and_no_more(count, level, pages):
    book = Book("b", "书", [Section("纵坐标 $x_1$", [Page()], "Gloss", level)] * count)
    labels = pypdf.PdfReader(io.BytesIO(book_pdf(book, None, "book", {}, lambda: None))).page_labels
    assert labels.count("Contents") == pages


def test_long_contents_run_on_and_keep_page_1_a_recto():
    book = Book("b", "B", [Section("A long title. " * (n % 9), [Page()]) for n in range(45)])
    labels = pypdf.PdfReader(io.BytesIO(book_pdf(book, None, "book", {}, lambda: None))).page_labels
    assert labels[:5] == ["Title", "Colophon", "Contents", "Contents", "1"]


def test_the_embedded_chinese_font_numbers_its_glyphs_as_the_pages_do():
    page = pypdf.PdfReader(io.BytesIO(pdf_of(open_book("gk1975"), 2))).pages[0]
    fonts = (font.get_object() for font in page["/Resources"]["/Font"].values())
    [han] = [font["/DescendantFonts"][0] for font in fonts if "Han" in font["/BaseFont"]]
    file = han.get_object()["/FontDescriptor"]["/FontFile3"].get_data()
    names = TTFont(io.BytesIO(file))["CFF "].cff.topDictIndex[0].charset[1:]
    assert len(names) > 8
    assert names == [f"cid{number:05}" for number in range(1, len(names) + 1)]


def test_rows_with_chinese_labels_stand_where_others_do():
    def points(label):
        rows = [Argument(n, label, label) for n in range(12)]
        column = Column("f", lambda n: n, 1)
        section = tabulate(Table("t", "n", "a wide head"), "t", rows, [column])
        return [at for point in origins(pdf_of(Book("b", "B", [section]), 1), ".") for at in point]

    assert len(points("A&")) == 24
    assert points("甲") == pytest.approx(points("A&"), abs=0.3)


def drawing():
    sketch = Drawing(60, 40)
    sketch.box((2, 2), (30, 20), fill="#c8c8c8")
    sketch.line([(2, 38), (58, 25)], width=0.4, dash="2 1")
    sketch.dot((40, 10), 1.5)
    for anchor, angle in [("start", 0), ("middle", -90), ("end", 20)]:
        sketch.text((45, 20), "纬 <1> 23", size=4, anchor=anchor, angle=angle)
    return Figure(sketch.svg(), "A caption")


LISTING = Listing(
    ["Step", "Two\nlines", "$a_1$"],
    [["1", "a & b", "12.5"], ["22", "$10^{-4}$\nmore", "7"], ["", "c", "1234.567"]],
    "clr",
    "A caption",
    [2],
)


@pytest.mark.parametrize("block", [LISTING, drawing()])
def test_what_is_painted_looks_as_weasyprint_would_set_it(block, monkeypatch):
    def picture():
        pdf = pdf_of(Book("b", "B", [Section("s", [Page(blocks=[block, Paragraph("after")])])]), 1)
        return pypdfium2.PdfDocument(pdf)[0].render(2, grayscale=True).to_pil()

    painted = picture()
    monkeypatch.setattr(Insets, "listing", lambda *_: None)
    monkeypatch.setattr(Insets, "figure", lambda *_: None)
    laid_out = picture()
    assert painted != laid_out
    for one, other in [(painted, laid_out), (laid_out, painted)]:
        # All that is black in one has some ink within a point of it in the other.
        near = np.asarray(other.filter(ImageFilter.MinFilter(5)))
        assert not np.any((np.asarray(one) < 100) & (near > 230))


def test_pages_that_are_alike_each_get_their_note():
    column = Column("f", abs)
    section = tabulate(
        Table("t", "n"), "t", number_steps(1, 9), [column], note="N.B.", rows_per_panel=1
    )
    book = Book("b", "B", [section])
    pdf = pypdfium2.PdfDocument(book_pdf(book, book.pages, "book", {}, lambda: None))
    assert len(pdf) >= 3
    assert all("N.B." in page.get_textpage().get_text_range() for page in pdf)
