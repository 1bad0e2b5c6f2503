"""The sides, diagonal and area of a sheet, and their corrections off the central meridian."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.arithmetic import Exact, Real
from tablegen.books.edition import Edition
from tablegen.books.gk1975.corner_tables import L_LIMIT_ARCSEC, mapped
from tablegen.books.manuscript import gloss
from tablegen.geodesy.frames import Frame, frame_size
from tablegen.geodesy.sheets import SCALES
from tablegen.language import _
from tablegen.tabulation.arguments import Argument, angle_steps, batches
from tablegen.tabulation.book import Page, Section
from tablegen.tabulation.tables import Column, Panel, Table

__all__ = ["FRAME_SCALES", "frame_tables"]

FRAME_SCALES = (10_000, 25_000, 50_000, 100_000, 200_000, 40_000, 75_000)
"""In the book's order."""


def frame_tables(edition: Edition, latitudes: tuple[int, int]) -> list[Section]:
    title = "地形图图廓大小及图幅面积表"
    part = Section(title, [Page(half_title=[title])], gloss("Frame sizes and areas"))
    return [part, *(_section(edition, latitudes, scale) for scale in FRAME_SCALES)]


def _section(edition: Edition, latitudes: tuple[int, int], scale: int) -> Section:
    height, width = SCALES[scale].height_arcsec, int(SCALES[scale].width_arcsec)
    # The 40′ sheets do not end on every degree, so the range is widened to whole sheets.
    south, north = latitudes[0] * DEGREE // height, -(-latitudes[1] * DEGREE // height)
    rows = angle_steps(south * height, north * height, height)

    def frame(B_arcsec: Exact) -> Frame:
        return frame_size(edition.ellipsoid, B_arcsec, B_arcsec + height, width, scale)

    def of_sheet(name: str) -> Callable[[Exact], Real]:
        return lambda B: getattr(frame(B), name) if rows[-1].value > B else None

    columns = [
        Column("a", lambda B: frame(B).a_south, 2, head=_("$a$\n(厘米)")),
        Column("c", of_sheet("c"), 2, head=_("$c$\n(厘米)")),
        Column("d", of_sheet("d"), 2, head=_("$d$\n(厘米)")),
        Column("P", of_sheet("area_km2"), 2, head=_("$P$\n(平方公里)")),
    ]
    intervals = 48
    if scale == 200_000:
        page_count = -(-(len(rows) - 1) // intervals)
        intervals = -(-(len(rows) - 1) // page_count)
    table = Table(f"frames_{scale}", "B_arcsec", "纬度 $B$", block=6)
    title = f"比例尺 1:{scale:,}"
    pages = [
        Page(
            [[Panel(table, some, columns)], [_corrections(edition, scale, some, frame)]],
            title="图廓大小及图幅面积",
            corner=f"1:{scale:,}",
            note=_("$a$ lies on the row’s parallel; $c$, $d$, $P$ are of the sheet north of it."),
        )
        for some in batches(rows, intervals + 1, overlap=True)
    ]
    return Section(title, pages, level=2)


def _corrections(
    edition: Edition, scale: int, rows: Sequence[Argument], frame: Callable[[Exact], Frame]
) -> Panel:
    middle = Fraction(rows[0].value + rows[-1].value, 2)
    m = mapped(edition, "scale")

    def column(name: str, side: str) -> Column:
        return Column(
            f"delta_{name}",
            lambda l: getattr(frame(middle), side) * (m(middle, l) - 1),
            2,
            head=f"$Δ{name}$",
            group=_("改正数 (厘米)"),
        )

    heads = angle_steps(0, L_LIMIT_ARCSEC, 30 * MINUTE)
    return Panel(
        Table(f"frame_corrections_{scale}", "l_arcsec", "经差 $l$", block=4),
        [Argument(head.value, head.label, head.label) for head in heads],
        [column("a", "a_south"), column("c", "c"), column("d", "d")],
        f"$B$ = {format_angle(middle, last='minutes')}",
        {"B_arcsec": middle},
    )
