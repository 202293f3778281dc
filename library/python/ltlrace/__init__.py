"""LTLf modulo theories: solve, verify, analyze, check, monitor, plan and benchmark.

>>> import ltlrace
>>> spec = ltlrace.parse("x = 0 & G(wnext(x) = x + 2) & F(x = 4 & wX False)")
>>> spec.solve(timeout=5).model["x"]
[0, 2, 4]

Start with `load`, `parse` or `build`, which give a `Spec`, or with `bench`. Bad input raises
`Error`. Ctrl-C interrupts any call, and other threads run meanwhile. Solvers run in processes of
their own, so a crash or a limit gives the verdict "unknown".
"""
import importlib.util

if importlib.util.find_spec("._core", __name__) is None:
    raise ImportError("this copy of ltlrace was not built for this version of Python: "
                      "run `pip install .` in its checkout")

from ._analysis import Analysis, Counterexample, Trace
from ._answers import Answer, Conjunct, Member, Statistics, Verification
from ._bench import Encoding, Family, bench, frontier
from ._checks import Case, CheckReport, Constraint
from ._core import Cancellation, configs, families, formats, output_formats, version
from ._errors import Error, Failure, InputWarning
from ._models import Certificate, Interpretation, Model, Plan
from ._monitor import Monitor, Outlook
from ._reading import build, generate, load, parse
from ._runs import Comparison, Merge, Run, Runs, compare, merge, read_results, report
from ._settings import Progress
from ._sorts import Array, Bits, Bool, Enum, Int, Real, Sort, Uninterpreted
from ._spec import Spec
from ._temporal import F, G, H, M, O, R, S, T, U, W, X, Y, Z, wX
from ._terms import (Symbol, Term, all_of, any_of, apply, const, exists, forall, function, ite,
                     value, var)
from ._tools import History, Reduction, Tuning, reduce, track, tune
from ._values import ArrayValue, Value

__version__ = version()

__all__ = [
    "load", "parse", "build", "generate", "Spec", "Symbol",
    "configs", "families", "formats", "output_formats", "version",
    "Error", "Failure", "InputWarning", "Cancellation", "Progress",
    "Answer", "Verification", "Conjunct", "Member", "Statistics",
    "Model", "Interpretation", "Plan", "Certificate", "Value", "ArrayValue",
    "Analysis", "Counterexample", "Trace",
    "CheckReport", "Constraint", "Case", "Monitor", "Outlook",
    "bench", "frontier", "Family", "Encoding",
    "read_results", "report", "compare", "merge", "Run", "Runs", "Comparison", "Merge",
    "reduce", "track", "tune", "Reduction", "History", "Tuning",
    "Sort", "Bool", "Int", "Real", "Enum", "Uninterpreted", "Bits", "Array",
    "Term", "var", "const", "function", "value", "apply",
    "all_of", "any_of", "ite", "forall", "exists",
    "X", "wX", "F", "G", "U", "R", "W", "M", "Y", "Z", "O", "H", "S", "T",
]
