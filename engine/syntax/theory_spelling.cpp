#include "engine/syntax/theory_spelling.h"

namespace ltlrace::syntax {

Kind written_kind(Term term) {
  // The reader regroups `a + (b + c)`, so that sum is written as a call.
  if (term.is(Kind::BvAdd) && !term[1].is(Kind::BvAdd)) return Kind::Add;
  if (term.is(Kind::BvSub)) return Kind::Subtract;
  if (term.is(Kind::BvMul)) return Kind::Multiply;
  if (term.is(Kind::BvNeg)) return Kind::Negate;
  if (term.is(Kind::BvUlt)) return Kind::Less;
  return term.is(Kind::BvUle) ? Kind::LessEqual : term.kind();
}

bool takes_sort_from_context(Term term) {
  return term.is(Kind::ConstArray) || (term.is(Kind::Numeral) && term.sort().is_bits());
}

bool sort_follows(Term parent, std::size_t position, bool parent_known) {
  const Category group = category(parent.kind());
  if (group == Category::Application || parent.is(Kind::ConstArray)) return true;
  if (group == Category::Array) return position > 0 || (parent.is(Kind::Store) && parent_known);
  if (parent.is(Kind::Concat) || info(parent.kind()).indexed) return false;
  if (parent_known && parent[position].sort() == parent.sort()) return true;
  // Of two operands of one sort, one tells it.
  const bool paired = group == Category::Choice || group == Category::Comparison ||
                      (group == Category::Bits && parent.size() == 2);
  if (!paired) return false;
  const std::size_t last = parent.size() - 1;
  // An array comes first only with its sort, since a bare `[` after `U` would look like bounds.
  const bool last_tells =
      parent[last - 1].is(Kind::Numeral) && !takes_sort_from_context(parent[last]);
  return position == (last_tells ? last - 1 : last);
}

}  // namespace ltlrace::syntax
