// The terms that the syntax of arrays and bit-vectors stands for.
#pragma once

#include <map>
#include <span>

#include "engine/logic/traverse.h"
#include "engine/syntax/grammar/syntax.h"

namespace ltlrace::syntax {

/// Whether this operator of arithmetic also takes bit-vectors.
bool wraps(Kind kind);
bool takes_integer(const BitOperator& about);
/// Whether its term is a comparison, or holds one.
bool unfolds_to_formula(const BitOperator& about);
/// Throws OperandError.
Sort result_sort(TermStore& store, const BitOperator& about, std::span<const Number> indices,
                 std::span<const Sort> operands);

/// Of an operand of an operator on arrays.
bool is_index(const Node& node, std::size_t position);
Sort operand_sort(const Node& node, std::size_t position, Sort array);

class TheoryTerms {
 public:
  TheoryTerms(const Source& source, const Syntax& syntax)
      : source_(source), syntax_(syntax), store_(*syntax.store) {}

  /// Null if the theories have no part in this node.
  Term make(const Node& node, std::span<const Term> operands);
  /// An Int term of numerals, `+`, `-`, `*`, shifts and conditionals, read as a bit-vector.
  Term as_bits(Term integer, Sort sort, Offset at);

 private:
  Term bit_numeral(const Number& value, Sort sort, Offset at);
  Term overloaded(Kind kind, std::span<const Term> operands);
  Term bit_call(const BitOperator& about, std::span<const Term> arguments);
  Term array_operator(const Node& node, std::span<const Term> operands);
  Term move_shift_inward(Kind shift, Term term);

  const Source& source_;
  const Syntax& syntax_;
  TermStore& store_;
  std::map<Sort, TermMap> as_bits_;
  std::map<Kind, TermMap> shifted_;
};

}  // namespace ltlrace::syntax
