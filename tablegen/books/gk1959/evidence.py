"""Every figure that the original's explanation prints, set beside its recomputation."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from importlib.resources import files

from tablegen.angles import DEGREE
from tablegen.books.edition import Edition
from tablegen.books.evidence import PrintedFigure, record_of
from tablegen.books.forms import angle
from tablegen.books.gk1959 import constants
from tablegen.books.gk1959.budget import BUDGETS
from tablegen.books.gk1959.claims import claims
from tablegen.books.gk1959.examples import work_examples
from tablegen.books.gk1959.expansions import arc_three_ways, parallel_two_ways
from tablegen.books.gk1959.small_terms import SMALL_TERMS
from tablegen.geodesy.ellipsoid import KRASOVSKY
from tablegen.geodesy.reductions import spherical_excess
from tablegen.tabulation.worksheet import Form

__all__ = ["claims", "printed_figures"]

_figure = record_of("gk1959").figure


def _series() -> dict[str, dict[str, str]]:
    return {
        "§1, constants": constants.constants(KRASOVSKY),
        "(15)": constants.arc_series(KRASOVSKY),
        "(15) in powers of $n$": {
            f"sin {2 * k}$B$" if k else "$B$": ", ".join(
                map(str, constants.arc_series_in_n(k))
            ).replace("-", "−")
            for k in range(6)
        },
        "(16)": constants.parallel_series(KRASOVSKY),
        "(17)": constants.log_V_series(KRASOVSKY),
        "(24)": constants.critical_factors(KRASOVSKY),
        "§3, sums of errors": {b.symbol: "±{} ±{}".format(*b.sums) for b in BUDGETS.values()},
    }


def _cross_checks(printed: Mapping[str, Sequence[str]]) -> Iterator[PrintedFigure]:
    """§1 says that every expansion gives (15) and (16) to the last decimal."""
    in_radians, _in_degrees, *periodic = printed["(15)"]
    arc_terms = [name for name in constants.arc_series(KRASOVSKY) if "degrees" not in name]
    checks = (
        ("(15)", arc_terms, [in_radians, *periodic], arc_three_ways(KRASOVSKY), 10),
        (
            "(16)",
            constants.parallel_series(KRASOVSKY),
            printed["(16)"],
            parallel_two_ways(KRASOVSKY),
            15,
        ),
    )
    for formula, names, figures, ways, decimals in checks:
        for letter, values in ways.items():
            for name, figure, value in zip(names, figures, values, strict=True):
                computed = constants.in_fives(value, decimals)
                yield _figure(f"{formula}, expanded in ${letter}$", name, figure, computed)


def _largest_factors(printed: Mapping[str, str]) -> Iterator[PrintedFigure]:
    """§2 names the latitudes at which Y and λ are largest."""
    for term in SMALL_TERMS:
        if term.name in printed:
            sizes = {B: abs(term.factor_at(KRASOVSKY, B * DEGREE)) for B in range(31)}
            computed = f"{max(sizes, key=sizes.__getitem__)}°"
            yield _figure("§2 (四)", f"largest {term.factor} at", printed[term.name], computed)


def _on_form(
    place: str, printed: Mapping[str, Sequence[str]], form: Form
) -> Iterator[PrintedFigure]:
    for key, figures in printed.items():
        line = form[key]
        # A triangle that fails to close gains a column, which the original's form does not have.
        computed = [
            pair for pair in zip(form.columns, line.figures, strict=True) if "$w$" not in pair[0]
        ]
        for figure, (column, found) in zip(figures, computed, strict=True):
            if figure:
                name = f"{line.label}, {column}" if len(figures) > 1 else line.label
                yield _figure(place, name, figure, found)


def printed_figures() -> Iterator[PrintedFigure]:
    printed = tomllib.loads(files(__package__).joinpath("printed.toml").read_text("utf-8"))
    for place, series in _series().items():
        for figure, (name, computed) in zip(printed["series"][place], series.items(), strict=True):
            yield _figure(place, name, figure, computed)

    yield from _cross_checks(printed["series"])
    yield from _largest_factors(printed["largest_at"])

    worked = work_examples(Edition())
    forms = [*worked.forward.forms, *worked.inverse.forms, *worked.triangle.forms]
    for (place, lines), form in zip(printed["forms"].items(), forms, strict=True):
        yield from _on_form(place, lines, form)
    text, excess = printed["text"], spherical_excess(KRASOVSKY, worked.plane.corners)
    yield _figure("§4 (三)", "$L$", text["L"], worked.inverse.forms[0]["L"].figures[0])
    yield _figure("§4 (三)", "180° + excess", text["angle_sum"], angle(180 * DEGREE + excess, 3))
