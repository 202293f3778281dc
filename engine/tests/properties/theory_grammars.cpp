// Random formulas over bit-vectors and arrays. Widths and sorts of indices are small, so that sums
// wrap, writes fill an array, and brute force gets somewhere.
#include <fmt/format.h>

#include "engine/tests/properties/grammar.h"

namespace ltlrace::test {
namespace {

constexpr const char* bit_declarations =
    "var v1 : Bits[1]; var v3, w3 : Bits[3]; var v8 : Bits[8]; const c3 : Bits[3];\n"
    "fun mix(Bits[3]) : Bits[3];\n";

// clang-format off
const Grammar theory_terms = {
    {'V', {{"v3", "v3", "w3", "c3", "$>(v3)", "($N : Bits[3])"},
           {"$>($V)", "($V + $V)", "($V + $N)", "($V - $V)", "($V * $V)", "($N * $V)", "-$V", "bvnot($V)",
            "$o($V, $V)", "$o($V, $V)", "$o($V, $V)", "(if $C then $V else $V)", "extract(4, 2, $W)",
            "concat($D, extract(1, 0, $V))", "rotate_left(1, $V)", "repeat(3, $D)"}}},
    {'W', {{"v8", "$>(v8)", "zero_extend(5, $V)", "sign_extend(5, $V)"},
           {"($W + 200)", "($W * $W)", "$o($W, $W)", "concat($V, extract(7, 3, $W))"}}},
    {'D', {{"v1", "v1", "$>(v1)", "0b0", "0b1"}, {"bvcomp($V, $V)", "extract(2, 2, $V)", "$o($D, v1)"}}},
    {'N', {{"0", "1", "1", "2", "3", "4", "7"}}},
    {'o', {{"bvand", "bvor", "bvxor", "bvnand", "bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod", "bvshl",
            "bvlshr", "bvashr"}}},
    {'O', {{"bvslt", "bvsle", "bvsgt", "bvsge", "bvuaddo", "bvssubo", "bvsmulo"}}},
    {'P', {{"p", "q", "$>(p)", "True", "False"}, {"(if $C then q else False)"}}},
    // Atoms over bit-vectors: alone, with other theories, and under quantifiers.
    {'x', {{"($V $~ $V)", "(v3 $~ $N)", "($>(v3) = $V)", "($>(v3) = v3 + $N)", "$O($V, $V)",
            "$o(v3, $V) $~ $V", "($W $~ $W)", "(v1 $= $D)"}}},
    {'m', {{"(bv2nat($V) $~ $I)", "(int2bv(3, $I) $~ $V)", "(sbv_to_int($V) $~ $n)", "(mix($V) $~ $V)"}}},
    {'y', {{"($q a : Bits[3] . ($o(a, $V) $~ $V))", "($q a : Bits[3] . (a = v3 -> $s(a $~ $V)))",
            "($q a : Bits[3] . (mix(a) $~ a))", "($q a : Bits[32] . (extract(2, 0, a + a) $~ $V))"}}},
    // Arrays of the sort $2, with indices $K of the sort $1, and elements $E.
    {'Y', {{"ta", "ta", "tb", "tc", "$>(ta)", "ta[$K := $E]", "([else $E] : $2)"},
           {"$>($Y)", "$Y[$K := $E]", "$Y[$K := $E, $K := $E]", "([$K := $E, else $E] : $2)",
            "(if $C then $Y else $Y)"}}},
    {'a', {{"(ta[$K] $= $E)", "($Y[$K] $= $E)", "($Y[$K] $= $Y[$K])", "($>(ta) = ta[$K := $E])",
            "($Y $= $Y)", "(ta $= $Y)", "($Y[$K := $E, $K := $E] $= [else $E])"}}},
    {'z', {{"($q a : $1 . ($Y[a] $= $E))", "($q a : $1 . ($>(ta)[a] $= ta[a]))",
            "($q a : $1 . (a $= $K | ta[a] $= tb[a]))", "($q a : $1 . (ta[a := $E] $= $Y))",
            "($q a : $1 . (ta[a] = $E -> $s(ta[a] $= tb[a])))",
            "($q a : Bool . (ta $= [else (if a then $E else $E)]))"}}},
};

/// A sort, and its terms.
const std::vector<std::pair<std::string, Rule>> scalars = {
    {"Int", {{"x", "y", "$n", "$n"}, {"$I"}}},
    {"Int", {{"x", "0", "1"}}},
    {"Real", {{"r", "0.5", "1.0"}, {"$R"}}},
    {"Bool", {{"$P"}}},
    {"Bits[1]", {{"$D"}}},
    {"Bits[3]", {{"v3", "($N : Bits[3])"}, {"$V"}}},
    {"Mode", {{"$M"}}},
    {"Job", {{"$J"}}},
};
const std::vector<std::pair<std::string, Rule>> rows = {
    {"Array[Bool, Int]", {{"row", "row[$P := $n]", "([else $n] : $3)"}}},
    {"Array[Mode, Mode]", {{"row", "row[$M := $M]", "([else $M] : $3)"}}},
    {"Array[Job, Bool]", {{"row", "row[$J := $P]", "([else $P] : $3)"}}},
    {"Array[Int, Job]", {{"row", "row[$n := $J]"}}},
};

const std::vector<std::string> theory_palettes = {"x", "x", "xxb", "xm", "xy", "a", "a", "a", "a",
                                                  "aab", "az", "az", "z", "ax"};

const Grammar over_bits = {
    {'x', {{"v4"}}}, {'y', {{"w4"}}}, {'z', {{"c4", "z4"}}}, {'i', {{"x"}}},
    {'/', {{"$>(v4) = bvurem(v4 + $d, $N)", "$>(v4) = bvlshr(v4, 1)", "$>(v4) = bvxor(v4, w4)"}}},
    {'%', {{"bvand(v4, 3) = $n", "bvslt(v4, $N)", "extract(0, 0, v4) = 1"}}},
};
const Grammar bit_numerals = {
    {'n', {{"0", "0", "1", "2", "15"}}},
    {'d', {{"1", "1", "2", "3", "15", "0"}}},
    {'k', {{"2", "2", "3", "15"}}},
    {'N', {{"3", "4", "5", "6", "7", "8", "9", "10", "12", "15"}}},
};
const Grammar over_cells = {
    {'x', {{"ta[0]", "ta[c]"}}}, {'y', {{"ta[1]", "tb[0]", "y"}}}, {'z', {{"c", "tb[c]"}}}, {'i', {{"x"}}},
    {'/', {{"$>(ta) = ta[0 := ta[0] + $d]", "$>(ta) = ta[c := ta[1]]", "$>(ta) = tb"}}},
    {'%', {{"ta = tb", "ta[x] $~ $n"}}},
};

// In phase 0, `x` counts up to `z` and the body $L runs. In phase 1 it does so again, with $K.
const Grammar array_programs = {
    {'B', {{"$0 & G($S) & F($!)", "$0 & G($S) & F($!)", "$0 & G($S) & F($!) & $+"}}},
    {'0', {{"x = 0 & at = 0", "x = 0 & at = 0 & z = $N", "x = 0 & at = 0 & ta = tb",
            "x = 0 & at = 0 & ta = [else $n]"}}},
    {'S', {{"wnext(z) = z & (if x < z then wnext(x) = x + $d & wnext(at) = at & "
            "(if at = 0 then $L else $K) else wnext(x) = 0 & wnext(at) = at + 1 & at < 2 & $=)"}}},
    {'=', {{"wnext(ta) = ta & wnext(tb) = tb"}}},
    {'L', {{"wnext(ta) = ta[$i := $e] & wnext(tb) = tb", "wnext(ta) = ta[x := $n] & wnext(tb) = tb",
            "wnext(ta) = ta[x := x] & wnext(tb) = tb[$i := $e]", "ta[x] $~ $n & $="}}},
    {'K', {{"$=", "wnext(tb) = tb[x := ta[x]] & wnext(ta) = ta", "$L"}}},
    {'i', {{"x", "x", "x", "x + 1", "z - x", "2 * x", "0"}}},
    {'e', {{"$n", "x", "ta[x] + 1", "tb[x]", "tb[x]", "ta[x - 1]", "(if ta[x] < 0 then 0 else ta[x])"}}},
    {'!', {{"at = $p & 0 <= y & y $< z & $w", "at = $p & 0 <= y & y $< z & $w", "at = 0 & 0 <= y & y $< x & $w",
            "at = 1 & x $< z & ta[x] != $n", "at = $p & (exists a : Int . (0 <= a & a $< z & ta[a] $~ $n))"}}},
    {'w', {{"ta[y] != $n", "ta[y] != y", "ta[y] != tb[y]", "ta[y] != tb[y]", "ta[y] < 0", "tb[y] $~ $n"}}},
    {'+', {{"G(z < 4)", "(forall a : Int . ta[a] >= 0)", "G(y >= 0)"}}},
    {'p', {{"1", "2", "2"}}},
    {'<', {{"<", "<", "<", "<="}}},
    {'d', {{"1", "1", "1", "2"}}},
    {'n', {{"0", "0", "0", "1"}}},
    {'N', {{"1", "2", "3", "30"}}},
};
// clang-format on

void overwrite(Grammar& grammar, const Grammar& rules) {
  for (const auto& [name, rule] : rules) grammar[name] = rule;
}

}  // namespace

std::string add_theory_atoms(Grammar& grammar, Dice& dice) {
  overwrite(grammar, theory_terms);
  for (const char atom : pick(theory_palettes, dice)) grammar['A'].endings.push_back({'$', atom});
  const auto& [index, indices] = pick(scalars, dice);
  const auto& [element, elements] = pick(dice.roll(5) == 0 ? rows : scalars, dice);
  const std::string table = fmt::format("Array[{}, {}]", index, element);
  overwrite(
      grammar,
      {{'1', {{index}}}, {'2', {{table}}}, {'3', {{element}}}, {'K', indices}, {'E', elements}});
  grammar['E'].endings.emplace_back("tb[$K]");
  if (index == element) grammar['K'].nestings.emplace_back("ta[$K]");
  if (element == "Bool") grammar['a'].endings.emplace_back("$Y[$K]");
  return fmt::format("{0}var ta, tb : {1}; const tc : {1}; var row : {2};\n", bit_declarations,
                     table, element);
}

std::string add_theory_variables(Grammar& grammar, Dice& dice) {
  const std::size_t kind = dice.roll(5);
  if (kind < 2) overwrite(grammar, bit_numerals);
  if (kind > 2) {
    overwrite(grammar, array_programs);
  } else {
    for (const auto& [name, rule] : kind < 2 ? over_bits : over_cells)
      grammar[name] = {{pick(rule.endings, dice)}};
  }
  return "var v4, w4, z4 : Bits[4]; const c4 : Bits[4]; var ta, tb : Array[Int, Int]; var at : "
         "Int;\n";
}

}  // namespace ltlrace::test
