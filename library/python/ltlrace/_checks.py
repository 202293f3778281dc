"""What `check` returns."""
from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NoReturn, TypeAlias, TypeVar

from ._display import Displayed, Grid, frame_of
from ._errors import Cause, Error
from ._settings import Record
from ._values import Value

if TYPE_CHECKING:
    import pandas

Acceptance: TypeAlias = Literal["ACCEPTED", "REJECTED", "UNCHECKED"]


@dataclass(frozen=True)
class Constraint:
    """How many cases fare how under one constraint. `text` is its formula, if it has no name."""

    name: str
    text: str
    satisfied: int
    vacuous: int
    violated: int
    unchecked: int
    activations: int | None


@dataclass(frozen=True)
class Case:
    """One case of a log, and its first deviation.

    `event` counts from 1, and is None if no one event is at fault. `line` is that event's in the
    file. In a table, the titles count as line 1.
    """

    case: str
    result: Acceptance
    events: int
    event: int | None
    activity: str
    line: int
    constraint: str
    reason: str


Item = TypeVar("Item")


class Rows(Displayed, list[Item]):
    """A list that shows as a table."""

    def __init__(self, kind: type[Item], records: Iterable[Record] = ()) -> None:
        super().__init__(kind(**record) for record in records)
        self._members = list(kind.__annotations__)

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each item."""
        return frame_of(self, self._members)

    def _parts(self) -> Iterator[str | Grid]:
        yield Grid.of(self, *self._members) if self else "[]"


@dataclass(frozen=True, repr=False)
class CheckReport(Displayed):
    """Whether a trace, a log, a plan or a certificate is accepted.

    The members are those of `ltlrace check -o json`. For a log, `accepted` and `rejected` are
    numbers of cases, so look at `result` to see whether all are accepted. For anything else
    they are True or False, and `cases` is 1.
    """

    result: Acceptance
    cause: Cause | None
    """Why it is unchecked."""
    detail: str
    cases: int
    accepted: int
    rejected: int
    unchecked: int
    events: int | None = None
    """For a log."""
    constraints: Rows[Constraint] = field(default_factory=lambda: Rows(Constraint))
    examples: Rows[Case] = field(default_factory=lambda: Rows(Case))
    """The first few cases that are not accepted."""
    per_case: Rows[Case] | None = None
    """Every case, if that was asked for."""
    metric: Value | None = None
    """Of a plan that is accepted."""

    def __bool__(self) -> NoReturn:
        raise Error("a report has no truth value, since it may be unchecked: compare its result")

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each case if `per_case` was asked for, and else for each constraint."""
        return self.constraints.to_pandas() if self.per_case is None else self.per_case.to_pandas()

    def _parts(self) -> Iterator[str | Grid]:
        yield self.result + (f": {self.detail}" if self.detail else "")
        if self.events is not None:
            yield (f"Of {self.cases:,} cases, {self.accepted:,} are accepted, "
                   f"{self.rejected:,} rejected and {self.unchecked:,} unchecked.")
        text = ("text",) if any(constraint.text for constraint in self.constraints) else ()
        yield Grid.of(self.constraints, "name", *text, "satisfied", "vacuous", "violated")
        yield Grid.of(self.examples, "case", "event", "activity", "constraint", "reason")


def report_from(raw: Record, cases: list[Record] | None) -> CheckReport:
    result, log = raw["status"], raw["log"]
    if log:
        log |= {"constraints": Rows(Constraint, log["constraints"]),
                "examples": Rows(Case, log["examples"])}
    else:
        log = {"cases": 1, "accepted": result == "ACCEPTED", "rejected": result == "REJECTED",
               "unchecked": result == "UNCHECKED"}
    return CheckReport(result, raw["cause"], raw["detail"], **log,
                       per_case=None if cases is None else Rows(Case, cases),
                       metric=raw["plan"] and raw["plan"]["metric"])
