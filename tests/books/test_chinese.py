"""The Chinese editions, page by page beside the English."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

import tablegen.books
from tablegen import Edition, open_book
from tablegen.books import BOOK_NAMES
from tablegen.language import in_language
from tests.books.book_texts import book_texts, page_texts

# Symbols, units, a command, and the names that the originals themselves print in Latin letters.
LATIN = {
    *("sin", "cos", "tan", "log", "lg", "arc", "dv", "dB", "NS", "MN", "mm", "cm", "km"),
    *(
        "II",
        "III",
        "IV",
        "VI",
        "VII",
        "VIII",
        "IX",
        "XI",
        "XII",
        "XIII",
        "SN",
        "MP",
        "tablegen",
        "lambert",
        "method",
        "formula",
    ),
    *("Cassini", "Grossmann", "Hazay", "Hristow", "Hunger", "Kästner", "Schroeder"),
    *("Zeitschrift", "für", "Vermessungswesen"),
}


def english_words(texts):
    prose = (re.sub(r"\$[^$]*\$", " ", text) for text in texts)
    return {word for text in prose for word in re.findall(r"[A-Za-zäü]{2,}", text)} - LATIN


def figures(texts):
    """Small whole numbers are left out: one language writes 例一 or 7月 where the other has not."""
    found = re.findall(r"\d+(?:\.\d+)?", "|".join(texts))
    return {figure for figure in found if "." in figure or int(figure) > 12}


@pytest.fixture(scope="module", params=BOOK_NAMES)
def editions(request):
    return [open_book(request.param, Edition(language=language)) for language in ("en", "zh")]


def test_a_chinese_edition_has_no_english(editions):
    english, chinese = map(book_texts, editions)
    assert len(english_words(english["imprint"])) > 20
    found = {folio: english_words(texts) for folio, texts in chinese.items()}
    assert {folio: words for folio, words in found.items() if words} == {}


def test_a_chinese_edition_has_traditional_characters_only_in_the_originals_title(editions):
    book = editions[1]
    text = "".join(t for texts in book_texts(book).values() for t in texts)
    han = set(re.findall("[一-龥]", text.replace("高斯、克呂格投影計算表", "")))
    # GB 2312 is the standard set of simplified characters.
    assert {c for c in han if not c.encode("gb2312", "ignore")} == set()
    assert "座标" not in text


def test_chinese_has_full_width_parentheses(editions):
    for place, texts in book_texts(editions[1]).items():
        for text in texts:
            prose = re.sub(r"\$[^$]*\$|\(Δ1″\)|-\(\d+\)", "x", text)
            assert not re.search(r"[一-龥][()]|[()][一-龥]|\([^()]*[一-龥]", prose), (place, text)


def test_every_page_has_the_same_figures_in_both_languages(editions):
    english, chinese = map(book_texts, editions)
    assert list(english) == list(chinese)
    differing = {folio: figures(english[folio]) ^ figures(chinese[folio]) for folio in english}
    assert {folio: found for folio, found in differing.items() if found} == {}


def test_every_table_has_the_same_entries_in_both_languages(editions):
    for table in editions[0].table_names:
        (page, panel), (same_page, same) = (next(book.panels(table)) for book in editions)
        row = panel.rows[-1].value
        assert page == same_page
        assert [(c.key, c.label, c.cell(row)) for c in panel.columns] == [
            (c.key, c.label, c.cell(row)) for c in same.columns
        ]


def test_a_book_keeps_its_language_wherever_it_is_read():
    book = open_book("gk1959", Edition.parse(latitudes="40-41"))
    with in_language("zh"):
        assert "Rough bearing" in page_texts(book.page(11))


def test_a_users_fixed_book_opens_in_any_language():
    path = Path(__file__).parents[2] / "examples" / "logarithms.py"
    assert open_book(str(path), Edition.parse(language="zh")).title == open_book(str(path)).title


def test_opening_a_book_loads_no_prose():
    code = (
        "import sys, tablegen\n"
        f"for name in {BOOK_NAMES}: tablegen.open_book(name).contents\n"
        "print(*sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert not re.findall(r"jinja2|tomllib|polib|\.explanation|\.evidence", done.stdout)


def test_no_paragraph_is_left_in_python():
    long = []
    for path in Path(tablegen.books.__file__).parent.rglob("*.py"):
        tree = ast.parse(path.read_text("utf-8"))
        # Docstrings and error messages are not the book's.
        skipped = {
            inner
            for node in ast.walk(tree)
            if isinstance(node, ast.Expr | ast.Raise)
            for inner in ast.walk(node)
        }
        for node in set(ast.walk(tree)) - skipped:
            text = node.value if isinstance(node, ast.Constant) else None
            if isinstance(text, str) and len(re.findall(r"[a-z]{2,} |[一-龥]{4}", text)) > 24:
                long.append((path.name, text))
    assert long == []
