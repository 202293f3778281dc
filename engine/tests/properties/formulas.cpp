#include "engine/tests/properties/formulas.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/logic/bounded.h"
#include "engine/logic/traverse.h"
#include "engine/syntax/parse.h"
#include "engine/syntax/print.h"
#include "engine/tests/properties/grammar.h"

namespace ltlrace::test {
namespace {

constexpr const char* declarations =
    "sort Job; enum Mode { Low, Mid, High };\n"
    "var p, q : Bool; var x, y, z : Int; var r, s : Real; var m : Mode; var j : Job;\n"
    "const b : Bool; const c : Int; const d : Real; const top : Mode; const none : Job;\n"
    "fun f(Int) : Int; fun pay(Job) : Real; fun boss(Job) : Job; fun rank(Int) : Mode;\n"
    "fun cost(Mode, Bool) : Int; pred P(Int); pred senior(Job);\n";
constexpr const char* defines =
    "define size(t) := if t < 0 then -t else t; define answers(a, e) := a -> (e U X e);\n";

// clang-format off
const Grammar whole_logic = {
    {'B', {{"$A"},
           {"!$B",         "($B & $B)",  "($B & $B & $B)", "($B | $B)", "($B -> $B)", "($B <-> $B)",
            "X $B",        "wX $B",      "F $B",           "G $B",      "G $B",       "($B U $B)",
            "($B R $B)",   "($B W $B)",  "($B M $B)",      "Y $B",      "Z $B",       "O $B",
            "H $B",        "($B S $B)",  "($B T $B)",      "F($B & $B)", "$T",        "$T",         "$T",
            "(if $B then $B else $B)", "answers($B, $B)"}}},
    {'T', {{"F$w $B", "F$w $B", "G$w $B", "G$w $B", "($B U$w $B)", "($B U$w $B)", "O$w $B", "H$w $B",
            "($B S$w $B)", "X$c $B", "wX$c $B", "Y$c $B", "Z$c $B"}}},
    {'w', {{"[0,0]", "[0,1]", "[0,1]", "[0,2]", "[0,2]", "[0,3]", "[1,2]", "[1,3]", "[2,3]", "[2,2]",
            "[2,4]", "[0,5]"}}},
    {'c', {{"[0]", "[1]", "[2]", "[2]", "[3]"}}},
    {'s', {{"X", "wX", "Y", "Z", "X", "wX", "X[2]", "Z[2]", "X Y", "Z wX"}}},
    // The condition of a term.
    {'C', {{"p", "$>(q)", "x $~ $n", "x = y", "$>(x) $~ y", "!(y $~ $>(x))", "p & x $~ $n",
            "(q -> $>(x) $~ $n) <-> p", "p", "x $~ y"},
           {"$I $~ $I", "if $C then $C else $C", "$q u : Mode . (u $= $>(m) | p)"}}},
    {'v', {{"p", "q", "p", "q", "p", "q", "True", "False"}}},
    {'~', {{"=", "=", "!=", "<", "<=", ">", ">="}}},
    {'=', {{"=", "!="}}},
    {'>', {{"next", "wnext", "next", "wnext", "prev", "wprev"}}},
    {'n', {{"0", "1", "2", "-1", "0", "1", "3"}}},
    {'k', {{"2", "3", "-2"}}},
    {'q', {{"forall", "exists"}}},
    // Each kind of atom.
    {'b', {{"$v", "$v", "$v", "$v", "b", "$>(p)", "($>(p) $= q)",
            "($>(p) $= (if q then $>(q) else !p))"}}},
    {'i', {{"($I $~ $I)", "(x $~ $n)", "($>(x) $~ $I)"}}},
    {'r', {{"($R $~ $R)", "(r $~ $R)", "($>(r) $~ $R)"}}},
    {'u', {{"P($I)", "(f($I) $~ $I)", "(f(x) $~ $n)", "$>(P(x))", "($>(f(x)) $~ f($I))"}}},
    {'e', {{"($M $= $M)", "(m $= $M)", "(cost($M, p) $~ $n)",
            "(cost(m, if q then !p else x > 0) $~ $n)"}}},
    {'j', {{"($J $= $J)", "senior($J)", "(pay($J) $~ $R)"}}},
    {'l', {{"(x * y $~ $I)", "(x div y $~ $I)", "(x mod $I $~ $n)", "(r / s $~ $n)",
            "(r / 0 $~ $R)", "(x div 0 $~ $n)", "(r * s $~ $n)"}}},
    {'f', {{"($q a : Mode . (a $= $M | cost(a, p) $~ $n))", "($q a : Bool . (a $= $>(p) | q))",
            "($q a : Job . (a $= $J | senior(a)))", "($q a : Job . !(boss(a) $= $J))",
            "($q a : Mode . $q e : Mode . (a $= e -> e $= $M))",
            "($q a : Mode . (a $= m <-> $s(a $= $M)))", "($q a : Job . (senior(a) -> $s senior(a)))",
            "($q a : Bool . $s(a $= $>(p) & $s $q e : Mode . (e $= m | $s(a & q))))"}}},
    {'g', {{"($q a : Int . (a $~ $>(x) | a $~ $n))", "($q a : Int . (x $~ a + a))",
            "($q a : Real . (a $~ r -> !(a $~ $>(r))))", "($q a : Int . (a $~ x -> P(a)))",
            "($q a : Int e : Int . (a < e & e $~ x & a $~ y))",
            "($q a : Int . (a = x -> $s(a $~ $>(x))))", "($q a : Int . (size(a) $~ x | $s(a $~ y)))"}}},
    // Each sort of term.
    {'I', {{"x", "x", "y", "$n", "$n", "c", "$>(x)"},
           {"$>($I)", "$>($>(x))", "($I + $n)", "($I + $I)", "($I - $I)", "($k * $I)", "-$I",
            "($I div $k)", "($I mod $k)", "(if $C then $I else $I)", "size($I)"}}},
    {'R', {{"r", "r", "s", "$n", "0.5", "d", "$>(r)"},
           {"$>($R)", "($R + $R)", "($R - $R)", "($k * $R)", "($R / $k)", "-$R", "to_real($I)",
            "to_int($R)", "(if $C then $R else $R)", "size($R)"}}},
    {'M', {{"m", "Low", "Mid", "High", "top", "$>(m)"}, {"$>($M)", "rank($I)", "(if $C then $M else $M)"}}},
    {'J', {{"j", "none", "$>(j)"}, {"$>($J)", "boss($J)"}}},
};

/// A formula mixes few kinds of atom, so that they meet and conflict.
const std::vector<std::string> palettes = {"v",  "v",  "b",  "b",   "i",  "i",  "iiv", "iib",
                                           "r",  "r",  "ri", "uui", "u",  "e",  "eeb", "j",
                                           "ej", "li", "fe", "fj",  "gi", "biruej"};

const Grammar specifications = {
    {'B', {{"$0 & G($U) & $!", "$0 & G($U) & $! & $+", "$0 & G($U) & G($V) & $!",
            "$0 & G($U & $V) & $! & $+", "$0 & G($U & $V) & $! & $!",
            "$0 & G($C) & $!", "$0 & G($C) & $! & $+", "$0 & G($C) & G($W) & $!",
            "$0 & (($U & $V) U ($A & G($U) & $!))", "$0 & (($C) U $A) & $+",
            "$0 & X X($A & G($U) & $!) & G($V)", "$0 & G($U) & G($W) & $! & $+"}}},
    {'0', {{"$x = $n & $y = $n", "$x = $n & $y = $n", "$x = 0 & $y = $N", "$x = $n & $y $~ $n",
            "$x >= 0 & $x <= 2 & $y = $x", "$x = $n & $y = $n & $z = $n & p", "$x = $z & $z > 0"}}},
    {'U', {{"$>($x) = $x + $d", "$>($x) = $x + 1", "$>($x) = $x + 1", "$>($x) = $x + $y",
            "$>($x) = $k * $x + $n", "$>($x) $~ $x + $d", "$>($x) = $x + $z", "$>($x) = $y",
            "$>($x) >= $x + 1 & $>($x) <= $x + $k", "($>($x) = $x + $d | $>($x) = $x + $d)",
            "$>($x) = (if $A then $x + $d else $n)", "$x = wprev($x) + $d", "$>($>($x)) = $>($x) + $x", "$/"}}},
    {'V', {{"$>($y) = $y", "$>($y) = $y + $d", "$>($y) = $y + $d", "$>($y) = $y - $x",
            "$>($y) = $x", "$>($y) $~ $y", "$>($y) = $y + $>($x)", "$>($y) = $n - $y"}}},
    {'C', {{"($U & $V) | ($U & $V)", "($A & $U & $V) | ($A & $U & $V)",
            "($x < $N -> ($U)) & ($x >= $N -> ($U)) & $V", "(p -> ($U)) & (!p -> ($U)) & $V",
            "(m = Low & $U & $>(m) != High) | (m = Mid & $V & $>($x) = $x & $>(m) = m)",
            "($A -> ($U & $V)) & ($A -> ($U))"}}},
    {'W', {{"p <-> wX !p", "$A -> X $A", "$A -> wX $A", "p -> F $A", "$A -> O $A", "p <-> $A",
            "$A -> F[0,3] $A", "$A -> O[1,4] $A", "$A -> G[1,3] $A", "$A -> wX[3] $A",
            "$A -> Y $A", "$A | $A", "f($i) = f($i - 1) + $d", "$>($z) = $z"}}},
    {'!', {{"F $A", "F $A", "F($x = $N)", "F($x = $N)", "F($A & $A)", "($A U $A)", "F($A & X $A)",
            "F($A & wX False)", "F($A & F $A)", "F G $A", "G F $A", "!G($A -> $A)",
            "X X X X $A", "F($A & H $A)", "($A M $A)", "F($A & ($A S $A))",
            "F[3,8] $A", "($A U[2,6] $A)", "F($A & X[4] $A)", "F($A & H[2,5] $A)"}}},
    {'+', {{"G $A", "G($W)", "G($W)", "($A W $A)", "($A R $A)", "G($x <= $N)", "!F($x = $N)",
            "wX wX wX wX wX False", "G($>($z) = $z)"}}},
    {'A', {{"$x $~ $N", "$x $~ $N", "$x = $N", "$y $~ $N", "$x $~ $y", "$x + $y $~ $N", "$x < $n",
            "$y $~ $n", "$x = $k * $y + $n", "$%", "p", "$>($x) $~ $N"}}},
    {'>', {{"wnext", "wnext", "wnext", "wnext", "wnext", "wnext", "wnext", "wnext", "wnext",
            "wnext", "wnext", "wnext", "wnext", "wnext", "wnext", "next"}}},
    {'~', {{"=", "!=", "<", "<=", ">", ">="}}},
    {'n', {{"0", "0", "1", "2", "-1"}}},
    {'d', {{"1", "1", "2", "3", "-1", "0"}}},
    {'k', {{"2", "2", "3", "-1"}}},
    {'N', {{"3", "4", "5", "6", "7", "8", "9", "10", "12", "16", "-4"}}},
};

const Grammar over_integers = {{'x', {{"x"}}},
                               {'y', {{"y"}}},
                               {'z', {{"c", "z"}}},
                               {'i', {{"x"}}},
                               {'/', {{"$>(x) = (x + $d) mod $N", "$>(x) = x div 2"}}},
                               {'%', {{"x mod $k = $n"}}}};
const Grammar over_reals = {{'x', {{"r"}}},
                            {'y', {{"s"}}},
                            {'z', {{"d"}}},
                            {'i', {{"x"}}},
                            {'/', {{"$>(r) = r / 2 + $n", "$>(r) = r + 0.5"}}},
                            {'%', {{"r $~ 2.5"}}}};

// clang-format on

/// Expands all rules once in each round. Only the first `depth` rounds may nest.
std::string expand(const Grammar& grammar, std::string text, std::size_t depth, Dice& dice) {
  for (std::size_t round = 0; text.find('$') != std::string::npos; ++round) {
    std::string next;
    for (std::size_t i = 0; i < text.size(); ++i) {
      if (text[i] != '$') {
        next += text[i];
        continue;
      }
      const Rule& rule = grammar.at(text[++i]);
      const bool formula = text[i] == 'B';
      const bool nests = !rule.nestings.empty() && round < depth + (formula ? 0 : 4) &&
                         dice.roll(12) < (formula ? 10 : 3);
      next += pick(nests ? rule.nestings : rule.endings, dice);
    }
    text = std::move(next);
  }
  return text;
}

/// `declared`, if given, asks for bit-vectors and arrays, and gets their declarations.
std::string any_formula(Dice& dice, std::string* declared) {
  Grammar grammar = whole_logic;
  if (declared != nullptr) {
    *declared += add_theory_atoms(grammar, dice);
  } else {
    for (const char atom : pick(palettes, dice)) grammar['A'].endings.push_back({'$', atom});
  }
  const std::vector<std::string> starts = {"$B", "$B & $B", "$B & $B & X $B", "$B & G $B & F $B"};
  return expand(grammar, pick(starts, dice), 1 + dice.roll(declared != nullptr ? 2 : 3), dice);
}

std::string timed_formula(Dice& dice) {
  Grammar grammar = whole_logic;
  grammar['A'] = {{"p", "q", "p", "q", "!p", "!q", "True"}};
  grammar['B'].nestings = {"$T",   "$T",        "$T",        "$T",          "$T",   "$T",
                           "!$T",  "($B & $T)", "($B | $T)", "($T <-> $B)", "G $T", "F $T",
                           "X $T", "($T U $B)", "($B R $T)", "H $T"};
  const std::vector<std::string> starts = {"$T & $B", "G($A -> $T) & $B", "G($T <-> $A) & X X $B",
                                           "F($T & $T)", "G $T & F $T"};
  return expand(grammar, pick(starts, dice), 1 + dice.roll(3), dice);
}

std::string specification(Dice& dice, std::string* declared) {
  Grammar grammar = specifications;
  if (declared != nullptr) {
    *declared += add_theory_variables(grammar, dice);
    return expand(grammar, "$B", 0, dice);
  }
  for (const auto& [name, rule] : dice.roll(4) == 0 ? over_reals : over_integers) {
    grammar[name] = {{pick(rule.endings, dice)}};
  }
  return expand(grammar, "$B", 0, dice);
}

/// Terms of the same sort that could stand in the place of `term`.
std::vector<Term> replacements(TermStore& store, Term term) {
  std::vector<Term> found;
  const bool connective = category(term.kind()) >= Category::Connective;
  if (category(term.kind()) != Category::Quantifier && (connective || !term.sort().is_bool())) {
    for (Term child : term.children()) {
      if (child.sort() == term.sort()) found.push_back(child);
    }
  }
  for (std::size_t i = 0; (term.is(Kind::And) || term.is(Kind::Or)) && i < term.size(); ++i) {
    std::vector<Term> rest(term.children().begin(), term.children().end());
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
    if (rest.size() > 1) found.push_back(store.make(term.kind(), rest));
  }
  if (term.size() > 0 && term.sort().is_bool()) {
    found.insert(found.end(), {store.boolean(true), store.boolean(false)});
  }
  const bool large = term.is(Kind::Numeral) && term.number() >= 1;
  if (large) found.push_back(store.numeral(term.number() - 1, term.sort()));
  if (!term.is(Kind::Numeral) && !term.is(Kind::Bound) &&
      (term.sort().is_numeric() || term.sort().is_bits())) {
    found.push_back(store.numeral(0, term.sort()));
  }
  return found;
}

}  // namespace

/// SplitMix64.
std::size_t Dice::roll(std::size_t sides) {
  std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return (bits ^ (bits >> 31)) % sides;
}

Problem Case::problem() const {
  Problem problem = parse(text, {"formula", Sort::integer(), flexible});
  if (seed % 5 < 4) problem.most_expanded = seed % 5 == 3 ? 1 : 0;
  if (seed % 7 < 3) problem.most_split_cases = 1;
  return problem;
}

Case Case::with(Problem& problem, Term formula) const {
  std::set<Symbol> symbols;
  std::set<Sort> sorts;
  for (Term term : subterms(formula)) {
    if (term.symbol()) symbols.insert(term.symbol());
    Sort sort = term.sort();
    for (; sort.is_array(); sort = sort.element()) sorts.insert(sort.index());
    sorts.insert(sort);
  }
  Problem used;  // It only borrows the terms of `problem`, to be printed.
  used.formula = formula;
  for (Symbol symbol : problem.symbols) {
    if (symbols.contains(symbol)) used.symbols.push_back(symbol);
  }
  for (Sort sort : problem.sorts) {
    if (sorts.contains(sort)) used.sorts.push_back(sort);
  }
  return {print(used), flexible, bound, seed};
}

Case random_case(Shape shape, std::uint64_t seed) {
  Dice dice(seed);
  std::string declared = declarations;
  const bool theories = shape == Shape::Theories || shape == Shape::TheorySpecification;
  const bool any = shape == Shape::Any || shape == Shape::Theories;
  const std::string formula = any ? defines + any_formula(dice, theories ? &declared : nullptr)
                              : shape == Shape::Timed
                                  ? timed_formula(dice)
                                  : specification(dice, theories ? &declared : nullptr);
  const std::size_t bound = any                     ? 1 + dice.roll(4)
                            : shape == Shape::Timed ? 3 + dice.roll(5)
                                                    : 4 + dice.roll(14);
  Case drawn{declared + formula, dice.roll(5) == 0, bound, seed};
  // The declarations that it needs, then the formula as it was drawn, not as it is printed.
  Problem problem = drawn.problem();
  const std::string printed = drawn.with(problem, problem.formula).text;
  drawn.text =
      printed.substr(0, printed.rfind(';', printed.find("define ")) + 1) + "\n" + formula + "\n";
  return drawn;
}

std::vector<Case> simpler_cases(const Case& original) {
  std::vector<Case> cases;
  Problem problem = original.problem();
  TermStore& store = *problem.store;
  const std::vector<Term> terms = subterms(problem.formula);
  for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
    for (Term replacement : replacements(store, *term)) {
      TermMap memo{{*term, replacement}};
      const auto rebuild = [&](Term old, std::span<const Term> children) {
        std::vector<Term> operands(children.begin(), children.end());
        const bool crossed = is_bounded(old.kind()) && operands[0].number() > operands[1].number();
        if (crossed) operands[0] = operands[1];
        return store.rebuild(old, operands);
      };
      cases.push_back(original.with(problem, transform(problem.formula, memo, rebuild)));
    }
  }
  if (original.flexible) cases.push_back({original.text, false, original.bound, original.seed});
  if (original.bound > 0) {
    cases.push_back({original.text, original.flexible, original.bound - 1, original.seed});
  }
  return cases;
}

}  // namespace ltlrace::test
