"""Making a Spec: from a file, a text, terms or a family."""
from __future__ import annotations

from collections.abc import Mapping
from typing import Literal

from . import _core
from ._core import Cancellation
from ._errors import Error
from ._settings import Path, Record, optional_path, path_of, warn
from ._sorts import SortLike, sort_name
from ._spec import Spec
from ._terms import Operand, term_of
from ._values import quoted


def reading(default_sort: SortLike | str | None, initial: str | None, **others: object) -> Record:
    if initial not in (None, "any", "zero"):
        raise Error(f"initial: expected 'any' or 'zero', not {quoted(initial)}")
    return others | {"default_sort": sort_name(default_sort),
                     "initial_zero": None if initial is None else initial == "zero"}


def spec_from(raw: Record) -> Spec:
    for warning in raw["warnings"]:
        warn(warning)
    return Spec(raw)


def load(path: Path, *, format: str | None = None, default_sort: SortLike | str | None = None,
         flexible: bool = False, property: str | None = None, partial: bool = False,
         initial: Literal["any", "zero"] | None = None, domain: Path | None = None,
         cancel: Cancellation | None = None) -> Spec:
    """Reads a file in any format.

    format: one of `formats()`. By default it goes by the extension.
    default_sort: Int or Real, for undeclared variables. By default Real if there is a decimal.
    flexible: functions and predicates may change from state to state.
    property: a formula that a model must satisfy too.
    partial, initial: a net's run may end in any marking; what its variables start with.
    domain: that of a problem in PDDL. By default the domain.pddl beside it, or one folder up.
    """
    source = _core.read_file(path_of(path), reading(
        default_sort, initial, format=format, flexible=flexible, property=property, partial=partial,
        domain=optional_path(domain)))
    return spec_from(_core.load(source, {"cancel": cancel}))


def parse(text: str, *, format: str = "ltlfmt", name: str = "formula",
          default_sort: SortLike | str | None = None, flexible: bool = False,
          property: str | None = None, partial: bool = False,
          initial: Literal["any", "zero"] | None = None, domain: str | None = None,
          cancel: Cancellation | None = None) -> Spec:
    """Reads a text, as `load` reads a file. Messages call it `name`, and `domain` is a text too."""
    source = _core.Source(text, reading(
        default_sort, initial, format=format, name=name, flexible=flexible, property=property,
        partial=partial, domain=None if domain is None else "domain", domain_text=domain))
    return spec_from(_core.load(source, {"cancel": cancel}))


def build(formula: Operand | Mapping[str, Operand], *, name: str = "formula",
          flexible: bool = False) -> Spec:
    """Makes a specification of a Term, or of a dict from requirements' names to Terms."""
    options = {"name": name, "flexible": flexible}
    if isinstance(formula, str):
        raise Error("build takes a Term: for a text, call parse")
    if isinstance(formula, Mapping):
        terms = {title: term_of(term)._term for title, term in formula.items()}
        return spec_from(_core.build_requirements(terms, options))
    return spec_from(_core.build(term_of(formula)._term, options))


def generate(family: str, size: int) -> Spec:
    """An instance of one of `families()`, which knows its `expected` verdict."""
    return spec_from(_core.generate(family, size))
