"""Experiments, whose families and encodings may be Python functions."""
from __future__ import annotations

import pathlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, Union

from . import _core
from ._core import Cancellation
from ._errors import Error
from ._reading import build, reading
from ._runs import Run, Runs, paths_of, read_results
from ._settings import (Bytes, OnProgress, Path, Record, Seconds, optional_path, print_progress,
                        settings, several, warn)
from ._sorts import SortLike, sort_name
from ._spec import Spec
from ._terms import Term
from ._values import quoted

MakeFormula: TypeAlias = Callable[[int], Union[str, Term, Spec]]
MakeScript: TypeAlias = Callable[[pathlib.Path, int], str]


def name_of(function: object) -> str:
    if not callable(function):
        raise Error(f"expected a function, not {quoted(function)}")
    name: str = getattr(function, "__name__", "")
    if not name.isidentifier():
        raise Error(f"{quoted(function)} has no name: give it one with ltlrace.Family, "
                    "or as a key of `encodings`")
    return name


@dataclass(frozen=True)
class Family:
    """A function from a size to a text, a Term or a Spec, with what is known of its formulas.

    It is called off the clock, perhaps more than once, and must always give the same. The `name`
    is the function's by default. `expected` is the verdict at every size.
    """

    formula: MakeFormula
    name: str | None = None
    expected: Literal["sat", "unsat"] | None = None
    format: str = "ltlfmt"
    default_sort: SortLike | str | None = None

    def _text(self, size: int) -> str:
        formula = self.formula(size)
        if isinstance(formula, str):
            return formula
        if isinstance(formula, Term):
            formula = build(formula)
        if not isinstance(formula, Spec):
            raise Error(f"a family must give a text, a Term or a Spec, not {quoted(formula)}")
        if formula._source.options()["flexible"]:
            raise Error("a family cannot give a flexible Spec: give its text, and bench `flexible`")
        # Its own text may mean something else without the options with which it was read.
        return formula.convert(self.format)

    def _record(self) -> Record:
        return {"name": self.name or name_of(self.formula), "formula": self._text,
                "expected": self.expected, "format": self.format,
                "default_sort": sort_name(self.default_sort)}


@dataclass(frozen=True)
class Encoding:
    """A function `script(path, k)`, and the `format` of the formula in the file at that path.

    It returns an SMT-LIB script that is satisfiable if and only if there is a model of k + 1
    states, and calls the value of `x` in state i `|x@i|`. Its time counts towards `wall_s`, but
    not towards `cpu_s` or `peak_mb`, and no limit can end it.
    """

    script: MakeScript
    format: Literal["ltlfmt", "vmt"] = "ltlfmt"

    def _script(self, path: str, k: int) -> str:
        script = self.script(pathlib.Path(path), k)
        if not isinstance(script, str):
            raise Error(f"an encoding must give a script as a str, not {quoted(script)}")
        return script


AnyFamily: TypeAlias = Union[str, MakeFormula, Family]
Encodings: TypeAlias = Union[Mapping[str, Union[MakeScript, Encoding]], Iterable[MakeScript]]


def family_settings(families: Any) -> Record:
    """Without sizes, a function is only defined, for a suite or `frontier` to use."""
    named, own = [], []
    for family in several(families):
        name = family
        if not isinstance(family, str):
            own.append((family if isinstance(family, Family) else Family(family))._record())
            name = own[-1]["name"]
        if isinstance(families, Mapping):
            named.append(f"{name}={','.join(map(str, several(families[family])))}")
        elif isinstance(family, str):
            named.append(name)
    return {"families": named, "own_families": own}


def encoding_records(encodings: Any) -> list[Record]:
    def encoding_of(given: Any) -> Encoding:
        encoding = given if isinstance(given, Encoding) else Encoding(given)
        if not callable(encoding.script):
            raise Error(f"encodings: expected a function, not {quoted(encoding.script)}")
        return encoding

    if isinstance(encodings, Mapping):
        named = [(name, encoding_of(given)) for name, given in encodings.items()]
    else:
        named = [(name_of(each.script), each) for each in map(encoding_of, several(encodings))]
    return [{"name": name, "script": each._script, "format": each.format} for name, each in named]


def experiment(measure: Callable[[Record], Record], out: Path | None, resume: bool,
               overwrite: bool, on_run: Callable[[Run], object] | None, progress: OnProgress,
               **options: Any) -> Runs:
    if resume and overwrite:
        raise Error("give either resume or overwrite")
    if on_run is not None and not callable(on_run):
        raise Error(f"on_run: expected a function, not {quoted(on_run)}")

    def on_report(report: Record) -> None:
        if progress is True:
            print_progress(f"{report['title']}: {report['outcome']}")
        if on_run:
            on_run(Run(report["run"]))

    if not options["configs"] and not any(path.endswith(b".toml") for path in options["targets"]):
        options["configs"] = [f"{encoding['name']}/z3" for encoding in options["own_encodings"]]
    raw = measure(settings(
        progress=progress is not True and progress, out=optional_path(out),
        if_exists="resume" if resume else "overwrite" if overwrite else "refuse",
        on_run=on_report if on_run or progress is True else None,
        on_note=print_progress if progress is True else None,
        **options))
    runs = read_results(out) if out is not None and raw["rows"] else Runs(map(Run, raw["runs"]))
    runs.table, runs.wrong, runs.interrupted = raw["table"], raw["wrong"], raw["interrupted"]
    runs.alarms = tuple(raw["alarms"])
    if runs.alarms:
        failed = [f"{run.instance} on {run.config}: {run.detail}" for run in runs
                  if run.status in ("error", "wrong")]
        warn("\n".join([*runs.alarms, *failed[:3]]))
    return runs


def bench(*targets: Path | Iterable[Path], out: Path | None = None,
          families: Mapping[Any, Any] | Iterable[AnyFamily] = (), configs: Iterable[str] = (),
          encodings: Encodings = (), filters: Iterable[str] = (), timeout: Seconds | None = None,
          cpu_time: Seconds | None = None, memory: Bytes | None = None, cores: int | None = None,
          race_cores: int | None = None, repeat: int | None = None, skip_after: int | None = None,
          certify: bool = False, resume: bool = False, overwrite: bool = False,
          logs: Path | None = None, label: str | None = None, shard: str | None = None,
          exclude: Iterable[Path] = (), slurm: int | None = None, sbatch: Iterable[str] = (),
          format: str | None = None, default_sort: SortLike | str | None = None,
          flexible: bool = False, property: str | None = None, partial: bool = False,
          initial: Literal["any", "zero"] | None = None,
          on_run: Callable[[Run], object] | None = None, progress: OnProgress = False,
          cancel: Cancellation | None = None) -> Runs:
    """Measures configurations on suites, files, folders and families, as `ltlrace bench` does.

    out: the result file. Without it, the runs are only returned. After Ctrl-C it holds those
        that ended, and `resume` goes on from there.
    families: a dict from a name, a function or a `Family` to its sizes, such as `range(1, 9)` or
        "1..1024x2". In a list, a function has no sizes, and is for a suite to name.
    encodings: a dict from a name to a function or an `Encoding`. "mine" gives the configurations
        "mine/z3" and "mine/cvc5", for `configs` or a suite to name. Without either, it is
        measured on Z3.
    exclude: result files whose runs are left out.
    slurm: make the runs as a job array of so many tasks.
    on_run: is given each `Run` as it ends.

    An exception from one of these functions ends the experiment, and is raised here. A wrong
    verdict or a crash gives an `InputWarning`, and is among the `alarms` of the result.
    """
    return experiment(
        _core.bench, out, resume, overwrite, on_run, progress,
        targets=paths_of(*targets), configs=several(configs), filters=several(filters),
        own_encodings=encoding_records(encodings), timeout=timeout, cpu_time=cpu_time,
        memory=memory, cores=cores, race_cores=race_cores, repeat=repeat, skip_after=skip_after,
        certify=certify, logs=optional_path(logs), label=label, shard=shard,
        exclude=paths_of(exclude),
        slurm=None if slurm is None else {"shards": slurm, "sbatch": several(sbatch)},
        cancel=cancel, **family_settings(families),
        **reading(default_sort, initial, format=format, flexible=flexible, property=property,
                  partial=partial))


def frontier(families: Iterable[AnyFamily], *, suite: Path | None = None, out: Path | None = None,
             configs: Iterable[str] = (), encodings: Encodings = (), least: int = 1,
             most: int | None = None, precision: int = 0, timeout: Seconds | None = None,
             cpu_time: Seconds | None = None, memory: Bytes | None = None, cores: int | None = None,
             resume: bool = False, overwrite: bool = False,
             on_run: Callable[[Run], object] | None = None, progress: OnProgress = False,
             cancel: Cancellation | None = None) -> Runs:
    """Finds the largest size of each family that each configuration solves in time.

    The sizes are from `least` to `most`, and bisection stops `precision` percent from the answer.
    The result's `table` gives them. The other parameters are those of `bench`.
    """
    options = family_settings(several(families))
    options["families"] += [family["name"] for family in options["own_families"]]
    return experiment(
        _core.frontier, out, resume, overwrite, on_run, progress, targets=paths_of(several(suite)),
        configs=several(configs), own_encodings=encoding_records(encodings), least=least, most=most,
        precision=precision, timeout=timeout, cpu_time=cpu_time, memory=memory, cores=cores,
        cancel=cancel, **options)
