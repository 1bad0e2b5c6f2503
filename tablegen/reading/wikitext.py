"""MediaWiki's markup, as Wikisource keeps its tables, to HTML with the same lines."""

import re
from collections.abc import Callable
from html import escape

from tablegen.errors import TablegenError
from tablegen.reading.decoding import CUT_SHORT
from tablegen.reading.xml_files import too_deep

__all__ = ["wikitext_html"]

_WRAPPERS = re.compile(r"</?(?:noinclude|includeonly|onlyinclude|section|pagequality)\b[^>]*>")
_UNSEEN = re.compile(r"(?is)<!--.*?(?:-->|\Z)|<ref\b[^>]*/>|<ref\b.*?(?:</ref\s*>|\Z)")
_VERBATIM = re.compile(r"(?is)<(math|nowiki)\b[^>/]*>(.*?)(?:</\1\s*>|\Z)")
_LINK = re.compile(r"\[\[(?:[^][|]*\|)*([^][|]*)\]\]")
_TEMPLATE = re.compile(r"\{\{([^{}]*)\}\}")
_HEADING = re.compile(r"(?m)^(=+)(.+?)\1[ \t]*$")
_ATTRIBUTE = re.compile(r"""(?i)\b(?:colspan|rowspan|style)\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'<>]+)""")
_SYMBOLS = {"!": "|", "minus": "−", "deg": "°", "prime": "′", "pprime": "″", "'": "'", "=": "="}
_SPACES = re.compile(
    r"gap|em|nbsp|spaces?|thinsp|hsp|ensp|emsp|0|fsp|nopt?|ts|table style|rule|dhr"
)
_STYLES = re.compile(
    r"(?:x+-)?(?:small|larg)(?:er|e)?|fine|c|center|right|left|nowrap|sc|small-caps|[biu]|bold"
    r"|underline|old style|sic"
)
_TAGS = {
    **{name: f"<{name}>{{}}</{name}>" for name in ("sup", "sub")},
    **dict.fromkeys(["s", "strike", "strikethrough", "del"], "<s>{}</s>"),
    "overline": '<span style="text-decoration: overline">{}</span>',
}
_NOT_MARKUP = {ord(character): f"&#{ord(character)};" for character in "|!{}[]"}
_LOST_LINE = "\0"
"""Stands for a line end within something that was replaced, until the lines are read."""
_MOST_NESTED_TEMPLATES = 40  # As in MediaWiki.


def wikitext_html(text: str) -> str:
    """An unknown template stays as it is written, so that a figure which has one is not trusted."""
    text = _replaced(_UNSEEN, lambda _: "", _WRAPPERS.sub("", text))
    text = _replaced(_VERBATIM, _verbatim, text)
    # Two apostrophes after a digit are seconds, unless they close italics that its cell opened.
    text = re.sub(r"(?<![\d'])('{2,5})([^'|\n]+)\1", r"\2", text)
    text = _replaced(_LINK, lambda found: found[1], _HEADING.sub(r"\2", text))
    for _ in range(_MOST_NESTED_TEMPLATES):
        if not _TEMPLATE.search(text):
            return _tables_html(text).replace(_LOST_LINE, "<!--\n-->")
        text = _replaced(_TEMPLATE, _template_html, text)
    raise too_deep(_MOST_NESTED_TEMPLATES, "templates")


def _replaced(pattern: re.Pattern[str], new: Callable[[re.Match[str]], str], text: str) -> str:
    """With each match replaced by something on one line, and the lines still counted."""

    def on_one_line(found: re.Match[str]) -> str:
        lines = found[0].count("\n") + found[0].count(_LOST_LINE)
        return new(found).replace("\n", " ").replace(_LOST_LINE, "") + _LOST_LINE * lines

    return pattern.sub(on_one_line, text)


def _verbatim(found: re.Match[str]) -> str:
    text = escape(found[2]).translate(_NOT_MARKUP)
    return f"${text}$" if found[1].lower() == "math" else text


def _template_html(found: re.Match[str]) -> str:
    name, *given = found[1].split("|")
    name = name.strip().lower()
    values = [
        re.sub(r"^\s*\d+\s*=", "", v) for v in given if not re.match(r"\s*[^\W\d][\w -]*=", v)
    ]
    if name.startswith("formatnum:"):
        return name.partition(":")[2]
    if name in _SYMBOLS and not values:
        return _SYMBOLS[name]
    if _SPACES.fullmatch(name):
        return " "
    if name in _TAGS and values:
        return _TAGS[name].format(values[0])
    if name in ("gaps", "val") and len(values) == len(given):
        return (" " if name == "gaps" else "±").join(values)
    # Of {{SIC|printed|meant}} the first is what the page has.
    return "".join(values[:1]) if _STYLES.fullmatch(name) else found[0].translate(_NOT_MARKUP)


def _tables_html(text: str) -> str:
    lines, depth, has_row = [], 0, False
    # A page from the middle of a long table has only rows.
    is_part = "{|" not in text
    for line in text.split("\n"):
        start, html = line.lstrip(" \t:" + _LOST_LINE), ""
        if is_part and not depth and start.startswith(("|", "!")):
            depth, has_row, html = 1, True, "<table>"
        if start.startswith("{|"):
            depth, has_row, html = depth + 1, False, _tag("table", start)
        elif not depth or not start.startswith(("|", "!")):
            html = line.replace(_LOST_LINE, "")
        elif start.startswith("|}"):
            depth, has_row, html = depth - 1, True, f"{html}</table>{start[2:]}"
        elif start.startswith("|-"):
            has_row, html = True, html + _tag("tr", start)
        elif has_row or not start.startswith("|+"):  # Within a row, |+5 is a cell and no caption.
            has_row, html = True, html + _cells_html(start)
        lines.append(html.replace(_LOST_LINE, "") + _LOST_LINE * line.count(_LOST_LINE))
    if depth and not is_part:
        raise TablegenError(f"a table that opens with {{| has no |}} to end it: {CUT_SHORT}")
    return "\n".join(lines) + "</table>" * depth


def _cells_html(line: str) -> str:
    cells = re.split(r"\|\||!!" if line.startswith("!") else r"\|\|", line[1:])
    parts = (cell.split("|", 1) if "|" in cell else ("", cell) for cell in cells)
    return "".join(_tag("td", attributes) + content for attributes, content in parts)


def _tag(name: str, attributes: str) -> str:
    return f"<{name} {' '.join(_ATTRIBUTE.findall(attributes))}>"
