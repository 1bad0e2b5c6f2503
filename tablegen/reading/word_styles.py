"""The look of a run in a docx, from its own settings and its styles (ECMA-376, part 1, 17.7)."""

import re
from collections.abc import Iterator

from tablegen.reading.looks import Look, shift_by, shift_named
from tablegen.reading.xml_files import Element, attribute, is_on, tag

__all__ = ["WordStyles"]

Settings = dict[str, str]
"""The values of the settings that matter here, by their names. A switch is "on" or ""."""

_SWITCHES = "strike", "dstrike", "vanish"
_TOGGLES = "strike", "vanish"
"""Set by a paragraph's style and again by a character style, such a switch is off (17.7.3)."""
_LEAST_HALF_POINTS = 4  # That a run must be moved by, to count as raised or lowered.
_USUAL_SIZE = "20"


class WordStyles:
    def __init__(self, root: "Element | None") -> None:
        listed = [] if root is None else root.findall("{*}style")
        self._given = {attribute(style, "styleId"): style for style in listed}
        self._usual = {
            attribute(style, "type"): attribute(style, "styleId")
            for style in listed
            if attribute(style, "default") in ("1", "true", "on")
        }
        path = "{*}docDefaults/{*}rPrDefault/{*}rPr"
        self._defaults = _settings(None if root is None else root.find(path))
        self._resolved: dict[str | None, Settings] = {}

    def look(self, run: Element, paragraph_style: str | None, table_style: str | None) -> Look:
        settings = self._of_run(run, paragraph_style, table_style)
        rise, least = _half_points(settings.get("position", "")), _LEAST_HALF_POINTS
        # LibreOffice writes a subscript as smaller type that is moved only a little.
        if rise and (before := next(run.itersiblings("{*}r", preceding=True), None)) is not None:
            size_before = self._of_run(before, paragraph_style, table_style).get("sz", _USUAL_SIZE)
            if _half_points(settings.get("sz", _USUAL_SIZE)) < _half_points(size_before):
                least = 1
        return Look(
            is_struck=bool(settings.get("strike") or settings.get("dstrike")),
            is_hidden=bool(settings.get("vanish")),
            shift=shift_named(settings.get("vertAlign")) or shift_by(rise, least),
        )

    def _of_run(self, run: Element, paragraph: str | None, table: str | None) -> Settings:
        # A run in an equation has a second list of settings.
        lists = run.findall("{*}rPr")
        own = {name: value for given in lists for name, value in _settings(given).items()}
        settings = dict(self._defaults)
        for style in (table, paragraph or self._usual.get("paragraph"), own.get("rStyle")):
            for name, value in self._of_style(style).items():
                if name not in _TOGGLES:
                    settings[name] = value
                elif value and not self._defaults.get(name):
                    settings[name] = "" if settings.get(name) else value
        return settings | own

    def alters_parts(self, table_style: str | None) -> bool:
        """Whether a table's style gives such a look to only some rows or columns."""
        return any(
            name != "sz" and value not in ("", "0", "baseline")
            for style in self._lineage(table_style)
            for part in style.iterfind("{*}tblStylePr/{*}rPr")
            for name, value in _settings(part).items()
        )

    def _of_style(self, name: str | None) -> Settings:
        if name not in self._resolved:
            settings: Settings = {}
            for style in self._lineage(name):
                settings = _settings(style.find("{*}rPr")) | settings
            self._resolved[name] = settings
        return self._resolved[name]

    def _lineage(self, name: str | None) -> Iterator[Element]:
        """A style, and then those that it is based on."""
        seen: set[str | None] = {None}
        while name not in seen and name in self._given:
            seen.add(name)
            yield self._given[name]
            name = attribute(self._given[name].find("{*}basedOn"), "val")


def _settings(given: "Element | None") -> Settings:
    settings = {}
    for setting in () if given is None else given:
        if (name := tag(setting)) in _SWITCHES:
            settings[name] = "on" if is_on(setting) else ""
        elif name in ("vertAlign", "position", "sz", "rStyle"):
            settings[name] = attribute(setting, "val") or ""
    return settings


def _half_points(length: str) -> float:
    found = re.fullmatch(r"(-?\d+(?:\.\d+)?)(pt)?", length)
    return float(found[1]) * (2 if found[2] else 1) if found else 0
