"""What `solve`, `plan` and `verify` return."""
from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NoReturn

from ._display import Displayed, Grid
from ._errors import Cause, Error
from ._models import Certificate, Model, Plan
from ._settings import Record, warn


@dataclass(frozen=True)
class Conjunct:
    """A part of an unsatisfiable core. If each is shown to be `needed`, the core is minimal.

    `name` is empty unless it is a requirement or a constraint. Line 0 is the property.
    """

    name: str
    formula: str
    line: int
    column: int
    needed: bool


@dataclass(frozen=True)
class Member:
    """What became of one configuration of a race."""

    config: str
    status: str
    detail: str
    wall_s: float


@dataclass(frozen=True)
class Statistics:
    """As the columns of a result file. `effort` is known only if one configuration ran."""

    wall_s: float
    effort: int | None
    solver_calls: int | None
    encode_s: float | None = None
    solver_s: float | None = None
    check_s: float | None = None
    terms: int | None = None


@dataclass(frozen=True, repr=False)
class Search(Displayed):
    """The outcome of a search for a model."""

    verdict: str
    cause: Cause | None
    """Why the verdict is unknown."""
    detail: str
    """That in words; or how it was proved that there is no model; or why one is unchecked."""
    config: str
    """The configuration that gave the verdict."""
    model: Model | None
    checked: bool
    """Whether the independent evaluator accepted the model."""
    plan: Plan | None
    """The model of a problem in PDDL."""
    core: list[Conjunct]
    certificate: Certificate | None
    shortest: bool | None
    """If it was asked for: whether no model is shorter, as far as that was proved."""
    optimal: bool | None
    """If it was asked for: whether no plan is better, as far as that was proved."""
    members: list[Member]
    statistics: Statistics

    def __bool__(self) -> NoReturn:
        raise Error("an answer has no truth value, since it may be unknown: compare its verdict")

    def _parts(self) -> Iterator[str | Grid]:
        yield self.verdict + (f": {self.detail}" if self.detail else "")
        shown = self.plan or self.model
        if shown:
            yield from shown._parts()
        yield Grid.of(self.core, "name", "formula", "line", "needed")


@dataclass(frozen=True, repr=False)
class Answer(Search):
    """A `verdict`: "sat" with a `model`, "unsat", or "unknown" with a `cause`."""

    verdict: Literal["sat", "unsat", "unknown"]


@dataclass(frozen=True, repr=False)
class Verification(Search):
    """A `verdict`: "valid", "not valid" with a `counterexample`, or "unknown" with a `cause`."""

    verdict: Literal["valid", "not valid", "unknown"]
    vacuous: bool
    """The property is valid because the specification has no model at all."""

    @property
    def counterexample(self) -> Model | None:
        """The same as `model`."""
        return self.model

    def _parts(self) -> Iterator[str | Grid]:
        yield from super()._parts()
        yield "The specification has no model at all." if self.vacuous else ""


def search_from(raw: Record) -> Record:
    """The members of a Search, but for its verdict."""
    plan, proof = raw["plan"], raw["certificate"]
    if raw["model_failure"]:
        warn(raw["model_failure"])
    if proof and not proof["script"]:
        warn(f"there is no certificate: {proof['detail']}")
        proof = None
    return {name: raw[name] for name in ("cause", "detail", "config", "checked")} | {
        "model": raw["model"] and Model(raw["model"]),
        "plan": plan and Plan(list(map(tuple, plan["steps"])), plan["metric"], plan["text"]),
        "core": [Conjunct(**conjunct) for conjunct in raw["core"]],
        "certificate": proof and Certificate(proof["script"], proof["detail"]),
        "shortest": raw["shortest"] and raw["shortest"]["proved"],
        "optimal": raw["optimal"] and raw["optimal"]["proved"],
        "members": [Member(**member) for member in raw["members"]],
        "statistics": Statistics(raw["wall_s"], raw["effort"], raw["solver_calls"],
                                 **raw["phases"] or {}),
    }
