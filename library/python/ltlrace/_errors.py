"""What the module raises, and warns of."""
from __future__ import annotations

from typing import Literal, TypeAlias

Cause: TypeAlias = Literal["gave up", "timeout", "memout", "fault", "cancelled", "conflict"]


class Error(ValueError):
    """Bad input: a formula, name, limit or file. The message names the cause and the place."""

    __module__ = "ltlrace"


class UnknownName(Error, KeyError):
    """A name that a model or a run lacks."""

    def __str__(self) -> str:
        return str(self.args[0])


class Failure(RuntimeError):
    """A call was cancelled or its worker failed, and its result has no way to say so."""

    __module__ = "ltlrace"

    def __init__(self, message: str, cause: Cause | None = None) -> None:
        super().__init__(message)
        self.cause = cause


class InputWarning(UserWarning):
    """Input that is legal but probably a slip, or a result that should not go unnoticed."""

    __module__ = "ltlrace"
