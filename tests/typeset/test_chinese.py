import io
import re

import pypdf
import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen import Book, Page, Section
from tablegen.language import in_language
from tablegen.prose import Paragraph
from tablegen.typeset.chinese import text_html
from tablegen.typeset.ink import MM
from tablegen.typeset.inline import markup_html
from tablegen.typeset.pdf import book_pdf

SENTENCE = "由表I查得（纬度$B$=18°30′处的）“系数”$a_1$、$a_2$，误差不超过0.001米；见《说明》。"


def without_tags(html):
    return re.sub("<[^>]*>", "", html)


@in_language("zh")
def set_in_chinese(markup):
    return without_tags(text_html(markup))


@pytest.mark.parametrize(
    "spaced", ["第␣2␣页", "纬度␣30°␣处", "（1959␣年），5", "高斯—克吕格", "(一)␣表 I 的", "见“A”表"]
)
def test_figures_get_room_beside_characters_but_not_beside_punctuation(spaced):
    assert set_in_chinese(spaced.replace("␣", "")) == spaced.replace("␣", "\u2005")


def test_a_symbol_keeps_its_index_and_english_is_left_alone():
    assert set_in_chinese("取$a_1$值") == "取\u2005𝑎1\u2005值"
    assert without_tags(text_html(SENTENCE)) == without_tags(markup_html(SENTENCE))


@given(st.text("表，（）“”a1$_<>&\n "))
def test_setting_adds_only_spaces(markup):
    assert set_in_chinese(markup).replace("\u2005", "") == without_tags(markup_html(markup))


@pytest.fixture(scope="module")
def pdf():
    text = "".join("甲" * count + SENTENCE for count in range(16))
    book = Book("b", "书", [Section("节", [Page(blocks=[Paragraph(text)])])], colophon=["跋"])
    with in_language("zh"):
        return book_pdf(book, None, "book", {}, lambda: None)


def test_lines_are_indented_justified_and_broken_by_the_rules(pdf):
    text = pypdfium2.PdfDocument(pdf)[4].get_textpage()
    lines = [[]]
    for index in range(text.count_chars()):
        character = chr(pypdfium2.raw.FPDFText_GetUnicode(text, index))
        left, _, right, _ = text.get_charbox(index, loose=True)
        if not character.isspace():
            if lines[-1] and left < lines[-1][-1][1] - 200:
                lines.append([])
            lines[-1].append((character, left - 19 * MM, right - 19 * MM))
    full = lines[:-2]
    assert len(full) > 12
    assert [line[0][1] for line in full[:2]] == pytest.approx([2 * 9.5, 0], abs=0.5)
    assert [line[-1][2] for line in full] == pytest.approx([150 * MM] * len(full), abs=1)
    assert not {line[0][0] for line in full} & set("，。、；）》”")
    assert not {line[-1][0] for line in full} & set("（《“")


def test_the_pdf_says_that_it_is_chinese(pdf):
    reader = pypdf.PdfReader(io.BytesIO(pdf))
    assert reader.root_object["/Lang"] == "zh-Hans"
    assert reader.page_labels == ["扉页", "版本说明", "目录", "空白页", "1"]
    assert "计算" in reader.metadata.subject
    assert "SIL开放字体许可证" in "".join(reader.pages[1].extract_text().split())
