"""Displayed formulas on screen: MathML, which browsers set and screen readers speak."""

import functools
from html import unescape
from xml.etree.ElementTree import Element, tostring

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
    for element in root.iter():
        element.attrib.pop("href", None)
        element.text = unescape(element.text or "")
    for element in [*root.iter("msup"), *root.iter("msubsup")]:
        _lower_prime(element)
    for row in root.iter():
        for place, element in enumerate(row):
            if element.tag == "mi" and "mathvariant" not in element.attrib:
                _set_name(element, opens_a_row=not place and row.tag == "mrow")
    return Markup(tostring(root, "unicode", short_empty_elements=False))


def _set_name(element: Element, *, opens_a_row: bool) -> None:
    name = element.text or ""
    if len(name) == 1:
        # Spelled out, so that the font's subset has the letter that is shown.
        element.text = italic(name)
        if element.text == name:
            element.set("mathvariant", "normal")
    elif name.isalpha():
        # Browsers leave no room around sin and log unless they are operators.
        element.tag = "mo"
        element.attrib |= {"lspace": "0" if opens_a_row else _THIN_SPACE, "rspace": _THIN_SPACE}


def _lower_prime(scripted: Element) -> None:
    """A prime stands high already, and browsers would shrink and raise it again."""
    raised = scripted[-1]
    prime = raised[0] if raised.tag == "mrow" and len(raised) else raised
    if prime.text not in ("′", "″", "‴"):
        return
    primed = Element("mrow")
    primed.extend([scripted[0], prime])
    scripted[0], prime.tag = primed, "mtext"
    if prime is not raised and len(raised) > 1:
        raised.remove(prime)
    else:
        scripted.remove(raised)
        scripted.tag = "msub" if scripted.tag == "msubsup" else "mrow"
