"""Whether texts that were joined across spaces have the form of one figure each."""

import re
from collections.abc import Sequence
from enum import IntEnum
from itertools import pairwise
from statistics import median_high

__all__ = ["Form", "are_incomplete", "are_sixtieths", "form_of"]

SAMPLE = 12
FITTING_SHARE = 0.8
"""Of the texts, which must fit a form. The rest may be misread."""

_POWER = r"(?:\(?[-+]?\d{1,3}\) ?)?"
_AROUND_DIGITS = re.compile(rf"^[(\[* ]*?{_POWER}[-+±]? ?(?=[\d.])| ?\([-+ \d]+\)$|[)\]*]+$")
_INCOMPLETE = re.compile(r"\(?[-+]?\d{1,2}\)|\([-+]?\d{0,2}|°.*")
_ONE_POINT = re.compile(r"[\d ]*(?:[.,][\d ]*)?")
_THOUSANDS = re.compile(r"\d{1,3}(?:[.,]\d{3})+(?:[.,]\d*)?")
_GROUPED = re.compile(
    r"\d+(?: \d{3,5})*(?:[.,]\d*)?|(?:\d+(?: \d{3})*)?[.,](?:\d{1,6} )?(?:\d{3,6} )*\d+"
)
_SIXTIES = re.compile(r"[-+]?\d{1,3}(?: [0-5]?\d)+(?:[.,]\d+)?")
_LAST_PLACE = re.compile(r"(\d{1,2})(?:[.,]\d+)?\D*$")
_MARKS = re.compile("""[°‴'";:hms]""")
_SPACE_BEFORE_MARK = re.compile(r""" (?=[°'";])""")
_MARKS_OUT_OF_ORDER = re.compile(r"""['"° ].*[°;]|".*'|" [\d.,]+$""")


class Form(IntEnum):
    """From the best to the worst."""

    GROUPED = 0
    """Its spaces part regular groups of digits."""
    IRREGULAR = 1
    """It is a figure, but no printer would put spaces there."""
    MALFORMED = 2


def form_of(texts: Sequence[str]) -> Form:
    """Return the form that most of the texts have."""
    forms = [_form(text) for text in texts[:: len(texts) // SAMPLE + 1]]
    return Form(median_high(forms or [Form.GROUPED]))


def are_incomplete(texts: Sequence[str]) -> bool:
    """Whether the texts need more digits beside them, as (-3) and °24'34" do."""
    return 2 * sum(bool(_INCOMPLETE.fullmatch(t.replace(" ", ""))) for t in texts) > len(texts)


def are_sixtieths(texts: Sequence[str]) -> bool:
    """Whether the parts are sexagesimal places, and not just columns of small numbers."""
    parted = [_SPACE_BEFORE_MARK.sub("", text) for text in texts if " " in text]
    plain = (" ".join(_MARKS.sub(" ", text).split()).replace(" .", ".") for text in parted)
    fitting = [text for text in plain if _SIXTIES.fullmatch(text)]
    if not fitting or len(fitting) < FITTING_SHARE * len(parted):
        return False
    if 2 * sum(bool(_MARKS_OUT_OF_ORDER.search(text)) for text in parted) > len(parted):
        return False
    last_places = [int(place[1]) for text in texts if (place := _LAST_PLACE.search(text))]
    jumps = [n for n, (a, b) in enumerate(pairwise(last_places)) if abs(b - a) >= 30]
    # One jump that is at once undone is a misprint.
    wraps = bool(jumps) and jumps != [jumps[0], jumps[0] + 1]
    return wraps or any(re.search(r"""['"]| 0\d""", text) for text in parted)


def _form(text: str) -> Form:
    if are_incomplete([text]):
        return Form.MALFORMED
    digits = re.sub(r"(?<=[.,]) | (?=[.,])", "", _AROUND_DIGITS.sub("", text))
    if _GROUPED.fullmatch(digits):
        return Form.GROUPED
    is_figure = _ONE_POINT.fullmatch(digits) or _THOUSANDS.fullmatch(digits.replace(" ", ""))
    return Form.IRREGULAR if is_figure else Form.MALFORMED
