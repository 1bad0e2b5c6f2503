"""UTM on Clarke 1866 near 48° N, after table 9 of USGS Professional Paper 1395 (Snyder, 1987)."""

import tablegen as t

CLARKE = t.parse_ellipsoid("Clarke 1866")
TABLE = t.Table("utm", "l_arcsec", "$Δλ$", block=8)


def panel(B):
    def grid(l):
        point = t.exact_mapping(CLARKE).forward(B.value, l)
        return point.x * 9996 / 10_000, point.y * 9996 / 10_000

    values = {
        "west": ("Easting\nwest", lambda l: 500_000 - grid(l)[1]),
        "east": ("Easting\neast", lambda l: 500_000 + grid(l)[1]),
        "north": ("Northing", lambda l: grid(l)[0]),
    }
    columns = [
        t.Column(key, value, 1, t.Notation(grouped=True), head=head, label=f"{key} at {B.label}")
        for key, (head, value) in values.items()
    ]
    rows = t.angle_steps("0°", "4°", "7′30″")
    return t.Panel(TABLE, rows, columns, f"Latitude {B.label}", {"B_arcsec": B.value})


panels = [panel(B) for B in t.angle_steps("48°", "48°22′30″", "7′30″")]
pages = t.arrange(panels, "UTM coordinates in metres", side_by_side=2, stacked=2)
book = t.Book("utm", "Universal Transverse Mercator", [t.Section("Latitude 48°", pages)])
