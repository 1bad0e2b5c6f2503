"""How HTML looks under its tags, its style attributes and the style sheets within it."""

import functools
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import cssselect2
import tinycss2

from tablegen.reading.html_trees import BLOCKS, CELLS, ROW_GROUPS
from tablegen.reading.looks import BARS, PLAIN, Look, Shift, shift_by, shift_named

__all__ = ["UNSTYLED", "Appearance", "appearances", "has_linked_styles", "shown_text"]

Declared = dict[str, str]
"""Values by their properties, of the few that matter here."""

_PROPERTIES = {
    *("display", "visibility", "opacity", "color", "font-size", "content"),
    *("text-decoration", "vertical-align", "position", "top", "bottom"),
}
_UNSEEN_TAGS = {"script", "style", "template", "annotation", "rt"}
_STRIKING_TAGS = {"del", "s", "strike"}
_MATHML = {"msup", "msub", "mover", "mfrac"}
_BOXES = {*BLOCKS, *CELLS, *ROW_GROUPS, "tr", "table", "body", "html"}
_EMS_IN = {"em": 1, "rem": 1, "ex": 0.5, "%": 0.01, "px": 1 / 16, "pt": 1 / 12}
_LEAST_SHIFT_EM = 0.15
_LENGTH = re.compile(r"([-+]?\d*\.?\d+)([a-z%]*)")
# The page is read as a wide screen shows it.
_OTHER_MEDIA = re.compile(r"print|speech|\bnot\b|max-(?:device-)?width|prefers-")


class Appearance(NamedTuple):
    look: Look = PLAIN
    is_absent: bool = False
    """It takes no room, so a cell that is absent leaves no gap in its row."""
    before: str = ""
    """Text that a style sheet puts before its own, such as a sign."""
    after: str = ""


UNSTYLED = Appearance()


def appearances(root: Any, *, without_sheets: bool = False) -> dict[Any, Appearance]:
    """Of each element that is not UNSTYLED. The tree may be lxml's or ElementTree's."""
    rules, found = {} if without_sheets else _matching_rules(root), {}
    waiting = [(root, UNSTYLED)]
    while waiting:
        element, around = waiting.pop()
        own = rules.get(element, ())
        appearance = around if around.is_absent else _appearance(element, own, around.look)
        if appearance != UNSTYLED:
            found[element] = appearance
        waiting += [(child, appearance) for child in element]
        if element.tag in _MATHML and len(element) == 2:
            for child, rule in _mathml_rules(element):
                rules[child] = [rule, *rules.get(child, ())]
    return found


def shown_text(element: Any, styled: dict[Any, Appearance]) -> str:
    """The text that an element shows within its line. `styled` has the tree's appearances."""
    look, is_absent, before, after = styled.get(element, UNSTYLED)
    if is_absent:
        return ""
    inner = (shown_text(child, styled) + look.shown(child.tail or "") for child in element)
    return look.shown(before + (element.text or "")) + "".join(inner) + look.shown(after)


def has_linked_styles(root: Any) -> bool:
    """Whether it takes styles from another file, which is never fetched."""
    return any("stylesheet" in link.get("rel", "").lower() for link in root.iter("link")) or any(
        "@import" in (style.text or "") for style in root.iter("style")
    )


class _Rule(NamedTuple):
    pseudo_element: str | None
    normal: Declared
    important: Declared


def _mathml_rules(element: Any) -> list[tuple[Any, _Rule]]:
    """What an element of MathML does to its two children, in the terms of a style sheet."""
    first, second = element
    if element.tag == "mfrac":
        marks = (first, " "), (second, "/")
        return [(child, _Rule("before", {"content": mark}, {})) for child, mark in marks]
    if element.tag != "mover":
        return [(second, _Rule(None, {"vertical-align": element.tag.removeprefix("m")}, {}))]
    if (second.text or "").strip() not in BARS:
        return []
    bar, unseen = {"text-decoration": "overline"}, {"display": "none"}
    return [(first, _Rule(None, bar, {})), (second, _Rule(None, unseen, {}))]


def _matching_rules(root: Any) -> dict[Any, list[_Rule]]:
    """For each element, from the weakest rule to the strongest."""
    matcher = cssselect2.Matcher()
    sheets = (s.text or "" for s in root.iter("style") if _is_for_screen(s.get("media", "")))
    selectors = [one for sheet in sheets for one in _selectors(tinycss2.parse_stylesheet(sheet))]
    if not selectors:
        return {}
    for selector, declarations in selectors:
        matcher.add_selector(selector, declarations)
    return {
        element.etree_element: [_Rule(pseudo, *given) for _, _, pseudo, given in matches]
        for element in cssselect2.ElementWrapper.from_html_root(root).iter_subtree()
        if (matches := matcher.match(element))
    }


def _is_for_screen(media: str) -> bool:
    return not all(map(_OTHER_MEDIA.search, media.lower().split(",")))


def _selectors(rules: Iterable[Any]) -> Iterator[tuple[Any, tuple[Declared, Declared]]]:
    for rule in rules:
        if rule.type == "qualified-rule":
            if any(declarations := _declarations(tinycss2.serialize(rule.content))):
                try:
                    selectors = cssselect2.compile_selector_list(rule.prelude)
                except cssselect2.SelectorError:
                    continue  # A browser too drops a rule that it does not understand.
                yield from ((selector, declarations) for selector in selectors)
        elif (
            rule.type == "at-rule"
            and rule.lower_at_keyword in ("media", "supports", "layer")
            and _is_for_screen(tinycss2.serialize(rule.prelude))
        ):
            yield from _selectors(tinycss2.parse_rule_list(rule.content or []))


@functools.lru_cache(maxsize=1024)
def _declarations(block: str) -> tuple[Declared, Declared]:
    """The normal ones, and the important ones."""
    normal: Declared = {}
    important: Declared = {}
    for given in tinycss2.parse_blocks_contents(block):
        if given.type == "declaration":
            name = given.lower_name.removesuffix("-line")
            if name == "content":
                value = "".join(part.value for part in given.value if part.type == "string")
            else:
                value = tinycss2.serialize(p for p in given.value if p.type != "comment")
                value = value.strip().lower()
            if name in _PROPERTIES:
                (important if given.important else normal)[name] = value
    return normal, important


def _cascaded(rules: Iterable[_Rule], pseudo_element: str | None) -> Declared:
    own = [rule for rule in rules if rule.pseudo_element == pseudo_element]
    layers = [rule.normal for rule in own] + [rule.important for rule in own]
    return {name: value for layer in layers for name, value in layer.items()}


def _appearance(element: Any, matching: Iterable[_Rule], around: Look) -> Appearance:
    tag = element.tag
    # A wiki's marks of footnotes have the class "reference".
    is_footnote = tag not in _BOXES and "reference" in element.get("class", "").split()
    is_unseen = element.get("hidden") is not None or is_footnote
    rules = [*matching]
    if is_unseen or tag in _UNSEEN_TAGS:
        rules.insert(0, _Rule(None, {"display": "none"}, {}))
    elif tag in _STRIKING_TAGS:
        rules.insert(0, _Rule(None, {"text-decoration": "line-through"}, {}))
    if style := element.get("style"):
        rules.append(_Rule(None, *_declarations(style)))
    if not rules and tag not in ("sup", "sub"):
        return Appearance(around)
    declared = _cascaded(rules, None)
    before, after = (_cascaded(rules, side).get("content", "") for side in ("before", "after"))
    return Appearance(
        _look(tag, declared, around), declared.get("display") == "none", before, after
    )


def _look(tag: str, declared: Declared, around: Look) -> Look:
    """A line through or over an element runs on through all that is in it."""
    decoration = declared.get("text-decoration", "")
    is_hidden = {"hidden": True, "collapse": True, "visible": False}.get(
        declared.get("visibility", ""), around.is_hidden
    )
    shift = around.shift
    # On a box, these would arrange the page, or lay a scan's text over its picture.
    if tag not in _BOXES:
        is_gone = "0" in (declared.get("opacity"), declared.get("font-size", "").rstrip("empxt%"))
        is_hidden = is_hidden or is_gone or declared.get("color") == "transparent"
        shift = _shift(tag, declared) or shift
    return Look(
        is_struck=around.is_struck or "line-through" in decoration,
        is_hidden=is_hidden,
        shift=shift,
        is_barred=around.is_barred or "overline" in decoration,
    )


def _shift(tag: str, declared: Declared) -> Shift:
    alignment = declared.get("vertical-align", "")
    rise = _ems(alignment)
    if declared.get("position") == "relative":
        rise += _ems(declared.get("bottom", "")) or -_ems(declared.get("top", ""))
    if alignment in ("top", "text-top") and "font-size" in declared:
        return "raised"
    by_tag = shift_named(tag) if tag in ("sup", "sub") else ""
    return shift_named(alignment) or shift_by(rise, _LEAST_SHIFT_EM) or by_tag


def _ems(length: str) -> float:
    found = _LENGTH.fullmatch(length)
    return float(found[1]) * _EMS_IN.get(found[2], 0) if found else 0
