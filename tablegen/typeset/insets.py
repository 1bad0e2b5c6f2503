"""A book's listings and drawings, as images that paint themselves into the PDF.

WeasyPrint would make boxes of every cell and stroke, at a quarter of a build's time. A listing that
has to wrap, and a drawing with any other element than those here, are still left to it.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from html import escape, unescape
from math import cos, radians, sin
from typing import Any
from xml.etree.ElementTree import Element, fromstring

from markupsafe import Markup
from PIL import ImageColor

from tablegen.prose import Figure, Listing
from tablegen.typeset.chinese import is_chinese
from tablegen.typeset.fonts import SHARED_PUNCTUATION
from tablegen.typeset.ink import MM, Ink, TextBox, Type
from tablegen.typeset.inline import text_width
from tablegen.typeset.listing_layout import RULE, LaidListing, lay_out_listing
from tablegen.typeset.painting import Painter

__all__ = ["Insets"]

_SVG = "{http://www.w3.org/2000/svg}"
_ATTRIBUTES = {
    f"{_SVG}polyline": {
        *("points", "fill", "stroke", "stroke-width", "stroke-linejoin", "stroke-dasharray")
    },
    f"{_SVG}circle": {"cx", "cy", "r"},
    f"{_SVG}text": {"transform", "font-size", "text-anchor"},
}
_NUMBER = re.compile(r"-?[\d.]+")
_SHARE_BEFORE_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}
_MIDDLE_ABOVE_BASELINE_EM = 0.262


@dataclass
class _Image:
    """What WeasyPrint asks of an image. `paint` works in the units of the width and height."""

    width: float
    height: float
    paint: Callable[[Any], None]

    def get_intrinsic_size(self, *_: object) -> tuple[float, float, float]:
        return self.width, self.height, self.width / self.height

    def draw(self, stream: Any, width: float, height: float, *_: object) -> None:
        stream.transform(a=width / self.width, d=height / self.height)
        self.paint(stream)


class Insets:
    """`listing` and `figure` give templates an <img>, or None where they cannot."""

    painter: Painter
    """To be set before painting, once the fonts have been cut down to the book's text."""

    def __init__(self, measure: float) -> None:
        self._measure = measure
        self.images: dict[str, _Image] = {}

    def listing(self, listing: Listing, share_of_measure: float) -> Markup | None:
        laid = lay_out_listing(listing)
        texts = [unescape(block) for box in laid.ink.boxes for block in box.blocks]
        # Only WeasyPrint can give quotation marks their Chinese forms.
        quotes = any(is_chinese(text) and set(text) & set(SHARED_PUNCTUATION) for text in texts)
        if quotes or not 0 < laid.width < share_of_measure * self._measure - 2:
            return None
        image = _Image(laid.width, laid.height, partial(self._paint_listing, laid))
        return self._tag(image, 1, "".join(texts))

    def figure(self, figure: Figure) -> Markup | None:
        svg = fromstring(figure.svg)
        if not all(part.attrib.keys() <= _ATTRIBUTES.get(part.tag, set()) for part in svg):
            return None
        *_, width, height = _numbers(svg.attrib["viewBox"])
        image = _Image(width, height, partial(self._paint_drawing, svg))
        return self._tag(image, MM, "".join(svg.itertext()))

    def _tag(self, image: _Image, unit_pt: float, text: str) -> Markup:
        url = f"inset:{len(self.images)}"
        self.images[url] = image
        # By its alt text, the fonts come to have its characters.
        return Markup('<img src="{}" style="width:{:.2f}pt" alt="{}">').format(
            url, image.width * unit_pt, "".join(sorted(set(text)))
        )

    def _paint_listing(self, laid: LaidListing, stream: Any) -> None:
        rules = ["{:.2f} {:.2f} m {:.2f} {:.2f} l S".format(*rule) for rule in laid.rules]
        stream.stream += [f"0 G {RULE} w", *rules]
        self.painter.paint(laid.ink, stream)

    def _paint_drawing(self, svg: Element, stream: Any) -> None:
        for part in svg:
            stream.stream.append("q 0 G")
            if part.tag == f"{_SVG}text":
                self._paint_label(part, stream)
            else:
                stream.stream.append(_dot(part) if part.tag == f"{_SVG}circle" else _line(part))
            stream.stream.append("Q")

    def _paint_label(self, label: Element, stream: Any) -> None:
        x, y, degrees, scale = _numbers(label.attrib["transform"])
        a, b = scale * cos(radians(degrees)), scale * sin(radians(degrees))
        stream.stream.append(f"{a:.5f} {b:.5f} {-b:.5f} {a:.5f} {x} {y} cm")
        text, size = (label.text or "").strip(), float(label.attrib["font-size"])
        left = -_SHARE_BEFORE_ANCHOR[label.attrib["text-anchor"]] * text_width(text) * size
        box = TextBox(left, -_MIDDLE_ABOVE_BASELINE_EM * size, Type(size, 0), [escape(text)])
        self.painter.paint(Ink([box]), stream)


def _numbers(text: str) -> list[float]:
    return [*map(float, _NUMBER.findall(text))]


def _dot(circle: Element) -> str:
    """A line of no length, with round ends."""
    x, y, radius = (float(circle.attrib[name]) for name in ("cx", "cy", "r"))
    return f"1 J {2 * radius} w {x} {y} m {x} {y} l S"


def _line(polyline: Element) -> str:
    points = polyline.attrib["points"].split()
    path = (f"{p.replace(',', ' ')} {'l' if index else 'm'}" for index, p in enumerate(points))
    pen = f"1 j {polyline.attrib['stroke-width']} w [{polyline.get('stroke-dasharray', '')}] 0 d"
    if (fill := polyline.attrib["fill"]) == "none":
        return " ".join([pen, *path, "S"])
    colour = (f"{part / 255:.3f}" for part in ImageColor.getrgb(fill)[:3])
    # In SVG a line of no width is not drawn, but in PDF it is the thinnest that can be.
    painting = "B" if float(polyline.attrib["stroke-width"]) else "f"
    return " ".join([pen, *colour, "rg", *path, painting])
