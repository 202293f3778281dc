// The operators on bit-vectors once more, in the machine's own arithmetic.
#pragma once

#include "engine/logic/term.h"

namespace ltlrace::test {

/// From the values of the first and the last operand. Up to 62 bits wide.
Number bits_by_definition(Term term, const Number& first, const Number& last);

}  // namespace ltlrace::test
