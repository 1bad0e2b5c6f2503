"""Diagrams of the sheets and their divisions, the overlap, the two problems and the frame."""

from itertools import product

from tablegen.angles import Unit, format_angle
from tablegen.books.drawing import GREY, LIGHT, Drawing
from tablegen.geodesy.sheets import SCALES, Sheet, sheet_at
from tablegen.language import _

__all__ = ["division", "frame", "halving", "index", "interpolation", "overlap", "two_grids"]


def index(marked: Sheet) -> Drawing:
    """The 1:1 000 000 sheets from 72° to 138° east, in ten bands that include the marked one."""
    drawing = Drawing(148, 63)
    left, top, width, height, first_column = 11, 6, 11.5, 5.2, 42
    lowest = min(max(marked.row - 5, 0), 11)
    for row, column in product(range(10), range(11)):
        sheet = Sheet(1_000_000, lowest + 9 - row, first_column + column)
        x, y = left + column * width, top + row * height
        fill = GREY if sheet == marked else "none"
        drawing.box((x, y), (x + width, y + height), width=0.13, fill=fill)
        if sheet == marked:
            drawing.text((x + width / 2, y + 3.6), sheet.name, size=3)
        if column == 0:
            drawing.text((left + 11 * width + 3, y + 3.6), sheet.name[0], size=3)
        if row == 0:
            drawing.text((x + width / 2, top - 1.5), str(sheet.column + 1), size=3)
    drawing.box((left, top), (left + 11 * width, top + 10 * height), width=0.35)
    for row in range(11):
        drawing.text(
            (left - 1.2, top + row * height + 0.8), f"{4 * (lowest + 10 - row)}°", anchor="end"
        )
    for column in range(12):
        drawing.text((left + column * width + 0.5, top + 10 * height + 3.6), f"{72 + 6 * column}°")
    return drawing


def division(inner: Sheet, parent_scale: int) -> Drawing:
    parent = sheet_at(inner.south_arcsec, inner.west_arcsec, parent_scale)
    count = SCALES[inner.scale].parts // SCALES[parent_scale].parts
    drawing = Drawing(73, 62)
    left, top, across, down = 10, 2, 58, 55
    width, height = across / count, down / count
    for row, column in product(range(count), repeat=2):
        x, y = left + column * width, top + row * height
        fill = GREY if parent.part(inner.scale, row, column) == inner else "none"
        drawing.box((x, y), (x + width, y + height), width=0.1, fill=fill)
        size = 2.1 if count > 8 else 2.6
        drawing.text(
            (x + width / 2, y + height / 2 + 0.75), str(row * count + column + 1), size=size
        )
    drawing.box((left, top), (left + across, top + down), width=0.35)
    last: Unit = "degrees" if parent_scale == 1_000_000 else "minutes"
    for y, B in ((top + 1.5, parent.north_arcsec), (top + down, parent.south_arcsec)):
        drawing.text((left - 1, y), format_angle(B, last=last), anchor="end")
    for x, L in ((left + 1, parent.west_arcsec), (left + across - 1, parent.east_arcsec)):
        drawing.text((x, top + down + 3.6), format_angle(L, last=last))
    return drawing


def overlap() -> Drawing:
    drawing = Drawing(148, 50)
    edge, step, top, bottom = 60, 11, 12, 36
    drawing.box((edge - step, top), (edge, bottom), width=0, fill=GREY)
    drawing.box((edge, top), (edge + 4 * step, bottom), width=0, fill=LIGHT)
    for column in range(-4, 8):
        drawing.line([(edge + column * step, top), (edge + column * step, bottom)], width=0.1)
    for y in range(top, bottom + 1, 8):
        drawing.line([(8, y), (142, y)], width=0.1)
    drawing.line([(edge, top - 3), (edge, bottom + 4.5)], width=0.5)
    drawing.arrow((8, 7), (edge + 4 * step, 7), 0.3)
    drawing.text((8, 5.4), _("grid of the western zone"), anchor="start")
    drawing.arrow((142, 46), (edge - step, 46), 0.3)
    drawing.text((142, 44.4), _("grid of the eastern zone"), anchor="end")
    for x, ends in ((edge - step, (top, 48)), (edge + 4 * step, (5, bottom + 4.5))):
        drawing.line([(x, y) for y in ends], dash="1.2 .7")
    for start, end, text in ((edge - step, edge, "7′30″"), (edge, edge + 4 * step, "30′")):
        drawing.dimension((start, bottom + 2.5), (end, bottom + 2.5))
        drawing.text(((start + end) / 2, bottom + 6), text)
    return drawing


def halving(sheet: Sheet, meridian_arcsec: int) -> Drawing:
    around = sheet_at(sheet.south_arcsec, sheet.west_arcsec, 25_000)
    drawing = Drawing(120, 66)
    left, top, width, height = 22, 3, 40, 28
    x, y = left + width * (sheet.column % 2), top + height * (1 - sheet.row % 2)
    drawing.box((x, y), (x + width, y + height), fill=LIGHT)
    drawing.text((x + width / 2, y + height / 2 + 1), sheet.name, size=2.8)
    drawing.box((left, top), (left + 2 * width, top + 2 * height), width=0.35)
    drawing.line([(left + width, top), (left + width, top + 2 * height)], dash="1.2 .7")
    drawing.line([(left, top + height), (left + 2 * width, top + height)], dash="1.2 .7")
    for row, column in product(range(3), repeat=2):
        x, y = left + column * width, top + row * height
        if row % 2 or column % 2:
            drawing.box((x - 0.7, y - 0.7), (x + 0.7, y + 0.7), fill="#fff")
        else:
            drawing.dot((x, y), 0.9)
    for step in range(3):
        B, l = around.north_arcsec - 150 * step, around.west_arcsec + 225 * step - meridian_arcsec
        drawing.text((left - 2.5, top + step * height + 0.9), format_angle(B), anchor="end")
        drawing.text((left + step * width, top + 2 * height + 4.6), format_angle(l))
    return drawing


def interpolation() -> Drawing:
    drawing = Drawing(58, 36)
    left, right, top, bottom, (x, y) = 11, 51, 5, 29, (22, 14)
    drawing.box((left, top), (right, bottom), width=0.35)
    drawing.line([(left, y), (x, y), (x, bottom)], dash=".6 .5")
    drawing.dot((x, y))
    for at, text in [((x + 2, y - 1), "P"), ((16.5, y - 1.2), "K₂"), ((x + 3, 23), "K₁")]:
        drawing.symbol(at, text)
    for number, level in enumerate((bottom, top), 1):
        drawing.symbol((left - 2, level + 1), f"B{'₁₂'[number - 1]}", "end")
        drawing.symbol(((left, right)[number - 1], bottom + 4.6), f"l{'₁₂'[number - 1]}")
        for column, place in enumerate((left, right), 1):
            drawing.dot((place, level), 0.7)
            inward = place + (3.2 if column == 1 else -3.2), level + (3.6 if number == 2 else -1.6)
            drawing.text(inward, f"{number},{column}")
    return drawing


def two_grids() -> Drawing:
    """The turn between the grids is drawn several times too large."""
    drawing = Drawing(120, 76)
    corner, point = complex(28, 64), complex(80, 27)

    def at(z: complex) -> tuple[float, float]:
        return z.real, z.imag

    for zone, turn, dash in (("₂", complex(1, 0), ".6 .5"), ("₁", complex(0.978, 0.208), "1.6 .6")):
        east = turn * complex(0.995, -0.105)
        north = east * -1j
        along = ((point - corner) / east).real
        drawing.arrow(at(corner), at(corner + 58 * north), 0.3)
        drawing.arrow(at(corner), at(corner + 74 * east), 0.3)
        drawing.symbol(at(corner + 59.3 * north), f"x{zone}")
        drawing.symbol(at(corner + 77 * east + 1j), f"y{zone}")
        drawing.line([at(point - along * east), at(point), at(corner + along * east)], dash=dash)
        side = -1 if zone == "₂" else 1
        drawing.symbol(at(point - along * east / 2 - side * 2.6j + 1j), f"Δy{zone}")
        drawing.symbol(at((point + corner + along * east) / 2 - side * 5 + 5j), f"Δx{zone}")
    drawing.line([at(corner), at(point)], width=0.4)
    drawing.arc(at(corner), 50, -6, 6)
    drawing.symbol(at(corner - 51.2j), "Δα")
    drawing.dot(at(corner), 0.8)
    drawing.dot(at(point))
    drawing.symbol(at(point + 2.4 - 1j), "P")
    drawing.text(at(corner - 2 + 2.5j), _("sheet corner"), anchor="end")
    return drawing


def frame() -> Drawing:
    drawing = Drawing(90, 52)
    nw, ne, se, sw = (18, 6), (72, 6), (76, 46), (14, 46)
    drawing.line([nw, ne, se, sw, nw], width=0.45, fill=LIGHT)
    drawing.line([sw, ne], dash="1.2 .7")
    for at, text in [((13.5, 27), "c"), ((76.5, 27), "c"), ((42, 24.4), "d"), ((57, 35), "P")]:
        drawing.symbol(at, text)
    for y, side in ((4.2, "N"), (49.8, "S")):
        drawing.subscripted((45, y), "a", side)
    return drawing
