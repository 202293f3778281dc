// A finite word with its first-order structure: the evidence for SAT.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "engine/logic/term.h"
#include "engine/logic/value.h"
#include "engine/witness/far/segments.h"

namespace ltlrace {

/// A function or predicate: a finite table, and a definition for all other arguments.
struct Interpretation {
  std::map<std::vector<Value>, Value> table;
  /// One Bound for each argument. Empty if `otherwise` mentions none.
  std::vector<Term> parameters;
  /// A term over the parameters, values, arithmetic, comparisons, connectives and Ite. If null,
  /// the function is 0 outside the table.
  Term otherwise;
};

/// Where a witness stands in the recorded log that it was read from, for messages.
struct LogOrigin {
  /// The row of each state. Empty for a witness that is no log.
  std::vector<std::uint64_t> rows = {};
  /// What the log calls the elements of each uninterpreted sort.
  std::map<Sort, std::vector<std::string>> element_names = {};
};

/// A variable's value in each row. In a loop, that is its value in the first iteration.
class Column : public std::vector<Value> {
 public:
  Column() = default;
  Column(std::vector<Value> values) : vector(std::move(values)) {}

  /// Adds a row, whose value may depend on the counters of the loops round it.
  void append(const ClosedForm& form);
  void prepend(const std::vector<Value>& values);
  ClosedForm form(std::size_t row) const;
  /// The form of a bit-vector is read modulo 2 to its width.
  Value in_iteration(std::size_t row, std::span<const Number> counters, Sort sort) const;
  /// By row, the forms that are not constant.
  const std::map<std::size_t, ClosedForm>& varying() const { return varying_; }

 private:
  std::map<std::size_t, ClosedForm> varying_;
};

/// A table of rows. Without loops, each row is one state.
struct Witness {
  /// The number of states, at least 1.
  std::size_t length = 0;
  /// For each variable and proposition.
  std::map<Symbol, Column> variables;
  std::map<Symbol, Value> constants;
  /// Each function and predicate, and those of TermStore::by_zero that matter. In a flexible
  /// problem the user's functions take one more argument, in front: the state's position.
  std::map<Symbol, Interpretation> functions;
  /// How many elements each uninterpreted sort has, at least 1.
  std::map<Sort, std::size_t> domains;
  LogOrigin log = {};
  /// The rows in order, with the loops round them. Empty if there is no loop.
  std::vector<Segment> segments = {};

  bool has_loops() const { return !segments.empty(); }
  std::size_t rows() const { return has_loops() ? segments.back().row + 1 : length; }
  /// Whether it is short enough to be written out in full.
  bool can_expand() const { return !has_loops() || length <= max_expanded_states; }

  /// Gives the variable one value in every state.
  void set_throughout(Symbol variable, const Value& value) {
    variables[variable] = std::vector(rows(), value);
  }
};

/// Visits each state of the witness, in order.
void for_each_state(const Witness& witness, const StateVisitor& visit);
/// The same witness, with a row for each state.
Witness expanded(Witness witness);

/// Puts so many states before the first. Each column has a value for each of them.
void prepend(Witness& witness, std::size_t states,
             const std::map<Symbol, std::vector<Value>>& columns);

/// Puts a witness together from states and loops, in the order of the word.
class WitnessBuilder {
 public:
  /// A variable that is left out is 0.
  void add_state(const std::map<Symbol, ClosedForm>& values);
  /// What is added until `close_loop` is repeated so often. It must hold a state.
  void open_loop(std::uint64_t count);
  void close_loop();
  std::size_t open_loops() const { return open_.size(); }
  /// Closes the open loops. Nothing if it has more than `max_witness_states`.
  std::optional<Witness> finish();

 private:
  Witness witness_;
  std::size_t rows_ = 0;
  std::vector<std::size_t> open_;
};

}  // namespace ltlrace
