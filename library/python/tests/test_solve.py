import datetime
import os
import pathlib
import pickle
from fractions import Fraction

import pytest

import ltlrace
from ltlrace import Error, load, parse

ENDLESS = "x = 0 & G(wnext(x) = x + 1) & F(x < 0)"


def typed(values):
    return [(type(value), value) for value in values]


def test_values_have_the_types_of_their_sorts():
    model = parse("""enum Door { Open, Shut }; sort Job; const limit : Int;
        var n : Int; var r : Real; var door : Door; var job : Job; var w : Bits[64];
        n = -3 & r = 1/3 & p & door = Open & w = 18446744073709551615 & limit = 7 & next(job) != job
        & X(n = 4 & r = 2 & !p & door = Shut & w = 1 & wX False)""").solve().model
    assert model.size == 2
    assert typed(model["n"]) == typed([-3, 4])
    assert typed(model["r"]) == typed([Fraction(1, 3), Fraction(2)])
    assert typed(model["p"]) == typed([True, False])
    assert typed(model["w"]) == typed([2**64 - 1, 1])
    assert model["door"] == ["Open", "Shut"]
    assert len(set(model["job"])) == 2
    assert model["limit"] == [7, 7] and model.constants == {"limit": 7}
    assert model.states()[1]["n"] == 4


def test_numbers_have_any_length():
    huge = 10**5000 + 1
    x, r = ltlrace.var("x", int), ltlrace.var("r", Fraction)
    model = ltlrace.build((x == -huge) & (r == Fraction(3, huge))).solve().model
    assert model["x"][0] == -huge and model["r"][0] == Fraction(3, huge)
    assert "-1000" in repr(model)


def test_an_array_is_a_read_only_mapping_with_a_default():
    spec = parse("var a : Array[Int, Int]; a[1] = 5 & a[2] = 6")
    array = spec.solve().model["a"][0]
    assert spec.check({"a": [array]}).accepted and spec.check({"a": [str(array)]}).accepted
    assert (array[1], array[2]) == (5, 6)
    assert 999 not in array and array[999] == array.default
    with pytest.raises(TypeError):
        array[1] = 0


def test_a_function_can_be_called():
    f = parse("fun f(Int) : Int; f(1) = 5 & f(2) = 6").solve().model.functions["f"]
    assert (f(1), f(2)) == (5, 6)


def test_a_name_that_the_model_lacks_is_bad_input_and_a_missing_key():
    model = parse("p").solve().model
    with pytest.raises(Error, match="no 'q', but .'p'"):
        model["q"]
    assert "q" not in model and model.get("q") is None


def test_a_far_model_is_not_listed():
    spec = parse("x = 0 & G(wnext(x) = x + 1) & F(x = 1000000000000)")
    model = spec.solve().model
    assert model.far and model.size > 10**12 and "for i from" in repr(model)
    with pytest.raises(Error, match="too long"):
        model["x"]
    assert spec.check(model).accepted


def test_the_strings_of_a_net_are_strs():
    net = load("examples/leave.pnml")
    model = net.solve(property="F({Grant})").model
    assert net.check(model.states()).accepted and not model.constants
    assert (model["decision"][0], model["decision"][-1]) == ("none", "approved")


def test_unsat_has_a_core_and_a_certificate():
    spec = parse("require a := G(x > 0); require b := F p; require c := F(x < 0);")
    answer = spec.solve(core=True, certificate=True)
    assert (answer.verdict, answer.model) == ("unsat", None)
    assert [conjunct.name for conjunct in answer.core] == ["a", "c"]
    assert spec.check(answer.certificate).accepted is True
    answer.certificate.save("proof.smt2")
    assert spec.check_certificate("proof.smt2").result == "ACCEPTED"
    assert parse("G(x > 0) & F p").check_certificate("proof.smt2").result == "REJECTED"


def test_limits_give_unknown():
    late = parse(ENDLESS).solve(config="unravel/z3", timeout=datetime.timedelta(milliseconds=50))
    assert (late.verdict, late.cause) == ("unknown", "timeout")
    short = parse("X X X p").solve(config="unravel/z3", bound=1, memory="1G")
    assert (short.verdict, short.cause) == ("unknown", "gave up")


def test_verify_gives_a_counterexample_that_check_accepts():
    spec = parse("x = 0 & G(wnext(x) = x + 1)")
    assert spec.verify("G(x >= 0)").verdict == "valid"
    refuted = spec.verify("G(x < 2)", shortest=True)
    assert (refuted.verdict, refuted.shortest) == ("not valid", True)
    assert refuted.counterexample["x"] == [0, 1, 2]
    assert spec.check(refuted.model, property="G(x < 2)", validity=True).accepted
    assert not spec.check(refuted.model, property="G(x < 2)").accepted
    assert parse("p | !p").verify().verdict == "valid"
    with pytest.warns(ltlrace.InputWarning, match="vacuously"):
        assert parse("p & !p").verify("q").vacuous


def test_an_answer_has_no_truth_value():
    spec = parse("p")
    for answer in (spec.solve(), spec.verify("q"), spec.analyze(), spec.check([{"p": False}])):
        with pytest.raises(Error, match="no truth value"):
            bool(answer)


def test_a_plan_has_steps_and_is_checked():
    spec = load("examples/planning/morning.pddl")
    plan = spec.plan(property=ltlrace.G(spec["battery"] >= 2)).plan
    assert ("deliver", "books", "school") in plan.steps
    assert spec.check(plan).metric == plan.metric
    pathlib.Path("bad.plan").write_text("(deliver books school)\n")
    assert "step 1" in spec.check("bad.plan").detail
    with pytest.raises(Error, match="no problem in PDDL"):
        parse("p").plan()


def test_a_problem_and_its_domain_may_be_texts():
    problem, domain = (pathlib.Path(f"examples/planning/{name}.pddl").read_text()
                       for name in ("morning", "domain"))
    assert parse(problem, format="pddl", domain=domain).plan().verdict == "sat"


def test_a_problem_is_loaded_and_its_plan_checked_without_grounding():
    domain = """(define (domain d) (:predicates (done) (p ?a ?b ?c ?d ?e))
        (:action mark :parameters (?a ?b ?c ?d ?e) :effect (and (done) (p ?a ?b ?c ?d ?e))))"""
    objects = " ".join(f"o{i}" for i in range(200))
    spec = parse(f"(define (problem vast) (:domain d) (:objects {objects}) (:init) (:goal (done)))",
                 format="pddl", domain=domain)
    pathlib.Path("one.plan").write_text("(mark o1 o2 o3 o4 o5)\n")
    assert spec.check("one.plan").accepted


def test_analyze_names_flaws():
    net = load("examples/processes/claims.pnml").analyze()
    assert (net.result, net.can_complete, net.dead_transitions) == ("UNSOUND", False, [])
    [run] = net.counterexamples
    assert run.kind == "deadlock"
    assert load("examples/processes/claims.pnml", partial=True).check(run).accepted
    rules = load("examples/processes/claims.decl").analyze()
    assert (rules.result, rules.redundant) == ("CONSISTENT", ["Precedence[Submit, Check]"])
    assert rules.causes == {"redundant": {"Precedence[Submit, Check]": ["Init[Submit]"]}}
    assert parse("require a := G p; require b := F !p;").analyze().conflict == ["a", "b"]


def test_analyze_gives_traces_that_check_accepts():
    spec = parse("require answered := G(ask -> F reply);")
    assert spec.check(spec.analyze(traces="csv").traces["answered"]).result == "ACCEPTED"


def test_the_options_of_reading_decide_the_verdict():
    assert parse("0 < x & x < 1").solve().verdict == "unsat"
    assert parse("0 < x & x < 1", default_sort=ltlrace.Real).solve().verdict == "sat"
    assert parse("P(1) & X !P(1)").solve().verdict == "unsat"
    assert parse("P(1) & X !P(1)", flexible=True).solve().verdict == "sat"


def test_convert_keeps_the_verdict():
    for spec in (ltlrace.generate("counter", 3), parse("G(x > 0) & F(x < 0)")):
        converted = parse(spec.convert("vmt"), format="vmt")
        assert converted.solve().verdict == (spec.expected or "unsat")
    assert "(check-sat)" in parse("F p").encode(2)


def test_specifications_and_answers_can_be_pickled():
    spec = pickle.loads(pickle.dumps(parse("0 < x & x < 1", default_sort=Fraction)))
    answer = spec.solve()
    assert answer.verdict == "sat" and pickle.loads(pickle.dumps(answer)) == answer


def test_a_path_need_not_be_unicode():
    path = pathlib.Path(os.fsdecode(b"caf\xe9.ltlfmt"))
    path.write_text("F p")
    assert load(path).name == str(path) and load(path).solve(property="G !p").verdict == "unsat"


def test_a_slip_is_warned_of_once_at_the_callers_line():
    with pytest.warns(ltlrace.InputWarning) as caught:
        parse("a & b -> c").solve()
    assert [warning.filename for warning in caught] == [__file__]


def test_a_member_that_answers_just_too_late_is_no_fault():
    spec = parse("p")
    assert "error" not in {member.status for _ in range(60) for member in spec.solve().members}


def test_progress_is_passed_on():
    seen = []
    parse(ENDLESS).solve(config="unravel/z3", timeout=0.3, progress=seen.append)
    assert seen[0].stage == "solving"


@pytest.mark.parametrize("call, message", [
    (lambda: parse("x = = 1"), "formula:1:5"),
    (lambda: parse(None), "expected a text"),
    (lambda: parse("\ud800"), "Unicode"),
    (lambda: parse("p", format="spott"), "spott"),
    (lambda: parse("p", default_sort=float), "expected a sort"),
    (lambda: parse("p", default_sort=bool), "default_sort: expected 'Int' or 'Real'"),
    (lambda: parse("p", initial=0), "initial"),
    (lambda: load("gone.pnml"), "gone.pnml"),
    (lambda: load("examples"), "examples"),
    (lambda: load("examples/leave.pnml\0"), "expected a path"),
    (lambda: load(3), "expected a path"),
    (lambda: ltlrace.generate("countr", 3), "counter"),
    (lambda: parse("p").solve(timeout="5"), "timeout: expected a number"),
    (lambda: parse("p").solve(timeout=-1), "more than zero"),
    (lambda: parse("p").solve(timeout=float("nan")), "more than zero"),
    (lambda: parse("p").solve(bound=-1), "bound: expected a whole number"),
    (lambda: parse("p").solve(memory="lots"), "memory"),
    (lambda: parse("p").solve(config="unravle/z3"), "unravel"),
    (lambda: parse("p").solve(cancel=True), "Cancellation"),
    (lambda: parse("p").solve(progress="yes"), "progress"),
    (lambda: parse("p").verify("G("), "1:3"),
    (lambda: parse("p", property="q").verify("p"), "second"),
    (lambda: parse("x > 0").convert("spot"), "cannot express"),
    (lambda: parse("p").solve().model.save("no/folder.json"), "cannot write"),
])
def test_bad_input_raises_an_error_that_names_it(call, message):
    with pytest.raises(Error, match=message):
        call()
