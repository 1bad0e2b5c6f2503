"""A PDF's layers. Which are hidden is kept in its catalogue, and is not copied with its pages."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import pikepdf
from pikepdf import Array, Dictionary, Name, Object, Pdf, Stream

from tablegen.collate.matches import Scan
from tablegen.reading.pictures import SIGNATURE_BYTES, is_pdf

__all__ = ["keep_layers_hidden"]


def keep_layers_hidden(pdf: Pdf, scans: Sequence[Scan]) -> None:
    """Have each layer show, on screen and on paper, only if it showed when its page was read.

    The pages of `pdf` are copies of the scans.
    """
    layers: dict[tuple[int, int], tuple[Object, bool]] = {}
    for file, pages in groupby(zip(scans, pdf.pages, strict=True), lambda pair: pair[0].path):
        with file.open("rb") as stream:
            if not is_pdf(stream.read(SIGNATURE_BYTES)):
                continue
        with pikepdf.open(file) as source:
            if not (usual := source.Root.get("/OCProperties", Dictionary()).get("/D")):
                continue
            for scan, page in pages:
                original = source.pages[scan.index_in_file].obj.get("/Resources")
                for copy, layer in _layers(page.obj.get("/Resources"), original):
                    layers[copy.objgen] = copy, _is_shown(layer, usual)
    for copy, _is_on in layers.values():
        if "/Usage" in copy:
            del copy.Usage
    if layers:
        every = [copy for copy, _is_on in layers.values()]
        hidden = [copy for copy, is_on in layers.values() if not is_on]
        usual = Dictionary(Name="As read", Order=every, OFF=hidden)
        pdf.Root.OCProperties = Dictionary(OCGs=every, D=usual)


def _layers(copy: Object | None, original: Object | None) -> Iterator[tuple[Object, Object]]:
    """Each layer that the copy leads to, with the one at the same place in the original."""
    waiting, seen = [(copy, original)], set()
    while waiting:
        one, twin = waiting.pop()
        if not isinstance(one, Array | Dictionary | Stream) or one.objgen in seen:
            continue
        if one.is_indirect:
            seen.add(one.objgen)
        if isinstance(one, Array):
            waiting += zip(one, twin if isinstance(twin, Array) else (), strict=False)
        elif isinstance(twin, Dictionary | Stream):
            if one.get("/Type") == Name.OCG:
                yield one, twin
            waiting += [(one[key], twin.get(key)) for key in one.keys()]  # noqa: SIM118


def _is_shown(layer: Object, configuration: Object) -> bool:
    """As PDFium has it, which drew the page for reading (ISO 32000, 8.11.4)."""
    view = layer.get("/Usage", Dictionary()).get("/View", Dictionary())
    if "/ViewState" in view:
        return bool(view.ViewState != Name.OFF)
    for state, is_on in ("/OFF", False), ("/ON", True):
        if any(listed.objgen == layer.objgen for listed in configuration.get(state, ()) if listed):
            return is_on
    return bool(configuration.get("/BaseState") != Name.OFF)
