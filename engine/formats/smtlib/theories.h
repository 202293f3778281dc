// SMT-LIB's sorts, literals and operators of arrays and bit-vectors.
#pragma once

#include <functional>
#include <span>

#include "engine/formats/smtlib/builder.h"
#include "support/s_expression.h"

namespace ltlrace::smtlib {

/// `named` reads any sort that is neither `(_ BitVec 8)` nor `(Array Int Int)`.
Sort read_theory_sort(TermBuilder& builder, const SExpression& text,
                      const std::function<Sort(const SExpression&)>& named);

/// Of `#b101`, `#x1F` or `(_ bv5 8)`. Null for any other text.
Term read_bits_literal(TermBuilder& builder, const SExpression& text);

/// Whether it is such a head as `bvadd`, `(_ extract 7 0)` or `select`.
bool is_theory_operator(const SExpression& head);
Term apply_theory_operator(TermBuilder& builder, const SExpression& call, std::span<Term> operands);

/// Whether it is `(as const SORT)`.
bool is_constant_array(const SExpression& head);
Term constant_array(TermBuilder& builder, const SExpression& call, Sort sort,
                    std::span<Term> operands);

}  // namespace ltlrace::smtlib
