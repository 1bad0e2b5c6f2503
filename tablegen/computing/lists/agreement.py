"""A list's statements, brought into agreement with each other and with the options."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from tablegen.angles import meridian_text
from tablegen.arithmetic import Exact
from tablegen.computing.eastings import named_zone
from tablegen.computing.lists.axes import CONE, GEODETIC, Coordinates
from tablegen.computing.lists.statements import Statement, Topic
from tablegen.computing.lists.units import Unit
from tablegen.computing.settings import Settings
from tablegen.errors import TablegenError
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.geodesy.zones import FALSE_EASTING, PREFIX_UNIT, Zone, usual_width, zone_of_meridian

__all__ = ["Agreement"]

_OPTIONS: dict[Topic, str] = {
    "ellipsoid": "--ellipsoid",
    "meridian": "--meridian",
    "zone": "--meridian",
    "zone width": "--zone-width",
    "false easting": "--false-easting",
}
# Half a zone at the equator, and the overlap of half a degree.
_REACH_M = {3: 223_000, 6: 390_000}


class Agreement:
    """Each statement is obeyed, with a note, or is an error that quotes it."""

    def __init__(self, statements: Sequence[Statement], kind: Coordinates) -> None:
        self._statements, self._kind = statements, kind
        self.notes: list[str] = []

    def settings(self, options: Settings) -> Settings:
        """The options, with what they leave open settled by the list."""
        self._check_projection()
        ellipsoid = self._settled("ellipsoid", options.chosen_ellipsoid)
        if self._kind is CONE:
            return replace(options, chosen_ellipsoid=ellipsoid)
        width = self._settled("zone width", options.zone_width)
        meridian = self._settled("meridian", options.meridian_arcsec)
        if meridian is None and not width and self._on("usual zone width"):
            width = self._on("usual zone width")[0].value if self._kind is not GEODETIC else None
        if number := self._settled("zone", None):
            zone = self._zone(number, width, meridian)
            meridian, width = zone.meridian_arcsec, zone.width
        if meridian is not None and not zone_of_meridian(meridian, width):
            # A city's own meridian is often said to be that of a 3° zone.
            named_zone(meridian, options.zone_width)
            width = None
        return replace(
            options, chosen_ellipsoid=ellipsoid, meridian_arcsec=meridian, zone_width=width
        )

    def with_false_easting(
        self, settings: Settings, eastings: Sequence[Fraction], must_know: bool
    ) -> Settings:
        """For eastings with no prefix. With `must_know`, they are not taken to be natural."""
        bare = [y for y in eastings if y < PREFIX_UNIT]
        if 2 * len(bare) <= len(eastings):
            return settings
        offset = self._settled("false easting", settings.false_easting)
        if offset is None and settings.meridian_arcsec is not None:
            reach = _REACH_M[settings.zone_width or 6]
            may_be_natural = all(abs(y) < reach for y in bare)
            may_include = all(abs(y - FALSE_EASTING) < reach for y in bare)
            if must_know and may_be_natural != may_include:
                offset = FALSE_EASTING * may_include
                self.notes.append(
                    f"y was taken to include {offset // 1000} km, since it is otherwise outside "
                    "the zone; give --false-easting if not"
                )
            elif must_know or (may_include and all(y > _REACH_M[6] for y in bare)):
                raise TablegenError(
                    "it does not say whether y includes 500 km; "
                    "give --false-easting 500000 if it does, and --false-easting 0 if not"
                )
        return replace(settings, false_easting=None if offset is None else Fraction(offset))

    def unit(self, own: Statement | None, packed: bool | None) -> Unit | None:
        """A column's unit: its heading's, or else the whole list's."""
        topic: Topic = "angle unit" if self._kind is GEODETIC else "length unit"
        said = own or self._one(topic)
        if not said:
            return None
        unit: Unit = said.value
        if not unit.rewrite:
            raise self._refusal(said, f"the figures are in {unit.name}; say which, or convert them")
        if self._kind is GEODETIC and packed not in (None, unit.packed):
            option = "--packed" if packed else "--no-packed"
            raise self._refusal(said, f"the angles are in {unit.name}; leave out {option}")
        if unit.rewrite is not str and not packed:
            self.notes.append(f"the figures were read as {unit.name}, as {said.place} says")
        return unit

    def _on(self, topic: Topic) -> list[Statement]:
        return [said for said in self._statements if said.topic == topic]

    def _one(self, topic: Topic) -> Statement | None:
        """The first statement on the topic, if the others agree with it."""
        if not self._on(topic):
            return None
        first, *others = self._on(topic)
        if all(said.block for said in self._on(topic)):
            reason = "that may hold for only some of the points; give each table a file of its own"
            raise self._refusal(first, reason)
        for other in others:
            if not _same(first.value, other.value):
                remedy = "give each table a file of its own"
                if first.block == other.block:
                    remedy = f"give {_OPTIONS[topic]}" if topic in _OPTIONS else "delete one"
                also = f" ({other.place}: {_quoted(other)})" * (other.words != first.words)
                both = f"{_shown(first)} or {_shown(other)}{also}"
                raise self._refusal(first, f"the {topic} may be {both}; {remedy}")
        return first

    def _settled(self, topic: Topic, option: Any) -> Any:
        """An option may choose among those of one title, as in "from Beijing 1954 to Xian 1980"."""
        if option is not None:
            known = [said for said in self._on(topic) if said.value is not None]
            agreeing = {said.block for said in known if _same(said.value, option)}
            for said in known:
                if said.block not in agreeing:
                    remedy = f"leave out {_OPTIONS[topic]}, or correct the file"
                    raise self._refusal(said, f"the {topic} is {_shown(said)}; {remedy}")
            return option
        if not (found := self._one(topic)):
            return None
        if found.value is None:
            remedy = "give --meridian, and delete that" if topic == "zone width" else ""
            remedy = remedy or f"give {_OPTIONS[topic]}"
            raise self._refusal(found, f"that {topic} is not known here; {remedy}")
        self.notes.append(f"the {topic} is {_shown(found)}, as {found.place} says")
        return found.value

    def _zone(self, number: int, width: int | None, meridian: Exact | None) -> Zone:
        said = self._on("zone")[0]
        if meridian is None:
            zone = Zone(number, width or usual_width(number))
            if not width and number <= 60:
                self.notes.append(f"that was read as {zone}; give --zone-width if it is not")
            return zone
        for tried in [width] if width else [6, 3]:
            if (fitting := zone_of_meridian(meridian, tried)) and fitting.number == number:
                return fitting
        raise self._refusal(
            said,
            f"{meridian_text(meridian)} is not the central meridian of that zone; "
            "leave out --meridian and --zone-width, or correct the file",
        )

    def _check_projection(self) -> None:
        if self._kind is GEODETIC:
            for said in self._on("altered angles"):
                raise self._refusal(said, "convert them to true angles, north and east positive")
            return
        wanted = "Lambert" if self._kind is CONE else "Gauss–Krüger"
        named = self._on("projection")
        for said in named:
            is_foreign = said.value is None and self._kind is not CONE
            if is_foreign or (said.value and wanted not in (other.value for other in named)):
                raise self._refusal(
                    said,
                    f"that is no plain {wanted} grid; if these x and y are, delete those words",
                )

    @staticmethod
    def _refusal(said: Statement, reason: str) -> TablegenError:
        return TablegenError(f"{said.place} says {_quoted(said)}: {reason}")


def _same(first: object, second: object) -> bool:
    if isinstance(first, Ellipsoid) and isinstance(second, Ellipsoid):
        # WGS 84, CGCS2000 and GRS80 differ by a tenth of a millimetre at most.
        return first.a == second.a and abs(first.inverse_f - second.inverse_f) < 1e-5
    return first == second


def _quoted(said: Statement) -> str:
    return repr(said.words.strip("#/, ")[:80])


def _shown(said: Statement) -> str:
    if said.value is None:
        return "unknown"
    if said.topic == "meridian":
        return meridian_text(said.value)
    return str(getattr(said.value, "name", said.value))
