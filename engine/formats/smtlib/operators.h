// The sorts and operators of SMT-LIB's Core, Ints and Reals, and the names of those we lack.
#pragma once

#include <span>
#include <string_view>

#include "engine/formats/smtlib/builder.h"
#include "support/s_expression.h"

namespace ltlrace::smtlib {

bool is_operator(std::string_view name);
/// The term for `call`, whose head is an operator, over the terms of its other items.
Term apply_operator(TermBuilder& builder, const SExpression& call, std::span<Term> operands);

/// `term`, which was written as `text`, as one of this sort. An Int will do for a Real.
Term coerce(TermBuilder& builder, Term term, Sort sort, const SExpression& text);
/// The value of a numeral or decimal, which may have a minus sign. Null for any other text.
Term read_number(TermStore& store, std::string_view text);

/// Fails if `name` is a sort, function or command of a theory that we lack, and names that theory.
void refuse_other_theory(const Source& source, const SExpression& name);

}  // namespace ltlrace::smtlib
