#include "engine/logic/symbol.h"

namespace ltlrace {

Sort Sort::boolean() {
  static const SortRecord record{0, SortKind::Bool, "Bool", {}};
  return Sort(&record);
}

Sort Sort::integer() {
  static const SortRecord record{1, SortKind::Int, "Int", {}};
  return Sort(&record);
}

Sort Sort::real() {
  static const SortRecord record{2, SortKind::Real, "Real", {}};
  return Sort(&record);
}

}  // namespace ltlrace
