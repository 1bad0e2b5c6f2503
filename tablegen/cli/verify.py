"""verify."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from tablegen.books.evidence import CAUSES, Cause, Claim, PrintedFigure
from tablegen.cli.options import JsonOption
from tablegen.cli.output import print_json
from tablegen.computing import verify as verifying
from tablegen.computing.verify import Verification
from tablegen.tabulation.markup import plain
from tablegen.typeset.text import aligned

__all__ = ["verify"]


def verify(
    *books: str,
    brief: bool = False,
    json: JsonOption = False,
) -> int:
    """Recompute what the originals print, and test what they claim.

    The exit status is 1 only if something is unexplained.

    Parameters
    ----------
    books
        Only these books.
    brief
        Count the figures that agree, instead of listing them.
    """
    results = verifying.verify(*books)
    totals: dict[str, int] = {
        status: sum(r.counts[status] for r in results) for status in results[0].counts
    }
    causes = {cause: sum(r.causes[cause] for r in results) for cause in CAUSES}
    if json:
        print_json({"format": 1, **totals, "causes": causes, "books": [*map(_data, results)]})
    else:
        for result in results:
            print("\n".join(_report(result, brief)), end="\n\n")
        print(_by_cause(causes))
        print(
            f"{totals['agrees']} agree, {totals['discrepancy']} are recorded discrepancies, "
            f"{totals['unexplained']} unexplained"
        )
    return 1 if totals["unexplained"] else 0


def _by_cause(causes: Mapping[Cause, int]) -> str:
    return "by cause: " + ", ".join(f"{count} {cause}" for cause, count in causes.items())


def _explanation(item: PrintedFigure | Claim) -> str | None:
    if item.status != "discrepancy" or not item.recorded:
        return None
    return plain(item.recorded.explanation)


def _data(result: Verification) -> dict[str, Any]:
    def entry(item: PrintedFigure | Claim) -> dict[str, Any]:
        own = ((k, v) for k, v in vars(item).items() if not k.startswith("recorded"))
        fields = {k: plain(v) if isinstance(v, str) else v for k, v in own}
        return {
            **fields,
            "status": item.status,
            "explanation": _explanation(item),
            "cause": item.cause,
        }

    return {
        "book": result.book,
        **{str(status): count for status, count in result.counts.items()},
        "causes": result.causes,
        "printing": result.printing,
        "figures": [*map(entry, result.figures)],
        "claims": [*map(entry, result.claims)],
        "failures": list(result.failures),
    }


def _report(result: Verification, brief: bool) -> Iterator[str]:
    items: list[PrintedFigure | Claim] = [*result.figures, *result.claims]
    notes = list(dict.fromkeys(filter(None, map(_explanation, items))))

    def status(item: PrintedFigure | Claim) -> str:
        note = _explanation(item)
        if not note:
            return "agrees" if item.status == "agrees" else "UNEXPLAINED"
        return f"discrepancy [{notes.index(note) + 1}] {item.cause}"

    def table(rows: Sequence[Sequence[str]], align: str) -> Iterator[str]:
        if rows:
            yield from (f"    {line}" for line in aligned([[*map(plain, r)] for r in rows], align))

    yield f"{result.book}: printed figures"
    places: dict[str, list[PrintedFigure]] = {}
    for figure in result.figures:
        places.setdefault(figure.place, []).append(figure)
    for place, figures in places.items():
        agreeing = sum(figure.status == "agrees" for figure in figures)
        yield f"  {plain(place)}: {agreeing} of {len(figures)} agree"
        shown = (figure for figure in figures if not brief or figure.status != "agrees")
        yield from table(
            [[f.name, f"printed {f.printed}", f"computed {f.computed}", status(f)] for f in shown],
            "",
        )
    if result.claims:
        yield f"\n{result.book}: claims"
    for place, claims in groupby(result.claims, lambda claim: claim.place):
        yield f"  {plain(place)}"
        yield from table(
            [
                [c.name, f"≤ {c.bound:g} {c.unit}", f"worst {c.worst:.3g}", status(c), c.where]
                for c in claims
            ],
            "",
        )
    yield from (f"  UNEXPLAINED: {failure}" for failure in result.failures)
    yield f"\n{result.book}: transcribed from {result.printing}"
    if notes:
        yield f"\n{result.book}: explanations"
    for number, note in enumerate(notes, 1):
        yield textwrap.fill(
            f"[{number}] {note}", 100, initial_indent="  ", subsequent_indent=" " * 6
        )
