"""A specification, and the questions that can be asked of it."""
from __future__ import annotations

import functools
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, TypeAlias, Union

from . import _core
from ._analysis import Analysis, analysis_from
from ._answers import Answer, Verification, search_from
from ._checks import CheckReport, report_from
from ._core import Cancellation
from ._display import Displayed, Grid
from ._errors import Error
from ._evidence import Evidence, evidence_of
from ._models import Certificate
from ._monitor import Monitor
from ._settings import Bytes, OnProgress, Path, Record, Seconds, optional_path, settings
from ._sorts import sort_from
from ._terms import NET_INT, Symbol, Term, term_of

Property: TypeAlias = Union[str, Term]


class Spec(Displayed):
    """A formula, net, Declare model, transition system or planning problem.

    `load`, `parse`, `build` and `generate` make one. It never changes, can be shared between
    threads, and can be pickled. Each question is answered by worker processes, which are gone
    when the call returns. Parameters are the flags of the commands, and these recur:

    property: a formula, as text or a Term, that a model must satisfy too.
    timeout: wall-clock seconds, or a timedelta.
    memory: bytes, or a size such as "4G", for all workers together.
    progress: True prints to standard error. A function is given a `Progress`.
    cancel: a `Cancellation`, by which another thread stops the call.
    """

    __iter__ = None

    def __init__(self, raw: Record) -> None:
        self._formula: _core.Formula = raw["formula"]
        self._source: _core.Source = raw["source"]
        self.format: str = raw["format"]
        """One of `formats()`."""
        self.expected: Literal["sat", "unsat"] | None = raw["expected"]
        """The verdict that its family or its `# expect:` line gives."""
        self.warnings: tuple[str, ...] = tuple(raw["warnings"])

    @property
    def name(self) -> str:
        """What messages call it: its path, say."""
        return os.fsdecode(self._source.options()["name"])

    @property
    def text(self) -> str:
        """What it was read from."""
        return self._source.text().decode(errors="replace")

    @functools.cached_property
    def symbols(self) -> Mapping[str, Symbol]:
        """Its variables, constants and functions, by name. A problem in PDDL lists none."""
        return {raw["name"]: Symbol(raw["name"], raw["role"], sort_from(raw["type"]),
                                    tuple(map(sort_from, raw["parameters"])))
                for raw in self._formula.symbols()}

    def __getitem__(self, name: str) -> Term:
        """For a property: whatever it calls so, be it a symbol, a define or an atom of PDDL."""
        term = _core.named(name)
        sort = self.symbols[name].sort if name in self.symbols else None
        return Term(term, NET_INT if self.format == "pnml" and sort == NET_INT else sort)

    def __reduce__(self) -> tuple[Any, ...]:
        return unpickled, (self._source.text(), self._source.options(), self.expected)

    def _parts(self) -> Iterator[str | Grid]:
        yield f"{self.name} ({self.format})"
        yield Grid.of(list(self.symbols.values()), "name", "role", "sort")

    def _text_of(self, property: Property) -> str:
        if isinstance(property, str):
            return property
        return _core.property_text(term_of(property)._term, self._formula)

    def _with(self, property: Property | None) -> _core.Source:
        if property is None:
            return self._source
        options = self._source.options()
        if options["property"] is not None:
            raise Error("it was loaded with a property, and cannot take a second")
        return _core.Source(self._source.text(), options | {"property": self._text_of(property)})

    def _settings(self, **options: Any) -> Record:
        return settings(known_warnings=self.warnings, **options)

    def solve(self, *, property: Property | None = None, timeout: Seconds | None = None,
              config: str = "portfolio", bound: int | None = None, model: bool = True,
              shortest: bool = False, optimize: bool = False, core: bool = False,
              certificate: bool = False, memory: Bytes | None = None, cores: int | None = None,
              suite: Path | None = None, backend: Literal["z3", "cvc5"] | None = None,
              progress: OnProgress = False, cancel: Cancellation | None = None) -> Answer:
        """Whether it has a model. The logic is undecidable, so give a `timeout`.

        config: a configuration, or several joined by "+". It may be one that `suite` defines.
        bound: look only for models of at most `bound` + 1 states.
        model, shortest, optimize: for "sat", give a model, a shortest one, or the best plan.
        core, certificate: for "unsat", give conjuncts that conflict, or a proof.
        """
        raw = _core.decide(self._with(property), self._settings(
            timeout=timeout, config=config, bound=bound, model=model, shortest=shortest,
            optimize=optimize, core=core, certificate=certificate, memory=memory, cores=cores,
            suite=optional_path(suite), backend=backend, progress=progress, cancel=cancel))
        return Answer(raw["verdict"], **search_from(raw))

    def verify(self, property: Property | None = None, *, timeout: Seconds | None = None,
               config: str = "portfolio", bound: int | None = None, model: bool = True,
               shortest: bool = False, core: bool = False, certificate: bool = False,
               memory: Bytes | None = None, cores: int | None = None, suite: Path | None = None,
               backend: Literal["z3", "cvc5"] | None = None, progress: OnProgress = False,
               cancel: Cancellation | None = None) -> Verification:
        """Whether every model has the property. Without one, whether the formula is valid.

        The parameters are those of `solve`, for the search for a counterexample.
        """
        raw = _core.verify(self._with(property), self._settings(
            timeout=timeout, config=config, bound=bound, model=model, shortest=shortest, core=core,
            certificate=certificate, memory=memory, cores=cores, suite=optional_path(suite),
            backend=backend, progress=progress, cancel=cancel))
        search = raw["search"]
        return Verification(raw["validity"], vacuous=search["vacuous"], **search_from(search))

    def plan(self, *, property: Property | None = None, optimize: bool = False,
             timeout: Seconds | None = None, config: str = "portfolio",
             memory: Bytes | None = None, cores: int | None = None, progress: OnProgress = False,
             cancel: Cancellation | None = None) -> Answer:
        """Solves a problem in PDDL. "sat" has a `plan`, and "unsat" means that there is none.

        optimize: improve the plan's metric until it is the best, or until the `timeout`.
        """
        if self.format != "pddl":
            raise Error(f"{self.name} is no problem in PDDL: call solve")
        return self.solve(property=property, optimize=optimize, timeout=timeout, config=config,
                          memory=memory, cores=cores, progress=progress, cancel=cancel)

    def analyze(self, *, timeout: Seconds = 30, traces: Literal["csv", "xes"] | None = None,
                memory: Bytes | None = None, progress: OnProgress = False,
                cancel: Cancellation | None = None) -> Analysis:
        """Whether a net is sound, or whether requirements conflict, are redundant or vacuous.

        traces: look for a trace that exercises each requirement, and give it in this format.
        """
        return analysis_from(_core.analyze(self._source, self._settings(
            timeout=timeout, traces=traces, memory=memory, progress=progress, cancel=cancel)))

    def check(self, evidence: Evidence, *, property: Property | None = None,
              validity: bool = False, case: str | None = None, activity: str | None = None,
              time: str | None = None, decimal: Literal[".", ","] | None = None,
              strict: bool = False, per_case: bool = False, timeout: Seconds | None = None,
              progress: OnProgress = False, cancel: Cancellation | None = None) -> CheckReport:
        """Checks one trace, a log of cases, a plan, or a `Certificate`.

        evidence: a path, an open file, a DataFrame, a dict of columns, a list of dicts, or what
            `solve`, `verify` or `analyze` gave. A table is read as its CSV file would be, with
            the named levels of its index.
        validity: expect what `verify` gives, with the same `property`.
        case, activity, time: the columns, where they lack the titles of XES.
        strict: for a net, an activity that it lacks is a deviation.
        per_case: report on every case.
        """
        cases: list[Record] | None = [] if per_case else None
        check = _core.check_certificate if isinstance(evidence, Certificate) else _core.check
        raw = check(self._with(property), evidence_of(evidence), self._settings(
            validity=validity, case=case, activity=activity, time=time, decimal=decimal,
            strict=strict, on_case=None if cases is None else cases.append, timeout=timeout,
            progress=progress, cancel=cancel))
        return report_from(raw, cases)

    def check_certificate(self, certificate: Path | Certificate, *,
                          property: Property | None = None, validity: bool = False,
                          timeout: Seconds | None = None, progress: OnProgress = False,
                          cancel: Cancellation | None = None) -> CheckReport:
        """Checks a certificate of "unsat", or with `validity` of "valid", by default for 300 s."""
        raw = _core.check_certificate(
            self._with(property), evidence_of(certificate),
            self._settings(validity=validity, timeout=timeout, progress=progress, cancel=cancel))
        return report_from(raw, None)

    def monitor(self, *, columns: Iterable[str] = (), property: Property | None = None,
                case: str | None = None, activity: str | None = None, time: str | None = None,
                strict: bool = False, timeout: Seconds = 1,
                cancel: Cancellation | None = None) -> Monitor:
        """Starts to follow running cases. The parameters are those of `check`.

        columns: titles that later rows may have, besides those of the first and those that the
            specification reads.
        timeout: the CPU time for looking ahead from one row.
        """
        return Monitor(self._with(property), columns, self._settings(
            case=case, activity=activity, time=time, strict=strict, timeout=timeout, cancel=cancel))

    def convert(self, format: str = "ltlfmt", *, property: Property | None = None,
                validity: bool = False, cancel: Cancellation | None = None) -> str:
        """Its text in one of `output_formats()`.

        validity: write the problem whose models are the counterexamples of `verify`.
        """
        return _core.convert(self._with(property),
                             self._settings(format=format, validity=validity, cancel=cancel))

    def encode(self, bound: int, config: str = "unravel/z3", *,
               cancel: Cancellation | None = None) -> str:
        """The SMT-LIB script by which `config` looks for a model of at most `bound` + 1 states."""
        return _core.encode(self._source, config, bound, self._settings(cancel=cancel))


def unpickled(text: bytes, options: Record, expected: str | None) -> Spec:
    return Spec(_core.load(_core.Source(text, options), {}) | {"expected": expected})
