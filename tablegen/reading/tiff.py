"""What Pillow leaves to its caller in a TIFF: which images are pages, and which way is white."""

from typing import IO, NamedTuple

from PIL import ExifTags, Image, TiffImagePlugin

from tablegen.errors import TablegenError

__all__ = ["is_negative", "page_frames"]

Tag = ExifTags.Base
_WHITE_IS_ZERO = 0
_REDUCED, _MASK = 1, 4  # Bits of NewSubfileType.
_OLD_REDUCED = 2  # SubfileType's value before TIFF 5.
# Some scanners do not mark their thumbnail. No page can be read at this size.
_THUMBNAIL_PX, _THUMBNAIL_SHRINKS, _SAME_SHAPE = 400, 4, 0.03
_MOST_IMAGES = 20_000  # Far more than the limit on pages, with a pyramid for each.

# Pillow opens 16-bit WhiteIsZero in Intel's byte order only.
TiffImagePlugin.OPEN_INFO.setdefault(
    (TiffImagePlugin.MM, _WHITE_IS_ZERO, (1,), 1, (16,), ()), ("I;16B", "I;16B")
)


class _Frame(NamedTuple):
    width: int
    height: int
    is_auxiliary: bool
    """It is marked as a smaller copy of another image, or as a mask."""
    has_children: bool


def page_frames(image: Image.Image) -> list[int]:
    """The frames that are pages. A thumbnail, a pyramid's level or a camera's preview is none."""
    if not isinstance(image, TiffImagePlugin.TiffImageFile) or not image.fp:
        return [0]
    frames = _frames(image.fp)
    pages = [
        index
        for index, frame in enumerate(frames)
        if not frame.is_auxiliary
        and not any(_is_thumbnail(frame, other) for other in frames[max(index - 1, 0) : index + 2])
    ]
    if not pages and any(frame.has_children for frame in frames):
        raise TablegenError(
            "this is a camera's raw file, of which only the preview can be read; "
            "export it as an ordinary TIFF or JPEG"
        )
    return pages or list(range(len(frames)))


def is_negative(image: Image.Image) -> bool:
    """Whether 0 is white in its pixels. Pillow turns such an image round only up to 8 bits."""
    return (
        isinstance(image, TiffImagePlugin.TiffImageFile)
        and image.mode.startswith(("I", "F"))
        and image.tag_v2.get(Tag.PhotometricInterpretation) == _WHITE_IS_ZERO
    )


def _frames(file: IO[bytes]) -> list[_Frame]:
    """Read from the tags alone, since Pillow cannot step onto a mask or a broken page."""
    file.seek(0)
    header = file.read(16)
    is_big = 43 in header[2:4]
    tags = TiffImagePlugin.ImageFileDirectory_v2(header if is_big else header[:8])
    frames: list[_Frame] = []
    seen = set()
    while tags.next and tags.next not in seen and len(frames) < _MOST_IMAGES:
        seen.add(tags.next)
        file.seek(tags.next)
        tags.load(file)
        is_marked = tags.get(Tag.NewSubfileType, 0) & (_REDUCED | _MASK)
        is_auxiliary = bool(is_marked) or tags.get(Tag.SubfileType) == _OLD_REDUCED
        width, height = tags.get(Tag.ImageWidth, 0), tags.get(Tag.ImageLength, 0)
        frames.append(_Frame(width, height, is_auxiliary, Tag.SubIFDs in tags))
    return frames


def _is_thumbnail(frame: _Frame, page: _Frame) -> bool:
    if not 0 < min(frame.width, frame.height) <= max(frame.width, frame.height) <= _THUMBNAIL_PX:
        return False
    across, down = page.width / frame.width, page.height / frame.height
    return across >= _THUMBNAIL_SHRINKS and abs(down / across - 1) < _SAME_SHAPE
