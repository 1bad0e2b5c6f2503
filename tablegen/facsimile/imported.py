"""Pages that come from a PDF: what is dropped from them, and whether PDF/A allows the rest."""

from collections.abc import Iterator
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name, Object, Operator, Page, Stream

__all__ = ["drop_hidden_text", "has_fonts", "is_archival", "keep_only_print"]

_PRINT = {
    *("/Type", "/Parent", "/Contents", "/Resources", "/Group"),
    *("/MediaBox", "/CropBox", "/Rotate", "/UserUnit"),
}
_SHOWS_TEXT = ("Tj", "TJ", "'", '"')
_INVISIBLE = 3
_FORBIDDEN_KEYS = {"/Alternates", "/OPI", "/Ref", "/PS", "/TR", "/TR2", "/HT", "/HTP", "/OC"}
_FORBIDDEN_NAMES = {"/LZWDecode", "/DeviceCMYK", "/DeviceN", "/Separation", "/Crypt", "/OCG"}
_FONT_FILES = {"/FontFile", "/FontFile2", "/FontFile3"}
_SMALLEST_PT, _LARGEST_PT = 3, 14400


def keep_only_print(page: Page) -> None:
    """Links, notes, actions and thumbnails belonged to the other file."""
    for key in set(page.obj.keys()) - _PRINT:
        del page.obj[key]


def has_fonts(page: Page) -> bool:
    return any(one.get("/Type") == Name.Font for one in _reachable(page.obj.get("/Resources")))


def drop_hidden_text(page: Page, *, any_shows: bool) -> None:
    """An earlier OCR layer has unverified figures, and would be searched along with ours."""
    _drop_text(page.obj, everything=not any_shows, seen=set())


def _drop_text(owner: Object, *, everything: bool, seen: set[tuple[int, int]]) -> None:
    """From a page or a form, and from the forms within it."""
    seen.add(owner.objgen)
    kept, instructions = [], list(_with_modes(owner))
    for instruction, operator, mode in instructions:
        if operator not in _SHOWS_TEXT or not (everything or mode == _INVISIBLE):
            kept.append(instruction)
        elif operator in ("'", '"'):
            kept.append(pikepdf.ContentStreamInstruction([], Operator("T*")))
    if len(kept) < len(instructions):
        content = pikepdf.unparse_content_stream(kept)
        if isinstance(owner, Stream):
            owner.write(content)
        else:
            del owner.Contents
            Page(owner).contents_add(content)
    for form in _reachable(owner.get("/Resources")):
        if form.get("/Subtype") == Name.Form and form.objgen not in seen:
            _drop_text(form, everything=everything, seen=seen)


def _with_modes(owner: Object) -> Iterator[tuple[Any, str, int]]:
    """Each instruction, its operator, and the mode in which text is then drawn."""
    modes = [0]
    for instruction in pikepdf.parse_content_stream(owner):
        operator = str(instruction.operator)
        if operator == "q":
            modes.append(modes[-1])
        elif operator == "Q" and len(modes) > 1:
            modes.pop()
        elif operator == "Tr" and instruction.operands:
            modes[-1] = int(instruction.operands[0])
        yield instruction, operator, modes[-1]


def _reachable(start: Object | None) -> Iterator[Object]:
    """The dictionaries and streams that it leads to."""
    waiting, seen = [start], set()
    while waiting:
        one = waiting.pop()
        if isinstance(one, Array | Dictionary | Stream) and one.objgen not in seen:
            if one.is_indirect:
                seen.add(one.objgen)
            if not isinstance(one, Array):
                yield one
            waiting += list(one) if isinstance(one, Array) else [one[key] for key in one.keys()]  # noqa: SIM118


def is_archival(page: Page) -> bool:
    """Whether it is free of what PDF/A-3 forbids and a scanned page is apt to have."""
    left, bottom, right, top = map(float, page.mediabox)
    if not all(_SMALLEST_PT <= abs(side) <= _LARGEST_PT for side in (right - left, top - bottom)):
        return False
    used = list(_reachable(Array([page.obj.get(key) for key in ("/Resources", "/Group")])))
    drawings = [page.obj, *(one for one in used if one.get("/Subtype") == Name.Form)]
    steps = {step[1:] for one in drawings for step in _with_modes(one)}
    # CMYK would need a printer's profile, and inline pictures a check of their own.
    if any(operator in ("k", "K", "INLINE IMAGE") for operator, _mode in steps):
        return False
    # The font of invisible text, as earlier OCR leaves it, need not be embedded.
    shows_text = any(operator in _SHOWS_TEXT and mode != _INVISIBLE for operator, mode in steps)
    return all(_is_allowed(one, shows_text) for one in used)


def _is_allowed(one: Object, shows_text: bool) -> bool:
    keys = set(one.keys())
    values = [one[key] for key in keys]
    values += [item for value in values if isinstance(value, Array) for item in value]
    names = {str(value) for value in values if isinstance(value, Name)}
    if keys & _FORBIDDEN_KEYS or names & _FORBIDDEN_NAMES or one.get("/Interpolate"):
        return False
    if "/JPXDecode" in names:
        return _is_plain_jp2(one)
    if shows_text and "/Font" in names and not names & {"/Type0", "/Type3"}:
        return bool(_FONT_FILES & set(one.get("/FontDescriptor", {}).keys()))
    return True


def _is_plain_jp2(picture: Object) -> bool:
    """In sRGB or grey, or with a profile of its own. A bare code stream is none of these."""
    _, _, box = picture.read_raw_bytes().partition(b"colr")
    return box[:1] == b"\2" or (box[:1] == b"\1" and int.from_bytes(box[3:7]) in (16, 17, 18))
