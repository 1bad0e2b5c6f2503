"""A list's points, kept in a temporary file so that memory does not grow with their number."""

import marshal
from collections.abc import Iterator
from typing import IO

from tablegen.computing.lists.table import ListedPoint

__all__ = ["Spool"]

_BATCH = 500


class Spool:
    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._sizes: list[int] = []
        self._batch: list[ListedPoint] = []

    def append(self, point: ListedPoint) -> None:
        if len(self._batch) == _BATCH:
            self._sizes.append(self._file.write(marshal.dumps([*map(tuple, self._batch)])))
            self._batch.clear()
        self._batch.append(point)

    def fault_last(self, fault: str) -> None:
        self._batch[-1] = self._batch[-1]._replace(fault=fault)

    def __iter__(self) -> Iterator[ListedPoint]:
        place = 0
        for size in self._sizes:
            self._file.seek(place)
            place += size
            yield from map(ListedPoint._make, marshal.loads(self._file.read(size)))
        yield from self._batch
