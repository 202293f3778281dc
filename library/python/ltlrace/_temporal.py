"""The temporal operators. `within=(a, b)` counts only the states `a` to `b` steps away."""
from __future__ import annotations

from ._settings import several
from ._terms import Bounds, Operand, Term, apply


def X(a: Operand, steps: int | None = None) -> Term:
    """There is a next state, and `a` holds there."""
    return apply("X", a, indices=several(steps))


def wX(a: Operand, steps: int | None = None) -> Term:
    """There is no next state, or `a` holds there."""
    return apply("wX", a, indices=several(steps))


def Y(a: Operand, steps: int | None = None) -> Term:
    """There is a previous state, and `a` holds there."""
    return apply("Y", a, indices=several(steps))


def Z(a: Operand, steps: int | None = None) -> Term:
    """There is no previous state, or `a` holds there."""
    return apply("Z", a, indices=several(steps))


def F(a: Operand, within: Bounds | None = None) -> Term:
    """`a` holds now or in some later state."""
    return apply("F", a, indices=several(within))


def G(a: Operand, within: Bounds | None = None) -> Term:
    """`a` holds now and in every later state."""
    return apply("G", a, indices=several(within))


def O(a: Operand, within: Bounds | None = None) -> Term:  # noqa: E743
    """`a` holds now or in some earlier state."""
    return apply("O", a, indices=several(within))


def H(a: Operand, within: Bounds | None = None) -> Term:
    """`a` holds now and in every earlier state."""
    return apply("H", a, indices=several(within))


def U(a: Operand, b: Operand, within: Bounds | None = None) -> Term:
    """`b` holds now or later, and `a` in every state on the way there."""
    return apply("U", a, b, indices=several(within))


def S(a: Operand, b: Operand, within: Bounds | None = None) -> Term:
    """`b` holds now or earlier, and `a` in every state on the way there."""
    return apply("S", a, b, indices=several(within))


def R(a: Operand, b: Operand) -> Term:
    """Release: `~U(~a, ~b)`."""
    return apply("R", a, b)


def T(a: Operand, b: Operand) -> Term:
    """Trigger: `~S(~a, ~b)`."""
    return apply("T", a, b)


def W(a: Operand, b: Operand) -> Term:
    """Weak until: `U(a, b) | G(a)`."""
    return apply("W", a, b)


def M(a: Operand, b: Operand) -> Term:
    """Strong release: `R(a, b) & F(a)`."""
    return apply("M", a, b)
