import pathlib
import runpy

import pytest

import ltlrace
from ltlrace import Encoding, Error, F, Family, G, bench, read_results, var

# Another test may be using the cores, which `bench` warns of.
pytestmark = pytest.mark.filterwarnings("ignore::ltlrace.InputWarning")
x = var("x", int)


def climb(n):
    return (x == 0) & G(x.wnext() == x + 1) & F(x == n)


def outcomes(runs):
    return sorted((run.instance, run.config, run.status) for run in runs)


def test_a_suite_gives_rows_with_types():
    pathlib.Path("suite.toml").write_text('configs = ["unravel/z3"]\nfamilies.counter = [2, 3]\n')
    seen = []
    runs = bench("suite.toml", out="runs.csv", on_run=seen.append)
    assert outcomes(runs) == outcomes(seen) == [(f"counter-{n}", "unravel/z3", "sat")
                                                for n in (2, 3)]
    assert runs == read_results(pathlib.Path("runs.csv")) and "unravel/z3" in runs.table
    assert [type(runs[0][column]) for column in ("n", "wall_s", "effort")] == [int, float, int]
    frame = runs.to_pandas()
    assert sorted(frame.n) == [2, 3] and frame.wall_s.dtype == float


def test_a_file_is_kept_unless_it_is_resumed_or_overwritten():
    first = bench(families={"counter": 2}, out="runs.csv")
    with pytest.raises(Error, match="runs.csv"):
        bench(families={"counter": 3}, out="runs.csv")
    resumed = bench(families="counter=2..3", out="runs.csv", resume=True)
    assert len(resumed) == 2 and resumed[0].wall_s == first[0].wall_s
    assert len(bench(families={"counter": "4"}, out="runs.csv", overwrite=True)) == 1


def test_a_function_is_a_family():
    def between(n):
        return ltlrace.parse(f"{n} < x & x < {n + 1}", default_sort=ltlrace.Real)

    text = Family(lambda n: f"X[{n}] False", name="never", expected="unsat")
    runs = bench(families={climb: range(1, 3), between: 1, text: [2]}, configs="tree/z3")
    assert [(run[0], run[2]) for run in outcomes(runs)] == [
        ("between-1", "sat"), ("climb-1", "sat"), ("climb-2", "sat"), ("never-2", "unsat")]


def test_a_suite_may_name_a_function():
    pathlib.Path("suite.toml").write_text("families.climb = [3]\n")
    assert outcomes(bench("suite.toml", families=[climb])) == [("climb-3", "portfolio", "sat")]


def test_a_wrong_verdict_is_an_alarm():
    with pytest.warns(ltlrace.InputWarning):
        runs = bench(families={Family(climb, expected="unsat"): 1})
    assert runs.wrong and runs.alarms and runs[0].status == "wrong"


def test_a_formula_that_is_refused_is_warned_of_with_the_cause():
    with pytest.warns(ltlrace.InputWarning, match="slip-1 on portfolio: .*1:5"):
        assert bench(families={Family(lambda n: "x = = 1", "slip"): 1})[0].status == "error"


def test_a_function_is_an_encoding():
    system = runpy.run_path("examples/encoding/encode.py")["System"]
    mine = Encoding(lambda path, k: system(path.read_text()).query(k), format="vmt")
    runs = bench(families={climb: 3}, encodings={"mine": mine}, configs=["mine/z3", "mine/cvc5"])
    assert outcomes(runs) == [("climb-3", "mine/cvc5", "sat"), ("climb-3", "mine/z3", "sat")]
    assert all(run.effort > 0 and run.length >= 4 for run in runs)


def test_the_false_model_of_an_encoding_is_caught():
    def hasty(path, k):
        return "(declare-const |x@0| Int) (assert (= |x@0| 0)) (check-sat)"

    with pytest.warns(ltlrace.InputWarning):
        [run] = bench(families={climb: 3}, encodings=[hasty])
    assert (run.config, run.status) == ("hasty/z3", "wrong")


def test_an_exception_of_a_function_is_raised():
    def broken(*arguments):
        raise ZeroDivisionError("mine")

    for options in ({"families": {broken: 1}}, {"families": "counter=1", "on_run": broken},
                    {"families": "counter=1", "encodings": [broken], "configs": "broken/z3"}):
        with pytest.raises(ZeroDivisionError, match="mine"):
            bench(**options)


def test_progress_counts_runs(capsys):
    seen = []
    bench(families={"counter": [1, 2]}, progress=seen.append)
    assert seen[-1].total == 2
    bench(families={"counter": 1}, progress=True)
    assert "counter-1" in capsys.readouterr().err


def test_frontier_finds_the_largest_size():
    runs = ltlrace.frontier([climb], configs="unravel/z3", most=5, timeout=60)
    assert max(run.n for run in runs if run.status == "sat") == 5


def test_results_are_merged_compared_and_reported():
    for shard in (1, 2):
        bench(families="counter=1..2", configs="unravel/z3", shard=f"{shard}/2", out=f"{shard}.csv")
    merged = ltlrace.merge(["1.csv", "2.csv"], "all.csv")
    assert (merged.rows, merged.missing) == (2, 0)
    assert ltlrace.compare("all.csv", "all.csv", use_time=False).outcome == "pass"
    ltlrace.report("all.csv", "scores.md", table="scores", names={"unravel/z3": "Ours"})
    assert "Ours" in pathlib.Path("scores.md").read_text()


@pytest.mark.parametrize("call, message", [
    (lambda: bench("gone.toml"), "gone.toml"),
    (lambda: bench(families={"countr": 1}), "counter"),
    (lambda: bench(families={climb: [-1]}), "-1"),
    (lambda: bench(families={(lambda n: "p"): 1}), "has no name"),
    (lambda: bench(families={Family(lambda n: None, "none"): 1}), "must give a text"),
    (lambda: bench(families={climb: 1}, encodings={"mine": 3}), "expected a function"),
    (lambda: bench(families={climb: 1}, resume=True, overwrite=True), "either"),
    (lambda: read_results("examples/processes/claims.csv"), "claims.csv"),
])
def test_bad_input_raises_an_error(call, message):
    with pytest.raises(Error, match=message):
        call()
