"""Tesseract's TSV: a row for each block, paragraph, line and word."""

import csv
import re
from collections.abc import Iterator

from tablegen.collate.read.ocr.lines import Line, Page, bounds, doubt_of, number, word
from tablegen.collate.tokens import Token
from tablegen.errors import TablegenError
from tablegen.language import _
from tablegen.reading.decoding import CUT_SHORT

__all__ = ["tesseract_pages"]


def tesseract_pages(text: str) -> Iterator[Page]:
    pages: list[dict[tuple[str, ...], list[Token]]] = []
    level = page = ""
    open_line = text.count("\n") + 1
    for at, row in _records(text):
        sides = [row.get(name, "") for name in ("left", "top", "width", "height")]
        if not (all(side.removesuffix(".0").isdecimal() for side in sides) and row.get("conf")):
            raise TablegenError(f"line {at} is cut short or damaged; export it again")
        if (level := row.get("level", "")) == "1" or not pages or page != row.get("pagenum", ""):
            pages.append({})
        page, doubt = row.get("pagenum", ""), doubt_of(number(row["conf"]), 100)
        if at == open_line:
            doubt = _("the file ends here, and may be cut short")
        line = tuple(row.get(name, "") for name in ("blocknum", "parnum", "linenum"))
        words = word(row.get("text", ""), at, bounds(sides, sized=True), doubt)
        pages[-1].setdefault(line, []).extend(words)
    if level in ("2", "3", "4"):
        raise TablegenError(f"its last line of print has no words: {CUT_SHORT}")
    return (list(map(Line, lines.values())) for lines in pages)


def _records(text: str) -> Iterator[tuple[int, dict[str, str]]]:
    """As Tesseract writes them, or as a spreadsheet or pandas saves them again."""
    separator = max("\t;,", key=text.count)
    # Tesseract quotes nothing, and a word may well be a mark of seconds.
    is_quoted = separator != "\t" or re.search(r'(?m)"conf"|\t"[^"\n]*"".*"$', text)
    header: list[str] = []
    for at, line in enumerate(text.split("\n"), 1):
        cells = line.split(separator)
        if is_quoted:
            cells = next(csv.reader([line[: csv.field_size_limit()]], delimiter=separator))
        if "conf" in line.lower() and "block" in line.lower():
            header = [re.sub("[^a-z]", "", cell.lower()) for cell in cells]
        elif header and re.search(r"\d", line):
            # A cell too many would have shifted the others.
            cells = [] if "".join(cells[len(header) :]).strip() else cells
            yield at, dict(zip(header, map(str.strip, cells), strict=False))
