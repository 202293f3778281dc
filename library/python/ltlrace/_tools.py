"""For those who develop a solver: `reduce`, `track` and `tune`."""
from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from . import _core
from ._bench import family_settings
from ._core import Cancellation
from ._display import Displayed, Grid
from ._errors import Error
from ._runs import paths_of
from ._settings import (Bytes, Path, Record, Seconds, optional_path, path_of, print_progress,
                        settings, several)
from ._spec import Spec
from ._values import quoted


@dataclass(frozen=True)
class Reduction:
    """The smallest `spec` that still fails, and how many `tests` it took to find it.

    `spec` is None if the call was cancelled before the failure was seen.
    """

    spec: Spec | None
    tests: int
    interrupted: bool


@dataclass(frozen=True, repr=False)
class History(Displayed):
    """The `outcome` of `track`, a `text` that names the commits to blame, and the file's `rows`."""

    outcome: Literal["pass", "cannot tell", "fail"]
    text: str
    rows: int
    interrupted: bool

    def _parts(self) -> Iterator[str | Grid]:
        yield self.text


@dataclass(frozen=True, repr=False)
class Tuning(Displayed):
    """The chosen `members`, a `text` on how they fare, and the path of the file of `runs`.

    `wrong` says whether any candidate gave a wrong verdict.
    """

    members: tuple[str, ...]
    text: str
    runs: str
    wrong: bool
    interrupted: bool

    def _parts(self) -> Iterator[str | Grid]:
        yield self.text


def with_notes(progress: bool, **options: Any) -> Record:
    if not isinstance(progress, bool):
        raise Error(f"progress: expected True or False, not {quoted(progress)}")
    return settings(on_note=print_progress if progress else None, **options)


def runs_of(targets: Iterable[Path | Iterable[Path]], out: Path, families: Any,
            configs: Iterable[str], filters: Iterable[str], logs: Path | None, overwrite: bool,
            **limits: Any) -> Record:
    return settings(
        targets=paths_of(*targets), out=path_of(out),
        configs=several(configs), filters=several(filters), logs=optional_path(logs),
        if_exists="overwrite" if overwrite else "resume", **family_settings(families), **limits)


def reduce(spec: Spec, config: str, out: Path, *, against: str = "portfolio",
           suite: Path | None = None, match: str | None = None, timeout: Seconds | None = None,
           memory: Bytes | None = None, cores: int | None = None, progress: bool = False,
           cancel: Cancellation | None = None) -> Reduction:
    """Shrinks a formula while `config` crashes on it, or gives a false witness or a wrong verdict.

    out: always holds the smallest formula so far. Its extension may choose a format.
    against: a verdict is wrong if this configuration contradicts it.
    suite: defines the solvers, back ends and variants that the two may name.
    match: a regular expression. Any crash whose message it matches is kept.
    """
    if not isinstance(spec, Spec):
        raise Error(f"expected a Spec, from load or parse, not {quoted(spec)}")
    raw = _core.reduce(spec._source, with_notes(
        progress, config=config, out=path_of(out), against=against, suite=optional_path(suite),
        match=match, timeout=timeout, memory=memory, cores=cores, cancel=cancel))
    source = _core.Source(raw["text"], raw["reading"])
    smallest = Spec(_core.load(source, {})) if raw["text"] else None
    return Reduction(smallest, raw["tests"], raw["interrupted"])


def track(*targets: Path | Iterable[Path], commits: str, out: Path, build: str = "",
          build_timeout: Seconds | None = None, bisect: bool = False, max_pairs: int | None = None,
          families: Mapping[str, Any] | Iterable[str] = (), configs: Iterable[str] = (),
          filters: Iterable[str] = (), flexible: bool = False, timeout: Seconds | None = None,
          cpu_time: Seconds | None = None, memory: Bytes | None = None, cores: int | None = None,
          race_cores: int | None = None, repeat: int | None = None, logs: Path | None = None,
          overwrite: bool = False, threshold: float | None = None,
          effort_threshold: float | None = None, memory_threshold: float | None = None,
          floor: Seconds | None = None, use_time: bool = True, use_effort: bool = True,
          any_host: bool = False, any_solver: bool = False, progress: bool = False,
          cancel: Cancellation | None = None) -> History:
    """Builds and measures a solver's commits, and names each at which a case changes.

    targets: a suite whose commands have `{checkout}`, and then further formulas.
    commits: "A..B", in the git repository of the current folder.
    out: the result file. Its rows are kept, unless you `overwrite` it.
    build: a shell command that builds a commit.
    threshold, effort_threshold, memory_threshold: the rise, in percent, that is a regression.
    """
    runs = runs_of(targets, out, families, configs, filters, logs, overwrite, flexible=flexible,
                   timeout=timeout, cpu_time=cpu_time, memory=memory, cores=cores,
                   race_cores=race_cores, repeat=repeat)
    raw = _core.track(runs, with_notes(
        progress, commits=commits, build=build, build_timeout=build_timeout, bisect=bisect,
        max_pairs=max_pairs, time=threshold, effort=effort_threshold, floor=floor,
        use_time=use_time, use_effort=use_effort, any_host=any_host, any_solver=any_solver,
        cancel=cancel) | {"memory": memory_threshold})
    return History(**raw["changes"], rows=raw["rows"], interrupted=raw["interrupted"])


def tune(*targets: Path | Iterable[Path], members: int, out: Path, budget: Seconds | None = None,
         hold_out: int | None = None, seed: int | None = None, vary_options: bool = True,
         families: Mapping[str, Any] | Iterable[str] = (), configs: Iterable[str] = (),
         filters: Iterable[str] = (), flexible: bool = False, timeout: Seconds | None = None,
         cpu_time: Seconds | None = None, memory: Bytes | None = None, cores: int | None = None,
         race_cores: int | None = None, logs: Path | None = None, overwrite: bool = False,
         progress: bool = False, cancel: Cancellation | None = None) -> Tuning:
    """Chooses so many `members` of a portfolio among the `configs`, for these instances.

    out: the suite that defines the portfolio, named *.toml.
    budget: wall-clock seconds for all of it.
    hold_out: the percentage of instances that only test the choice.
    vary_options: try other options of each candidate too.
    """
    runs = runs_of(targets, out, families, configs, filters, logs, overwrite, flexible=flexible,
                   timeout=timeout, cpu_time=cpu_time, memory=memory, cores=cores,
                   race_cores=race_cores)
    raw = _core.tune(runs, with_notes(progress, members=members, budget=budget, hold_out=hold_out,
                                      seed=seed, vary_options=vary_options, cancel=cancel))
    return Tuning(tuple(raw["members"]), raw["text"], os.fsdecode(raw["runs"]), raw["wrong"],
                  raw["interrupted"])
