"""Formulas built from terms, so that no name has to be pasted into text."""
from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NoReturn, TypeAlias, Union

from . import _core
from ._errors import Error
from ._settings import several
from ._sorts import Bool, Sort, SortLike, sort_of
from ._values import ArrayValue, quoted

Operand: TypeAlias = Union["Term", bool, int, float, Fraction, Decimal, str, ArrayValue]
Bounds: TypeAlias = tuple[int, int]

# The sort of a net's Int. Integers stand for its strings too, each of which names a constant.
NET_INT = Sort("int", "Int")


def infix(name: str, reflected: bool = False) -> Callable[[Term, Operand], Term]:
    def method(self: Term, other: Operand) -> Term:
        return apply(name, other, self) if reflected else apply(name, self, other)

    return method


class Term:
    """A term or a formula. It never changes. Sorts are checked by `build`.

    `&`, `|` and `~` are the connectives. They bind more tightly than Python's comparisons, so
    write `(x == 0) & (y > 1)`. `//` and `%` are SMT-LIB's `div` and `mod`, whose remainder is
    never negative. A float stands for its shortest decimal, and a str for an element of an Enum.
    """

    __slots__ = ("_term", "_sort")
    __iter__ = None
    __array_ufunc__ = None  # So that numpy's numbers leave an operator to us.

    def __init__(self, term: _core.Term, sort: Sort | None = None) -> None:
        self._term = term
        self._sort = sort  # Where it is plain to see. It says what a str or an array means.

    __and__, __rand__ = infix("&"), infix("&", True)
    __or__, __ror__ = infix("|"), infix("|", True)
    __add__, __radd__ = infix("+"), infix("+", True)
    __sub__, __rsub__ = infix("-"), infix("-", True)
    __mul__, __rmul__ = infix("*"), infix("*", True)
    __truediv__, __rtruediv__ = infix("/"), infix("/", True)
    __floordiv__, __rfloordiv__ = infix("div"), infix("div", True)
    __mod__, __rmod__ = infix("mod"), infix("mod", True)
    __lt__, __le__, __gt__, __ge__ = infix("<"), infix("<="), infix(">"), infix(">=")

    def __eq__(self, other: Operand) -> Term:  # type: ignore[override]
        return apply("=", self, other)

    def __ne__(self, other: Operand) -> Term:  # type: ignore[override]
        return apply("!=", self, other)

    def __hash__(self) -> int:
        return id(self)

    def __invert__(self) -> Term:
        return apply("!", self)

    def __neg__(self) -> Term:
        return apply("-", self)

    def __bool__(self) -> NoReturn:
        raise Error("a term has no truth value: write &, | and ~ for and, or and not, "
                    "and put each comparison in brackets, as in (0 < x) & (x < 3)")

    def __getitem__(self, index: Operand) -> Term:
        """The entry of an array."""
        sort = self._sort or Bool
        return Term(apply("select", self, term_of(index, sort.index))._term, sort.element)

    def store(self, index: Operand, entry: Operand) -> Term:
        """The array with that entry replaced."""
        sort = self._sort or Bool
        stored = apply("store", self, term_of(index, sort.index), term_of(entry, sort.element))
        return Term(stored._term, self._sort)

    def implies(self, other: Operand) -> Term:
        """`self -> other`."""
        return apply("->", self, other)

    def iff(self, other: Operand) -> Term:
        """`self <-> other`."""
        return apply("<->", self, other)

    def _shifted(self, name: str) -> Term:
        return Term(apply(name, self)._term, self._sort)

    def next(self) -> Term:
        """Its value in the next state. In the last state, the atom around it is false."""
        return self._shifted("next")

    def wnext(self) -> Term:
        """Its value in the next state. In the last state, the atom around it is true."""
        return self._shifted("wnext")

    def prev(self) -> Term:
        """Its value in the previous state. In the first state, the atom around it is false."""
        return self._shifted("prev")

    def wprev(self) -> Term:
        """Its value in the previous state. In the first state, the atom around it is true."""
        return self._shifted("wprev")

    def __repr__(self) -> str:
        return self._term.text()


@dataclass(frozen=True)
class Symbol:
    """A name that a formula declares or uses. Calling a function's symbol gives a term."""

    name: str
    role: Literal["variable", "constant", "function"]
    sort: Sort
    parameters: tuple[Sort, ...] = ()

    def __call__(self, *arguments: Operand) -> Term:
        if self.role != "function" or len(arguments) != len(self.parameters):
            raise Error(f"{self.name!r} is a {self.role} of {len(self.parameters)} arguments, "
                        f"and was given {len(arguments)}")
        terms = [term._term for term in map(term_of, arguments, self.parameters)]
        return Term(_core.call(self, terms), self.sort)


def term_of(value: object, sort: Sort | None = None) -> Term:
    if isinstance(value, Term):
        return value
    if isinstance(value, (numbers.Real, Decimal)):
        return Term(_core.literal(value, None))
    if not isinstance(value, (str, ArrayValue)):
        raise Error(f"expected a term, a number or a truth value, not {quoted(value)}")
    if isinstance(value, str) and sort is NET_INT:
        return Term(_core.named(value or "empty_string"))
    if sort is None or sort.kind != ("enum" if isinstance(value, str) else "array"):
        raise Error(f"the sort of {quoted(value)} is not known here: write "
                    "ltlrace.value(it, sort), or spec[name] for a name that a file declares")
    return Term(_core.literal(value, sort), sort)


def sort_among(operands: Iterable[object]) -> Sort | None:
    return next((term._sort for term in operands if isinstance(term, Term) and term._sort), None)


def var(name: str, sort: SortLike = Bool) -> Term:
    """A variable, which may change from state to state. Any text is a name."""
    sort = sort_of(sort)
    return Term(_core.variable(name, sort), sort)


def const(name: str, sort: SortLike) -> Term:
    """A constant, which has one unknown value in all states."""
    sort = sort_of(sort)
    return Term(_core.constant(name, sort), sort)


def function(name: str, parameters: Iterable[SortLike], result: SortLike = Bool) -> Symbol:
    """An uninterpreted function or predicate."""
    return Symbol(name, "function", sort_of(result), tuple(map(sort_of, several(parameters))))


def value(literal: Operand, sort: SortLike | None = None) -> Term:
    """A Python value as a term. An element or an array needs its sort."""
    if sort is None or isinstance(literal, Term):
        return term_of(literal)
    return Term(_core.literal(literal, sort_of(sort)), sort_of(sort))


def apply(operator: str, *operands: Operand, indices: Iterable[int] = ()) -> Term:
    """Any operator, by its name in the language: `apply("extract", w, indices=(7, 4))`."""
    sort = sort_among(operands)
    terms = [term_of(operand, sort)._term for operand in operands]
    return Term(_core.apply(operator, terms, several(indices)))


def all_of(formulas: Iterable[Operand]) -> Term:
    """Their conjunction."""
    parts = several(formulas)
    return apply("&", *parts) if len(parts) > 1 else term_of(parts[0] if parts else True)


def any_of(formulas: Iterable[Operand]) -> Term:
    """Their disjunction."""
    parts = several(formulas)
    return apply("|", *parts) if len(parts) > 1 else term_of(parts[0] if parts else False)


def ite(condition: Operand, then: Operand, otherwise: Operand) -> Term:
    """`if condition then ... else ...`."""
    sort = sort_among((then, otherwise))
    return Term(apply("ite", condition, term_of(then, sort), term_of(otherwise, sort))._term, sort)


def forall(variables: Term | Iterable[Term], body: Operand) -> Term:
    """Binds the names of these variables in the body."""
    bound = [term_of(variable)._term for variable in several(variables)]
    return Term(_core.quantify(True, bound, term_of(body)._term))


def exists(variables: Term | Iterable[Term], body: Operand) -> Term:
    """Binds the names of these variables in the body."""
    bound = [term_of(variable)._term for variable in several(variables)]
    return Term(_core.quantify(False, bound, term_of(body)._term))
