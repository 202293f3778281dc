from decimal import Decimal
from fractions import Fraction

import pytest

import ltlrace
from ltlrace import (F, G, H, M, O, R, S, T, U, W, X, Y, Z, Error, all_of, any_of, build, exists,
                     forall, ite, var, wX)

p, q, x, y = var("p"), var("q"), var("x", int), var("y", int)


@pytest.mark.parametrize("term, text", [
    (X(p) & wX(q) | ~p, "(X p & wX q) | !p"),
    (F(G(p)).implies(q).iff(p), "(F G p -> q) <-> p"),
    (U(p, q) & R(q, X(p)), "(p U q) & (q R X p)"),
    (W(p, q) & M(q, X(p)), "(p W q) & (q M X p)"),
    (F(Y(p) & Z(q) & O(~p) & H(p | q)), "F(Y p & Z q & O !p & H(p | q))"),
    (F(S(p, q) & T(q, Y(p))), "F((p S q) & (q T Y p))"),
    (F(p, (1, 2)) & X(q, 3) & U(q, p, (0, 1)), "F[1,2] p & X[3] q & (q U[0,1] p)"),
    (1 - x * 2 < -(y + 3), "1 - x * 2 < -(y + 3)"),
    ((x // 3 >= y % 2) & (4 != x), "x div 3 >= y mod 2 & x != 4"),
    ((x.next() > y) & (y.wnext() <= x), "next(x) > y & wnext(y) <= x"),
    (F(x.prev() == y) | G(y.wprev() == 1), "F(prev(x) = y) | G(wprev(y) = 1)"),
    (ite(p, x, 2) == sum([x, y]), "(if p then x else 2) = x + y"),
    (all_of([p, q, any_of([x > 0]), all_of([])]) | any_of([]), "p & q & x > 0"),
    (exists(y, x == 2 * y), "x mod 2 = 0"),
    (forall([y], (y > 0).implies(y > x)), "x <= 0"),
])
def test_a_term_means_what_its_text_does(term, text):
    assert build(term).verify(text).verdict == "valid"
    assert ltlrace.parse(text).verify(term).verdict == "valid"


def test_any_text_is_a_name():
    names = ["G", "a} | True | {b", "back\\", "<b>é</b>", "x = 1", "next"]
    numbers = all_of(var(name, int) == i for i, name in enumerate(names))
    assert build(numbers).solve().model.states()[0] == {name: i for i, name in enumerate(names)}


def test_numbers_are_exact():
    r = var("r", ltlrace.Real)
    assert build((r == 0.1) & (r == Decimal("0.1")) & (1 / r == 10)).solve().model["r"] == [
        Fraction(1, 10)]


def test_a_str_is_an_element_where_the_sort_is_known():
    door = ltlrace.Enum("Door", ["open", "half open"])
    state, table = var("state", door), var("table", ltlrace.Array(door, door))
    cost = ltlrace.function("cost", [door], int)
    model = build((state != "open") & (table["open"] == state) & (cost("open") == 3)).solve().model
    assert model["state"][0] == model["table"][0]["open"] == "half open"
    assert model.functions["cost"]("open") == 3


def test_a_value_of_a_model_goes_back_into_a_term():
    a = ltlrace.const("a", ltlrace.Array(int, int))
    spec = build(a.store(1, 5) == ltlrace.ArrayValue({1: 5, 2: 6}, default=0))
    array = spec.solve().model.constants["a"]
    assert (array[2], array[3]) == (6, 0)
    assert spec.solve(property=a == array).verdict == "sat"
    assert spec.solve(property=(a == array) & (a[2] == 7)).verdict == "unsat"


def test_bit_vectors_wrap():
    w = var("w", ltlrace.Bits(8))
    assert build(w + 1 == 0).solve().model["w"][0] == 255
    assert build(w == 0xA5).verify(
        ltlrace.apply("extract", w, indices=(7, 4)) == 10).verdict == "valid"


def test_a_property_may_name_what_a_file_declares():
    net = ltlrace.load("examples/leave.pnml")
    assert net.symbols["days"].sort == ltlrace.Int
    assert net.verify(G(net["Review"].implies(net["days"] > 5))).verdict == "valid"
    assert net.verify(G(net["days"] < 30)).verdict == "not valid"
    assert net.verify(G(net["Grant"].implies(net["decision"] == "approved"))).verdict == "valid"
    with pytest.raises(Error, match="dais"):
        net.verify(G(net["dais"] < 30))


def test_a_deep_term_is_built_and_freed():
    total = x
    for _ in range(50_000):
        total = total + 1
    assert build(total == 0).solve().model["x"][0] == -50_000


@pytest.mark.parametrize("call, message", [
    (lambda: p and q, "no truth value"),
    (lambda: 0 < x < 3, "no truth value"),
    (lambda: x == "y", "sort of 'y'"),
    (lambda: x + None, "expected a term"),
    (lambda: x + float("nan"), "(?i)missing|nan|empty"),
    (lambda: build(x + p > 0), "p"),
    (lambda: build(var("x") & (x > 0)), "x"),
    (lambda: build(var("s", ltlrace.Enum("E", ["a"])) == "b"), "b"),
    (lambda: build("F p"), "call parse"),
    (lambda: var(3), "expected a text"),
    (lambda: var("w", ltlrace.Bits(2**32 + 8)), "(?i)width|bits"),
    (lambda: F(p, (-1, 2)), "whole number"),
    (lambda: ltlrace.apply("until", p, q), "until"),
    (lambda: ltlrace.function("f", [int])(1, 2), "given 2"),
])
def test_a_bad_term_raises_an_error(call, message):
    with pytest.raises(Error, match=message):
        call()
