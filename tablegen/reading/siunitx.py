"""What the siunitx package makes of a number before it prints it: rounding, and added zeros."""

import re
from bisect import bisect
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, ROUND_UP, Context, Decimal

__all__ = ["Settings", "Setups", "parse_options", "set_numbers"]

Settings = dict[str, str]

_GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
_SCOPES = re.compile(
    rf"\\sisetup\s*{_GROUP}|\\usepackage\s*\[([^]]*)\]\s*\{{siunitx\}}"
    r"|(?P<open>\\begin\s*\{[^}]*\}|\\begingroup|\{)|(?P<close>\\end\s*\{[^}]*\}|\\endgroup|\})|\\."
)
_OPTION = re.compile(r"([\w-]+)\s*(?:=\s*(?:\{([^{}]*)\}|([^,]*)))?")
_MACRO = re.compile(r"\\(num|tablenum|SI|qty|ang)\s*(?:\[([^]]*)\])?\s*\{([^{}]*)\}")
_NUMBER = re.compile(r"\s*([-+]?)\s*(\d+[.,]?\d*|[.,]\d+)(?:[eEdD]([-+]?\d{1,3}))?\s*")
_IN_CELL = re.compile(
    r"((?:\s|\\[a-zA-Z]+(?:\[[^]]*\])?(?:\([a-z]*\))?|\{[^{}]*\})*)"  # Rules, fonts or text,
    r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eEdD][-+]?\d+)?)(?![\d(])"  # and then the number.
)
_NOT_FOLLOWED = "exponent-mode", "scientific-notation", "drop-exponent", "round-minimum"
_UNSET = ("false", "input", "0")
_EXACTLY = Context(prec=2000)


class Setups:
    """The settings in force at each place of a file. A group or an environment ends its own."""

    def __init__(self, text: str) -> None:
        self._places: list[int] = []
        self._settings: list[Settings] = [{}]
        scopes: list[Settings] = [{}]
        for found in _SCOPES.finditer(text if "siunitx" in text or "sisetup" in text else ""):
            if options := found[1] or found[2]:
                scopes[-1] = scopes[-1] | parse_options(options)
            elif found["open"]:
                scopes.append(scopes[-1])
            elif found["close"] and len(scopes) > 1:
                scopes.pop()
            if scopes[-1] is not self._settings[-1]:
                self._places.append(found.end())
                self._settings.append(scopes[-1])

    def at(self, place: int) -> Settings:
        return self._settings[bisect(self._places, place)]


def parse_options(text: str) -> Settings:
    options = _OPTION.findall(text)
    return {name: (braced or bare).strip() or "true" for name, braced, bare in options}


def set_numbers(source: str, settings: Settings, column: Settings | None) -> str:
    """A cell's LaTeX, with its numbers as siunitx prints them. `column` is an S column's options.

    Under an option that is not followed here, a number is marked, so that it is not trusted.
    """

    def in_macro(found: re.Match[str]) -> str:
        own = settings | parse_options(found[2] or "")
        *whole, last = found[3].split(";")  # Only an angle's last part has decimals.
        return rf"\{found[1]}{{{';'.join([*whole, _printed(last, own)])}}}"

    if column is not None and "\\multicolumn" not in source and (found := _IN_CELL.match(source)):
        return found[1] + _printed(found[2], settings | column) + source[found.end() :]
    return _MACRO.sub(in_macro, source) if "\\" in source else source


def _printed(number: str, settings: Settings) -> str:
    if not settings or not (found := _NUMBER.fullmatch(number)) or len(number) > 1000:
        return number
    if settings.get("parse-numbers") == "false":
        return number
    if any(settings.get(name, "false") not in _UNSET for name in _NOT_FOLLOWED):
        return rf"\siunitx {number}"
    size = _rounded(Decimal(found[2].replace(",", ".")), settings)
    whole, _, decimals = f"{size:f}".partition(".")
    if settings.get("drop-zero-decimal") == "true" and not decimals.strip("0"):
        decimals = ""
    decimals = decimals.ljust(_count(settings, "minimum-decimal-digits", 0), "0")
    sign = found[1] if size or not Decimal(found[2].replace(",", ".")) else ""
    exponent = f"e{found[3]}" if found[3] else ""
    return sign + whole + (decimals and f".{decimals}") + exponent


def _rounded(size: Decimal, settings: Settings) -> Decimal:
    mode, precision = settings.get("round-mode"), _count(settings, "round-precision", 2)
    if settings.get("table-auto-round") == "true":
        form = re.search(r"\.(\d{1,2})", settings.get("table-format", ""))
        mode, precision = "places", int(form[1]) if form else 0
    if mode not in ("places", "figures") or (mode == "figures" and not size):
        return size
    half = ROUND_HALF_EVEN if settings.get("round-half") == "even" else ROUND_HALF_UP
    way = {"up": ROUND_UP, "down": ROUND_DOWN}.get(settings.get("round-direction", ""), half)

    def to_places(places: int) -> Decimal:
        return size.quantize(Decimal(1).scaleb(-places), way, _EXACTLY)

    if mode == "figures":
        # 9.996 has one place less once it is 10.0.
        precision -= 1 + to_places(precision - 1 - size.adjusted()).adjusted()
    rounded = to_places(precision)
    is_padded = rounded == size and len(str(rounded)) > len(str(size))
    return size if is_padded and settings.get("round-pad") == "false" else rounded


def _count(settings: Settings, name: str, usual: int) -> int:
    given = settings.get(name, "")
    return int(given) if re.fullmatch(r"-?\d{1,2}", given) else usual
