#include "engine/logic/kind.h"

#include <array>
#include <cstddef>

namespace ltlrace {
namespace {

constexpr std::array kinds = {
    KindInfo{Kind::True, Category::Leaf, 0, "True", "true"},
    KindInfo{Kind::False, Category::Leaf, 0, "False", "false"},
    KindInfo{Kind::Numeral, Category::Leaf, 0, "", ""},
    KindInfo{Kind::Element, Category::Leaf, 0, "", ""},
    KindInfo{Kind::Variable, Category::Leaf, 0, "", ""},
    KindInfo{Kind::Constant, Category::Leaf, 0, "", ""},
    KindInfo{Kind::Bound, Category::Leaf, 0, "", ""},
    KindInfo{Kind::Stepped, Category::Leaf, 0, "", ""},
    KindInfo{Kind::Apply, Category::Application, -1, "", ""},
    KindInfo{Kind::Next, Category::Shift, 1, "next", ""},
    KindInfo{Kind::WeakNext, Category::Shift, 1, "wnext", ""},
    KindInfo{Kind::Prev, Category::Shift, 1, "prev", ""},
    KindInfo{Kind::WeakPrev, Category::Shift, 1, "wprev", ""},
    KindInfo{Kind::Negate, Category::Arithmetic, 1, "-", "-"},
    KindInfo{Kind::Add, Category::Arithmetic, -1, "+", "+"},
    KindInfo{Kind::Subtract, Category::Arithmetic, 2, "-", "-"},
    KindInfo{Kind::Multiply, Category::Arithmetic, 2, "*", "*"},
    KindInfo{Kind::Divide, Category::Arithmetic, 2, "/", "/"},
    KindInfo{Kind::IntDivide, Category::Arithmetic, 2, "div", "div"},
    KindInfo{Kind::Modulo, Category::Arithmetic, 2, "mod", "mod"},
    KindInfo{Kind::ToInt, Category::Arithmetic, 1, "to_int", "to_int"},
    KindInfo{Kind::ToReal, Category::Arithmetic, 1, "to_real", "to_real"},
    KindInfo{Kind::Ite, Category::Choice, 3, "ite", "ite"},
    KindInfo{Kind::Equal, Category::Comparison, 2, "=", "="},
    KindInfo{Kind::Distinct, Category::Comparison, 2, "!=", "distinct"},
    KindInfo{Kind::Less, Category::Comparison, 2, "<", "<"},
    KindInfo{Kind::LessEqual, Category::Comparison, 2, "<=", "<="},
    KindInfo{Kind::Greater, Category::Comparison, 2, ">", ">"},
    KindInfo{Kind::GreaterEqual, Category::Comparison, 2, ">=", ">="},
    KindInfo{Kind::Not, Category::Connective, 1, "!", "not"},
    KindInfo{Kind::And, Category::Connective, -1, "&", "and"},
    KindInfo{Kind::Or, Category::Connective, -1, "|", "or"},
    KindInfo{Kind::Implies, Category::Connective, 2, "->", "=>"},
    KindInfo{Kind::Iff, Category::Connective, 2, "<->", "="},
    KindInfo{Kind::Exists, Category::Quantifier, -1, "exists", "exists"},
    KindInfo{Kind::Forall, Category::Quantifier, -1, "forall", "forall"},
    KindInfo{Kind::Tomorrow, Category::Future, 1, "X", ""},
    KindInfo{Kind::WeakTomorrow, Category::Future, 1, "wX", ""},
    KindInfo{Kind::Eventually, Category::Future, 1, "F", ""},
    KindInfo{Kind::Always, Category::Future, 1, "G", ""},
    KindInfo{Kind::Until, Category::Future, 2, "U", ""},
    KindInfo{Kind::Release, Category::Future, 2, "R", ""},
    KindInfo{Kind::WeakUntil, Category::Future, 2, "W", ""},
    KindInfo{Kind::StrongRelease, Category::Future, 2, "M", ""},
    KindInfo{Kind::Yesterday, Category::Past, 1, "Y", ""},
    KindInfo{Kind::WeakYesterday, Category::Past, 1, "Z", ""},
    KindInfo{Kind::Once, Category::Past, 1, "O", ""},
    KindInfo{Kind::Historically, Category::Past, 1, "H", ""},
    KindInfo{Kind::Since, Category::Past, 2, "S", ""},
    KindInfo{Kind::Triggered, Category::Past, 2, "T", ""},
    KindInfo{Kind::BoundedEventually, Category::Future, 3, "F", ""},
    KindInfo{Kind::BoundedAlways, Category::Future, 3, "G", ""},
    KindInfo{Kind::BoundedUntil, Category::Future, 4, "U", ""},
    KindInfo{Kind::BoundedOnce, Category::Past, 3, "O", ""},
    KindInfo{Kind::BoundedHistorically, Category::Past, 3, "H", ""},
    KindInfo{Kind::BoundedSince, Category::Past, 4, "S", ""},
};

constexpr bool indexed_by_kind() {
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    if (static_cast<std::size_t>(kinds[i].kind) != i) return false;
  }
  return kinds.back().kind == last_kind;
}
static_assert(indexed_by_kind());

}  // namespace

const KindInfo& info(Kind kind) { return kinds[static_cast<std::size_t>(kind)]; }

}  // namespace ltlrace
