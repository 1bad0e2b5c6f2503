"""What stands on a page outside its tables: the folio, the running head, titles and notes."""

import re
from collections.abc import Collection, Sequence

from tablegen.collate.layout.blocks import Block
from tablegen.collate.layout.paper import Word
from tablegen.collate.matches import Reading
from tablegen.collate.printed.lines import is_figure, is_word, phrases
from tablegen.collate.printed.regions import sheet_regions
from tablegen.collate.tokens import Sheet

__all__ = ["find_folio", "folio_in", "text_outside"]

SET_OFF = 1.9
"""A folio on paper stands at least so many heights of a digit from any line of figures."""
NARROWEST_FOLIO = 0.45
"""In heights of a digit. A lone 1 that is thinner is a scrap of a rule."""

_RANGE = re.compile(r"\d\S? ?[-−–—] ?\d")
"""A running head may say which arguments the page holds."""
_FOLIO = re.compile(r"[-−–—·.\[( ]*((?:\d ?){1,4})[-−–—·.\]) ]*")


def find_folio(sheet: Sheet) -> Reading | None:
    """Find the printed page number. Its text is the digits alone, without dashes or brackets."""
    return folio_in(sheet_regions(sheet))


def folio_in(regions: Sequence[Block]) -> Reading | None:
    """A folio is the only figure in the first or last line, at one end of it or alone."""
    for region in regions:
        lines = [_phrases(region, number) for number in range(len(region.lines))]
        lines = [line for line in lines if any(_is_print(word, region) for word in line)]
        for line, neighbours in ((lines[:1], lines[1:2]), (lines[-1:], lines[-2:-1])):
            if len(lines) > 1 and (folio := _folio(line[0], neighbours[0], region)):
                return folio
    return None


def text_outside(regions: Sequence[Block], used_tokens: Collection[int]) -> list[Reading]:
    """Return each phrase that is made of tokens whose ids are not among those used."""
    readings = []
    for region in regions:
        for line in region.lines:
            free = [word for word in line.words if id(word.fragment.tokens[0]) not in used_tokens]
            if region.on_paper:
                readings += [phrase.fragment.reading() for phrase in phrases(free)]
            elif free:
                text = " ".join(word.fragment.text for word in free)
                readings.append(Reading(text, line=free[0].fragment.tokens[0].line))
    return [reading for reading in readings if is_figure(reading.text) or is_word(reading.text)]


def _phrases(region: Block, number: int) -> list[Word]:
    words = region.lines[number].words
    return phrases(words) if region.on_paper else words


def _is_print(word: Word, region: Block) -> bool:
    """As against a speck that was read as one character."""
    if len(word.fragment.text) > 1 or not region.on_paper:
        return any(map(str.isalnum, word.fragment.text))
    return word.fragment.text.isdigit() and word.right - word.left >= NARROWEST_FOLIO


def _folio(line: Sequence[Word], neighbour: Sequence[Word], region: Block) -> Reading | None:
    line = [word for word in line if _is_print(word, region)]
    figures = [w for w in line if is_figure(w.fragment.text) and not _RANGE.search(w.fragment.text)]
    if len(figures) != 1 or not _FOLIO.fullmatch(figures[0].fragment.text):
        return None
    (word,) = figures
    digits = re.sub(r"\D", "", word.fragment.text)
    if region.on_paper:
        is_set_off = abs(word.middle - neighbour[0].middle) >= SET_OFF
        is_placed = is_set_off and (word is line[0] or word is line[-1])
    else:  # In text, it could be the last entry of a table, unless dashes mark it.
        whole = word.fragment.tokens[0].text.strip()
        is_placed = len(line) == 1 and whole != digits and bool(_FOLIO.fullmatch(whole))
        is_placed = is_placed and whole[-1] in "-−–—])"
    return word.fragment.reading()._replace(text=digits) if is_placed and int(digits) else None
