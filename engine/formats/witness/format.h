// Witnesses as text: JSON, a stored format (docs/reference/witnesses.md), and a table for people.
#pragma once

#include <iosfwd>
#include <string>
#include <string_view>

#include "engine/logic/problem.h"
#include "engine/witness/witness.h"

namespace ltlrace {

// Both writers give every symbol of the problem a value: 0, false or its sort's first where the
// witness has none, which is also how the evaluator reads it. Segments are written out
// in full, unless they stand for more than `max_expanded_states`.

/// The "model" object of a JSON answer, without a final line break.
void write_witness_json(std::ostream& out, const Problem& problem, const Witness& witness);
std::string witness_json(const Problem& problem, const Witness& witness);
/// One line for each state, then constants, functions and domains. Ends in a line break.
void write_witness_table(std::ostream& out, const Problem& problem, const Witness& witness);
std::string witness_table(const Problem& problem, const Witness& witness);

/// What a JSON answer says about how to read its formula.
struct AnswerHeader {
  /// `SAT`, `NOT VALID`, and so on. Empty for a bare model.
  std::string result;
  std::optional<Sort> default_sort;
  /// Whether its functions change from state to state.
  bool flexible = false;
  /// As the flags of these names gave them.
  std::string from;
  std::optional<std::string> property;
  bool partial = false;
  bool initial_zero = false;
};

// Both readers take a whole answer or a bare model, and throw InputError with `name`.

AnswerHeader read_answer_header(std::string_view json, const std::string& name);
/// Strict: every symbol of the problem needs values of its sort, and no other name may have any.
Witness read_witness(std::string_view json, const std::string& name, Problem& problem);

}  // namespace ltlrace
