"""The choices that make one edition of a book."""

import re
from dataclasses import dataclass

from tablegen.errors import TablegenError, unknown
from tablegen.geodesy.ellipsoid import KRASOVSKY, LATITUDE_LIMIT_DEG, Ellipsoid, parse_ellipsoid
from tablegen.language import N_, _, current_language, parse_language

__all__ = ["METHODS", "Edition", "ellipsoid_name"]

METHODS = {
    "formula": N_("the original's formulas, in multiple precision, each entry correctly rounded"),
    "exact": N_("the exact Gauss–Krüger mapping wherever a table has one, else as by formula"),
    "historical": N_("as by formula, with Table I of 1959 subtabulated as its compilers did"),
}


@dataclass(frozen=True)
class Edition:
    method: str = "formula"
    ellipsoid: Ellipsoid = KRASOVSKY
    latitudes: tuple[int, int] | None = None
    """South and north in whole degrees; None for the original's."""
    language: str = "en"
    """Of the prose. The figures are the same in every language."""

    @classmethod
    def parse(
        cls,
        method: str = "formula",
        ellipsoid: str | Ellipsoid = KRASOVSKY,
        latitudes: str | tuple[int, int] | None = None,
        language: str = "en",
    ) -> "Edition":
        """From options as a user writes them."""
        if method not in METHODS:
            raise unknown("method", method, METHODS)
        limits = None if latitudes is None else _parse_latitudes(latitudes)
        return cls(method, parse_ellipsoid(ellipsoid), limits, parse_language(language))

    def is_companion(self, original_latitudes: tuple[int, int]) -> bool:
        """Whether this is a volume that was never printed."""
        return self.ellipsoid != KRASOVSKY or self.latitudes not in (None, original_latitudes)

    def facts(
        self, original: str, printing: str = "", *, ellipsoid_inferred: bool = False
    ) -> dict[str, str]:
        """For the imprint page and the metadata. `printing` is the one that was transcribed."""
        e = self.ellipsoid
        ellipsoid = ellipsoid_name(e)
        if e.chinese:
            ellipsoid = _("{name} (a = {a} m, 1/f = {inverse_f})").format(
                name=ellipsoid, a=f"{float(e.a):.12g}", inverse_f=f"{float(e.inverse_f):.12g}"
            )
        if ellipsoid_inferred:
            ellipsoid = _("{ellipsoid}, inferred from page 2").format(ellipsoid=ellipsoid)
        method = _(METHODS[self.method])
        if current_language() == "en":
            method = f"{method} (--method {self.method})"
        return {
            _("Original"): original,
            **({_("Printing"): printing} if printing else {}),
            _("Method"): method,
            _("Ellipsoid"): ellipsoid,
        }

    def standing(self, original_latitudes: tuple[int, int]) -> str:
        """A colophon's first paragraph: whether this is a recomputation or a companion volume."""
        from tablegen.books.manuscript import unwrapped
        from tablegen.typeset.templating import render

        companion = self.is_companion(original_latitudes)
        return unwrapped(render(f"books/standing.{current_language()}.md", companion=companion))

    def ellipsoid_line(self) -> str:
        """For the title page."""
        return f"{self.ellipsoid.chinese}椭球体" if self.ellipsoid.chinese else self.ellipsoid.name


def ellipsoid_name(ellipsoid: Ellipsoid) -> str:
    in_chinese = current_language() == "zh" and ellipsoid.chinese
    return ellipsoid.chinese if in_chinese else ellipsoid.name


def _parse_latitudes(given: str | tuple[int, int]) -> tuple[int, int]:
    text = given if isinstance(given, str) else "-".join(map(str, given))
    found = re.fullmatch(r"\s*(\d{1,3})°?\s*[-–—−~]\s*(\d{1,3})°?\s*", text)
    if not found or int(found[1]) >= int(found[2]):
        raise TablegenError(
            f"cannot read the latitudes '{text}': give whole degrees north, the lower first, "
            "as in 0-16"
        )
    if int(found[2]) > LATITUDE_LIMIT_DEG:
        raise TablegenError(f"latitude {found[2]}° is past the limit of {LATITUDE_LIMIT_DEG}°")
    return int(found[1]), int(found[2])
