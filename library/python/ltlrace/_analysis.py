"""What `analyze` returns."""
from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NoReturn

from ._display import Displayed, Grid
from ._errors import Error
from ._settings import Path, Record, save


@dataclass(frozen=True, repr=False)
class Counterexample(Displayed):
    """A run of a net, and what is wrong at its end.

    `transitions` are ids. `check` accepts the run of the net if that was loaded as `partial`.
    """

    kind: Literal["deadlock", "livelock", "leftover", "unbounded"]
    transitions: list[str]
    explanation: list[str]
    table: str
    json: str

    def _parts(self) -> Iterator[str | Grid]:
        yield self.table
        yield "\n".join(self.explanation)


@dataclass(frozen=True)
class Trace:
    """A model that exercises a requirement, as the `text` of a file with this `extension`."""

    extension: str
    text: str

    def save(self, path: Path) -> None:
        """Writes `text`."""
        save(self.text, path)


@dataclass(frozen=True, repr=False)
class Analysis(Displayed):
    """Whether a net is sound, or what flaws requirements have.

    The members are those of `ltlrace analyze -o json`. A list holds only what was shown, and
    `undecided` names the questions that are open.
    """

    result: Literal["SOUND", "UNSOUND", "CONSISTENT", "INCONSISTENT", "UNKNOWN"]
    undecided: list[str]
    obstacle: str
    """Why something is undecided."""
    warnings: list[str]

    can_complete: bool | None = None
    completes_properly: bool | None = None
    dead_transitions: list[str] = field(default_factory=list)
    counterexamples: list[Counterexample] = field(default_factory=list)

    conflict: list[str] = field(default_factory=list)
    perhaps_needless: list[str] = field(default_factory=list)
    """Those in the conflict that it was not shown to need."""
    redundant: list[str] = field(default_factory=list)
    vacuous: list[str] = field(default_factory=list)
    dead_activities: list[str] = field(default_factory=list)
    causes: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    """As in `causes["redundant"][name]`: requirements that suffice to cause that flaw."""
    longest_model: int | None = None
    """If every model is trivially short: none has more states."""
    traces: dict[str, Trace] = field(default_factory=dict)

    def __bool__(self) -> NoReturn:
        raise Error("an analysis has no truth value, since it may be unknown: compare its result")

    def _parts(self) -> Iterator[str | Grid]:
        rows: list[tuple[str, object, str]] = []
        for name in ("can_complete", "completes_properly", "longest_model"):
            if getattr(self, name) is not None:
                rows.append((name, getattr(self, name), ""))
        for name in ("dead_transitions", "conflict", "redundant", "vacuous", "dead_activities",
                     "undecided"):
            causes = self.causes.get(name, {})
            rows += [(name, item, "; ".join(causes.get(item, ()))) for item in getattr(self, name)]
        yield self.result + (f": {self.obstacle}" if self.obstacle else "")
        titles = ("question", "finding", "because of")[:3 if self.causes else 2]
        yield Grid(titles, len(rows), lambda row, column: rows[row][column])
        for run in self.counterexamples:
            yield from run._parts()
        yield from self.warnings


def soundness_from(raw: Record) -> Record:
    runs = [raw[kind] for kind in ("stuck", "leftover", "unbounded") if raw[kind]]
    return {
        "can_complete": raw["can_complete"],
        "completes_properly": raw["completes_properly"],
        "dead_transitions": [each["id"] for each in raw["transitions"] if each["fires"] is False],
        "counterexamples": [Counterexample(json=run.pop("model"), **run) for run in runs],
    }


def consistency_from(raw: Record) -> Record:
    requirements = raw["requirements"]

    def names(positions: list[int]) -> list[str]:
        return [requirements[i]["name"] for i in positions]

    members: Record = {
        "conflict": names(raw["conflict"]),
        "perhaps_needless": names(raw["perhaps_needless"]),
        "longest_model": raw["longest_model"] if raw["only_short"]["present"] else None,
        "traces": {each["name"]: Trace(**each["trace"]) for each in requirements if each["trace"]},
        "causes": {},
    }
    for member, subjects, flaw in (("redundant", requirements, "redundant"),
                                   ("vacuous", requirements, "vacuous"),
                                   ("dead_activities", raw["activities"], "dead")):
        flawed = [(each["name"], each[flaw]["causes"]) for each in subjects
                  if each[flaw]["present"]]
        members[member] = [name for name, _ in flawed]
        for name, causes in flawed:
            if causes is not None:
                members["causes"].setdefault(member, {})[name] = names(causes)
    return members


def analysis_from(raw: Record) -> Analysis:
    part = raw["soundness"] or raw["consistency"]
    members = soundness_from(part) if raw["soundness"] else consistency_from(part)
    return Analysis(raw["result"], raw["undecided"], part["obstacle"], part["warnings"], **members)
