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

Sort numbered(Sort sort) {
  switch (sort.kind()) {
    case SortKind::Bool:
    case SortKind::Int:
    case SortKind::Real: return sort;
    case SortKind::Uninterpreted:
    case SortKind::Enumeration: return Sort::integer();
  }
  unexpected_sort(sort);
}

void unexpected_sort(Sort sort) { throw std::logic_error("unexpected sort " + sort.name()); }

}  // namespace ltlrace
