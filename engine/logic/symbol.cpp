#include "engine/logic/symbol.h"

#include <stdexcept>

namespace ltlrace {

Sort Sort::boolean() {
  static const SortRecord record{0, SortKind::Bool, "Bool"};
  return Sort(&record);
}

Sort Sort::integer() {
  static const SortRecord record{1, SortKind::Int, "Int"};
  return Sort(&record);
}

Sort Sort::real() {
  static const SortRecord record{2, SortKind::Real, "Real"};
  return Sort(&record);
}

std::size_t Sort::array_depth() const {
  std::size_t depth = 0;
  for (Sort sort = *this; sort.is_array(); sort = sort.element()) ++depth;
  return depth;
}

bool Sort::mentions(SortKind wanted) const {
  Sort sort = *this;
  for (; sort.is_array(); sort = sort.element()) {
    if (wanted == SortKind::Array || sort.index().kind() == wanted) return true;
  }
  return sort.kind() == wanted;
}

Sort numbered(Sort sort) {
  switch (sort.kind()) {
    case SortKind::Bool:
    case SortKind::Int:
    case SortKind::Real:
    case SortKind::Bits:
    case SortKind::Array: return sort;
    case SortKind::Uninterpreted:
    case SortKind::Enumeration: return Sort::integer();
  }
  unexpected_sort(sort);
}

void unexpected_sort(Sort sort) { throw std::logic_error("unexpected sort " + sort.name()); }

}  // namespace ltlrace
