"""Result files, and what is made of them."""
from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from . import _core
from ._core import Cancellation
from ._display import Displayed, Grid, data_frame
from ._errors import Error
from ._settings import Path, Record, Seconds, path_of, settings, several

if TYPE_CHECKING:
    import pandas


class Run(dict[str, Any]):
    """A row of a result file, as a dict whose columns are attributes too. An empty cell is None."""

    __slots__ = ()

    instance: str
    family: str | None
    n: int | None
    config: str
    repetition: int
    status: str
    wall_s: float | None
    cpu_s: float | None
    peak_mb: float | None
    effort: int | None

    def __getattr__(self, column: str) -> Any:
        try:
            return self[column]
        except KeyError:
            raise AttributeError(f"a run has no column {column!r}") from None


class Runs(Displayed, list[Run]):
    """A list of runs. From `bench` and `frontier` it also says how the experiment went."""

    table = ""
    """The scores or the frontiers, for people."""
    alarms: tuple[str, ...] = ()
    """A sentence on each kind of wrong verdict, crash or fault."""
    wrong = False
    """Whether a verdict is wrong, or two contradict each other."""
    interrupted = False
    """It was cancelled, and `resume` goes on from there."""

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each run, with the columns of the file."""
        titles = {title: None for run in self for title in run} or Run.__annotations__
        return data_frame({title: [run.get(title) for run in self] for title in titles})

    def _parts(self) -> Iterator[str | Grid]:
        titles = ["instance", "config", "status", "wall_s", "cpu_s", "peak_mb", "effort"]
        if any(run.status in ("error", "wrong") for run in self):
            titles.append("detail")
        yield from self.alarms
        yield Grid(titles, len(self), lambda row, column: self[row].get(titles[column]))
        yield f"runs: {len(self):,}"


@dataclass(frozen=True, repr=False)
class Comparison(Displayed):
    """The `outcome` of `compare`, and the `text` that the command prints."""

    outcome: Literal["pass", "cannot tell", "fail"]
    text: str

    def _parts(self) -> Iterator[str | Grid]:
        yield self.text


@dataclass(frozen=True)
class Merge:
    """How many `rows` were written, how many runs are missing, wrong or faulty, and a `text`."""

    rows: int
    missing: int
    wrong: int
    faults: int
    text: str


def paths_of(*groups: Path | Iterable[Path]) -> list[bytes]:
    return [path_of(file) for files in groups for file in several(files)]


def read_results(path: Path) -> Runs:
    """Reads a result file, even one that a spreadsheet has saved again."""
    return Runs(map(Run, _core.read_results(path_of(path))))


def report(files: Path | Iterable[Path], out: Path, *, figure: str | None = None,
           table: str | None = None, filters: Iterable[str] = (), configs: Iterable[str] = (),
           names: Mapping[str, str] | None = None, metric: str | None = None,
           baseline: str | None = None, title: str | None = None, size: str | None = None,
           x_axis: str | None = None, y_axis: str | None = None, spread: bool = False,
           pool_seeds: bool = False, per_instance: bool = False, overwrite: bool = False,
           cancel: Cancellation | None = None) -> None:
    """Writes a page in HTML, or one figure or table, as `ltlrace report` does."""
    _core.report(paths_of(files), path_of(out), settings(
        figure=figure, table=table, filters=several(filters), configs=several(configs),
        names=[f"{config}={text}" for config, text in (names or {}).items()], metric=metric,
        baseline=baseline, title=title, size=size, x_axis=x_axis, y_axis=y_axis, spread=spread,
        pool_seeds=pool_seeds, per_instance=per_instance, overwrite=overwrite, cancel=cancel))


def compare(old: Path, new: Path | None = None, *, baseline: str | None = None,
            format: str = "readable", filters: Iterable[str] = (), time: float | None = None,
            effort: float | None = None, memory: float | None = None, floor: Seconds | None = None,
            use_time: bool = True, use_effort: bool = True, any_host: bool = False,
            any_solver: bool = False, pool_seeds: bool = False, all: bool = False,
            cancel: Cancellation | None = None) -> Comparison:
    """Looks for regressions from one file to a `new` one, or sets configurations against one.

    time, effort, memory: the rise, in percent, that is a regression.
    """
    if (new is None) == (baseline is None):
        raise Error("give either a new result file, or a configuration as the baseline")
    options: Record = settings(
        format=format, filters=several(filters), time=time, effort=effort, floor=floor,
        use_time=use_time, use_effort=use_effort, any_host=any_host, any_solver=any_solver,
        pool_seeds=pool_seeds, all=all, cancel=cancel) | {"memory": memory}
    if baseline is None:
        return Comparison(**_core.compare(path_of(old), path_of(new), options))
    return Comparison(**_core.compare_configs(path_of(old), baseline, options))


def merge(files: Iterable[Path], out: Path, *, overwrite: bool = False,
          cancel: Cancellation | None = None) -> Merge:
    """Joins result files, such as shards."""
    options = settings(overwrite=overwrite, cancel=cancel)
    return Merge(**_core.merge(paths_of(files), path_of(out), options))
