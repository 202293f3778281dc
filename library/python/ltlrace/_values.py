"""Exact values. The binding calls these functions for what is not a small built-in value."""
from __future__ import annotations

import datetime
import numbers
import reprlib
import sys
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction as Fraction
from typing import Any, TypeAlias, Union

Value: TypeAlias = Union[bool, int, Fraction, str, "ArrayValue"]


class ArrayValue(Mapping[Value, Value]):
    """The value of an array, which holds `default` at every index that it does not list.

    `array[index]` and `get` give the entry at any index. `len`, `in` and iteration see only
    those that are listed.
    """

    __slots__ = ("_entries", "_default")

    def __init__(self, entries: Mapping[Any, Value], default: Value) -> None:
        self._entries = {index: entry for index, entry in entries.items() if entry != default}
        self._default = default

    @property
    def default(self) -> Value:
        """The entry at each index that is not listed."""
        return self._default

    def __getitem__(self, index: Value) -> Value:
        return self._entries.get(index, self._default)

    def __contains__(self, index: object) -> bool:
        return index in self._entries

    def __iter__(self) -> Iterator[Value]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __eq__(self, other: object) -> bool:
        return (isinstance(other, ArrayValue) and self._default == other._default
                and self._entries == other._entries)

    def __hash__(self) -> int:
        return hash((self._default, frozenset(self._entries.items())))

    def __repr__(self) -> str:
        return f"ArrayValue({self._entries!r}, default={self._default!r})"

    def __str__(self) -> str:
        entries = (f"{text_of(index)} := {text_of(entry)}, " for index, entry in self.items())
        return f"[{''.join(entries)}else {text_of(self._default)}]"


# `int` and `str` refuse to convert more than 4,300 digits. Decimal has no such limit.
def integer(text: str) -> int:
    return int(Decimal(text))


def digits(number: int) -> str:
    return f"{Decimal(number):f}"


def text_of(value: object) -> str:
    """As the commands print it."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, (int, Fraction)):
        below = f"/{digits(value.denominator)}" if value.denominator != 1 else ""
        return digits(value.numerator) + below
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def quoted(value: object) -> str:
    """For a message, however long it is."""
    return reprlib.repr(text_of(value)).strip("'") if type(value) is int else reprlib.repr(value)


def plain(cell: Any) -> object:
    """None, a bool, an int, a float, a str, ("real", text) or ("array", default, entries)."""
    pandas, numpy = sys.modules.get("pandas"), sys.modules.get("numpy")
    if pandas and (cell is pandas.NA or cell is pandas.NaT):
        return None
    if numpy and isinstance(cell, numpy.generic):
        if isinstance(cell, numpy.bool_):
            return bool(cell)
        if isinstance(cell, numpy.floating):
            return float(str(cell))  # So that the float32 0.1 stays 0.1.
        if isinstance(cell, numpy.datetime64):
            return None if numpy.isnat(cell) else str(cell)
        if isinstance(cell, numpy.timedelta64):
            nanoseconds = int(cell.astype("timedelta64[ns]").astype("int64"))
            return None if numpy.isnat(cell) else plain(Fraction(nanoseconds, 10**9))
    if isinstance(cell, str):
        return "".join(cell)
    if isinstance(cell, numbers.Integral):
        return int(cell)
    if isinstance(cell, float):
        return float(cell)
    if isinstance(cell, Decimal):
        return plain(Fraction(cell)) if cell.is_finite() else float(cell)
    if isinstance(cell, Fraction):
        return "real", text_of(cell)
    if isinstance(cell, ArrayValue):
        return "array", cell.default, dict(cell)
    if isinstance(cell, datetime.date):
        return cell.isoformat()
    if isinstance(cell, datetime.timedelta):
        whole = Fraction((cell.days * 86400 + cell.seconds) * 10**6 + cell.microseconds, 10**6)
        return plain(whole + Fraction(getattr(cell, "nanoseconds", 0), 10**9))
    return str(cell)
