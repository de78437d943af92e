"""Text that users read, in Chinese and English side by side."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, Self

Language = Literal["zh", "en"]
LANGUAGES: tuple[Language, ...] = ("zh", "en")


@dataclass(frozen=True, slots=True)
class Text:
    zh: str
    en: str

    def __add__(self, other: Text | str) -> Text:
        return Text(self.zh + say(other, "zh"), self.en + say(other, "en"))

    def __radd__(self, other: str) -> Text:
        return Text(say(other, "zh") + self.zh, say(other, "en") + self.en)

    def __str__(self) -> str:
        return self.zh if self.zh == self.en else f"{self.zh} / {self.en}"

    def format(self, *values: object) -> Text:
        """Fill the {} places. Values that are Text or keywords are put in the matching language."""
        return Text(*(say(self, lang).format(*(_localised(v, lang) for v in values)) for lang in LANGUAGES))


class Word(StrEnum):
    """A keyword. Members are declared as: value, Chinese label, English label, other spellings."""

    label: Text
    spellings: tuple[str, ...]

    def __new__(cls, value: str, zh: str = "", en: str = "", *others: str) -> Self:
        word = str.__new__(cls, value)
        word._value_ = value
        word.label = Text(zh, en)
        word.spellings = (value, zh, en, *others)
        return word


def say(value: object, lang: Language) -> str:
    """Text or a keyword in one language; anything else as it prints."""
    if isinstance(value, Word):
        value = value.label
    if isinstance(value, Text):
        return value.zh if lang == "zh" else value.en
    return str(value)


def same(text: str) -> Text:
    """Text that needs no translation."""
    return Text(text, text)


def joined(separator: Text | str, items: Iterable[object]) -> Text:
    items = list(items)
    return Text(*(say(separator, lang).join(say(item, lang) for item in items) for lang in LANGUAGES))


def listed(items: Iterable[object]) -> Text:
    return joined(Text("、", ", "), items)


def first_few(items: Sequence[object], most: int, more: Text | str = "…") -> Text:
    """A list of at most so many. `more` ends it if any were left out."""
    return listed(items[:most]) + (more if len(items) > most else "")


def first_places(places: Sequence[object], most: int) -> Text:
    """Likewise, ending with how many there are."""
    return first_few(places, most, Text(" 等 {} 处", " and others, {} in all").format(len(places)))


def _localised(value: object, lang: Language) -> object:
    return say(value, lang) if isinstance(value, Text | Word) else value
