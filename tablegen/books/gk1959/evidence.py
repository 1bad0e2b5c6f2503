"""Every figure that the original's explanation prints, set beside its recomputation."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from importlib.resources import files

from tablegen.angles import DEGREE
from tablegen.books.edition import Edition
from tablegen.books.evidence import Discrepancy, PrintedFigure
from tablegen.books.forms import angle
from tablegen.books.gk1959 import constants
from tablegen.books.gk1959.budget import BUDGETS
from tablegen.books.gk1959.claims import FAILED_CLAIMS, claims
from tablegen.books.gk1959.examples import work_examples
from tablegen.geodesy.ellipsoid import KRASOVSKY
from tablegen.geodesy.reductions import spherical_excess
from tablegen.tabulation.worksheet import Form

__all__ = ["REMARKS", "claims", "printed_figures"]

_LOG_V = (
    "Only the last two of eighteen decimals differ, which affects no entry. The series to "
    "$e′^{14}$ that the original describes gives the recomputed figures."
)
_LOG_SIN = (
    "The logarithm of this small sine is 7.1322 05087. The original is one unit lower and carries "
    "that into log $Δy$; $Δy$ is the same to the millimetre."
)
_RECORDED = {
    ("§1, constants", "$μ$ = log e"): Discrepancy(
        "0.43429 44819 03251 82765", "Two neighbouring digits have changed places."
    ),
    ("§1, constants", "$ρ$ = 648000″/$π$"): Discrepancy(
        "206264.80624 70963 55156",
        "The digits that follow are 47, so the last should not be raised.",
    ),
    ("(17)", "1"): Discrepancy("0.00072 97842 11219 576", _LOG_V),
    ("(17)", "cos 4$B$"): Discrepancy("−0.00000 06121 31794 317", _LOG_V),
    ("(17)", "cos 6$B$"): Discrepancy("0.00000 00006 85171 026", _LOG_V),
    ("§4 (一)", "$d$(Δ1″) of $b_1$"): Discrepancy(
        "−14",
        "Δ1″ changes by −41 in this minute, for which (26) gives −14; a change of −42 would give "
        "−15. The interpolated $b_1$ is the same.",
    ),
    ("§4 (三)", "$L$"): Discrepancy(
        "113°25′31.4880″",
        "The first digit is missing. Examples 1 and 2 have it for the same point.",
    ),
    ("§4 (三)", "180° + excess"): Discrepancy(
        "180°00′01.884″",
        "The given angles add up to what the six rounded reductions of form 1 require. The "
        "triangle’s area makes the spherical excess 0.003″ less.",
    ),
    ("example 3, form 1", "$f$ ′, A to B"): Discrepancy(
        "0.536364",
        "The unrounded value, 0.53636356, is close to a tie. The reduction is the same.",
    ),
    ("example 3, form 4", "log sin $α_{12}$, A to B"): Discrepancy("7.1322 0509n", _LOG_SIN),
    ("example 3, form 4", "log $Δy$, A to B"): Discrepancy("1.5120 7600n", _LOG_SIN),
}

REMARKS = (
    "In the transcription, (2) begins with $y$ for $γ$; the first term of (5) is negative; (8) "
    "multiplies $y$ where it should divide; (9) has III$_s$ for III$_δ$; $A_2$ in (11) lacks its "
    "minus; and $δγ$ in (12) goes with the sixth power of $l$. §1 gives them as the examples and "
    "the exact mapping require. Any of these may be the transcriber’s.",
    *(explanation for _, explanation in FAILED_CLAIMS.values()),
)
"""Faults that are not figures."""


def _figure(place: str, name: str, printed: str, computed: str) -> PrintedFigure:
    return PrintedFigure(place, name, printed, computed, _RECORDED.get((place, name)))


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

    worked = work_examples(Edition())
    forms = [*worked.forward.forms, *worked.inverse.forms, *worked.triangle.forms]
    for (place, lines), form in zip(printed["forms"].items(), forms, strict=True):
        yield from _on_form(place, lines, form)
    text, excess = printed["text"], spherical_excess(KRASOVSKY, worked.plane.corners)
    yield _figure("§4 (三)", "$L$", text["L"], worked.inverse.forms[0]["L"].figures[0])
    yield _figure("§4 (三)", "180° + excess", text["angle_sum"], angle(180 * DEGREE + excess, 3))
