"""What all calls share: paths, limits, progress and warnings."""
from __future__ import annotations

import datetime
import os
import re
import sys
import warnings
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from decimal import Decimal
from types import FrameType
from typing import Any, TypeAlias, Union

from . import _core
from ._errors import Error, InputWarning
from ._values import quoted

Path: TypeAlias = Union[str, "os.PathLike[str]"]
Seconds: TypeAlias = Union[float, datetime.timedelta]
Bytes: TypeAlias = Union[int, str]
Record: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class Progress:
    """What a call is doing: its `stage` in a word, and how many cases or runs are `done`."""

    stage: str
    done: int
    total: int | None
    detail: str

    def __str__(self) -> str:
        count = f"{self.done}/{self.total}" if self.total else str(self.done or "")
        return " ".join(filter(None, (self.stage, count, self.detail)))


OnProgress: TypeAlias = Union[bool, Callable[[Progress], object]]


def warn(message: str) -> None:
    """Warns at the caller's line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message.rstrip(), InputWarning, stacklevel=level)


def path_of(path: Any) -> bytes:
    try:
        encoded = os.fsencode(path)
    except (TypeError, UnicodeError):
        encoded = b""
    if not encoded or b"\0" in encoded:
        raise Error(f"expected a path, not {quoted(path)}")
    return encoded


def optional_path(path: Path | None) -> bytes | None:
    return None if path is None else path_of(path)


def save(text: str, path: Path) -> None:
    try:
        with open(path_of(path), "w", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        raise Error(f"cannot write {os.fspath(path)}: {error.strerror}") from error


def several(items: Any) -> list[Any]:
    """A list of the items. One text, path or number is a list of one."""
    if isinstance(items, (str, bytes)) or not isinstance(items, Iterable):
        return [] if items is None else [items]
    return list(items)


def bytes_of(size: str) -> int:
    match = re.fullmatch(r"([0-9]+(?:\.[0-9]+)?) ?([KMGT])(?:I?B)?", size.upper())
    if not match:
        raise Error(f"memory: expected bytes, or a size such as '4G', not {quoted(size)}")
    return int(Decimal(match[1]) * 1024 ** ("KMGT".index(match[2]) + 1))


def print_progress(progress: Progress | str) -> None:
    print(progress, file=sys.stderr, flush=True)


def settings(progress: OnProgress = False, cancel: _core.Cancellation | None = None,
             known_warnings: Collection[str] = (), **options: Any) -> Record:
    """The dict from which the binding reads a call's options and its Control."""
    for name, value in options.items():
        if isinstance(value, datetime.timedelta):
            options[name] = value.total_seconds()
        elif name == "memory" and isinstance(value, str):
            options[name] = bytes_of(value)
    if progress:
        report = print_progress if progress is True else progress
        if not callable(report):
            raise Error(f"progress: expected True or a function, not {quoted(progress)}")
        options["on_progress"] = lambda raw: report(Progress(**raw))

    def on_warning(message: str) -> None:
        if message not in known_warnings:
            warn(message)

    return options | {"cancel": cancel, "on_warning": on_warning}
