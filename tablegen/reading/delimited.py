"""Lines of text to rows: tabs, commas, semicolons, Markdown's bars, or spaces."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import islice

from tablegen.reading.limits import check_line
from tablegen.reading.rows import Row

__all__ = ["line_rows", "ruling_separator", "text_rows"]

_QUOTED = re.compile(r'(?:^|(?<=[,;\t]))\s?"(?:[^"]|"")*"(?=[,;\t]|\s*$)')
_OPEN_QUOTE = re.compile(r'\s?"(?:[^"]|"")*')
_FIRST_QUOTED = re.compile(r'\s?"(?:[^"]|"")*"([,;\t])')
_NO_ROW = re.compile(r"[\s|│┃:+=_─-╿-]*|sep=.")
_BAR = re.compile(r"(?<!\\)[|│┃｜]")
_COMMA_IN_FIGURE = re.compile(
    r"[-+−]?(?:\d{1,3}(?:,\d{3})+(?:\.\d*)?|(?:\d+[°′':])*\d+(?:\.\d{3})*,\d+[°′″'\"]*)"
)
_SEXAGESIMAL = re.compile(r"(?<!\S)[-+−]?\d+;[ \d]?\d(?:,[ \d]?\d)*(?!\S)")
_EMPHASIS = re.compile(r"(\*\*|\*|`)([^*`]+)\1")
_PICTURE_DATA = re.compile(r"data:image/[\w.+-]+;base64,[\w+/=]+")
_LONGEST_QUOTE = 20


def text_rows(text: str, first_line: int = 1) -> Iterator[Row]:
    # Document models set a page's pictures into their Markdown.
    lines = (_PICTURE_DATA.sub("", text) if ";base64," in text else text).split("\n")
    for number, line in enumerate(lines, first_line):
        check_line(number, line)
    return line_rows(lines, ruling_separator(lines), first_line)


def ruling_separator(lines: Iterable[str]) -> str:
    """The one that divides most of the figures."""
    weights: Counter[str] = Counter()
    for line in lines:
        weights[_separator(line)] += sum(map(line.count, "0123456789")) + bool(line)
    return weights.most_common(1)[0][0]


def line_rows(lines: Iterable[str], ruling: str, first_line: int = 1) -> Iterator[Row]:
    """One separator rules the text, but a table pasted into it may keep its own."""
    source = iter(lines)
    ahead: deque[str] = deque()
    number = first_line
    is_special = re.compile('["|]' if ruling == "\t" else '["|\t]').search
    while (line := ahead.popleft() if ahead else next(source, None)) is not None:
        if ruling not in " |" and ruling in line and not is_special(line):
            separator, fields, used = ruling, line.split(ruling), 1
        else:
            if '"' in line:
                ahead.extend(islice(source, _LONGEST_QUOTE - 1 - len(ahead)))
            separator, fields, used = _record([line, *ahead], ruling)
        cells = tuple(map(str.strip, fields))
        if any(cells) and not _NO_ROW.fullmatch(line):
            yield Row(number, cells, separator, line * (separator == " "))
        number += used
        while used := used - 1:
            ahead.popleft()


def _record(lines: list[str], ruling: str) -> tuple[str, list[str], int]:
    """The first record's separator and fields, and how many lines it takes."""
    line = lines[0]
    separator = _separator(line)
    if _OPEN_QUOTE.fullmatch(line) and (closed := _FIRST_QUOTED.match(" ".join(lines))):
        # Its separators come after the closing quote, on a later line.
        separator = closed[1]
    pasted = separator in "\t|" and line.count(separator) > line.count(ruling)
    if ruling != " " and ruling in line and not pasted:
        separator = ruling
    if separator in " |":
        return separator, line.split() if separator == " " else _barred(line), 1
    return separator, *_fields(lines, separator)


def _separator(line: str) -> str:
    bare = _QUOTED.sub("q", line) if '"' in line else line
    if re.search(r"[^,;\s] *\t\s*[^,;\s]", bare):
        return "\t"
    if _BAR.search(bare):
        return "|"
    if ";" in bare:
        rest, count = _SEXAGESIMAL.subn("", bare)
        is_spaced = count > 1 or "  " in bare.strip()
        return " " if is_spaced and not re.search("[;,]", rest) else ";"
    if "，" in bare and "," not in bare:
        return "，" if re.search(r"\d\s*，|，\s*\d", bare) else " "
    if "," not in bare:
        return "\t" if "\t" in bare else " "
    words = bare.split()
    within = all(_COMMA_IN_FIGURE.fullmatch(word) for word in words if "," in word)
    return " " if within and len(words) > 1 else ","


def _barred(line: str) -> list[str]:
    cells = [cell.strip().replace("\\|", "|") for cell in _BAR.split(line.strip())]
    inner = cells[not cells[0] : len(cells) - (not cells[-1])]
    return [found[2] if (found := _EMPHASIS.fullmatch(cell)) else cell for cell in inner]


def _fields(lines: list[str], separator: str) -> tuple[list[str], int]:
    """The first record and how many lines it takes. A stray quote swallows nothing."""
    if '"' in lines[0]:
        ended = (line.rstrip(" ") + "\n" for line in lines)
        reader = csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            return next(reader), reader.line_num
        except csv.Error:
            pass
    return lines[0].split(separator), 1
