"""How a book looks: its paper, type, rules, folios and running heads."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, get_args, get_type_hints

from tablegen.errors import TablegenError

__all__ = ["Emphasis", "RuleStyle", "Style"]

RuleStyle = Literal["none", "thin", "thick", "double"]
Emphasis = Literal["roman", "italic", "bold"]

_PAGE_MM = (60, 1000)
_LEAST_TYPE_AREA_MM = 40
_LEAST_MARGIN_MM = 10
"""At the head and the foot, where the running head and the folio stand."""
_TYPE_SIZES = (5, 36)


@dataclass(frozen=True, kw_only=True)
class Style:
    """With nothing given, it is the style of the built-in books."""

    page_mm: tuple[float, float] = (185, 260)
    """Width and height."""
    margins_mm: tuple[float, float, float, float] = (22.5, 16, 20.5, 19)
    """Round the type area: head, outer, foot and inner."""
    typeface: Literal["book", "serif", "garamond", "sans", "gothic"] = "book"
    old_style: bool = False
    """Figures that rise and descend like small letters."""
    type_size: float = 9.5
    """In points. Tables that do not fit are set smaller."""
    heads: Emphasis = "roman"
    frame: RuleStyle = "thick"
    """Above and below each panel, and at its sides unless they are open."""
    open_sides: bool = False
    head_rules: RuleStyle = "thin"
    column_rules: RuleStyle = "thin"
    block_rules: RuleStyle = "none"
    """Between blocks of rows."""
    leaders: Literal["none", "dots", "dashes"] = "none"
    """From each row's label to its first entry."""
    folio: Literal["foot", "centre", "head", "none"] = "foot"
    """At the outer end of the foot, in its centre, or at the outer end of the head."""
    folio_form: str = "— {} —"
    running_heads: tuple[str, str] | tuple[()] = ()
    """Of left and of right pages. A page's own title then stands below, over its tables."""

    def __post_init__(self) -> None:
        for name in ("page_mm", "margins_mm", "running_heads"):
            if isinstance(given := getattr(self, name), list):
                object.__setattr__(self, name, tuple(given))
        for faults in (self._wrong_choices(), self._wrong_lengths(), self._conflicts()):
            if fault := next(faults, None):
                raise TablegenError(f"in a Style, {fault}")

    @property
    def type_area_mm(self) -> tuple[float, float]:
        """Its width and height."""
        (width, height), (head, outer, foot, inner) = self.page_mm, self.margins_mm
        return width - outer - inner, height - head - foot

    def _wrong_choices(self) -> Iterator[str]:
        for name, hint in get_type_hints(Style).items():
            choices = (False, True) if hint is bool else get_args(hint)
            is_choice = choices and all(isinstance(choice, str | bool) for choice in choices)
            if is_choice and (given := getattr(self, name)) not in choices:
                yield f"{name} is {' or '.join(map(repr, choices))}, not {given!r}"
        if not (isinstance(self.folio_form, str) and self.folio_form.count("{}") == 1):
            yield "folio_form is a text with {} where the number stands, such as '[ {} ]'"
        if self.running_heads != () and not _are(self.running_heads, 2, str):
            yield "running_heads is two texts, for left and for right pages"

    def _wrong_lengths(self) -> Iterator[str]:
        least, most = _PAGE_MM
        if not _are(self.page_mm, 2, int, float) or not all(
            least <= side <= most for side in self.page_mm
        ):
            yield f"page_mm is a width and a height, each from {least} to {most}"
        if not _are(self.margins_mm, 4, int, float) or not all(m >= 0 for m in self.margins_mm):
            yield "margins_mm is four lengths: head, outer, foot and inner"
        if min(self.margins_mm[0], self.margins_mm[2]) < _LEAST_MARGIN_MM:
            yield f"the head and foot margins need {_LEAST_MARGIN_MM} mm for heads and folios"
        if min(self.type_area_mm) < _LEAST_TYPE_AREA_MM:
            yield f"the margins leave a type area of under {_LEAST_TYPE_AREA_MM} mm"
        least, most = _TYPE_SIZES
        if not (isinstance(self.type_size, int | float) and least <= self.type_size <= most):
            yield f"type_size is from {least} to {most} points, not {self.type_size!r}"

    def _conflicts(self) -> Iterator[str]:
        if self.old_style and self.typeface == "sans":
            yield "the sans has no old-style figures; the gothic has"
        if self.open_sides and self.frame == "none":
            yield "open_sides cannot apply where there is no frame"
        if self.folio == "none" and self.folio_form != Style.folio_form:
            yield "folio_form cannot apply where no folio is printed"


def _are(given: object, count: int, *kinds: type) -> bool:
    """Tell whether it is a tuple of so many things of those kinds."""
    if not isinstance(given, tuple):
        return False
    return len(given) == count and all(isinstance(each, kinds) for each in given)
