"""Settles the points, marks and trailing zeros of a column's figures by what most of them show.

OCR confuses points with commas and loses both, and a spreadsheet drops zeros. No digit but a
trailing zero is ever added here.
"""

import re
from bisect import bisect
from collections.abc import Sequence

from tablegen.language import _
from tablegen.tabulation.figures import TWO_POINTS, WORD, Figure, in_places, normalise
from tablegen.tabulation.inference import commonest, significant_figures
from tablegen.tabulation.notation import Notation
from tablegen.tabulation.restoration import Figures, is_habit

__all__ = [
    "has_trailing_zero",
    "is_ditto",
    "lost_points",
    "odd_decimals",
    "parse_column",
    "sound_figures",
    "with_dropped_zeros",
    "with_most_decimals",
    "with_whole_numbers_filled",
]

MOST_DROPPED = 3
"""Hardly any entry has more decimals than this that are all zeros."""

_DITTO = re.compile(r"""["„»]|,,|do\.?|ditto|id\.?|idem""", re.IGNORECASE)
_NO_VALUE = re.compile(r"[-+±]? ?(?:∞|inf(?:in\w*)?\.?|\\infty)|[-._… *]*", re.IGNORECASE)
_THOUSANDS = r"[0-9]{1,3}(?:[., ]+[0-9]{3})*"


def is_ditto(text: str) -> bool:
    return bool(_DITTO.fullmatch(normalise(text)))


def parse_column(texts: Sequence[str], form: Notation) -> list[Figure | None]:
    """Parse each text by the column's form. A word, a dash or an empty text gives None."""
    figures = [figure if figure and figure.digits else None for figure in map(form.parse, texts)]
    if form.sexagesimal:
        return [figure and _with_marks(figure, form.figure_marks) for figure in figures]
    return figures


def sound_figures(
    texts: Sequence[str], form: Notation, scanned: bool
) -> tuple[list[Figure | None], list[str]]:
    """Parse a column. Return the figures that can be used, and the flaws, both by row.

    Confused points and commas are put right. That is a flaw unless the column was `scanned`.
    """
    parsed = parse_column(texts, form)
    figures: list[Figure | None] = [None] * len(texts)
    flaws = [""] * len(texts)
    if _is_words(texts, parsed):
        return figures, flaws
    for row, (printed, figure) in enumerate(zip(parsed, _with_separators(parsed), strict=True)):
        if not (printed and figure):
            flaws[row] = WORD.fault if _is_filled(texts[row]) else ""
        elif figure.flaw:
            flaws[row] = figure.fault
        elif figure.marks == "?" or (figure.marks and not form.sexagesimal):
            flaws[row] = _("it has a stray mark")
        else:
            figures[row] = figure
            if figure is not printed and not (scanned or printed.comma):
                flaws[row] = printed.fault or _("its point is out of place")
    return figures, flaws


def lost_points(figures: Figures) -> dict[int, Figure]:
    """Find the figures that have their neighbours' digits and no point. Return them with one."""
    pointed = {row: figure for row, figure in enumerate(figures) if figure and figure.decimals}
    if not (rows := list(pointed)):
        return {}

    def nearest(row: int) -> int:
        after = bisect(rows, row)
        return min(rows[max(after - 1, 0) : after + 1], key=lambda other: abs(other - row))

    bare = {row: f for row, f in enumerate(figures) if f and not (f.decimals or f.marks)}
    found: dict[int, Figure] = {}
    for row in sorted(bare, key=lambda row: abs(nearest(row) - row)):
        # Beyond a figure that is truly whole, such as 1191 after 636.1, its like are whole too.
        inner = row + (1 if nearest(row) > row else -1)
        is_whole = inner in bare and inner not in found
        if is_whole and len(bare[inner].digits) == len(bare[row].digits):
            continue
        if with_point := _with_point_of(pointed[nearest(row)], bare[row]):
            found[row] = with_point
    return found


def has_trailing_zero(figures: Figures) -> bool:
    """Whether any decimals end in a zero, which shows that no spreadsheet has dropped such."""
    return any(figure and figure.decimals and figure.digits[-1] == "0" for figure in figures)


def with_dropped_zeros(figures: Figures) -> list[Figure | None]:
    """Put back the trailing zeros that a spreadsheet drops."""
    usual = _usual_decimals(figures)
    longest = max((len(f.digits) for f in figures if f and f.decimals), default=0)

    def filled(figure: Figure) -> Figure:
        # A whole number that needs many zeros, or gets too long, lacks its point or leading digits.
        may_be_whole = usual <= MOST_DROPPED and len(figure.digits) + usual <= longest
        return _with_decimals(figure, usual) if figure.decimals or may_be_whole else figure

    return [figure and filled(figure) for figure in figures]


def with_whole_numbers_filled(figures: Figures) -> list[Figure | None]:
    """Give the column's decimals to an exact whole number, such as 0 or 1."""
    usual = _usual_decimals(figures)
    return [f if not f or f.decimals else _with_decimals(f, usual) for f in figures]


def with_most_decimals(figures: Figures) -> list[Figure | None]:
    """Fill every figure out with zeros to the longest, unless they keep significant figures."""
    plain = [f for f in figures if f and not (f.flaw or f.marks) and f.power is None]
    if significant_figures(plain):
        return list(figures)
    most = max((figure.decimals or 0 for figure in plain), default=0)
    filled = {figure: _with_decimals(figure, most) for figure in plain}
    return [figure and filled.get(figure, figure) for figure in figures]


def odd_decimals(figures: Figures, notation: Notation) -> dict[int, str]:
    """Find each figure that has gained or lost a decimal between two neighbours that agree."""
    known = [(row, figure) for row, figure in enumerate(figures) if figure and figure.number]
    flaws = {}
    for (_above, before), (row, figure), (_below, after) in zip(
        known, known[1:], known[2:], strict=False
    ):
        usual, own = before.decimals, figure.decimals
        # A whole number may be exact, and significant figures may move the point.
        is_excused = notation.fractions or notation.figures == len(str(figure.number))
        if usual and own and usual == after.decimals != own and not is_excused:
            fewer = _("it has fewer decimals than the table’s {count}")
            more = _("it has more decimals than the table’s {count}")
            flaws[row] = (fewer if own < usual else more).format(count=usual)
    return flaws


def _is_filled(text: str) -> bool:
    """Whether a text claims a value of its own, as a dash, ∞ and a ditto mark do not."""
    return not (_NO_VALUE.fullmatch(normalise(text)) or is_ditto(text))


def _is_words(texts: Sequence[str], parsed: Figures) -> bool:
    """Whether most of a column is words. A short figure with a letter, such as b1, is one."""
    figures = sum(f.flaw in ("", TWO_POINTS) or len(f.digits) > 3 for f in parsed if f)
    return 2 * figures < sum(map(_is_filled, texts))


def _with_marks(figure: Figure, marks: str) -> Figure:
    """Read a figure of a sexagesimal column as places, whatever has become of its own marks."""
    if figure.marks not in ("", "?") and figure.marks in marks:
        return figure
    whole = len(figure.digits) - (figure.decimals or 0)
    if len(marks) > 1 and whole > 2 and re.fullmatch("[0-9.,]+", figure.body):
        # Its places have run together.
        count = min(len(marks), (whole + 1) // 2)
        return figure._replace(marks=marks[-count:], sixtieths=count - 1)
    return in_places(figure, marks)


def _with_separators(figures: Figures) -> list[Figure | None]:
    """Reread each figure whose commas and points were confused, by the column's decimals."""
    # With two points, three last digits may be decimals or a group, and so cast no vote.
    voters = [
        f for f in figures if f and (not f.flaw or (f.flaw == TWO_POINTS and f.decimals != 3))
    ]
    decimals = commonest((figure.decimals or 0 for figure in voters), 0)
    has_commas = is_habit(sum("," in figure.body for figure in voters), len(voters))
    return [figure and _regrouped(figure, decimals, has_commas) for figure in figures]


def _regrouped(figure: Figure, decimals: int, has_commas: bool) -> Figure:
    """Give a figure so many decimals, if its digits before them then fall into thousands."""
    is_odd = (figure.decimals or 0) != decimals and (figure.comma or has_commas)
    if figure.marks or not (figure.flaw == TWO_POINTS or (is_odd and not figure.flaw)):
        return figure
    point = "[.,]?" if figure.flaw else "[.,]"
    fraction = rf"{point} ?(?:[0-9][., ]*){{{decimals}}}" if decimals else ""
    if not re.fullmatch(_THOUSANDS + fraction, figure.body):
        return figure
    return figure.with_digits(figure.digits, decimals)._replace(flaw="")


def _with_point_of(model: Figure, figure: Figure) -> Figure | None:
    """Return the figure with its point where the model's is, if that brings it near the model."""
    assert model.decimals
    if len(figure.digits) < max(model.decimals, len(model.digits) - 1, 2):
        return None
    with_point, without = figure.number, figure.number * 10**model.decimals
    is_nearer = 3 * abs(with_point - model.number) < abs(without - model.number)
    # With four significant figures, 1006 after 987.3 is a whole number.
    is_next_decade = model.decimals == 1 and figure.digits[0] == "1" and model.digits[0] > "4"
    if not is_nearer or (is_next_decade and len(figure.digits) == len(model.digits)):
        return None
    return figure.with_digits(figure.digits, model.decimals)


def _usual_decimals(figures: Figures) -> int:
    """How many decimals most figures have; 0 if the column keeps no fixed number."""
    present = [figure for figure in figures if figure]
    if any(figure.power is not None for figure in present):
        return 0
    usual = commonest((figure.decimals or 0 for figure in present), 0)
    is_fixed = 2 * sum(figure.decimals == usual for figure in present) > len(present)
    return usual if is_fixed and not significant_figures(present) else 0


def _with_decimals(figure: Figure, decimals: int) -> Figure:
    lacking = decimals - (figure.decimals or 0)
    return figure.with_digits(figure.digits + "0" * lacking, decimals) if lacking > 0 else figure
