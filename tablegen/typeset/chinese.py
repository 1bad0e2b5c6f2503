"""Setting Chinese prose: room beside figures, full-width punctuation, and justified lines."""

import re
from typing import Any

from markupsafe import Markup

from tablegen.language import current_language
from tablegen.typeset.fonts import SHARED_PUNCTUATION, advance
from tablegen.typeset.inline import markup_html

__all__ = ["QUARTER_EM", "is_chinese", "justify", "spaced_html", "text_html"]

_HAN = "\u3007\u3400-\u9fff\uf900-\ufaff"
_OPENING, _CLOSING = "（《〈【〔「『“‘", "）》〉】〕」』”’，。、；："
_WIDE = f"{_HAN}\u3001-\u301f\uff01-\uff60"
QUARTER_EM = "\u2005"
_HAS_HAN = re.compile(f"[{_HAN}]")
_FIGURE_START, _FIGURE_END = r"[\w(\[±+−§]", r"[\w)\]°′″%‰]"
_BESIDE_A_FIGURE = re.compile(
    f"(?<=[{_HAN}])(?![{_HAN}])(?={_FIGURE_START})"
    f"|(?:(?<={_FIGURE_END})(?<![{_HAN}])|(?<=</su[bp]>))(?=[{_HAN}])"
)
# A quotation mark or a dot among Latin letters alone stays narrow.
_WIDE_RUN = re.compile(f"[{SHARED_PUNCTUATION}]*[{_WIDE}][{_WIDE}{SHARED_PUNCTUATION}]*")
_QUOTED_RUN = re.compile(f"[{_WIDE}]+")
_TWO_MARKS = re.compile(f"[{_CLOSING}](?=[{_CLOSING}{_OPENING}])")
_WIDEST_GAP_EM = 0.3


def is_chinese(markup: str) -> bool:
    """Whether it is set as Chinese. In an English edition, Chinese is only quoted."""
    return current_language() == "zh" and bool(_HAS_HAN.search(markup))


def spaced_html(markup: str) -> str:
    """Markup as HTML, with room between Chinese and figures."""
    html = markup_html(markup)
    return _BESIDE_A_FIGURE.sub(QUARTER_EM, html) if is_chinese(markup) else str(html)


def text_html(markup: str) -> Markup:
    """Markup as HTML, for prose in the current language."""
    runs = _WIDE_RUN if is_chinese(markup) else _QUOTED_RUN
    return Markup(runs.sub(_wide_span, spaced_html(markup)))


def _wide_span(run: re.Match[str]) -> str:
    text = _TWO_MARKS.sub(r'<span class="half">\g<0></span>', run[0])
    return f'<span class="han">{text}</span>'


def justify(page: Any) -> None:
    """Spread the full lines of a weasyprint.Page's Chinese paragraphs to the measure.

    WeasyPrint stretches only spaces, of which Chinese has none.
    """
    for block in page._page_box.descendants(placeholders=True):
        if block.element_tag == "p" and "zh" in block.element.get("class", "").split():
            for line in getattr(block, "children", ()):
                if getattr(line, "resume_at", None):
                    _spread(line, block.content_box_x() + block.width)


def _spread(line: Any, right: float) -> None:
    texts = [box for box in line.descendants() if hasattr(box, "text")]
    boxes = [box for box in texts if box.text.strip()]
    gaps = [len(box.text) if box.element.get("class") == "han" else 0 for box in boxes]
    if sum(gaps) < 2 or any(box.element_tag == "br" for box in line.children):
        return
    em = line.style["font_size"]
    room = right - line.position_x - line.width
    if texts[-1].text.endswith(QUARTER_EM):
        room += advance(QUARTER_EM) * em
    # No gap follows the line's last character.
    gap = min(room / (sum(gaps) - bool(gaps[-1])), _WIDEST_GAP_EM * em)
    shift = 0.0
    for box, count in zip(boxes, gaps, strict=True):
        box.position_x += shift
        if count:
            box.style = box.style.copy()
            box.style["letter_spacing"] = gap
            shift += count * gap
