import datetime
import io
import pathlib
from decimal import Decimal
from fractions import Fraction

import numpy
import pandas
import pytest

from ltlrace import Error, InputWarning, load, parse

LOG = "examples/processes/claims.csv"
CASE, ACTIVITY, TIME = "case:concept:name", "concept:name", "time:timestamp"


def frames():
    yield pandas.read_csv(LOG)
    yield pandas.read_csv(LOG, dtype=str)
    yield pandas.read_csv(LOG).convert_dtypes()
    yield pandas.read_csv(LOG).astype("category")
    yield pandas.read_csv(LOG).set_index([CASE, ACTIVITY])
    dated = pandas.read_csv(LOG, parse_dates=[TIME])
    yield dated
    yield dated.assign(**{TIME: dated[TIME].dt.tz_localize("Asia/Tokyo")})
    yield dated.assign(unused=[[1]] * len(dated))
    yield dated.to_dict("records")
    yield dated.to_dict("list")


@pytest.mark.parametrize("model", ["claims.decl", "claims.pnml"])
def test_a_table_is_checked_as_its_file_is(model):
    spec = load(f"examples/processes/{model}")
    of_file = spec.check(pathlib.Path(LOG), per_case=True)
    assert (of_file.result, of_file.cases, of_file.accepted) == ("REJECTED", 4, 2)
    for frame in frames():
        assert spec.check(frame, per_case=True) == of_file


def test_a_report_counts_constraints_and_names_deviations():
    report = load("examples/processes/claims.decl").check(LOG)
    last = report.constraints[-1]
    assert (last.satisfied, last.vacuous, last.violated) == (1, 2, 1)
    assert [(case.case, case.event) for case in report.examples] == [("C", 3), ("D", None)]
    assert report.to_pandas().violated.sum() == 2


def test_columns_may_have_other_titles():
    frame = pandas.read_csv(LOG).rename(columns={CASE: "id", ACTIVITY: "task", TIME: "when"})
    spec = load("examples/processes/claims.decl")
    with pytest.warns(InputWarning, match="sorted by time"):
        assert spec.check(frame[::-1], case="id", activity="task", time="when").accepted == 2
    assert spec.check(frame[::-1], case="id", activity="task", time="none").accepted == 0


def test_a_model_that_only_a_log_can_be_held_to_is_loaded():
    with pytest.warns(InputWarning, match="not declared"):
        rules = parse("activity a\nResponse[a, b] | | |", format="declare")
    assert rules.check({ACTIVITY: ["a", "b"]}).result == "ACCEPTED"
    with pytest.raises(Error, match="not declared"):
        rules.solve()
    with pytest.raises(Error, match="Respond"):
        parse("activity a\nRespond[a, a] | | |", format="declare")


def test_an_open_file_is_read():
    spec = load("examples/processes/claims.decl")
    with open(LOG, "rb") as file:
        assert spec.check(file).accepted == 2
    assert spec.check(io.StringIO(pathlib.Path(LOG).read_text())).accepted == 2


@pytest.mark.parametrize("cells, dtype, number", [
    ([0.1], "float64", "0.1"),
    ([0.1], "float32", "0.1"),
    ([0.1], "Float32", "0.1"),
    ([1.234], "float64", "1.234"),
    ([1e22], "float64", "10000000000000000000000"),
    ([2**53 + 1], "int64", "9007199254740993"),
    ([2**53 + 1], "Int64", "9007199254740993"),
    ([2**53 + 1], "category", "9007199254740993"),
    ([2**64 - 1], "uint64", "18446744073709551615"),
    ([-5], "int8", "-5"),
    ([10**30], object, "1000000000000000000000000000000"),
    ([Fraction(1, 3)], object, "1/3"),
    ([Decimal("1.234")], object, "1.234"),
    ([numpy.float32(0.1)], object, "0.1"),
    ([datetime.timedelta(milliseconds=1500)], "timedelta64[ns]", "1.5"),
])
def test_a_number_arrives_exactly(cells, dtype, number):
    frame = pandas.DataFrame({"x": pandas.Series(cells, dtype=dtype)})
    assert parse(f"var x : Real; x = {number}").check(frame).accepted is True
    assert parse(f"var x : Real; x != {number}").check(frame).accepted is False


@pytest.mark.parametrize("later, accepted", [("03:00", 1), ("03:00:00.001", 0)])
def test_times_are_exact_across_a_change_of_the_clocks(later, accepted):
    times = pandas.DatetimeIndex([pandas.Timestamp(f"2024-03-31 {t}") for t in ("01:00", later)])
    frame = pandas.DataFrame({ACTIVITY: ["a", "b"], TIME: times.tz_localize("Europe/Rome")})
    rules = parse("activity a\nactivity b\nResponse[a, b] | | |0,1,h", format="declare")
    assert rules.check(frame).accepted == rules.check(frame.to_dict("list")).accepted == accepted


def test_times_may_repeat_precede_1970_or_be_missing():
    times = pandas.to_datetime(["1969-12-31 23:59:59.5"] * 2 + ["1970-01-01 00:00:00.5", None])
    frame = pandas.DataFrame({ACTIVITY: ["a", "a", "b", "b"], TIME: times})
    for window, accepted in ("1,1,s", 1), ("2,3,s", 0):
        rules = parse(f"activity a\nactivity b\nResponse[a, b] | | |{window}", format="declare")
        assert rules.check(frame[:3]).accepted == accepted
    with pytest.raises(Error, match="row 5: error: the event has no time"):
        rules.check(frame)


def test_a_missing_column_is_named_beside_those_that_are_there():
    with pytest.raises(Error, match="The columns are 'y'\\."):
        parse("G(x > 0)").monitor().step({"y": 1})
    with pytest.raises(Error, match="This one has 'task'\\.\n.*give --activity and --case"):
        parse("F pay").check({"task": ["order"]})


@pytest.mark.parametrize("dtype", ["category", "Int64", object])
def test_a_missing_cell_does_not_round_the_others(dtype):
    cells = pandas.Series([2**53 + 1, None], dtype=object).astype(dtype)
    frame = pandas.DataFrame({ACTIVITY: ["a", "b"], "x": cells})
    assert parse("x = 9007199254740993 & X !(x = x)").check(frame).result == "ACCEPTED"


def test_cells_that_repeat_keep_their_rows():
    n = numpy.arange(300)
    frame = pandas.DataFrame({"n": n, "a": n // 7, "b": n // 64 / 2, "c": n // 65 == 2, "d": 0})
    spec = parse("""var n, a, d : Int; var b : Real; n = 0 & F(n = 299)
        & G(wnext(n) = n + 1 & a = n div 7 & 2 * b = n div 64 & (c <-> n div 65 = 2) & d = 0)""")
    assert spec.check(frame).accepted and spec.check(frame.assign(**{ACTIVITY: "e"})).accepted
    frame.loc[128, "d"] = 1
    assert "row 130" in spec.check(frame).detail


def test_a_view_with_strides_is_read():
    frame = pandas.DataFrame(numpy.arange(12).reshape(6, 2), columns=["x", "y"])[::-2]
    assert parse("x = 10 & G(y = x + 1 & wnext(x) = x - 4)").check(frame).accepted


def test_a_model_comes_back_as_a_frame():
    spec = parse("const c : Int; var r : Real; c = 1180591620717411303425 & r = 1/3 & X(p & n = 2)")
    frame = spec.solve().model.to_pandas()
    assert (frame.c[0], frame.r[0], frame.p.dtype) == (2**70 + 1, Fraction(1, 3), bool)
    assert spec.check(frame).accepted


@pytest.mark.parametrize("evidence, message", [
    (pandas.DataFrame({"x": [1, None]}), "row 3"),
    (pandas.DataFrame({"x": [1.5]}), "not whole"),
    (pandas.DataFrame({"x": [float("inf")]}), "(?i)inf"),
    (pandas.DataFrame({"y": [1]}), "'x'"),
    (pandas.DataFrame([[1, 2]], columns=["x", "x"]), "'x'"),
    (pandas.DataFrame(), "table"),
    ({"x": [1, 2], "y": [1]}, "'y'"),
    ({"x": 1}, "must be a list"),
    ([1, 2], "expected a path"),
    (None, "expected a path"),
    ("gone.csv", "gone.csv"),
])
def test_bad_evidence_raises_an_error(evidence, message):
    with pytest.raises(Error, match=message):
        parse("G(x > 0)").check(evidence)


def test_a_monitor_looks_ahead():
    with parse("G(wnext(x) >= x) & F(done & x <= 5)").monitor() as monitor:
        first = monitor.step({"x": numpy.int64(1), "done": False})
        assert (first, first.satisfied, first.permanent) == ("violated so far", False, False)
        assert monitor.step(pandas.Series({"x": 9, "done": False})) == "violated"
    with pytest.raises(Error, match="has ended"):
        monitor.step({"x": 9, "done": False})


def test_steps_give_what_a_replay_does():
    frame = pandas.read_csv(LOG)
    monitor = load("examples/processes/claims.decl").monitor()
    outlooks = [monitor.step(row.dropna()) for _, row in frame.iterrows()]
    assert outlooks == monitor.replay(frame) == monitor.replay(LOG)
    assert (outlooks[8], outlooks[8].case) == ("violated", "C")


def test_a_bad_row_raises_an_error():
    monitor = parse("G(x > 0)").monitor()
    with pytest.raises(Error, match="as a dict"):
        monitor.step([1])
    assert monitor.step({"x": 1}) == "satisfied so far"
    with pytest.raises(Error, match="many"):
        monitor.step({"x": "many"})
