"""Displayed formulas on screen: MathML, which browsers set and screen readers speak."""

import functools
from html import unescape
from xml.etree.ElementTree import tostring

from markupsafe import Markup

from tablegen.errors import TablegenError
from tablegen.typeset.inline import italic

__all__ = ["mathml"]

_THIN_SPACE = "0.1667em"


@functools.cache
def mathml(latex: str) -> Markup:
    """A <math> element, with the LaTeX as its text alternative."""
    from latex2mathml.converter import convert_to_element

    try:
        # Without the space, \mathrm{d} comes out italic.
        root = convert_to_element(latex.replace(r"\mathrm{", r"\mathrm {"), display="block")
    except Exception as error:
        raise TablegenError(f"cannot set the formula {latex}; check its LaTeX") from error
    root.attrib = {"display": "block", "alttext": latex}
    for row in root.iter():
        for place, element in enumerate(row):
            element.attrib.pop("href", None)
            element.text = text = unescape(element.text or "")
            if element.tag != "mi":
                continue
            if len(text) == 1 and "mathvariant" not in element.attrib:
                # Spelled out, so that the font's subset has the letter that is shown.
                element.text = italic(text)
                if element.text == text:
                    element.set("mathvariant", "normal")
            elif len(text) > 1 and text.isalpha() and "mathvariant" not in element.attrib:
                # Browsers leave no room around sin and log unless they are operators.
                element.tag = "mo"
                element.set("lspace", _THIN_SPACE if place or row.tag != "mrow" else "0")
                element.set("rspace", _THIN_SPACE)
    return Markup(tostring(root, "unicode", short_empty_elements=False))
