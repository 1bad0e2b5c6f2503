"""Infers from a column's figures how they are written: the point, places, groups and zeros.

What the column leaves out is found elsewhere: `column_values` puts the steps together.
"""

import functools
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from tablegen.errors import TablegenError
from tablegen.tabulation.cells import PLAIN, Cell
from tablegen.tabulation.figures import DEGREE_MARKS, VULGAR_FRACTIONS, Figure, parse_figure
from tablegen.tabulation.notation import Notation

__all__ = [
    "commonest",
    "decimal_point",
    "parse_cell",
    "parsing_notation",
    "sexagesimal_marks",
    "shown_notation",
    "significant_figures",
    "with_options",
]

Item = TypeVar("Item", bound=Hashable)

PLACES_SHARE = 0.8
"""Figures without marks are sexagesimal if this share of them falls into places below 60."""

_SPACED_PLACES = re.compile(r"[0-9]{1,3}((?: [0-5]?[0-9])+)(?:[.,] ?[0-9]+)?")
_THOUSANDS_BY_POINTS = re.compile(r"[0-9]{1,3}(?:\.[0-9]{3}){2,}")
_LAST_PLACE = re.compile(r"[0-5]?[0-9](?:[.,][0-9]+)?")


def commonest(items: Iterable[Item], default: Item) -> Item:
    counts = Counter(items)
    return max(counts, key=counts.__getitem__, default=default)


@functools.lru_cache(1024)
def with_options(notation: Notation, **options: Any) -> Notation:
    """The notation with these options, or as it is if they cannot apply to it."""
    try:
        return replace(notation, **options)
    except TablegenError:
        return notation


@functools.lru_cache(1 << 14)
def parse_cell(text: str, point: str = "") -> Cell | None:
    """Read a figure that has no column, in the notation that it shows. None if it is in doubt."""
    figure = parse_figure(text, point)
    if not figure or figure.flaw:
        return None
    notation = shown_notation([figure], [text], sexagesimal_marks([figure], spaced=False))
    units, decimals, doubt = notation.value_of(figure)
    return None if doubt else Cell.given(units, decimals, notation)


def parsing_notation(texts: Sequence[str], table_point: str = "") -> Notation:
    """Infer as much of a column's notation as `Notation.parse` needs: its point and places."""
    parsed = [(text, figure) for text in texts if (figure := parse_figure(text)) and figure.digits]
    if marks := sexagesimal_marks([figure for _text, figure in parsed]):
        return Notation(sexagesimal=marks, marked=False)
    with_separator = _notation_with_separator(parsed)
    return with_separator or Notation(point=decimal_point(texts) or table_point or ".")


def _notation_with_separator(parsed: Sequence[tuple[str, Figure]]) -> Notation | None:
    """Return the longest figures' notation, if a comma or a point parts their groups.

    Only they can show which of the two it is, since a short figure may lack its decimal point.
    """
    longest = max((len(figure.digits) for _text, figure in parsed if not figure.letter), default=0)
    full = {text: figure for text, figure in parsed if len(figure.digits) == longest}
    if full and all(_THOUSANDS_BY_POINTS.fullmatch(figure.body) for figure in full.values()):
        return Notation(grouped=True, separator=".", point=",")
    if not any(f.decimals and not f.flaw for f in full.values()):
        return None
    if len(full) == 1 and parsed[0][0] not in full:
        return None  # One long figure in the middle of a column may be a misreading.
    shown = shown_notation([*full.values()], [*full], "")
    return shown if shown.separator != " " else None


def decimal_point(texts: Iterable[str]) -> str:
    """Return the point that most of the figures show for certain, or "" if none does."""
    votes = []
    for text in texts:
        figure = parse_figure(text)
        if figure and figure.decimals and not figure.flaw:
            votes.append(_point_of(figure, text))
    return commonest(votes, "")


def _point_of(figure: Figure, text: str) -> str:
    if re.search(r"[·⋅∙‧](?! ?10[\^⁰¹²³⁴-⁹⁻⁺])", text):
        return "·"
    is_comma = re.search(rf",(?:\D*[0-9]){{{figure.decimals}}}\D*$", figure.body)
    return "," if is_comma else "."


def sexagesimal_marks(figures: Sequence[Figure], spaced: bool = True) -> str:
    """Return the marks of the column's places, as `Figure.marks` has them; "" for decimals.

    The marks may stand in the first row alone. With `spaced`, a column that has none is sexagesimal
    if spaces part its figures into places.
    """
    shown = Counter(figure.marks for figure in figures if figure.marks not in ("", "?"))
    count = _spaced_place_count(figures) if spaced else 0
    is_marked = 2 * shown.total() > len(figures)
    if not (is_marked or count or (shown and _is_marked_at_head(figures))):
        return ""
    if 2 * shown[";"] > shown.total():
        return ";"
    del shown[";"]
    if not shown:
        return DEGREE_MARKS[:count] if count <= len(DEGREE_MARKS) else ";"
    # Rare marks count only in the first row: elsewhere they may be specks.
    usual = [marks for marks, n in shown.items() if n > 1 or marks == figures[0].marks] or [*shown]
    first = min(DEGREE_MARKS.index(marks[0]) for marks in usual)
    last = max(DEGREE_MARKS.index(marks[-1]) for marks in usual)
    return DEGREE_MARKS[first : max(last + 1, first + count)]


def _is_marked_at_head(figures: Sequence[Figure]) -> bool:
    """Whether the first figure's marks serve for the rest, or full figures head short ones."""
    head = figures[0]
    if head.marks not in ("", "?"):
        in_its_places = [figure._replace(sixtieths=head.sixtieths).places for figure in figures]
        fitting = sum(max(places[1:], default=0) < 60 for places in in_its_places)
        return fitting >= PLACES_SHARE * len(figures)
    full = sum(figure.sixtieths > 0 for figure in figures)
    short = sum(bool(_LAST_PLACE.fullmatch(figure.body)) for figure in figures)
    return full > 0 and full + short >= PLACES_SHARE * len(figures)


def _spaced_place_count(figures: Sequence[Figure]) -> int:
    """How many places the figures have, where spaces part them as in 1 02 07; else 0."""
    bodies = [" ".join(re.sub("""[°'"′″]""", " ", figure.body).split()) for figure in figures]
    found = [_SPACED_PLACES.fullmatch(body) for body in bodies]
    later_places = [places[1].split() for places in found if places]
    short = sum(bool(_LAST_PLACE.fullmatch(body)) for body in bodies)
    if not later_places or len(later_places) + short < PLACES_SHARE * len(figures):
        return 0
    if 2 * len(later_places) <= len(figures) and not found[0] and len(later_places) < 2:
        return 0  # One stray space in a column of small numbers.
    counts = Counter(1 + len(places) for places in later_places)
    # A longer figure heads the shorter ones if its places are padded, as in 1 00 00 over 07 30.
    padded = [1 + len(places) for places in later_places if min(map(len, places)) == 2]
    return max([commonest(counts.elements(), 0), *padded])


def significant_figures(figures: Sequence[Figure]) -> int | None:
    """How many significant figures the column keeps, if those are steadier than its decimals."""
    nonzero = [figure for figure in figures if figure.number and not figure.marks]
    sizes = Counter(len(str(figure.number)) for figure in nonzero)
    decimals = Counter(figure.decimals for figure in nonzero)
    if not nonzero or max(sizes.values()) <= max(decimals.values()):
        return None
    size = commonest(sizes.elements(), 0)
    return size if 2 * sizes[size] > len(nonzero) else None


def shown_notation(figures: Sequence[Figure], texts: Sequence[str], marks: str) -> Notation:
    """Infer the notation that most of these figures show. None of them may be a short one.

    `texts` are the figures as printed, and `marks` is from `sexagesimal_marks`.
    """
    longest = max(map(len, texts), default=0)
    # A short figure may have lost its point, and kept the mark between two of its groups.
    full = [text for text in texts if 4 * len(text) > 3 * longest]
    point = decimal_point(full) or decimal_point(texts) or "."
    choices: list[dict[str, Any]] = [] if marks == ";" else [{"point": point}]
    if marks:
        choices += _sexagesimal_options(figures, texts, marks)
    else:
        choices += _decimal_options(figures, texts, point)
    choices += [
        {"min_digits": _min_digits(figures)},
        {"parentheses": 2 * sum(figure.parentheses for figure in figures) > len(figures)},
        {"sign": _sign_option(figures)},
    ]
    # A choice that conflicts with an earlier one is passed over.
    notation = PLAIN
    for options in choices:
        notation = with_options(notation, **options)
    return notation


def _sign_option(figures: Sequence[Figure]) -> str:
    if not any(figure.signed and not figure.negative for figure in figures):
        return "minus"
    nonzero = [figure for figure in figures if figure.number]
    return "always" if 2 * sum(figure.signed for figure in nonzero) > len(nonzero) else "change"


def _decimal_options(
    figures: Sequence[Figure], texts: Sequence[str], point: str
) -> list[dict[str, Any]]:
    groups = _group_options(figures, point)
    # After a raised point, the grammar takes either of the other two for a comma.
    if point == "·" and "separator" in groups and "." in "".join(texts):
        groups["separator"] = "."
    return [
        {"barred": any(figure.barred for figure in figures)},
        {"fractions": any(f.body[-1:] in VULGAR_FRACTIONS or "/" in f.body for f in figures)},
        _power_options(figures),
        groups,
    ]


def _sexagesimal_options(
    figures: Sequence[Figure], texts: Sequence[str], marks: str
) -> list[dict[str, Any]]:
    printed = "".join(texts)
    for hours in ("ʰᵐˢ", "hms"):
        if set(hours) & set(printed):
            marks = marks.translate(str.maketrans("°′″", hours))
    later_places = [
        place
        for figure in figures
        for place in re.findall("[0-9]+", figure.body)[1 : figure.sixtieths + 1]
    ]
    # A lost zero makes a place look unpadded, so the two kinds are counted against each other.
    unpadded = sum(len(place) == 1 for place in later_places)
    padded = sum(len(place) == 2 and place[0] == "0" for place in later_places)
    return [
        {"sexagesimal": True if marks == "°′″" else marks},
        {"marked": any(re.search("[^0-9 .,]", figure.body) for figure in figures)},
        {"padded": padded >= unpadded},
    ]


def _power_options(figures: Sequence[Figure]) -> dict[str, Any]:
    with_power = [figure for figure in figures if figure.power is not None]
    if not with_power:
        return {"figures": significant_figures(figures)}
    return {
        "power": commonest((figure.power_style for figure in with_power), ""),
        "figures": commonest((len(str(figure.number)) for figure in with_power), 1),
    }


def _min_digits(figures: Sequence[Figure]) -> int:
    """How many digits stand before the point, or in the first place, where zeros fill it out."""
    wholes = [
        figure.digits[: len(figure.digits) - (figure.decimals or 0) - 2 * figure.sixtieths]
        for figure in figures
    ]
    filled = [len(whole) for whole in wholes if not whole or whole[0] == "0"]
    return commonest(filled, 1)


def _group_options(figures: Sequence[Figure], point: str) -> dict[str, Any]:
    """OCR adds and loses spaces, so the commonest grouping decides."""
    shapes = [_shape(figure) for figure in figures]
    before = _usual_groups([before for before, _after, _separator in shapes])
    after = _usual_groups([after for _before, after, _separator in shapes])
    separator = commonest((shape[2] for shape in shapes if max(map(len, shape[:2])) > 1), " ")
    options: dict[str, Any] = {}
    if len(before) > 1:
        if before[0] <= 3 and set(before[1:]) == {3}:
            options["grouped"] = True
        elif not after:
            options["groups"] = _group_sizes(before[::-1])[::-1]
    if len(after) > 1:
        options["groups"] = _group_sizes(after)
    if options and separator != " ":
        options["separator"] = separator
        if separator == point:
            options["point"] = ","
    return options


def _usual_groups(shapes: Sequence[tuple[int, ...]]) -> tuple[int, ...]:
    """The commonest way in which the longest runs of digits are parted."""
    lengths = Counter(map(sum, shapes))
    # A length that comes only once may be a misreading, unless no other is long enough for groups.
    usual = [length for length, count in lengths.items() if count > 1 and length > 3]
    longest = max(usual or lengths)
    return commonest((shape for shape in shapes if sum(shape) == longest), ())


def _shape(figure: Figure) -> tuple[tuple[int, ...], tuple[int, ...], str]:
    """Return the sizes of the groups before the point and after it, and what parts them."""
    sizes = [len(group) for group in re.findall("[0-9]+", figure.body)]
    gaps = re.findall("(?<=[0-9])[^0-9]+(?=[0-9])", figure.body)
    at = len(sizes)
    while at and sum(sizes[at:]) < (figure.decimals or 0):
        at -= 1
    between = [gap.strip()[:1] or " " for index, gap in enumerate(gaps, 1) if index != at]
    return tuple(sizes[:at]), tuple(sizes[at:]), commonest(between, " ")


def _group_sizes(groups: Sequence[int]) -> tuple[int, ...]:
    """The shortest list of sizes that gives these groups, whose last may be cut short."""
    sizes = list(groups)
    if sizes[-1] < sizes[-2]:
        sizes.pop()
    while len(sizes) > 1 and sizes[-1] == sizes[-2]:
        sizes.pop()
    return tuple(sizes)
