"""What a book file can ask of the typesetter."""

import io

import pypdf
import pypdfium2
import pytest

from tablegen import (
    Book,
    Column,
    Notation,
    Page,
    Section,
    Style,
    Table,
    TablegenError,
    argument_column,
    open_book,
    tabulate,
)
from tablegen.typeset.page_layout import lay_out
from tablegen.typeset.pdf import book_pdf
from tablegen.typeset.web import WebEdition

MM = 72 / 25.4
ROWS = range(1, 7)
SQUARES = Column("square", lambda n: n * n)


def section(*columns, **options):
    return tabulate(Table("t", "n", block=2), "Squares", ROWS, columns or [SQUARES], **options)


def test_the_page_has_its_size_margins_running_head_and_first_folio():
    style = Style(
        page_mm=(120, 180), margins_mm=(20, 10, 20, 30), typeface="garamond", old_style=True,
        folio="head", folio_form="{}", running_heads=("Left", "Right"),
    )  # fmt: skip
    others = argument_column("m", ROWS, [f"{n}0°" for n in ROWS])
    table = section(others, SQUARES, formula=r"\int_0^n 2t\,dt")
    book = Book("b", "B", [table], style=style, first_folio=312)
    pdf = book_pdf(book, None, "book", {}, lambda: None)
    index = pypdf.PdfReader(io.BytesIO(pdf)).page_labels.index("312")
    page = pypdfium2.PdfDocument(pdf)[index]
    assert index % 2 == 1, "an even folio is a left page"
    assert page.get_size() == pytest.approx((120 * MM, 180 * MM))
    words = page.get_textpage().get_text_range().split()
    assert words[:3] == ["312", "Left", "Squares"]
    assert words[-3:] == ["6", "60°", "36"]
    assert page.get_textpage().get_charbox(0)[0] == pytest.approx(10 * MM, abs=1)
    assert "<math" in WebEdition(book, book.pages).files()["page-312.html"]


def rules_of(*columns, **style):
    rules = lay_out(Book("b", "B", [section(*columns)], style=Style(**style)).page(1)).ink.rules
    solid = [rule for rule in rules if not rule.dashes]
    upright = {rule.x1 for rule in solid if rule.x1 == rule.x2}
    return len(upright), len({r.y1 for r in solid if r.y1 == r.y2}), len(rules) - len(solid)


@pytest.mark.parametrize(
    ("style", "upright_level_and_leaders"),
    [
        ({}, (3, 3, 0)),
        ({"frame": "double", "open_sides": True, "column_rules": "none"}, (0, 5, 0)),
        ({"frame": "none", "block_rules": "thin", "leaders": "dots"}, (1, 3, 6)),
    ],
)
def test_rules_and_leaders(style, upright_level_and_leaders):
    assert rules_of(**style) == upright_level_and_leaders


def test_sexagesimal_places_stand_between_rules():
    column = Column("f", abs, 2, Notation(sexagesimal=";"), ruled_places=True, rule="double")
    assert rules_of(column)[0] == 2 + 2 + 2


def test_numbers_may_skip():
    pages = [Page(), Page(number=7), Page()]
    book = Book("b", "B", [Section("a", pages), Section("b", [Page()], start=20)])
    assert [page.folio for page in book.pages] == ["1", "7", "8", "20"]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Style(frame="dotted"), "frame is 'none' or"),
        (lambda: Style(page_mm=(185,)), "a width and a height"),
        (lambda: Style(margins_mm=(20, 90, 20, 90)), "type area"),
        (lambda: Style(frame="none", open_sides=True), "cannot apply"),
        (lambda: Column("f", abs, ruled_places=True), "no sexagesimal places"),
        (lambda: Page(formula="x"), "needs panels"),
        (lambda: Book("b", "B", [Section("a", [Page(), Page(number=1)])]), "follows page 1"),
        (lambda: Book("b", "B", [section(), Section("b", [], start=9)]), "no page to start on"),
    ],
)
def test_what_cannot_apply_is_an_error(make, words):
    with pytest.raises(TablegenError, match=words):
        make()


def book_with_head(tmp_path, head):
    (tmp_path / "b.py").write_text(
        "from tablegen import Book, Column, Table, tabulate\n"
        f"columns = [Column('f', abs, head={head!r})]\n"
        "book = Book('b', 'B', [tabulate(Table('t', 'n'), 'T', [1], columns)])"
    )
    return open_book(str(tmp_path / "b.py"))


def test_latex_in_a_head_is_set_or_refused(tmp_path):
    assert (
        book_with_head(tmp_path, r"$\int \sin \theta$").page(1).panels[0].columns[0].label
        == "∫sin θ"
    )
    with pytest.raises(TablegenError, match="formula="):
        book_with_head(tmp_path, r"$\frac{1}{x}$")
    with pytest.raises(TablegenError, match="between dollar signs"):
        book_with_head(tmp_path, r"\int f")
