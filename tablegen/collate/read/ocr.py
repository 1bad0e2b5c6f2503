"""OCR programs' files as pages of words with boxes."""

import csv
import math
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby

from tablegen.collate.tokens import Box, Token
from tablegen.errors import TablegenError
from tablegen.reading.decoding import CUT_SHORT
from tablegen.reading.xml_files import Element, line_number, parse_xml, tag

__all__ = ["READERS"]

LOW_CONFIDENCE = 0.3
"""Of 1. Engines rate many right figures at about a half, and each doubt costs a person a look."""

Page = list[list[Token]]


def _number(text: str | None) -> float | None:
    if not text:
        return None
    try:
        if math.isfinite(number := float(text.replace(",", "."))):
            return number
    except ValueError:
        pass
    raise TablegenError(f"it is damaged: {text[:20]!r} stands for a place or a confidence")


def _bounds(numbers: Iterable[str | None], *, sized: bool = False) -> Box | None:
    """Around points x, y, x, y...; or if `sized`, from a corner, a width and a height."""
    given = [number for number in map(_number, numbers) if number is not None]
    if len(given) < 4:
        return None
    xs, ys = given[::2], given[1::2]
    if sized:
        xs[1], ys[1] = xs[0] + xs[1], ys[0] + ys[1]
    return min(xs), min(ys), max(xs), max(ys)


def _doubt(confidence: float | None, scale: float = 1) -> str:
    """A negative confidence is none at all."""
    if confidence is None or not 0 <= confidence / scale < LOW_CONFIDENCE:
        return ""
    return f"the OCR program's confidence in it is {confidence / scale:.0%}"


def _words(text: str, line: int, box: Box | None, doubt: str = "") -> list[Token]:
    """Each word of a line takes its characters' share of the box."""
    text = text.strip()
    if not box:
        return [Token(text, line, doubt=doubt)] if text else []
    left, top, right, bottom = box
    step = (right - left) / (len(text) or 1)
    shares = (
        (w[0], left + w.start() * step, left + w.end() * step) for w in re.finditer(r"\S+", text)
    )
    return [Token(word, line, None, (a, top, b, bottom), doubt) for word, a, b in shares]


def _line(words: list[Token], box: Box | None) -> list[Token]:
    """Words that have no boxes of their own share their line's."""
    if all(word.box for word in words):
        return words
    doubts = {part: word.doubt for word in words for part in word.text.split() if word.doubt}
    shared = _words(" ".join(word.text for word in words), words[0].line, box)
    return [word._replace(doubt=doubts.get(word.text, "")) for word in shared]


def _ruled(words: list[Token]) -> list[Token]:
    """A line of a table's cell."""
    return [word._replace(after_rule=not place) for place, word in enumerate(words)]


def _alto(text: str) -> Iterator[Page]:
    def box(element: Element) -> Box | None:
        return _bounds(map(element.get, ("HPOS", "VPOS", "WIDTH", "HEIGHT")), sized=True)

    def words(string: Element) -> list[Token]:
        written = string.get("WC", "")
        # Tesseract writes "0." and then a percentage, so 0.7 is 7% and 0.100 is certainty.
        if by_tesseract and re.fullmatch(r"0\.(?:\d|100)", written):
            written = str(int(written[2:]) / 100)
        confidence = _number(written)
        # CC runs the other way: for each character, 0 is sure and 9 unsure.
        worst = (
            int(max(marks)) if (marks := string.get("CC", "").replace(" ", "")).isdecimal() else 0
        )
        doubt = _doubt(confidence, 100 if (confidence or 0) > 1 else 1) or _doubt(10 - worst, 10)
        return _words(string.get("CONTENT", ""), line_number(string), box(string), doubt)

    root = parse_xml(text)
    by_tesseract = "tesseract" in (root.findtext(".//{*}softwareName") or "").lower()
    for page in root.iter("{*}Page"):
        yield [
            _line([word for string in line.iter("{*}String") for word in words(string)], box(line))
            for line in page.iter("{*}TextLine")
        ]


def _page_xml(text: str) -> Iterator[Page]:
    for page in parse_xml(text).iter("{*}Page"):
        yield list(_page_lines(page))


def _page_lines(element: Element, in_cell: bool = False) -> Iterator[list[Token]]:
    """From the finest level that has text, unless the level above was corrected and it was not."""
    name = tag(element)
    in_cell |= name == "TableCell" or element.find("{*}Roles/{*}TableCellRole") is not None
    parts = [part for part in element if re.search("Region$|Cell$|^TextLine$|^Word$", tag(part))]
    lines = [line for part in parts for line in _page_lines(part, in_cell) if line]
    if name == "TextLine" and lines:
        lines = [[word for line in lines for word in line]]
    readings = element.findall("{*}TextEquiv")
    best = min(readings, key=lambda reading: _number(reading.get("index")) or 0, default=None)
    own = "" if best is None else best.findtext("{*}Unicode") or best.findtext("{*}PlainText") or ""
    finer = "".join(word.text for line in lines for word in line)
    is_corrected = name == "TextLine" and "".join(own.split()) != "".join(finer.split())
    if best is not None and own.strip() and (is_corrected or not lines):
        box, doubt = _page_box(element), _doubt(_number(best.get("conf")))
        texts = own.strip().split("\n")
        lines = []
        for n, line in enumerate(texts):
            height = (box[3] - box[1]) / len(texts) if box else 0
            strip = box and (box[0], box[1] + n * height, box[2], box[1] + (n + 1) * height)
            # Text need not fill its cell, so its characters' share would tell nothing.
            if in_cell and name != "Word" and line.strip():
                lines.append([Token(line.strip(), line_number(element), None, strip, doubt)])
            else:
                lines.append(_words(line, line_number(element), strip, doubt))
    yield from map(_ruled, lines) if in_cell else lines


def _page_box(element: Element) -> Box | None:
    if (coords := element.find("{*}Coords")) is None:
        role = element.find("{*}Roles/{*}TableCellRole")
        cell, names = (
            (element, ("col", "row")) if role is None else (role, ("columnIndex", "rowIndex"))
        )
        # A cell with no outline still has its place in the table.
        place = _bounds([*map(cell.get, names), "0.8", "0.8"], sized=True)
        return place and (10 * place[0], place[1], 10 * place[2], place[3])
    # Before 2013 each point was an element.
    older = [point.get(axis) for point in coords for axis in "xy"]
    return _bounds(older or coords.get("points", "").replace(",", " ").split())


def _abbyy(text: str) -> Iterator[Page]:
    for page in parse_xml(text).iter("{*}page"):
        yield [_abbyy_line(line) for line in page.iter("{*}line")]


def _abbyy_line(line: Element) -> list[Token]:
    def letter(character: Element) -> str:
        """Its variants are elements within it."""
        return "".join([character.text or "", *(v.tail or "" for v in character)]).strip()

    words = []
    characters = line.findall("{*}formatting/{*}charParams")
    for is_word, run in groupby(characters, lambda character: bool(letter(character))):
        if is_word and (word := list(run)):
            doubts = (
                "the OCR program marks it as uncertain"
                if c.get("suspicious") in ("1", "true") and letter(c).isalnum()
                else _doubt(_number(c.get("charConfidence")), 100)
                for c in word
            )
            box = _bounds(c.get(side) for c in word for side in "ltrb")
            text = "".join(map(letter, word))
            words += _words(text, line_number(word[0]), box, next(filter(None, doubts), ""))
    if not characters:
        plain = "".join(part.text or "" for part in line.iter("{*}formatting"))
        words = _words(plain, line_number(line), None)
    words = _line(words, _bounds(map(line.get, "ltrb")))
    return words if next(line.iterancestors("{*}cell"), None) is None else _ruled(words)


def _djvu(text: str) -> Iterator[Page]:
    """Its x-confidence has had several scales, so it is not used."""

    def words(element: Element) -> list[Token]:
        box = _bounds(element.get("coords", "").split(",")[:4])
        return _words("".join(map(str, element.itertext())), line_number(element), box)

    for page in parse_xml(text).iter("OBJECT"):
        yield [
            [word for part in line.findall("WORD") or [line] for word in words(part)]
            for line in page.iter("LINE")
        ]


def _hocr(text: str) -> Iterator[Page]:
    from lxml import etree

    # It may be HTML or XHTML, and a parser of HTML forgives a file that stops short.
    text = re.sub(r"<(title|script|div|span|p)\b([^<>]*)/>", r"<\1\2></\1>", text)
    for name in ("html", "div", "span"):
        if len(re.findall(rf"(?i)<{name}\b", text)) > len(re.findall(rf"(?i)</{name}\s*>", text)):
            raise TablegenError(f"a <{name}> in it never ends: {CUT_SHORT}")
    # The parser would stop at the first of several files that were joined.
    text = re.sub(r"(?i)</(?:body|html)\s*>", "", text)
    root = etree.fromstring(text.encode(), etree.HTMLParser(encoding="utf-8", remove_comments=True))
    pages = [e for e in root.iter() if "ocr_page" in e.get("class", "").split()]
    for page in pages or [root]:
        leaves = groupby(_hocr_leaves(page), lambda leaf: leaf.getparent())
        lines = ((parent, [w for leaf in run for w in _hocr_words(leaf)]) for parent, run in leaves)
        yield [_line(words, None if line is None else _hocr_box(line)) for line, words in lines]


def _hocr_leaves(element: Element) -> list[Element]:
    """Its words, and its lines that have none."""
    kind = element.get("class", "")
    if re.search(r"\bocrx?_word\b", kind):
        return [element]
    leaves = [leaf for child in element for leaf in _hocr_leaves(child)]
    is_line = re.search(r"\bocrx?_(?:line|header|footer|caption|textfloat|pageno)\b", kind)
    return [element] if is_line and not leaves else leaves


def _hocr_box(element: Element) -> Box | None:
    found = re.search(r"\bbbox\s([^;]*)", element.get("title", ""))
    return _bounds(found[1].split()) if found else None


def _hocr_words(leaf: Element) -> list[Token]:
    def shown(element: Element) -> str:
        """Less the other readings that the engine weighed."""
        if element.tag == "del" or re.match("lstm_choices|timestep|symbol", element.get("id", "")):
            return ""
        pieces = [element.text, *(piece for part in element for piece in (shown(part), part.tail))]
        # A word's characters may each be on a line of their own.
        by_character = "_word" in element.get("class", "")
        return "".join(p for p in pieces if p and not (by_character and p.isspace()))

    found = re.search(r"\bx_wconf\s+([^;\s]+)", leaf.get("title", ""))
    doubt = _doubt(_number(found[1]), 100) if found else ""
    return _words(shown(leaf), line_number(leaf), _hocr_box(leaf), doubt)


def _tesseract(text: str) -> Iterator[Page]:
    pages: list[dict[tuple[str, ...], list[Token]]] = []
    level = page = ""
    open_line = text.count("\n") + 1
    for number, row in _tesseract_records(text):
        sides = [row.get(name, "") for name in ("left", "top", "width", "height")]
        if not (all(side.removesuffix(".0").isdecimal() for side in sides) and row.get("conf")):
            raise TablegenError(f"line {number} is cut short or damaged; export it again")
        if (level := row.get("level", "")) == "1" or not pages or page != row.get("pagenum", ""):
            pages.append({})
        page, doubt = row.get("pagenum", ""), _doubt(_number(row["conf"]), 100)
        if number == open_line:
            doubt = "the file ends within it, so it may be cut short"
        line = tuple(row.get(name, "") for name in ("blocknum", "parnum", "linenum"))
        words = _words(row.get("text", ""), number, _bounds(sides, sized=True), doubt)
        pages[-1].setdefault(line, []).extend(words)
    if level in ("2", "3", "4"):
        raise TablegenError(f"its last line of print has no words: {CUT_SHORT}")
    return (list(lines.values()) for lines in pages)


def _tesseract_records(text: str) -> Iterator[tuple[int, dict[str, str]]]:
    """As Tesseract writes them, or as a spreadsheet or pandas saves them again."""
    separator = max("\t;,", key=text.count)
    # Tesseract quotes nothing, and a word may well be a mark of seconds.
    is_quoted = separator != "\t" or re.search(r'(?m)"conf"|\t"[^"\n]*"".*"$', text)
    header: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        cells = line.split(separator)
        if is_quoted:
            cells = next(csv.reader([line[: csv.field_size_limit()]], delimiter=separator))
        if "conf" in line.lower() and "block" in line.lower():
            header = [re.sub("[^a-z]", "", cell.lower()) for cell in cells]
        elif header and re.search(r"\d", line):
            # A cell too many would have shifted the others.
            cells = [] if "".join(cells[len(header) :]).strip() else cells
            yield number, dict(zip(header, map(str.strip, cells), strict=False))


READERS: dict[str, Callable[[str], Iterator[Page]]] = {
    "ALTO": _alto,
    "PAGE": _page_xml,
    "ABBYY XML": _abbyy,
    "DjVu XML": _djvu,
    "hOCR": _hocr,
    "Tesseract TSV": _tesseract,
}
