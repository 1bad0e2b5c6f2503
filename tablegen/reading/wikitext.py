"""MediaWiki's markup, as Wikisource keeps its tables, to HTML with the same lines."""

import re
from html import escape
from typing import Any

from tablegen.errors import TablegenError
from tablegen.reading.decoding import CUT_SHORT

__all__ = ["wikitext_html"]

_WRAPPERS = re.compile(r"</?(?:noinclude|includeonly|onlyinclude|section|pagequality)\b[^>]*>")
_SYMBOLS = {"!": "|", "minus": "−", "deg": "°", "prime": "′", "pprime": "″", "'": "'", "=": "="}
_SPACES = re.compile(
    r"gap|em|nbsp|spaces?|thinsp|hsp|ensp|emsp|0|fsp|nopt?|ts|table style|rule|dhr"
)
_STYLES = re.compile(
    r"(?:x+-)?(?:small|larg)(?:er|e)?|fine|c|center|right|left|nowrap|sc|small-caps|[biu]|bold"
    r"|underline|old style|sic"
)


def wikitext_html(text: str) -> str:
    """An unknown template stays as it is written, so that a figure which has one is not trusted."""
    import mwparserfromhell

    # Two apostrophes after a digit are seconds, unless they close italics that its cell opened.
    text = re.sub(r"(?<![\d'])('{2,5})([^'|\n]+)\1", r"\2", _WRAPPERS.sub("", text))
    text = re.sub(r"(?m)^[ :]*(?=\{\|)", "", text)
    # The parser would take a caption for a cell. Within a row, |+5 is one.
    text = re.sub(r"(?m)^(\{\|.*\n)\|\+.*", r"\1|-", text)
    # A page from the middle of a long table has only rows.
    if "{|" not in text and re.search(r"(?m)^[|!]", text):
        text = re.sub(r"(?m)^(?=[|!])", "{|\n", text, count=1) + "\n|}" * ("\n|}" not in text)
        return wikitext_html(text).replace("\n", "", 1)
    html = _html(mwparserfromhell.parse(text, skip_style_tags=True))
    if re.search(r"(?m)^\{\|", html):
        raise TablegenError(f"a table that opens with {{| has no |}} to end it: {CUT_SHORT}")
    return html


def _html(code: Any) -> str:
    return "".join(map(_node_html, code.nodes)) if code else ""


def _node_html(node: Any) -> str:
    match type(node).__name__:
        case "Tag" if str(node.tag).lower() == "math":
            html = f"${escape(str(node.contents))}$"
        case "Tag" if str(node.tag).lower() != "ref":
            attributes = "".join(
                f' {str(given.name).strip()}="{escape(str(given.value))}"'
                for given in node.attributes
                if str(given.name).strip().lower() in ("colspan", "rowspan", "style")
            )
            inner = _html(node.contents)
            # Line ends go inside the tag, where they keep the count and part no text.
            lost = "\n" * (str(node).count("\n") - inner.count("\n"))
            return f"<{node.tag}{attributes}{lost}>{inner}</{node.tag}>"
        case "Template":
            html = _template_html(node)
        case "Wikilink":
            html = _html(node.text or node.title)
        case "Heading":
            html = _html(node.title)
        case "Tag" | "Comment":
            html = ""
        case _:
            html = str(node).replace("<", "&lt;")
    lost = "\n" * (str(node).count("\n") - html.count("\n"))
    return html + (lost and f"<!--{lost}-->")


def _template_html(template: Any) -> str:
    name = str(template.name).strip().lower()
    values = [_html(given.value) for given in template.params if str(given.name).isdigit()]
    if name.startswith("formatnum:"):
        return escape(name.partition(":")[2])
    if name in _SYMBOLS and not values:
        return _SYMBOLS[name]
    if _SPACES.fullmatch(name):
        return " "
    if name in ("sup", "sub") and values:
        return f"<{name}>{values[0]}</{name}>"
    if name == "overline" and values:
        return "".join(character + "\u0305" for character in values[0])
    if name in ("gaps", "val") and len(values) == len(template.params):
        return (" " if name == "gaps" else "±").join(values)
    # Of {{SIC|printed|meant}} the first is what the page has.
    return "".join(values[:1]) if _STYLES.fullmatch(name) else escape(str(template))
