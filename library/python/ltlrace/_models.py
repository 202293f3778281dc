"""What backs a verdict: a model, a plan or a certificate."""
from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import TYPE_CHECKING

from ._display import Displayed, Grid, data_frame
from ._errors import Error, UnknownName
from ._settings import Path, Record, save
from ._values import Value, quoted, text_of

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Interpretation:
    """What a function is in a model: a `table` by arguments, and a `default` for all others.

    The default is None if it is a term, which `Model.json` has. If functions are flexible, the
    first argument is the state's position.
    """

    table: Mapping[tuple[Value, ...], Value]
    default: Value | None

    def __call__(self, *arguments: Value) -> Value:
        result = self.table.get(arguments, self.default)
        if result is None:
            raise Error("the model gives this result as a term: see its `json`")
        return result


class Model(Displayed, Mapping[str, list[Value]]):
    """A finite trace, as a mapping from each name to the list of its values, one for each state.

    A value is an int (also for a bit-vector), a Fraction, a bool, a str or an ArrayValue. A
    constant has the same one in every state. `str(model)` is in the file's own terms: the
    transitions of a net, say.
    """

    def __init__(self, raw: Record) -> None:
        self.size: int = raw["size"]
        """The number of states."""
        self.json: str = raw["json"]
        """The witness, as `ltlrace check` reads it."""
        self.functions = {
            function["name"]: Interpretation(
                {tuple(arguments): result for arguments, result in function["table"]},
                function["otherwise"]) for function in raw["functions"]}
        """The functions and predicates, by name."""
        self._constants: dict[str, Value] = dict(raw["constants"])
        self._variables: dict[str, list[Value]] = dict(raw["variables"])
        self._text: str = raw["text"]

    @property
    def constants(self) -> Mapping[str, Value]:
        """The one value of each constant."""
        return MappingProxyType(self._constants)

    @property
    def far(self) -> bool:
        """Whether it has over 10,000,000 states. Then only `json` and `str` give them, as loops."""
        return self.size > 10_000_000

    def _refuse_if_far(self) -> None:
        if self.far:
            raise Error(f"a model of {self.size:,} states is too long to list: "
                        "str(model) and model.json give it as loops")

    def __getitem__(self, name: str) -> list[Value]:
        self._refuse_if_far()
        if name in self._constants:
            return [self._constants[name]] * self.size
        if name not in self._variables:
            raise UnknownName(f"the model has no {quoted(name)}, but {quoted(list(self))}")
        return self._variables[name]

    def __iter__(self) -> Iterator[str]:
        return iter((*self._variables, *self._constants))

    def __len__(self) -> int:
        return len(self._variables) + len(self._constants)

    def __bool__(self) -> bool:
        return True

    def __eq__(self, other: object) -> bool:
        return self.json == other.json if isinstance(other, Model) else super().__eq__(other)

    def __str__(self) -> str:
        return self._text.rstrip("\n") or repr(self)

    def states(self) -> list[dict[str, Value]]:
        """Each state, as a dict of its values."""
        self._refuse_if_far()
        return [{name: values[i] for name, values in self._variables.items()} | self._constants
                for i in range(self.size)]

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each state. Fractions stay exact, until you call `astype(float)`."""
        self._refuse_if_far()
        return data_frame(self, self.size)

    def save(self, path: Path) -> None:
        """Writes `json`."""
        save(self.json, path)

    def _parts(self) -> Iterator[str | Grid]:
        if self.far:
            yield self._text
            return
        columns = [range(self.size), *self._variables.values()]
        yield Grid(["state", *self._variables], self.size, lambda row, i: columns[i][row])
        rigid = list(self._constants.items())
        for name, function in self.functions.items():
            rigid += [(f"{name}({', '.join(map(text_of, arguments))})", result)
                      for arguments, result in function.table.items()]
            if function.default is not None:
                rigid.append((f"{name}(else)", function.default))
        yield Grid(("name", "value"), len(rigid), lambda row, i: rigid[row][i])


@dataclass(frozen=True, repr=False)
class Plan(Displayed):
    """A plan. Each of its `steps` is an action's name and then its arguments.

    `metric` is None if the problem has none, or if it is undefined after this plan.
    """

    steps: list[tuple[str, ...]]
    metric: Value | None
    text: str

    def __iter__(self) -> Iterator[tuple[str, ...]]:
        return iter(self.steps)

    def __len__(self) -> int:
        return len(self.steps)

    def __bool__(self) -> bool:
        return True

    def __str__(self) -> str:
        return self.text.rstrip("\n")

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each step, with its `action` and its `arguments`."""
        return data_frame({"action": [step[0] for step in self],
                           "arguments": [step[1:] for step in self]})

    def save(self, path: Path) -> None:
        """Writes `text`: one `(action argument ...)` a line."""
        save(self.text, path)

    def _parts(self) -> Iterator[str | Grid]:
        def cell(row: int, column: int) -> object:
            return (row + 1, self.steps[row][0], " ".join(self.steps[row][1:]))[column]

        yield Grid(("step", "action", "arguments"), len(self), cell)
        metric = "" if self.metric is None else f", metric {text_of(self.metric)}"
        yield f"steps: {len(self)}{metric}"


@dataclass(frozen=True, repr=False)
class Certificate:
    """A checked proof: a `script` in SMT-LIB, and the `config` that gave it."""

    script: str
    config: str

    def save(self, path: Path) -> None:
        """Writes `script`."""
        save(self.script, path)

    def __repr__(self) -> str:
        return f"<Certificate of {len(self.script):,} characters, from {self.config}>"
