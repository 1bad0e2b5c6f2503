"""One figure as somebody wrote it, before it is known which entry it stands for."""

import functools
import re
from typing import NamedTuple

__all__ = ["Figure", "key_of", "normalise", "parse_figure"]

_SAME = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
    | dict.fromkeys("·•∙⋅・‧。٫", ".")
    | dict.fromkeys("−–—‐‑‒﹣", "-")
    | dict.fromkeys("º˚度", "°")
    | dict.fromkeys("′’‘´ʹ分", "'")
    | dict.fromkeys("″”“〃ʺ秒", '"')
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\xad$", "")
)
_LATEX = re.compile(r"\^\{?\\circ\}?|\^\{?\\prime\s*\\prime\}?|\^\{?\\prime\}?|\\[,; ]")
_LOOK_ALIKES = str.maketrans("OoDQ〇ОоlIi|!ZzSsGbBgq", "000000011111225566899")
_PLAIN = re.compile(r"(-?)([0-9]+(?: [0-9]{3})*)(?:\.([0-9]+))?")
_ANGLE = re.compile(
    r"""(?:(\d+) ?[°:] ?)?(?:(\d\d?) ?(?:[':] ?|$))?(?:(\d\d?)(?:"?\.(\d+)|"(\d+))? ?"?)?"""
)
_LONGEST = 80


class Figure(NamedTuple):
    digits: str
    """All of them, with look-alike letters replaced, and an angle's parts two digits wide."""
    key: str
    """The digits less the zeros that a spreadsheet would drop: what figures are matched by."""
    negative: bool = False
    decimals: int | None = None
    """None where there is no point."""
    comma: bool = False
    """Its one comma has three digits after it, and may be a point or not."""
    marks: str = ""
    """Those of ° ' " that it has."""
    flaw: str = ""
    """Why it cannot be taken as it stands."""


def normalise(text: str) -> str:
    """One kind of digit, point, minus and mark."""
    if "\\" in text:
        text = _LATEX.sub(lambda m: "°" if "circ" in m[0] else "'" * m[0].count("prime"), text)
    return text.translate(_SAME).replace("''", '"')


def _key(whole: str, fraction: str = "") -> str:
    return (whole + fraction.rstrip("0")).lstrip("0") or "0"


@functools.lru_cache(maxsize=4096)
def parse_figure(text: str) -> Figure | None:
    """None for a word, or for nothing but rules and leaders."""
    if len(text) > _LONGEST:
        return None
    if plain := _PLAIN.fullmatch(text):
        whole, fraction = plain[2].replace(" ", ""), plain[3] or ""
        return Figure(
            whole + fraction, _key(whole, fraction), bool(plain[1]), len(fraction) or None
        )
    text = " ".join(normalise(text).split())
    text = re.sub(r"^(?:[-._…] ?){2,}|(?: ?[-._…]){2,}$|^'(?=[-\d])", "", text).strip()
    negative = text.startswith("-")
    body = text[1:].lstrip() if text.startswith(("-", "+", "±")) else text
    repaired = body.translate(_LOOK_ALIKES)
    strange = re.findall(r"""[^0-9 .,°'":]""", repaired)
    true_digits = len(re.findall("[0-9]", body))
    letters = [before for before, after in zip(body, repaired, strict=True) if before != after]
    if not true_digits and (strange or not letters or set(letters) - set("OolI")):
        return None
    if true_digits and len(strange) + len(letters) / 2 > true_digits:
        return None
    flaw = ""
    if odd := [*letters, *strange]:
        flaw = "it is marked as doubtful" if odd == ["?"] else f"it has '{odd[0]}' among its digits"
    clean = re.sub(r"""[^0-9 .,°'":]""", "", repaired).strip()
    figure = _angle(clean) if re.search("""[°'":]""", clean) else _number(clean)
    return figure._replace(negative=negative, flaw=flaw or figure.flaw)


def key_of(text: str) -> str:
    """Empty for a word."""
    figure = parse_figure(text)
    return figure.key if figure else ""


def _angle(text: str) -> Figure:
    found = _ANGLE.fullmatch(text.replace(",", "."))
    if not found:
        if re.fullmatch(r"\d{1,3}(?:'\d{3})+(?:[.,]\d+)?", text):
            return _number(text.replace("'", " "))
        number = _number(re.sub("""[°'":]""", "", text))
        return number._replace(marks="?")
    first, *rest = [part for part in found.groups()[:3] if part] or ["0"]
    whole, fraction = first + "".join(part.zfill(2) for part in rest), found[4] or found[5] or ""
    marks = "".join(mark for mark, part in zip("°'\"", found.groups(), strict=False) if part)
    return Figure(
        whole + fraction, _key(whole, fraction), False, len(fraction) or None, marks=marks
    )


def _number(text: str) -> Figure:
    digits = re.sub(r"\D", "", text)
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        return Figure(digits, _key(digits), comma=True)
    if re.fullmatch(r"\d{1,3}(?:,\d{3})+\.[\d ]*|\d{1,3}(?:,\d{3}){2,}", text):
        text = text.replace(",", "")
    elif re.fullmatch(r"\d{1,3}(?:\.\d{3})+,\d*", text):
        text = text.replace(".", "")
    *before, fraction = re.split("[.,]", text.replace(" ", "").removesuffix("."))
    if not before:
        return Figure(digits, _key(digits))
    flaw = "it has two points" if len(before) > 1 else ""
    return Figure(digits, _key("".join(before), fraction), False, len(fraction) or None, flaw=flaw)
