"""A JPEG or a PNG in a PDF, copied as it is packed."""

import hashlib
import io
import struct
from collections.abc import Iterator
from typing import Any

from PIL import Image

from tablegen.typeset.ink import Picture

__all__ = ["paint_picture"]

_PNG_SIGNATURE_BYTES = 8


def paint_picture(picture: Picture, stream: Any) -> None:
    """Paint it in a stream that counts points from the top left."""
    left, top, right, bottom = picture.area
    name = stream.add_image(_Image(picture), False, 1)
    place = f"{right - left:.2f} 0 0 {top - bottom:.2f} {left:.2f} {bottom:.2f}"
    stream.stream.append(f"q {place} cm /{name} Do Q")


class _Image:
    """What WeasyPrint asks of a raster image. Its own would unpack each and pack it again."""

    def __init__(self, picture: Picture) -> None:
        self.id = hashlib.sha256(picture.file).hexdigest()[:16]
        self._picture = picture

    def get_x_object(self, *_: object) -> Any:
        import pydyf

        data = self._picture.file
        with Image.open(io.BytesIO(data)) as image:
            (width, height), is_coloured = image.size, image.mode == "RGB"
        entries = {
            "Type": "/XObject",
            "Subtype": "/Image",
            "Width": width,
            "Height": height,
            "ColorSpace": "/DeviceRGB" if is_coloured else "/DeviceGray",
            "BitsPerComponent": 8,
            "Filter": "/DCTDecode",
        }
        if not self._picture.is_jpeg:
            rows = pydyf.Dictionary({"Predictor": 15, "Columns": width})
            entries |= {"Filter": "/FlateDecode", "DecodeParms": rows}
            data = b"".join(_packed_rows(data))
        return pydyf.Stream([data], pydyf.Dictionary(entries))


def _packed_rows(png: bytes) -> Iterator[bytes]:
    """Yield the chunks of pixels. A chunk is a length, a name, a body and a checksum."""
    start = _PNG_SIGNATURE_BYTES
    while start < len(png):
        length, name = struct.unpack_from(">I4s", png, start)
        if name == b"IDAT":
            yield png[start + 8 : start + 8 + length]
        start += length + 12
