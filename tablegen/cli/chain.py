"""rezone --by point --file --worksheet: a whole list on one chain form."""

from dataclasses import replace
from itertools import islice

from tablegen.angles import DEGREE
from tablegen.arithmetic import fixed
from tablegen.books.zone_change.point_form import auxiliary_point, chain_form, spread_warnings
from tablegen.cli.output import harmless
from tablegen.cli.point_options import Output
from tablegen.cli.results import present
from tablegen.computing.lists import PointList
from tablegen.computing.points import Target
from tablegen.errors import TablegenError
from tablegen.geodesy.conformal import plane_point
from tablegen.language import _
from tablegen.reading import naming
from tablegen.tabulation.markup import literal

__all__ = ["show_chain"]

_MOST_POINTS = 2000


def show_chain(listed: PointList, to: Target, output: Output) -> int:
    """A chain has no gaps, so one bad row stops it."""
    rows = list(islice(listed, _MOST_POINTS + 1))
    if len(rows) > _MOST_POINTS:
        raise TablegenError(
            f"a form holds {_MOST_POINTS} points at most; leave out --worksheet to get CSV"
        )
    points, grids, notes = [], set(), dict.fromkeys(listed.notes)
    for row in rows:
        with naming(f"{listed.name}, {row.place}"):
            x, y, settings = listed.read(row)
            given, _place = settings.locate(x, y)
        name = row.place if 0 in listed.columns[:2] else harmless(row.cells[0]) or row.place
        points.append((name, plane_point(given.x, given.y)))
        grids.add((settings.ellipsoid, given.meridian_arcsec))
        notes |= dict.fromkeys(given.notes)
    if len(grids) > 1:
        raise TablegenError(f"{listed.name} has points of several zones; make a form for each")
    ellipsoid, meridian = grids.pop()
    B, L = to.about
    middle = auxiliary_point(ellipsoid, (B, L), meridian, to.meridian_arcsec)
    starts = [z1 for _name, z1 in points]
    results = [middle.series(z1, 2) for z1 in starts]
    worst = max(abs(z2 - middle.rezone_exactly(z1)) for z1, z2 in zip(starts, results, strict=True))
    form = chain_form(middle, [(literal(name), z1) for name, z1 in points])
    gap = _("The largest distance from the exact answer is {gap} mm.").format(
        gap=fixed(1000 * worst, 1)
    )
    moved = [
        (name, float(z2.real), float(z2.imag))
        for (name, _z1), z2 in zip(points, results, strict=True)
    ]
    present(
        {
            "about": {"B": float(B / DEGREE), "L": float(L / DEGREE)},
            "points": [{"name": name, "x": x, "y": y} for name, x, y in moved],
        },
        [["point", "x", "y"], *([name, fixed(x, 3), fixed(y, 3)] for name, x, y in moved)],
        output,
        replace(form, notes=[*form.notes, gap]),
        [*notes, *spread_warnings(middle, starts)],
    )
    return 0
