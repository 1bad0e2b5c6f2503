"""A reader must not need the original at hand: whatever a book cites, it prints."""

import re

import pytest

from tablegen import Edition, open_book
from tablegen.books import BOOK_NAMES
from tablegen.prose import Figure, Formula, Listing
from tablegen.tabulation.markup import plain
from tests.books.book_texts import all_blocks, book_texts

LABEL = r"(?:\d+|[a-k])"
# Not after a sheet's number (E-50-107-(15)), a symbol (f(t)) or a column's unit.
FORMULA = re.compile(rf"(?<![-A-Za-z\n])[(（]({LABEL})[)）]([a-d](?![a-z]))?")
SEPARATOR = r"(?:, | and | to |、|至|和)"
NUMBER = r"(?:\d+|[IVX]+|[A-C])(?![A-Za-z\d°′.]\d|[A-Za-z°′])"
WORDS = {
    "figure": r"Figs?\.|[图圖]",
    "table": r"[Tt]ables?|[Ff]orm|表",
    "page": r"[Pp]ages?",
}


def cited(kind, text):
    """The numbers after a word such as "Figs.", in a list or at the ends of a range."""
    runs = re.findall(rf"(?:{WORDS[kind]}) ?({NUMBER}(?:{SEPARATOR}{NUMBER})*)", text)
    return {number for run in runs for number in re.findall(r"\d+|[IVX]+|[A-C]", run)}


def cited_formulas(text):
    return {number + part for number, part in FORMULA.findall(text)}


def printed(book):
    """The numbers of the formulas, figures and tables that the book has."""
    blocks = [block for page in book.pages for block in all_blocks(page.blocks or ())]
    captions = [plain(b.caption) for b in blocks if isinstance(b, Figure | Listing)]
    formulas = {b.number for b in blocks if isinstance(b, Formula)}
    for first, last in re.findall(r"(\d+)–(\d+)", " ".join(formulas)):
        formulas |= {str(number) for number in range(int(first), int(last) + 1)}
    formulas |= {re.sub(r"(?<=\d)[a-d]", "", number) for number in formulas}
    formulas |= {found[1] for c in captions if (found := re.match(r"式?[(（](\d+)", c))}
    titles = [plain(page.title) for page in book.pages if page.panels]
    return {
        "formula": formulas,
        "figure": {n for c in captions for n in cited("figure", c[:8])},
        "table": {n for text in captions + titles for n in cited("table", text)},
        "page": {page.folio for page in book.pages if not page.is_blank},
    }


def dangling(book):
    has, found = printed(book), []
    for place, texts in book_texts(book).items():
        for markup in texts:
            text = re.sub(r"\$[^$]*\$", "x", markup).replace("\xa0", " ")
            wanted = {kind: cited(kind, text) for kind in WORDS}
            wanted["formula"] = cited_formulas(text)
            wanted["page"] |= set(re.findall(r"第(\d+|[IVX]+)(?:至\w+?)?页", text))
            found += [(place, kind, n) for kind in wanted for n in wanted[kind] - has[kind]]
    return found


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("name", BOOK_NAMES)
def test_no_reference_is_to_something_that_the_book_does_not_print(name, language):
    assert dangling(open_book(name, Edition(language=language))) == []


def test_references_are_recognised_in_both_languages():
    english = "By (4)b and (h), Figs. 1 and 2 give f(t) for E-50-107-(15); see Tables II to IV."
    chinese = "按式（4）b、（h），由图1、图2查得，参见表II至表IV。"
    for text in (english, chinese):
        assert cited_formulas(text) == {"4b", "h"}
        assert (cited("figure", text), cited("table", text)) == ({"1", "2"}, {"II", "IV"})


def test_the_zone_change_book_prints_every_formula_of_both_papers():
    # The paper's (27) repeats its (12).
    numbered = {str(number) for number in range(1, 47)} - {"27"}
    assert printed(open_book("zone-change"))["formula"] >= numbered | set("abcdefghijk")
