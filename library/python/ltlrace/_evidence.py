"""What `check` and `monitor` take, as the library's Evidence."""
from __future__ import annotations

import functools
import io
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from typing import IO, Any, Protocol, TypeAlias, Union

from . import _core
from ._analysis import Counterexample, Trace
from ._errors import Error
from ._models import Certificate, Model, Plan
from ._settings import Path, Record, path_of
from ._values import quoted

DECIMALS = {"s": 0, "ms": 3, "us": 6, "ns": 9}


class DataFrame(Protocol):
    """A DataFrame of pandas, which need not be installed."""

    @property
    def columns(self) -> Any: ...


Log: TypeAlias = Union[Path, DataFrame, IO[str], IO[bytes], Mapping[str, Iterable[Any]],
                       Iterable[Mapping[str, Any]]]
Evidence: TypeAlias = Union[Log, Model, Plan, Certificate, Counterexample, Trace]


def column_of(series: Any) -> tuple[Any, ...]:
    """Its kind and its cells. Those of a numeric column are never turned into objects."""
    import numpy

    if series.dtype.kind == "M":
        # With a zone, this gives UTC.
        times = series.to_numpy(dtype=f"datetime64[{getattr(series.dtype, 'unit', 'ns')}]"
                                if not isinstance(series.dtype, numpy.dtype) else None)
        unit, _ = numpy.datetime_data(times.dtype)
        return "time", numpy.ascontiguousarray(times).view("int64"), DECIMALS[unit]
    if series.dtype.kind == "f":
        floats = series.to_numpy(getattr(series.dtype, "numpy_dtype", None), na_value=numpy.nan)
        if floats.itemsize < 8:  # Through its shortest decimal, so that the float32 0.1 stays 0.1.
            distinct, positions = numpy.unique(floats, return_inverse=True)
            floats = distinct.astype(str).astype("float64")[positions]
        return "float", numpy.ascontiguousarray(floats, "float64")
    if isinstance(series.dtype, numpy.dtype):
        if series.dtype.kind == "b":
            return "bool", numpy.ascontiguousarray(series)
        if numpy.can_cast(series.dtype, "int64") and series.dtype.kind in "iu":
            return "int", numpy.ascontiguousarray(series, "int64")
        if series.dtype.kind == "O":
            return "objects", numpy.ascontiguousarray(series)
        return "objects", series.tolist()
    if series.dtype.name == "category":  # `to_numpy` would round its whole numbers to floats.
        return "objects", numpy.ascontiguousarray(series.astype(object))
    return "objects", numpy.ascontiguousarray(series.to_numpy(object, na_value=None))


def frame_columns(frame: Any) -> Iterator[tuple[Any, ...]]:
    """Its columns, after the levels of its index that have a name of their own."""
    for level, name in enumerate(frame.index.names):
        if name is not None and name not in frame.columns:
            yield str(name), *column_of(frame.index.get_level_values(level).to_series())
    for title, series in frame.items():
        yield str(title), *column_of(series)


def columns_of(log: Any) -> Iterable[tuple[Any, ...]]:
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(log, pandas.DataFrame):
        return frame_columns(log)
    if isinstance(log, Mapping):
        for title, cells in log.items():
            if isinstance(cells, (str, bytes, Mapping)) or not isinstance(cells, Iterable):
                raise Error(f"the column {quoted(title)} must be a list, not {quoted(cells)}")
        return [(str(title), "objects", list(cells)) for title, cells in log.items()]
    rows = list(log) if isinstance(log, Iterable) else [log]
    for row in rows:
        if not isinstance(row, Mapping):
            raise Error("expected a path, a file, a DataFrame, a dict of columns or a list of "
                        f"dicts, but found {quoted(row)}")
    titles = {title: None for row in rows for title in row}
    return [(str(title), "objects", [row.get(title) for row in rows]) for title in titles]


def evidence_of(evidence: Any) -> Record:
    if isinstance(evidence, (str, bytes, os.PathLike)):
        return {"name": path_of(evidence)}
    if isinstance(evidence, (Model, Counterexample)):
        return {"name": "model.json", "text": evidence.json}
    if isinstance(evidence, Plan):
        return {"name": "plan", "text": evidence.text}
    if isinstance(evidence, Certificate):
        return {"name": "certificate", "text": evidence.script}
    if isinstance(evidence, Trace):
        return {"name": f"trace.{evidence.extension}", "text": evidence.text}
    if isinstance(evidence, io.IOBase):
        file: Any = evidence
        # A pipe's rows are passed on as they come.
        read = file.read if file.seekable() else file.readline
        return {"name": "stream", "stream": functools.partial(read, 1 << 16)}
    return {"name": "table", "table": _core.Table(columns_of(evidence))}
