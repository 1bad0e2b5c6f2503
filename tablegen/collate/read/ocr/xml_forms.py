"""The OCR formats that are XML: ALTO, PAGE, ABBYY FineReader's and DjVu's."""

import re
from collections.abc import Iterator
from itertools import groupby

from tablegen.collate.read.ocr.lines import Line, Page, bounds, doubt_of, number, word
from tablegen.collate.tokens import Box, Token
from tablegen.language import _
from tablegen.reading.looks import Look, shift_named
from tablegen.reading.xml_files import Element, line_number, parse_xml, tag

__all__ = ["abbyy_pages", "alto_pages", "djvu_pages", "page_xml_pages"]

_TRUE = "1", "true"
_ABBYY_ANGLES = {"RotatedCounterclockwise": 90, "RotatedUpsidedown": 180, "RotatedClockwise": 270}


def _inherited(element: Element, *names: str) -> str | None:
    """The first such attribute, of the element itself or of the nearest that holds it."""
    given = (each.get(name) for each in (element, *element.iterancestors()) for name in names)
    return next(filter(None, given), None)


def _look(styles: set[str]) -> Look:
    """From the names of the styles that are on, which these formats all but share."""
    shifts = map(shift_named, styles & {"superscript", "subscript"})
    return Look(is_struck=bool(styles & {"strikethrough", "strikeout"}), shift=next(shifts, ""))


def _switched_on(element: "Element | None") -> set[str]:
    return set() if element is None else {str(k) for k, value in element.items() if value in _TRUE}


def alto_pages(text: str) -> Iterator[Page]:
    root = parse_xml(text)
    by_tesseract = "tesseract" in (root.findtext(".//{*}softwareName") or "").lower()
    fonts = {style.get("ID"): style.get("FONTSTYLE", "") for style in root.iter("{*}TextStyle")}

    def words(string: Element) -> list[Token]:
        named = (_inherited(string, "STYLEREFS") or "").split() if fonts else []
        styles = " ".join([string.get("STYLE", ""), *(fonts.get(name, "") for name in named)])
        shown = _look(set(styles.split())).shown(string.get("CONTENT", ""))
        return word(
            shown, line_number(string), _alto_box(string), _alto_doubt(string, by_tesseract)
        )

    for page in root.iter("{*}Page"):
        yield [
            Line(
                [token for string in line.iter("{*}String") for token in words(string)],
                _alto_box(line),
                number(_inherited(line, "ROTATION")),
            )
            for line in page.iter("{*}TextLine")
        ]


def _alto_box(element: Element) -> Box | None:
    return bounds(map(element.get, ("HPOS", "VPOS", "WIDTH", "HEIGHT")), sized=True)


def _alto_doubt(string: Element, by_tesseract: bool) -> str:
    written = string.get("WC", "")
    # Tesseract writes "0." and then a percentage, so 0.7 is 7% and 0.100 is certainty.
    if by_tesseract and re.fullmatch(r"0\.(?:\d|100)", written):
        written = str(int(written[2:]) / 100)
    confidence = number(written)
    # CC runs the other way: for each character, 0 is sure and 9 unsure.
    marks = string.get("CC", "").replace(" ", "")
    worst = int(max(marks)) if marks.isdecimal() else 0
    return doubt_of(confidence, 100 if (confidence or 0) > 1 else 1) or doubt_of(10 - worst, 10)


def page_xml_pages(text: str) -> Iterator[Page]:
    for page in parse_xml(text).iter("{*}Page"):
        yield _page_lines(page)


def _page_lines(element: Element, in_cell: bool = False) -> list[Line]:
    """From the finest level that has text, unless the level above was corrected and it was not."""
    in_cell |= tag(element) == "TableCell" or element.find("{*}Roles/{*}TableCellRole") is not None
    parts = [part for part in element if re.search("Region$|Cell$|^TextLine$|^Word$", tag(part))]
    lines = [line for part in parts for line in _page_lines(part, in_cell)]
    if tag(element) == "TextLine" and lines:
        finer = "".join(_page_text(part) for part in parts)
        if _bare(_page_text(element)) in ("", _bare(finer)):
            words = [token for line in lines for token in line.words]
            return [lines[0]._replace(words=words, box=_page_box(element))]
        return _own_lines(element, in_cell)
    return lines or _own_lines(element, in_cell)


def _bare(text: str) -> str:
    return "".join(text.split())


def _best_reading(element: Element) -> "Element | None":
    readings = element.findall("{*}TextEquiv")
    return min(readings, key=lambda reading: number(reading.get("index")) or 0, default=None)


def _page_text(element: Element) -> str:
    if (best := _best_reading(element)) is None:
        return ""
    return (best.findtext("{*}Unicode") or best.findtext("{*}PlainText") or "").strip()


def _own_lines(element: Element, in_cell: bool) -> list[Line]:
    """The lines of an element's own text, which share its height equally."""
    if (best := _best_reading(element)) is None or not (text := _page_text(element)):
        return []
    styles = (each.find("{*}TextStyle") for each in (element, *element.iterancestors()))
    look = _look(_switched_on(next((style for style in styles if style is not None), None)))
    box, doubt = _page_box(element), doubt_of(number(best.get("conf")))
    angle = number(_inherited(element, "readingOrientation", "orientation"))
    texts, lines = text.split("\n"), []
    height = (box[3] - box[1]) / len(texts) if box else 0
    for n, line in enumerate(texts):
        strip = box and (box[0], box[1] + n * height, box[2], box[1] + (n + 1) * height)
        words = word(look.shown(line), line_number(element), strip, doubt)
        lines.append(Line(words, strip, angle, in_cell, in_cell and tag(element) != "Word"))
    return lines


def _page_box(element: Element) -> Box | None:
    if (coords := element.find("{*}Coords")) is None:
        role = element.find("{*}Roles/{*}TableCellRole")
        cell, names = (
            (element, ("col", "row")) if role is None else (role, ("columnIndex", "rowIndex"))
        )
        # A cell with no outline still has its place in the table.
        place = bounds([*map(cell.get, names), "0.8", "0.8"], sized=True)
        return place and (10 * place[0], place[1], 10 * place[2], place[3])
    # Before 2013 each point was an element.
    older = [point.get(axis) for point in coords for axis in "xy"]
    return bounds(older or coords.get("points", "").replace(",", " ").split())


def abbyy_pages(text: str) -> Iterator[Page]:
    for page in parse_xml(text).iter("{*}page"):
        yield [_abbyy_line(line) for line in page.iter("{*}line")]


def _abbyy_line(line: Element) -> Line:
    runs = [(run, _look(_switched_on(run))) for run in line.iterfind("{*}formatting")]
    letters = [
        (character, look.shown(_abbyy_letter(character)))
        for run, look in runs
        if not look.is_struck
        for character in run.iterfind("{*}charParams")
    ]
    words = []
    for is_word, group in groupby(letters, lambda letter: bool(letter[1])):
        if is_word:
            characters, texts = zip(*group, strict=True)
            box = bounds(character.get(side) for character in characters for side in "ltrb")
            doubt = next(filter(None, map(_abbyy_doubt, characters)), "")
            words += word("".join(texts), line_number(characters[0]), box, doubt)
    if not letters:
        plain = "".join(look.shown(run.text or "") for run, look in runs)
        words = word(plain, line_number(line), None)
    angle = _ABBYY_ANGLES.get(_inherited(line, "orientation", "rotation") or "")
    in_cell = next(line.iterancestors("{*}cell"), None) is not None
    return Line(words, bounds(map(line.get, "ltrb")), angle, in_cell)


def _abbyy_letter(character: Element) -> str:
    """Its variants are elements within it."""
    return "".join([character.text or "", *(variant.tail or "" for variant in character)]).strip()


def _abbyy_doubt(character: Element) -> str:
    if character.get("suspicious") in _TRUE and _abbyy_letter(character).isalnum():
        return _("the OCR program marks it as uncertain")
    return doubt_of(number(character.get("charConfidence")), 100)


def djvu_pages(text: str) -> Iterator[Page]:
    """Its x-confidence has had several scales, so it is not used."""

    def words(element: Element) -> list[Token]:
        box = bounds(element.get("coords", "").split(",")[:4])
        return word("".join(map(str, element.itertext())), line_number(element), box)

    for page in parse_xml(text).iter("OBJECT"):
        yield [
            Line([token for part in line.findall("WORD") or [line] for token in words(part)])
            for line in page.iter("LINE")
        ]
