"""A sequence that is made on first use, so that opening a book computes none of its pages."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar

from tablegen.language import current_language, in_language

__all__ = ["Lazy"]

T = TypeVar("T")


class Lazy(Sequence[T]):
    """Its items are made in the language that was current when it was."""

    def __init__(self, make: Callable[[], Iterable[T]]) -> None:
        self._make, self._language = make, current_language()

    @cached_property
    def _items(self) -> tuple[T, ...]:
        with in_language(self._language):
            return tuple(self._make())

    def __getitem__(self, index: Any) -> Any:
        return self._items[index]

    def __iter__(self) -> Iterator[T]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)
