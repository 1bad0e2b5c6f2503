"""The units that a heading or a title can name, and how a figure in each is read."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from tablegen.arithmetic import exact, mp
from tablegen.computing.inputs import Given, metres
from tablegen.errors import TablegenError

__all__ = ["ANGLE_UNITS", "LENGTH_UNITS", "PACKED", "Unit", "folded", "unit_in"]

_NO_LETTER_BEFORE, _NO_LETTER_AFTER = "(?<![a-zа-яё])", "(?![a-zа-яё])"
_LETTERED = re.compile(r"([NSEW]?) ?(.*?) ?([NSEW]?)", re.DOTALL)


def folded(text: str) -> str:
    """The form in which headings and titles are matched."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).lower()
    return " ".join(text.replace("_", " ").split())


class Unit(NamedTuple):
    name: str
    spellings: str
    """A pattern, for folded text."""
    rewrite: Callable[[str], Given] | None = str
    """From a cell to degrees or metres. None if the unit is refused."""
    packed: bool = False
    is_unmistakable: bool = False
    """Wherever a title has the word, it is meant as the unit."""

    @property
    def pattern(self) -> str:
        return f"{_NO_LETTER_BEFORE}(?:{self.spellings}){_NO_LETTER_AFTER}"


def unit_in(text: str, units: Sequence[Unit]) -> Unit | None:
    """The first of the units that the folded text names."""
    return next((unit for unit in units if re.search(unit.pattern, text)), None)


def _times(size: Fraction | str) -> Callable[[str], Given]:
    factor = Fraction(size)

    def rewrite(text: str) -> Fraction:
        lettered = _LETTERED.fullmatch(text)
        assert lettered
        try:
            figure = metres(lettered[2], "figure")
        except TablegenError as error:
            raise TablegenError(f"cannot read {text[:40]!r}: write a plain number") from error
        return factor * (-abs(figure) if lettered[1] + lettered[3] in ("S", "W") else figure)

    return rewrite


def _divided(run: str, parts: str) -> Callable[[str], Given]:
    """Puts colons into a run of digits. An angle that has its own marks is left alone."""
    pattern = re.compile(rf"^([NSEW]? ?[-+−]?){run}( ?[NSEW]?)$")
    return lambda text: pattern.sub(parts, text)


def _degrees_and_minutes(text: str) -> str:
    """34.3 is 34°30′, and 34.3025 is 34°30.25′."""
    return re.sub(
        r"^([NSEW]? ?[-+−]?\d{1,3})[.,](\d+)( ?[NSEW]?)$",
        lambda found: f"{found[1]}:{found[2][:2]:0<2}.{found[2][2:]}{found[3]}",
        text,
    )


PACKED = Unit(
    "dd.mmss",
    r"d{1,3}[.,]?m{1,2}s+(?:\.s+)?|[dг]{1,3}[ .,:°-]+[mм]{1,2}[ .,:′'-]+[sс]+"
    r"|г{1,3}[.,]?м{1,2}с+"
    r"|度[ .,]*分[ .,]*秒|°[ .]*['′’][ .]*(?:′′|[\"”]|'')|packed|sexagesimal"
    r"|(?:60|六十)进制|hp|d+\.ffmm+|[bl]dms"
    r"|deg(?:rees)?\W+min(?:utes)?\W*(?:and )?sec(?:onds)?|град\w*\W+мин\w*\W+сек\w*",
    _divided(r"(\d{1,3})(\d\d)(\d\d(?:[.,]\d*)?)", r"\1\2:\3:\4\5"),
    packed=True,
    is_unmistakable=True,
)
ANGLE_UNITS = (
    PACKED,
    Unit(
        "dd.mm",
        r"d{1,3}[.,]m{2,}|度\.?分|°[ .]*['′]|г{1,3}[.,]м{2,}|d?dm"
        r"|deg(?:rees)?\W+(?:and )?(?:decimal )?min(?:utes)?",
        _degrees_and_minutes,
        is_unmistakable=True,
    ),
    Unit(
        "ddmm.mm",
        r"d{1,3} ?mm(?:\.m+)?|nmea",
        _divided(r"(\d{0,3}?)(\d\d?(?:[.,]\d*)?)", r"\g<1>0\2:\3\4"),
        is_unmistakable=True,
    ),
    Unit(
        "radians",
        r"rad(?:ians?)?|弧度|рад(?:иан\w*)?",
        _times(exact(180 / mp.pi)),
        is_unmistakable=True,
    ),
    Unit("gon", r"g(?:ons?)?|grads|gradians?|百分度|新度|гон(?:ах|ы)?", _times("0.9")),
    Unit("seconds", r"(?:arc ?)?sec(?:ond)?s?|秒|′′|\"|''|сек(?:унд\w*)?", _times("1/3600")),
    Unit("minutes", r"(?:arc ?)?min(?:ute)?s?|分(?![带帶])|′|мин(?:ут\w*)?", _times("1/60")),
    Unit(
        "degrees",
        r"(?:decimal )?deg(?:ree)?s?|decimal|dd(?:\.d+)?|°"
        r"|(?<![纬緯经經精角])度|十进制|град(?:ус\w*)?",
    ),
    Unit("a unit that is unknown, or has two meanings", r"grad|mils?|mas|密位|semicircles?", None),
)
LENGTH_UNITS = (
    Unit("km", r"km|kilomet(?:er|re)s?|公里|千米|км|километр\w*", _times("1000")),
    Unit("mm", r"mm|millimet(?:er|re)s?|毫米|мм|миллиметр\w*", _times("0.001")),
    Unit("cm", r"cm(?! ?=? ?\d)|centimet(?:er|re)s?|厘米|公分|см|сантиметр\w*", _times("0.01")),
    Unit("dm", r"dm|decimet(?:er|re)s?|分米|дм|дециметр\w*", _times("0.1")),
    Unit(
        "US survey feet",
        r"(?:u\.?s\.?[ -]?(?:survey )?|survey |s)(?:ft|feet|foot)|(?:ft|feet|foot)[ (]?us",
        _times("1200/3937"),
        is_unmistakable=True,
    ),
    Unit(
        "international feet",
        r"(?:international |intl?\.? ?|i)(?:ft|feet|foot)|国际英尺",
        _times("0.3048"),
        is_unmistakable=True,
    ),
    Unit("feet, which may be 'intl ft' or 'US ft'", r"ft|feet|foot|英尺|фут\w*", None),
    Unit("metres", r"m|met(?:er|re)s?|米|公尺|м|метр\w*"),
    Unit(
        "a unit that is unknown, or has two meanings",
        r"yd|yards?|mi|miles?|chains?|links?|inch(?:es)?"
        r"|英寸|英里|海里|[市华]?[尺里丈]|саж\w*|верст\w*",
        None,
    ),
)
