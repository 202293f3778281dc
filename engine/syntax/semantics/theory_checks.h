// The rules of sort inference for arrays and bit-vectors. Each throws InputError.
#pragma once

#include <optional>
#include <span>

#include "engine/syntax/semantics/shapes.h"

namespace ltlrace::syntax {

Inferred check_annotation(Shapes& shapes, Node& node, const Inferred& operand, Sort sort);
Inferred check_bit_call(Shapes& shapes, Node& node, std::span<const Inferred> arguments,
                        const BitOperator& about);
Inferred check_array_operator(Shapes& shapes, Node& node, std::span<const Inferred> operands);
/// The one sort of the operands of arithmetic or a comparison, if any of them is a bit-vector.
std::optional<Sort> check_bit_operands(Shapes& shapes, const Node& node,
                                       std::span<const Inferred> operands);

}  // namespace ltlrace::syntax
