"""What was read on each picture, kept on disk so that a second run need not read it again."""

import contextlib
import hashlib
import json
import time
from collections.abc import Sequence
from dataclasses import astuple, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from tablegen.collate.match.index import code_digest
from tablegen.collate.matches import Match, Place
from tablegen.collate.scan.digit_shapes import Types
from tablegen.collate.scan.examine import Examined, Seen, expected_cells
from tablegen.collate.scan.ocr import model_path
from tablegen.collate.scan.poses import Pose
from tablegen.collate.scan.words import Line, Word
from tablegen.errors import TablegenError
from tablegen.files import cache_folder, write_file
from tablegen.language import current_language

__all__ = ["Cache", "Record", "question"]

KEPT_DAYS = 30


@dataclass
class Record:
    poses: list[tuple[Pose, list[Line]]] = field(default_factory=list)
    """The blind readings, which hold whatever the page is compared with."""
    has_all_poses: bool = False
    question: str = ""
    """What the rest is the answer to."""
    examined: list[Examined] = field(default_factory=list)
    corners: list[list[Any]] = field(default_factory=list)
    """For each match, those of each thing seen."""
    types: Types = field(default_factory=dict)


def question(matches: Sequence[Match], carried: Types) -> str:
    """All that examining depends on, besides the pixels and the program."""
    digest = hashlib.sha256(b"".join(carried[digit].tobytes() for digit in sorted(carried)))
    for match in matches:
        expected = [(place, cell.printed) for place, cell in expected_cells(match).items()]
        readings = [*match.labels.items(), *match.readings.items(), *enumerate(match.unplaced)]
        aligned = [(place, [token.box for token in reading.tokens]) for place, reading in readings]
        digest.update(repr((current_language(), expected, aligned)).encode())
    return digest.hexdigest()


class Cache:
    """A record holds only for the same pixels, program and network."""

    def __init__(self) -> None:
        model = model_path()
        self._salt = code_digest() + repr((model.name, model.stat().st_size)).encode()
        self._folder: Path | None = None
        with contextlib.suppress(OSError, RuntimeError):  # Without it, a run is only slower.
            self._folder = cache_folder() / "scans"
            for path in self._folder.glob("*.page"):
                if path.stat().st_mtime < time.time() - KEPT_DAYS * 86400:
                    path.unlink()

    def get(self, pixels: str) -> Record:
        """An empty record if there is none, or if it is damaged or another program's."""
        try:
            data = (self._folder / f"{pixels}.page").read_bytes() if self._folder else b""
        except OSError:
            return Record()
        seal, _, body = data.partition(b"\n")
        if seal != self._seal(pixels, body):
            return Record()
        poses, has_all_poses, asked, examined, corners, types = json.loads(body)
        return Record(
            [
                (Pose(*pose), [[Word(*w) for w in line] for line in lines])
                for pose, lines in _frozen(poses)
            ],
            has_all_poses,
            asked,
            [
                Examined({Place(*p): Seen(*s) for p, s in _frozen(seen)}, *rest)
                for seen, *rest in examined
            ],
            list(map(_frozen, corners)),
            {
                digit: np.frombuffer(bytes.fromhex(code), np.float16).reshape(count, -1)
                for digit, count, code in types
            },
        )

    def put(self, pixels: str, record: Record) -> None:
        data = (
            [(pose, [list(map(astuple, line)) for line in lines]) for pose, lines in record.poses],
            record.has_all_poses,
            record.question,
            [(list(seen.items()), *rest) for seen, *rest in record.examined],
            record.corners,
            [(digit, len(own), own.tobytes().hex()) for digit, own in record.types.items()],
        )
        body = json.dumps(data, default=np.generic.item).encode()
        if self._folder:
            with contextlib.suppress(TablegenError):
                write_file(self._folder / f"{pixels}.page", self._seal(pixels, body) + b"\n" + body)

    def _seal(self, pixels: str, body: bytes) -> bytes:
        return hashlib.sha256(self._salt + pixels.encode() + body).hexdigest().encode()


def _frozen(data: Any) -> Any:
    return tuple(map(_frozen, data)) if isinstance(data, list) else data
