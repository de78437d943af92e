"""What every command shares: its declaration, and how it speaks."""

from __future__ import annotations

import argparse
import codecs
import io
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Self, TypeAlias

from hwy_eia.errors import InputError, Problem
from hwy_eia.text import LANGUAGES, Language, Text, same, say

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
MOST_PLACES = 30  # named for one cause
QUIET_SECONDS = 2  # a job that ends sooner shows no progress
LOGGED_SECONDS = 10  # between its lines, where they cannot overwrite each other
_LOOKALIKES = {
    "\u2212": "-",
    "\u2013": "-",
    "\u2044": "/",
    "·": ".",
    "≤": "<=",
    "≥": ">=",
    "×": "x",
    "μ": "u",
    "→": "->",
}


def add_command(
    commands: Commands, name: str, summary: Text, run: Callable[[argparse.Namespace], int | None]
) -> argparse.ArgumentParser:
    """`run` returns the exit status, or None for 0."""
    command = commands.add_parser(name, help=str(summary), description=str(summary))
    command.set_defaults(run=run)
    return command


def add_language(command: argparse.ArgumentParser, default: Language | None = None) -> None:
    fallback = Text("中文", "Chinese") if default else Text("同输入文件", "that of the input")
    command.add_argument(
        "--lang",
        choices=LANGUAGES,
        default=default,
        help=str(Text("语言，默认{}", "language; by default {}").format(fallback)),
    )


def language_of(options: argparse.Namespace) -> Language | None:
    """The one asked for, or else the workbook's, from a glance at its sheets' names. None means both."""
    if lang := getattr(options, "lang", None):
        return lang
    import html  # `hwy --help` needs neither
    import zipfile

    try:
        with zipfile.ZipFile(options.file) as package, package.open("xl/workbook.xml") as part:
            sheets = html.unescape(part.read(10**6).decode())
    except Exception:  # whatever is wrong with the file, the command itself will say
        return None
    return "zh" if 'name="项目"' in sheets else "en" if 'name="Project"' in sheets else None


def prepare_console() -> None:
    """A code page may lack a character: 936 has no ², so m² is printed as m2."""
    codecs.register_error("hwy-lookalike", _lookalike)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="hwy-lookalike")


def _lookalike(error: UnicodeError) -> tuple[str, int]:
    import unicodedata

    assert isinstance(error, UnicodeEncodeError)
    plain = unicodedata.normalize("NFKC", error.object[error.start : error.end])
    if error.object[error.start - 1 : error.start].isdecimal() and plain.isdecimal():
        plain = "^" + plain  # 10⁴ is not 104
    return "".join(each if each.isascii() else _LOOKALIKES.get(each, "?") for each in plain), error.end


def _spoken(text: Text, lang: Language | None) -> str:
    return say(text, lang) if lang else str(text)


class ProgressLine:
    """On a terminal, one line that is rewritten; elsewhere a line every few seconds."""

    def __init__(self, lang: Language | None) -> None:
        self._lang, self._start = lang, time.monotonic()
        self._logged = self._start - LOGGED_SECONDS
        self._width = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._rewrite("")

    def __call__(self, doing: Text, done: float) -> None:
        if sys.stderr is None or time.monotonic() - self._start < QUIET_SECONDS:
            return
        line = f"{_spoken(doing, self._lang)} {done:.0%}"
        if sys.stderr.isatty():
            self._rewrite(line if done < 1 else "")
        elif time.monotonic() - self._logged > LOGGED_SECONDS:
            self._logged = time.monotonic()
            print(line, file=sys.stderr, flush=True)

    def _rewrite(self, line: str) -> None:
        """The cursor is left at the line's start, so that whatever is printed next covers it."""
        if line or self._width:
            print(" " * self._width, line, sep="\r", end="\r", file=sys.stderr, flush=True)
        self._width = 2 * len(line)


def show(lines: Iterable[Text], lang: Language | None) -> None:
    try:
        print(*(_spoken(line, lang) for line in lines), sep="\n", flush=True)
    except BrokenPipeError:
        # Whoever was reading, such as `head`, has seen enough. The work goes on, and keeps its exit status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def show_warnings(warnings: Sequence[Problem], lang: Language) -> None:
    """All of them, since those about a file or a whole alignment have no check cell in the workbook."""
    if warnings:
        show([Text("警告：", "Warnings:"), *(same(f"  {line}") for line in _by_cause(warnings, lang))], lang)


def _by_cause(problems: Iterable[Problem], lang: Language | None) -> Iterator[str]:
    """Each cause once, with its places."""
    places: dict[Text, list[str]] = {}
    for problem in problems:
        places.setdefault(problem.cause, []).append(say(problem.place, lang or "zh"))
    for cause, named in places.items():
        more = [f"… ({len(named)})"] if named[MOST_PLACES:] else []
        place = ", ".join(filter(None, named[:MOST_PLACES] + more))
        yield f"{place}: " * bool(place) + _spoken(cause, lang)


def report_refusal(error: InputError, lang: Language | None) -> None:
    """In both languages, when the user's is not known."""
    print(*_by_cause(error.problems, lang), sep="\n", file=sys.stderr)
    closing = Text("共 {} 个问题，没有写出任何文件。", "Problems: {}. Nothing was written.").format(len(error.problems))
    print(_spoken(closing, lang), file=sys.stderr)
