"""The doubts that take the place of an expected value when a table is read blind."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from tablegen.collate.matches import Place
from tablegen.language import _
from tablegen.ocr import verdicts
from tablegen.ocr.verdicts import Verdict
from tablegen.ocr.words import SURE, digits_of

__all__ = ["column_doubts", "page_doubts", "weak_digit"]


class Settings:
    lead = 4.5  # More than the engine can give alone: nothing else vouches for a digit here.
    regular = 0.75  # In a regular column, this share of the entries are as long as the one before.
    lead_if_poor = 6.5  # On a poor page the readers also fail together.


def weak_digit(verdict: Verdict) -> str:
    """Doubt a digit that the shapes do not bear out, unless the engine is sure in every size."""
    if _least_lead(verdict) >= Settings.lead:
        return ""
    is_unanimous = len(verdict.looks) > verdicts.Settings.further_looks and all(
        look.digits == verdict.digits and look.confidence > SURE for look in verdict.looks
    )
    return "" if is_unanimous else _("a digit is indistinct")


def _least_lead(verdict: Verdict) -> float:
    return float(np.sort(verdict.leads, axis=1)[:, 1].min())


def page_doubts(figures: Mapping[Place, Verdict]) -> tuple[dict[Place, str], float]:
    """Ask more of every digit on a poor page. Also returns the lead that a misprint needs."""
    legible = {place: verdict for place, verdict in figures.items() if verdict.digits}
    unclear = sum(bool(verdict.doubt) for verdict in legible.values())
    if not verdicts.is_poor(unclear, len(legible)):
        return {}, verdicts.Settings.lead_to_accuse
    weak = [p for p, verdict in legible.items() if _least_lead(verdict) < Settings.lead_if_poor]
    doubts = dict.fromkeys(weak, _("the print is too poor to tell"))
    return doubts, verdicts.Settings.lead_to_accuse_if_poor


def column_doubts(texts: Sequence[str]) -> list[str]:
    """Doubt each figure that differs from those above and below it as lost or stray ink would."""
    lengths = [len(digits_of(text)) for text in texts]
    alike = sum(length == before for before, length in pairwise(lengths))
    is_regular = alike >= Settings.regular * (len(texts) - 1) > 2
    return [
        (is_regular and _odd_length(index, texts, lengths)) or _lost_minus(index, texts)
        for index in range(len(texts))
    ]


def _odd_length(index: int, texts: Sequence[str], lengths: Sequence[int]) -> str:
    if not 0 < index < len(texts) - 1:
        return ""
    length, (shorter, longer) = lengths[index], sorted([lengths[index - 1], lengths[index + 1]])
    digits = digits_of(texts[index])
    # A longer one may just print the leading digits. But a scrap of a rule reads as 1.
    has_scrap = (
        length == longer + 1 and "1" in (digits[0], digits[-1]) and lengths.count(length) < 3
    )
    if has_scrap or (length < shorter and digits.strip("0")):
        usual = longer if has_scrap else shorter
        return _("it has {count} digits, not {right}").format(count=length, right=usual)
    return ""


def _lost_minus(index: int, texts: Sequence[str]) -> str:
    """A minus is a hairline, and the first thing that a scanner drops."""
    beside = [texts[n] for n in (index - 2, index - 1, index + 1, index + 2) if 0 <= n < len(texts)]
    text = texts[index]
    if len(beside) < 2 or "+" in text or not digits_of(text).strip("0"):
        return ""
    if "(" in text and "(-" not in text and all("(-" in other for other in beside):
        return "" if "(0)" in text else _("no minus sign can be seen in its power")
    is_inner = 0 < index < len(texts) - 1
    if is_inner and not _is_negative(text) and all(map(_is_negative, beside)):
        return _("no minus sign can be seen")
    return ""


def _is_negative(text: str) -> bool:
    return "-" in re.sub(r"\([-+]?\d\d?\)|E[-+]", "", text)
