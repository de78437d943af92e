"""A block's columns as typed attributes, so that mypy sees a wrong name.

Assigning one also files it in the block under that name, which is how released programs look columns up.
"""

from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar, get_origin

from hwy_eia.ledger.block import Block, Column
from hwy_eia.ledger.book import Book
from hwy_eia.standards.terms import Term

K = TypeVar("K")


class Keyed(Generic[K]):
    """Columns of one name: one for each year, say."""

    def __init__(self, block: Block, name: str) -> None:
        self._block, self._name = block, name

    def __getitem__(self, key: K) -> Column:
        return self._block[self._name, key]

    def __setitem__(self, key: K, column: Column) -> None:
        self._block.by_key[self._name, key] = column


class Columns:
    """Declare a subclass with the key of its block, and an annotation for each column."""

    KEY: ClassVar[str]
    block: Block

    def __init__(self, book: Book) -> None:
        vars(self)["block"] = book[self.KEY]

    @classmethod
    def is_in(cls, book: Book) -> bool:
        return cls.KEY in book.blocks

    def add(self, term: Term, content: Any, **look: Any) -> Column:
        return self.block.add(None, term, content, **look)

    def copy(self, source: Column, rows: Any = None, **look: Any) -> Column:
        return self.block.copy(None, source, rows, **look)

    if not TYPE_CHECKING:  # mypy would take any name for granted

        def __getattr__(self, name: str) -> Any:
            is_keyed = _declared(type(self)).get(name)
            if is_keyed is None:
                raise AttributeError(name)
            return Keyed(self.block, name) if is_keyed else self.block[name]

        def __setattr__(self, name: str, column: Column) -> None:
            self.block.by_key[name] = column


@cache
def _declared(kind: type) -> dict[str, bool]:
    """Whether each name stands for `Keyed` columns."""
    annotations = (getattr(each, "__annotations__", {}) for each in reversed(kind.__mro__))
    return {name: get_origin(hint) is Keyed for own in annotations for name, hint in own.items()}
