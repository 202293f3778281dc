#include "engine/logic/kind.h"

#include <array>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>

namespace ltlrace {
namespace {

/// The table of operators. Nothing for a number that is no operator.
constexpr std::optional<KindInfo> describe(Kind kind) {
  switch (kind) {
    case Kind::True: return KindInfo{Category::Leaf, 0, "True", "true"};
    case Kind::False: return KindInfo{Category::Leaf, 0, "False", "false"};
    case Kind::Numeral:
    case Kind::Element:
    case Kind::Variable:
    case Kind::Constant:
    case Kind::Bound:
    case Kind::Stepped: return KindInfo{Category::Leaf, 0, "", ""};
    case Kind::Apply: return KindInfo{Category::Application, -1, "", ""};
    case Kind::Next: return KindInfo{Category::Shift, 1, "next", ""};
    case Kind::WeakNext: return KindInfo{Category::Shift, 1, "wnext", ""};
    case Kind::Prev: return KindInfo{Category::Shift, 1, "prev", ""};
    case Kind::WeakPrev: return KindInfo{Category::Shift, 1, "wprev", ""};
    case Kind::Negate: return KindInfo{Category::Arithmetic, 1, "-", "-"};
    case Kind::Add: return KindInfo{Category::Arithmetic, -1, "+", "+"};
    case Kind::Subtract: return KindInfo{Category::Arithmetic, 2, "-", "-"};
    case Kind::Multiply: return KindInfo{Category::Arithmetic, 2, "*", "*"};
    case Kind::Divide: return KindInfo{Category::Arithmetic, 2, "/", "/"};
    case Kind::IntDivide: return KindInfo{Category::Arithmetic, 2, "div", "div"};
    case Kind::Modulo: return KindInfo{Category::Arithmetic, 2, "mod", "mod"};
    case Kind::ToInt: return KindInfo{Category::Arithmetic, 1, "to_int", "to_int"};
    case Kind::ToReal: return KindInfo{Category::Arithmetic, 1, "to_real", "to_real"};
    case Kind::BvNot: return KindInfo{Category::Bits, 1, "bvnot", "bvnot"};
    case Kind::BvNeg: return KindInfo{Category::Bits, 1, "bvneg", "bvneg"};
    case Kind::BvAnd: return KindInfo{Category::Bits, 2, "bvand", "bvand"};
    case Kind::BvOr: return KindInfo{Category::Bits, 2, "bvor", "bvor"};
    case Kind::BvXor: return KindInfo{Category::Bits, 2, "bvxor", "bvxor"};
    case Kind::BvAdd: return KindInfo{Category::Bits, 2, "bvadd", "bvadd"};
    case Kind::BvSub: return KindInfo{Category::Bits, 2, "bvsub", "bvsub"};
    case Kind::BvMul: return KindInfo{Category::Bits, 2, "bvmul", "bvmul"};
    case Kind::BvUdiv: return KindInfo{Category::Bits, 2, "bvudiv", "bvudiv"};
    case Kind::BvUrem: return KindInfo{Category::Bits, 2, "bvurem", "bvurem"};
    case Kind::BvSdiv: return KindInfo{Category::Bits, 2, "bvsdiv", "bvsdiv"};
    case Kind::BvSrem: return KindInfo{Category::Bits, 2, "bvsrem", "bvsrem"};
    case Kind::BvSmod: return KindInfo{Category::Bits, 2, "bvsmod", "bvsmod"};
    case Kind::BvShl: return KindInfo{Category::Bits, 2, "bvshl", "bvshl"};
    case Kind::BvLshr: return KindInfo{Category::Bits, 2, "bvlshr", "bvlshr"};
    case Kind::BvAshr: return KindInfo{Category::Bits, 2, "bvashr", "bvashr"};
    case Kind::Concat: return KindInfo{Category::Bits, 2, "concat", "concat"};
    case Kind::Extract: return KindInfo{Category::Bits, 1, "extract", "extract", false, true};
    case Kind::ZeroExtend:
      return KindInfo{Category::Bits, 1, "zero_extend", "zero_extend", false, true};
    case Kind::SignExtend:
      return KindInfo{Category::Bits, 1, "sign_extend", "sign_extend", false, true};
    case Kind::IntToBv: return KindInfo{Category::Bits, 1, "int2bv", "int2bv", false, true};
    case Kind::BvToInt: return KindInfo{Category::Bits, 1, "bv2nat", "bv2nat"};
    case Kind::Select: return KindInfo{Category::Array, 2, "select", "select"};
    case Kind::Store: return KindInfo{Category::Array, 3, "store", "store"};
    case Kind::ConstArray: return KindInfo{Category::Array, 1, "const", "const", false, true};
    case Kind::Ite: return KindInfo{Category::Choice, 3, "ite", "ite"};
    case Kind::Equal: return KindInfo{Category::Comparison, 2, "=", "="};
    case Kind::Distinct: return KindInfo{Category::Comparison, 2, "!=", "distinct"};
    case Kind::Less: return KindInfo{Category::Comparison, 2, "<", "<"};
    case Kind::LessEqual: return KindInfo{Category::Comparison, 2, "<=", "<="};
    case Kind::Greater: return KindInfo{Category::Comparison, 2, ">", ">"};
    case Kind::GreaterEqual: return KindInfo{Category::Comparison, 2, ">=", ">="};
    case Kind::BvUlt: return KindInfo{Category::Comparison, 2, "bvult", "bvult"};
    case Kind::BvUle: return KindInfo{Category::Comparison, 2, "bvule", "bvule"};
    case Kind::BvSlt: return KindInfo{Category::Comparison, 2, "bvslt", "bvslt"};
    case Kind::BvSle: return KindInfo{Category::Comparison, 2, "bvsle", "bvsle"};
    case Kind::Not: return KindInfo{Category::Connective, 1, "!", "not"};
    case Kind::And: return KindInfo{Category::Connective, -1, "&", "and"};
    case Kind::Or: return KindInfo{Category::Connective, -1, "|", "or"};
    case Kind::Implies: return KindInfo{Category::Connective, 2, "->", "=>"};
    case Kind::Iff: return KindInfo{Category::Connective, 2, "<->", "="};
    case Kind::Exists: return KindInfo{Category::Quantifier, -1, "exists", "exists"};
    case Kind::Forall: return KindInfo{Category::Quantifier, -1, "forall", "forall"};
    case Kind::Tomorrow: return KindInfo{Category::Future, 1, "X", ""};
    case Kind::WeakTomorrow: return KindInfo{Category::Future, 1, "wX", ""};
    case Kind::Eventually: return KindInfo{Category::Future, 1, "F", ""};
    case Kind::Always: return KindInfo{Category::Future, 1, "G", ""};
    case Kind::Until: return KindInfo{Category::Future, 2, "U", ""};
    case Kind::Release: return KindInfo{Category::Future, 2, "R", ""};
    case Kind::WeakUntil: return KindInfo{Category::Future, 2, "W", ""};
    case Kind::StrongRelease: return KindInfo{Category::Future, 2, "M", ""};
    case Kind::Yesterday: return KindInfo{Category::Past, 1, "Y", ""};
    case Kind::WeakYesterday: return KindInfo{Category::Past, 1, "Z", ""};
    case Kind::Once: return KindInfo{Category::Past, 1, "O", ""};
    case Kind::Historically: return KindInfo{Category::Past, 1, "H", ""};
    case Kind::Since: return KindInfo{Category::Past, 2, "S", ""};
    case Kind::Triggered: return KindInfo{Category::Past, 2, "T", ""};
    case Kind::BoundedEventually: return KindInfo{Category::Future, 3, "F", "", true};
    case Kind::BoundedAlways: return KindInfo{Category::Future, 3, "G", "", true};
    case Kind::BoundedUntil: return KindInfo{Category::Future, 4, "U", "", true};
    case Kind::BoundedOnce: return KindInfo{Category::Past, 3, "O", "", true};
    case Kind::BoundedHistorically: return KindInfo{Category::Past, 3, "H", "", true};
    case Kind::BoundedSince: return KindInfo{Category::Past, 4, "S", "", true};
  }
  return std::nullopt;
}

constexpr std::size_t kind_numbers = std::size_t{1} << (8 * sizeof(Kind));

constexpr auto kind_table = [] {
  std::array<KindInfo, kind_numbers> table{};
  for (std::size_t i = 0; i < kind_numbers; ++i) {
    table[i] = describe(static_cast<Kind>(i)).value_or(KindInfo{});
  }
  return table;
}();

}  // namespace

const KindInfo& info(Kind kind) { return kind_table[static_cast<std::size_t>(kind)]; }

const std::vector<Kind>& all_kinds() {
  static const std::vector<Kind> kinds = [] {
    std::vector<Kind> found;
    for (std::size_t i = 0; i < kind_numbers; ++i) {
      if (describe(static_cast<Kind>(i))) found.push_back(static_cast<Kind>(i));
    }
    return found;
  }();
  return kinds;
}

bool builds_formulas(Kind kind) {
  switch (kind) {
    case LTLRACE_FORMULA_KINDS: return true;
    case LTLRACE_TERM_KINDS:
    case Kind::Ite: break;
  }
  return false;
}

bool is_computed(Kind kind) {
  switch (category(kind)) {
    case Category::Arithmetic:
    case Category::Bits:
    case Category::Array:
    case Category::Choice:
    case Category::Comparison:
    case Category::Connective: return true;
    case Category::Leaf:
    case Category::Application:
    case Category::Shift:
    case Category::Quantifier:
    case Category::Future:
    case Category::Past: break;
  }
  return false;
}

void unexpected_operator(Kind kind) {
  throw std::logic_error("unexpected operator " + std::to_string(static_cast<int>(kind)) + " '" +
                         std::string(info(kind).text) + "'");
}

}  // namespace ltlrace
