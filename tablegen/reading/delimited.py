"""Lines of text to rows: tabs, commas, semicolons, Markdown's bars, or spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from tablegen.reading.rows import Row

__all__ = ["text_rows"]

_QUOTED = re.compile(r'(?:^|(?<=[,;\t]))\s?"(?:[^"]|"")*"(?=[,;\t]|\s*$)')
_OPEN_QUOTE = re.compile(r'\s?"(?:[^"]|"")*')
_FIRST_QUOTED = re.compile(r'\s?"(?:[^"]|"")*"([,;\t])')
_RULE = re.compile(r"[\s|│┃:+=_─-╿-]*")
_BAR = re.compile(r"(?<!\\)[|│┃｜]")
_COMMA_IN_FIGURE = re.compile(
    r"[-+−]?(?:\d{1,3}(?:,\d{3})+(?:\.\d*)?|(?:\d+[°′':])*\d+(?:\.\d{3})*,\d+[°′″'\"]*)"
)
_EMPHASIS = re.compile(r"(\*\*|\*|`)(.+)\1")
_LONGEST_QUOTE = 20


def text_rows(text: str, first_line: int = 1) -> Iterator[Row]:
    """One separator rules the text, but a table pasted into it may keep its own."""
    lines = text.split("\n")
    votes = [_separator(line) for line in lines]
    weights: Counter[str] = Counter()
    for line, vote in zip(lines, votes, strict=True):
        weights[vote] += sum(map(line.count, "0123456789")) + bool(line)
    ruling = weights.most_common(1)[0][0]
    index = 0
    while index < len(lines):
        line, separator, used = lines[index], votes[index], 1
        if _OPEN_QUOTE.fullmatch(line):
            # Its separators come after the closing quote, on a later line.
            record = " ".join(lines[index : index + _LONGEST_QUOTE])
            separator = closed[1] if (closed := _FIRST_QUOTED.match(record)) else separator
        pasted = separator in "\t|" and line.count(separator) > line.count(ruling)
        if ruling != " " and ruling in line and not pasted:
            separator = ruling
        if separator == " ":
            cells = line.split()
        elif separator == "|":
            cells = _barred(line)
        else:
            cells, used = _fields(lines[index : index + _LONGEST_QUOTE], separator)
        cells = [cell.strip() for cell in cells]
        if any(cells) and not _RULE.fullmatch(line) and not re.fullmatch("sep=.", line):
            yield Row(first_line + index, tuple(cells), separator, line * (separator == " "))
        index += used


def _separator(line: str) -> str:
    bare = _QUOTED.sub("q", line) if '"' in line else line
    if re.search(r"[^,;\s] *\t\s*[^,;\s]", bare):
        return "\t"
    if _BAR.search(bare):
        return "|"
    if ";" in bare:
        return ";"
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
