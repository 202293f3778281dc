// The arrays of a Z3 model, as a default with exceptions. Only engine/smt includes this.
#pragma once

#include <z3++.h>

#include <functional>

#include "engine/logic/symbol.h"
#include "engine/logic/value.h"

namespace ltlrace {

/// The elements that the model has of an uninterpreted sort. None if it does not mention the sort.
z3::expr_vector z3_universe(const z3::model& model, const z3::sort& sort);

/// `array` is a value of the model, and `read` converts those of its indices and elements. Under
/// quantifiers Z3 defines an array by a formula. The result is then exact only over a small sort of
/// indices. Otherwise it agrees with the formula at and between the numerals in it.
Value z3_array_value(const z3::model& model, z3::expr array, Sort sort,
                     const std::function<Value(const z3::expr&, Sort)>& read);

}  // namespace ltlrace
