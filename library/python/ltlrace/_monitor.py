"""Following a running case."""
from __future__ import annotations

import threading
from collections.abc import Iterable, Mapping
from typing import Any

from . import _core
from ._errors import Error
from ._evidence import Log, evidence_of
from ._settings import Record, several
from ._values import quoted


class Outlook(str):
    """The words that `ltlrace monitor` prints, such as "violated so far", and their parts."""

    satisfied: bool
    """Whether the case conforms if it ends here."""
    permanent: bool | None
    """Whether no further rows can change that. None, shown as " ?", if the limit left it open."""
    constraint: str
    """For a Declare model that is violated: a constraint that is."""
    case: str
    row: int
    """The titles count as row 1."""


def outlook_from(raw: Record) -> Outlook:
    outlook = Outlook(raw.pop("words"))
    vars(outlook).update(raw)
    return outlook


class Monitor:
    """Says after each row whether its case can still end well. `Spec.monitor` makes one.

    It keeps one worker process until it is closed, leaves a `with` block or is dropped. A row
    that is refused ends it too, and so does Ctrl-C during a step. Threads take turns.
    """

    def __init__(self, source: _core.Source, columns: Iterable[str], settings: Record) -> None:
        self._source = source
        self._settings = settings
        self._blank: Record = dict.fromkeys(several(columns))
        self._lock = threading.RLock()
        self._monitor: _core.Monitor | None = _core.Monitor(source, settings)

    def step(self, row: Mapping[str, Any]) -> Outlook:
        """Takes one row, from columns' titles to cells. None is an empty cell."""
        if not hasattr(row, "items"):
            raise Error(f"expected a row as a dict, not {quoted(row)}")
        cells = self._blank | {str(title): cell for title, cell in row.items()}
        with self._lock:
            if self._monitor is None:
                raise Error("the monitor has ended")
            try:
                return outlook_from(self._monitor.step(cells, self._settings))
            except BaseException:
                self._monitor = None
                raise

    def replay(self, log: Log) -> list[Outlook]:
        """The outlook after each row of a whole log. It starts afresh, apart from `step`."""
        outlooks: list[Outlook] = []
        _core.monitor(self._source, evidence_of(log),
                      lambda raw: outlooks.append(outlook_from(raw)), self._settings)
        return outlooks

    def close(self) -> None:
        """Ends the worker."""
        with self._lock:
            self._monitor = None

    def __enter__(self) -> Monitor:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
