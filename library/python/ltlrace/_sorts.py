"""The sorts of terms."""
from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias, Union

from ._errors import Error
from ._settings import several
from ._values import quoted


@dataclass(frozen=True, repr=False)
class Sort:
    """`Bool`, `Int`, `Real`, or what `Enum`, `Uninterpreted`, `Bits` and `Array` give."""

    kind: Literal["bool", "int", "real", "enum", "uninterpreted", "bits", "array"]
    name: str
    elements: tuple[str, ...] = ()
    width: int | None = None
    index: Sort | None = None
    element: Sort | None = None

    def __repr__(self) -> str:
        return self.name


SortLike: TypeAlias = Union[Sort, type[bool], type[int], type[Fraction]]

Bool = Sort("bool", "Bool")
Int = Sort("int", "Int")
Real = Sort("real", "Real")


def Enum(name: str, elements: Iterable[str]) -> Sort:
    """A sort with exactly these values. In terms and models they are strs."""
    return Sort("enum", name, elements=tuple(several(elements)))


def Uninterpreted(name: str) -> Sort:
    """A sort whose values can only be equal or not."""
    return Sort("uninterpreted", name)


def Bits(width: int) -> Sort:
    """Bit-vectors. In a model they are unsigned ints."""
    return Sort("bits", f"Bits[{width}]", width=width)


def Array(index: SortLike, element: SortLike) -> Sort:
    """Tables. In a model they are of the class `ArrayValue`."""
    index, element = sort_of(index), sort_of(element)
    return Sort("array", f"Array[{index}, {element}]", index=index, element=element)


def sort_of(sort: object) -> Sort:
    if isinstance(sort, Sort):
        return sort
    for python, ours in ((bool, Bool), (int, Int), (Fraction, Real)):
        if sort is python or (isinstance(sort, str) and sort == ours.name):
            return ours
    raise Error(f"expected a sort, such as ltlrace.Int or ltlrace.Real, not {quoted(sort)}")


def sort_name(sort: SortLike | str | None) -> str | None:
    return None if sort is None else sort_of(sort).name


def sort_from(raw: tuple[Any, ...]) -> Sort:
    kind, name, *parameters = raw
    if kind == "enum":
        return Enum(name, *parameters)
    if kind == "bits":
        return Bits(*parameters)
    return Array(*map(sort_from, parameters)) if kind == "array" else Sort(kind, name)
