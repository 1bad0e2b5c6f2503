"""LaTeX's tables to rows: in a whole document, or among Markdown as OCR programs write them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tablegen.errors import TablegenError
from tablegen.reading.decoding import CUT_SHORT
from tablegen.reading.latex_text import latex_text
from tablegen.reading.rows import Row
from tablegen.reading.siunitx import Settings, Setups, parse_options, set_numbers
from tablegen.reading.spans import Cell, Spans, count
from tablegen.reading.xml_files import too_deep

__all__ = ["has_latex_table", "latex_parts"]

_TABLES = r"tabular[*xy]?|longtable\*?|x(?:tabular|ltabular)|supertabular|(?:long)?tblr|array"
_BEGIN = re.compile(rf"\\begin\s*\{{({_TABLES})\}}")
_WITH_WIDTH = ("tabular*", "tabularx", "tabulary", "xltabular")
_OPTION = re.compile(r"\s*(?:\[[^]]*\])?\s*")
_SYNTAX = re.compile(
    r"(?P<open>\\begin\s*\{[^}]*\}|\{)|(?P<close>\\end\s*\{[^}]*\}|\})|(?P<cell>&)"
    r"|(?P<row>(?:\\\\\*?|\\tabularnewline|\\cr\b)(?:\s*\[[-\d. ]*[a-z\\]+\])?)|\\.",
    re.DOTALL,
)
_COMMENT = re.compile(r"^((?:[^\\%\n]|\\.)*+)%.*", re.MULTILINE)
_SKIPPED = re.compile(
    r"\\iffalse\b.*?\\fi\b|\\begin\{comment\}.*?\\end\{comment\}|\\end\{document\}.*"
    r"|\A.*?\\begin\{document\}|\\endfirsthead(?:(?!\\end\{).)*?\\endhead",
    re.DOTALL,
)
_DEFINITION = re.compile(
    r"\\(?:(?:re)?newcommand|providecommand|def)\*?\s*\{?\\([a-zA-Z]+)\}?"
    r"\s*(?:\[(\d)\]|(?:#(\d))*)\s*(?=\{)"
)
_COLUMN_TYPE = re.compile(r"\\newcolumntype\s*\{(\w)\}\s*(?:\[(\d)\])?\s*(?=\{)")
_COLUMN = re.compile(r"(@?)\{((?:[^{}]|\{[^{}]*\})*)\}|([a-zA-Z])(?:\s*\[([^]]*)\])?")
_MACRO = re.compile(r"\\\\|\\([a-zA-Z]+) *")
_MOST_NESTED_TABLES = 10
_EXPANSIONS = 200
"""In one cell. A macro may call itself."""
_MULTICOLUMN = re.compile(r"\\multicolumn\s*\{?\s*(\d+)")

Macros = dict[str, tuple[int, str]]
"""How many arguments each takes, and what it stands for."""


class _Preamble(NamedTuple):
    """What the file itself defines."""

    macros: Macros
    column_types: Macros
    setups: Setups


class _Columns(NamedTuple):
    points: dict[int, str]
    """In r@{.}l two columns are one figure. By the second column's place, what joins them."""
    numeric: dict[int, Settings]
    """The options of siunitx's S columns, by their places."""


def has_latex_table(text: str) -> bool:
    return bool(_BEGIN.search(text))


def latex_parts(text: str, first_line: int = 1) -> Iterator[Row | tuple[str, int]]:
    """The rows of its tables, and the text between them with the number of its first line."""
    is_document = "\\begin{document}" in text
    if is_document and "\\end{document}" not in text:
        raise TablegenError(f"it has no \\end{{document}}: {CUT_SHORT}")
    text = "\n".join(
        line if _is_markdown_row(line) else _COMMENT.sub(r"\1", line) for line in text.split("\n")
    )
    macros = {
        found[1]: (int(found[2] or found[3] or 0), _group(text, found.end())[0])
        for found in _DEFINITION.finditer(text)
    }
    column_types = {
        found[1]: (int(found[2] or 0), _group(text, found.end())[0])
        for found in _COLUMN_TYPE.finditer(text)
    }
    preamble = _Preamble(macros, column_types, Setups(text))
    # What is skipped keeps its length, since the setups are known by their places.
    text = _SKIPPED.sub(lambda found: re.sub(".+", lambda line: " " * len(line[0]), found[0]), text)
    if found := re.search(r"\\(?:input|include)\s*\{[^}]*\}", text):
        raise TablegenError(f"{found[0]} is not followed; paste that file in, or give it alone")
    done, line = 0, first_line
    for begin in _BEGIN.finditer(text):
        start = begin.start()
        if start < done or _is_markdown_row(text[text.rfind("\n", 0, start) + 1 : start]):
            continue
        yield text[done:start], line
        line += text.count("\n", done, start)
        rows, done = _table(text, begin, line, preamble)
        yield from rows
        line += text.count("\n", start, done)
    yield text[done:], line


def _is_markdown_row(line: str) -> bool:
    return line.startswith("|")


def _group(text: str, start: int) -> tuple[str, int]:
    """The argument that begins here, less its braces, and where it ends."""
    if text[start : start + 1] != "{":
        return text[start : start + 1], start + 1
    depth = 0
    for brace in re.compile(r"\\.|[{}]").finditer(text, start):
        depth += {"{": 1, "}": -1}.get(brace[0], 0)
        if not depth:
            return text[start + 1 : brace.start()], brace.end()
    raise TablegenError(f"a brace in its LaTeX is never closed: {CUT_SHORT}")


def _table(
    text: str, begin: re.Match[str], line: int, preamble: _Preamble, nesting: int = 0
) -> tuple[list[Row], int]:
    """Its rows, and where it ends."""
    if nesting > _MOST_NESTED_TABLES:
        raise too_deep(_MOST_NESTED_TABLES, "tables")
    start, given = begin.end(), ""
    for _ in range(1 + (begin[1] in _WITH_WIDTH)):
        option = _OPTION.match(text, start)
        if option and text.startswith("{", option.end()):
            given, start = _group(text, option.end())
    columns = _columns(given, preamble.column_types)
    rows: list[Row] = []
    sources: list[str] = []
    depth, counted, number = 0, begin.start(), line
    for mark in _SYNTAX.finditer(text, start):
        if mark.start() < start:
            continue
        if not depth and (inner := _BEGIN.match(text, mark.start())):
            inner_line = number + text.count("\n", counted, mark.start())
            inner_rows, stop = _table(text, inner, inner_line, preamble, nesting + 1)
            # Tables set side by side are read in turn. One of one column is a cell's lines.
            if any(len(row.cells) > 1 for row in inner_rows):
                rows, start = rows + inner_rows, stop
                continue
        depth += {"open": 1, "close": -1}.get(mark.lastgroup or "", 0)
        is_end = depth < 0
        if is_end and not mark[0].endswith(f"{{{begin[1]}}}"):
            break
        if is_end or (not depth and mark.lastgroup in ("cell", "row")):
            if not sources:
                number += text.count("\n", counted, mark.start())
                counted = mark.start()
            source = _expanded(text[start : mark.start()], preamble.macros)
            numeric = columns.numeric.get(sum(map(_width, sources))) if columns.numeric else None
            sources.append(set_numbers(source, preamble.setups.at(mark.start()), numeric))
            start = mark.end()
            if mark.lastgroup != "cell":
                rows.append(Row(number, _cells(sources, columns.points), ""))
                sources = []
        if is_end:
            return [row for row in rows if any(row.cells)], start
    raise TablegenError(
        f"the {begin[1]} that begins on line {line} never ends: the file is cut short, "
        f"or a brace is unmatched from line {number} on"
    )


def _columns(given: str, types: Macros) -> _Columns:
    for _ in range(3):
        given = re.sub(
            r"\*\{(\d\d?)\}\{((?:[^{}]|\{[^{}]*\})*)\}",
            lambda found: found[2] * int(found[1]),
            given[:20_000],
        )
    columns, place = _Columns({}, {}), 0
    for found in _COLUMN.finditer(given):
        if found[1] and place and (point := latex_text(found[2]).strip()) in (".", ",", "·", "⋅"):
            columns.points[place] = point
        if not found[3]:
            continue
        meaning = found[0]
        if found[3] in types:
            meaning = _with_arguments(types[found[3]], given, found.end(3))[0]
        for kind in _COLUMN.finditer(meaning):
            if kind[3] == "S":
                columns.numeric[place] = parse_options(kind[4] or "")
        place += 1
    return columns


def _width(source: str) -> int:
    found = _MULTICOLUMN.search(source) if "multicolumn" in source else None
    return count(found[1]) if found else 1


def _cells(sources: list[str], points: dict[int, str]) -> tuple[str, ...]:
    # A multirow leaves the cells below it to be written, empty.
    cells = (Cell(latex_text(source), _width(source)) for source in sources)
    texts = list(Spans().lay(cells))
    for place in sorted(points, reverse=True):
        if place < len(texts) and (fraction := texts.pop(place)):
            texts[place - 1] += points[place] + fraction
    return tuple(texts)


def _expanded(source: str, macros: Macros) -> str:
    """With the file's own macros put in."""
    for _ in range(_EXPANSIONS if macros else 0):
        call = next((found for found in _MACRO.finditer(source) if found[1] in macros), None)
        if not call or len(source) > 100 * _EXPANSIONS:
            break
        body, end = _with_arguments(macros[call[1]], source, call.end())
        source = f"{source[: call.start()]}{body}{{}}{source[end:]}"
    return source


def _with_arguments(macro: tuple[int, str], source: str, start: int) -> tuple[str, int]:
    """What a macro stands for with the arguments that begin here, and where they end."""
    arguments, body = macro
    for number in range(1, arguments + 1):
        argument, start = _group(source, start)
        body = body.replace(f"#{number}", argument)
    return body, start
