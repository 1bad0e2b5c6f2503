"""Every form of file gives the same tokens."""

import pytest

from tablegen.collate import read
from tablegen.errors import TablegenError
from tablegen.reading import Limits

# Text, left, right, and confidence in a hundred. The line runs from 20 down to 30.
WORDS = [("5", 0, 10, 96), ("778", 50, 80, 60), ("896.6", 90, 140, 7)]


def each(form):
    return "".join(
        form.format(text=text, a=a, b=b, width=b - a, sure=sure, share=sure / 100)
        for text, a, b, sure in WORDS
    )


def alto(line, version=4, about=""):
    line = f'<TextLine HPOS="0" VPOS="20" WIDTH="110" HEIGHT="10">{line}</TextLine>'
    return (
        f'<a:alto xmlns:a="urn:v{version}" xmlns="urn:v{version}">{about}'
        f"<Layout><Page>{line}</Page></Layout></a:alto>"
    )


def page_xml(inner):
    return f'<PcGts xmlns="urn:page"><Page>{inner}</Page></PcGts>'


def page_part(name, text, inner="", box="0,20 110,20 110,30 0,30", more=""):
    reading = f"<TextEquiv {more}><Unicode>{text}</Unicode></TextEquiv>"
    return f'<{name}><Coords points="{box}"/>{inner}{reading}</{name}>'


def abbyy(line, cell="block"):
    line = f'<line l="0" t="20" r="110" b="30"><formatting>{line}</formatting></line>'
    return f'<document xmlns="urn:abbyy"><page><{cell}>{line}</{cell}></page></document>'


def hocr(line):
    line = f"<span class='ocr_line' title='bbox 0 20 110 30; baseline 0 0'>{line}</span>"
    return f"<html><head><title/></head><body><div class='ocr_page'>{line}</div></body></html>"


HEADER = "level page_num block_num par_num line_num word_num left top width height conf text\n"
TSV = HEADER + "1 1 0 0 0 0 0 0 9 9 -1 \n" + each("5 1 1 1 1 1 {a} 20 {width} 10 {sure} {text}\n")
STRING = '<String HPOS="{a}" VPOS="20" WIDTH="{width}" HEIGHT="10" CONTENT="{text}" %s/><SP/>'
PAGE_WORDS = each(page_part("Word", "{text}", box="{a},20 {b},30", more='conf="{share}"'))
CHARACTERS = "<charParams> </charParams>".join(
    "".join(
        f'<charParams l="{a + 10 * n}" t="20" r="{a + 10 * n + 10}" b="30" charConfidence="{sure}">'
        f"<charRecVariants><charRecVariant>9</charRecVariant></charRecVariants>{c}</charParams>"
        for n, c in enumerate(text)
    )
    for text, a, _, sure in WORDS
)
OCR = {
    "ALTO": alto(each(STRING % 'WC="{share}"')),
    "ALTO in percent": alto(each(STRING % 'WC="{sure}"'), version=1),
    "ALTO by Tesseract": alto(
        each(STRING % 'WC="0.{sure}"'), about="<softwareName>tesseract 5.3.0</softwareName>"
    ),
    "PAGE": page_xml(page_part("TextLine", "5 778 896.6", PAGE_WORDS)),
    "ABBYY": abbyy(CHARACTERS),
    "hOCR": hocr(
        each("<span class='ocrx_word' title='bbox {a} 20 {b} 30; x_wconf {sure}'><b>{text}</b>"
             "<span id='lstm_choices_1'><span>9</span></span></span> ")
    ),
    "Tesseract": TSV.replace(" ", "\t"),
    "Tesseract saved as CSV": TSV.replace(" ", ",").title().replace("_", " "),
}  # fmt: skip


@pytest.fixture
def sheets(tmp_path):
    def sheets(text, encoding="utf-8"):
        (tmp_path / "file").write_text(text, encoding)
        return read.read_sheets(tmp_path / "file")

    return sheets


def tokens(sheets):
    return [token for sheet in sheets for line in sheet.lines for token in line]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("form", OCR)
def test_ocr_gives_words_with_boxes_and_doubts(sheets, form, encoding):
    words = tokens(sheets(OCR[form], encoding))
    assert [(w.text, w.box) for w in words] == [(t, (a, 20, b, 30)) for t, a, b, _ in WORDS]
    assert [w.doubt[-3:] for w in words] == ["", "", " 7%"]


@pytest.mark.parametrize("form", OCR)
def test_ocr_that_is_cut_short_is_refused(sheets, form):
    with pytest.raises(TablegenError, match=r"file: .*cut short"):
        sheets(OCR[form][:-18])


@pytest.mark.parametrize(
    "text",
    [
        alto('<String CONTENT="5"/><String CONTENT="778 896.6"/>'),
        page_xml(page_part("TextRegion", "stale", page_part("TextLine", "5 778 896.6"))),
        page_xml(page_part("TextLine", "5 778 896.6", page_part("Word", "uncorrected"))),
        abbyy("5 778 896.6"),
        hocr("5 778 896.6"),
        hocr("\n<b>5</b>\n<b>778</b>\n896.6"),
        '<DjVuXML><OBJECT><LINE><WORD coords="0,30,110,20,28">5 778 896.6</WORD></LINE></OBJECT>'
        "</DjVuXML>",
    ],
)
def test_a_line_without_word_boxes_is_cut_by_its_characters(sheets, text):
    assert [(word.text, word.box) for word in tokens(sheets(text))] == [
        ("5", (0, 20, 10, 30)), ("778", (20, 20, 50, 30)), ("896.6", (60, 20, 110, 30))
    ]  # fmt: skip


def test_altos_character_confidence_runs_from_sure_to_unsure(sheets):
    strings = '<String CONTENT="12" CC="0 1"/><String CONTENT="34" CC="09"/>'
    assert [bool(word.doubt) for word in tokens(sheets(alto(strings)))] == [False, True]


def test_a_confidence_that_was_never_filled_in_is_no_doubt(sheets):
    assert not any(word.doubt for word in tokens(sheets(alto(each(STRING % 'WC="0"')))))


def test_cells_on_paper_begin_after_a_rule(sheets):
    cell = page_part("TableCell", "1 769\n1 770")
    assert [(w.text, w.box, w.after_rule) for w in tokens(sheets(page_xml(cell)))] == [
        ("1 769", (0, 20, 110, 25), True), ("1 770", (0, 25, 110, 30), True)
    ]  # fmt: skip
    assert [w.after_rule for w in tokens(sheets(abbyy(CHARACTERS, "cell")))] == [True, False, False]


def test_cells_with_no_outline_keep_their_places(sheets):
    cell = '<TableCell row="{}" col="{}"><TextEquiv><Unicode>1</Unicode></TextEquiv></TableCell>'
    first, second = tokens(sheets(page_xml(cell.format(1, 0) + cell.format(0, 1))))
    assert first.box[2] < second.box[0]
    assert second.box[3] < first.box[1]


@pytest.mark.parametrize("form", ["hOCR", "Tesseract"])
def test_each_page_is_a_sheet(sheets, form):
    assert [sheet.source[-6:] for sheet in sheets(OCR[form] * 2)] == ["page 1", "page 2"]


def test_a_tsv_that_stops_in_a_word_doubts_it(sheets):
    assert "cut short" in tokens(sheets(OCR["Tesseract"][:-2]))[-1].doubt


def test_a_tsv_whose_places_were_reformatted_is_refused(sheets):
    with pytest.raises(TablegenError, match="line 5 is cut short or damaged"):
        sheets(OCR["Tesseract"].replace("\t90\t", "\t1,090\t"))


def test_a_cell_of_several_lines_is_several_lines(sheets):
    (sheet,) = sheets("| 35<br>40 | | 1.5<br>2.5 | 3.5 |\n")
    assert [[token.text for token in line] for line in sheet.lines] == [
        ["35", "", "1.5", "3.5"], ["40", "", "2.5", ""]
    ]  # fmt: skip
    assert [(t.text, t.field) for t in tokens([sheet]) if t.doubt] == [("3.5", 3)]


def test_only_full_text_loses_its_double_spaces(sheets):
    assert tokens(sheets("5  778  896.6  \n\n"))[0].text == "5 778 896.6"
    assert tokens(sheets("5  778  896.6\n"))[0].text == "5  778  896.6"


def test_no_control_character_reaches_a_token(sheets):
    assert [t.text for t in tokens(sheets("1\x1b2,\u202e3\x9b\n"))] == ["1\ufffd2", "3\ufffd"]
    assert tokens(sheets(alto('<String CONTENT="1&#2;2"/>')))[0].text == "1\ufffd2"


def test_limits(sheets, monkeypatch):
    assert len(tokens(sheets("\t".join("1" * 200) + "\t\t\n"))) == 200
    with pytest.raises(TablegenError, match="file: line 2 is over the limit of 200 columns"):
        sheets("title\n" + "\t".join("1" * 201))
    monkeypatch.setattr(read, "LIMITS", Limits(lines=10, words=2))
    with pytest.raises(TablegenError, match="limit of 2 words"):
        sheets(OCR["ALTO"])


def test_ocr_without_text_says_so(sheets):
    with pytest.raises(TablegenError, match="ALTO with no text"):
        sheets(alto(""))


def sideways(form, turns):
    """Two lines of WORDS, on a page that is turned anticlockwise."""

    def box(left, top, right, bottom):
        for _ in range(turns):
            left, top, right, bottom = top, 500 - right, bottom, 500 - left
        return {"l": left, "t": top, "r": right, "b": bottom, "w": right - left, "h": bottom - top}

    page, line, word = form
    words = [
        "".join(word.format(text=t, **box(a, y, b, y + 10)) for t, a, b, _ in WORDS)
        for y in (0, 20)
    ]
    lines = (
        line.format(words=w, **box(0, y, 110, y + 10)) for w, y in zip(words, (0, 20), strict=True)
    )
    return page.format("".join(lines)).replace("ANGLE", str(90 * turns))


HOCR_PAGE = "<html><div class='ocr_page'>{}</div></html>"
HOCR_LINE = "<span class='ocr_line' title='bbox {l} {t} {r} {b}; textangle ANGLE'>{words}</span>"
ALTO_BOX = 'HPOS="{l}" VPOS="{t}" WIDTH="{w}" HEIGHT="{h}"'
TURNED = {
    "hOCR": (HOCR_PAGE, HOCR_LINE, "<b class='ocrx_word' title='bbox {l} {t} {r} {b}'>{text}</b>"),
    "hOCR of lines": (HOCR_PAGE, HOCR_LINE, "{text} "),
    "ALTO": (
        '<alto><Page><TextBlock ROTATION="ANGLE">{}</TextBlock></Page></alto>',
        f"<TextLine {ALTO_BOX}>{{words}}</TextLine>",
        f'<String {ALTO_BOX} CONTENT="{{text}}"/>',
    ),
    "PAGE": (
        page_xml('<TextRegion orientation="ANGLE">{}</TextRegion>'),
        page_part("TextLine", "{words}", box="{l},{t} {r},{b}"),
        "{text} ",
    ),
}


@pytest.mark.parametrize("turns", [1, 2, 3])
@pytest.mark.parametrize("form", TURNED)
def test_a_table_printed_sideways_is_set_upright(sheets, form, turns):
    upright, turned = (tokens(sheets(sideways(TURNED[form], n))) for n in (0, turns))
    assert len(upright) == 6
    assert turned == upright


def test_the_order_of_the_words_tells_what_no_angle_does(sheets):
    unstated = sideways(TURNED["hOCR"], 1).replace("textangle", "other")
    already_turned = sideways(TURNED["hOCR"], 0).replace("textangle 0", "textangle 90")
    assert tokens(sheets(unstated)) == tokens(sheets(already_turned))


@pytest.mark.parametrize(
    "text",
    [
        hocr("1<s>2</s>3 <span style='display: none'>0</span><sup>4</sup>"),
        hocr("1<b>2</b>3 <i>4</i>").replace(
            "<title/>", "<style>b {text-decoration:line-through} i {vertical-align:super}</style>"
        ),
        abbyy('1</formatting><formatting strikeout="1">2</formatting><formatting>3 </formatting>'
              '<formatting superscript="true">4'),
        abbyy("<charParams>1</charParams></formatting><formatting strikeout='1'>"
              "<charParams>2</charParams></formatting><formatting><charParams>3</charParams>"
              "<charParams> </charParams></formatting><formatting superscript='1'>"
              "<charParams>4</charParams>"),
        alto('<String CONTENT="2" STYLE="bold strikethrough"/><String CONTENT="13"/>'
             '<String CONTENT="4" STYLEREFS="up"/>',
             about='<TextStyle ID="up" FONTSTYLE="superscript"/>'),
    ],
)  # fmt: skip
def test_ocr_s_struck_text_is_left_out_and_its_raised_text_stays_raised(sheets, text):
    assert [word.text for word in tokens(sheets(text))] == ["13", "⁴"]
