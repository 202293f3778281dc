// Turns the model's conditions and numbers into terms, for given values of their variables.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "engine/logic/term.h"
#include "engine/pddl/model.h"

namespace ltlrace::pddl {

/// A ground atom, fluent or action: its relation or schema, and then its objects.
using GroundKey = std::u32string;

/// A term, and the condition under which it has a value. A null term is one that is not known yet.
struct Partial {
  Term term;
  Term defined;
};

/// Thrown when grounding has taken more steps than the limit.
struct TooMuchWork {};

class Instantiation {
 public:
  using Meaning = std::function<Partial(const GroundKey&)>;

  Instantiation(const Model& model, TermStore& store)
      : binding(model.variables.size()), model_(model), store_(store) {}

  /// What each ground atom and fluent stands for.
  Meaning meaning;
  Term total_time;
  /// The object of each variable.
  std::vector<Id> binding;

  /// In negation normal form. Neither a comparison that lacks a value holds, nor its negation. What
  /// is not known counts as true, however often it is negated.
  Term condition(Id node) { return evaluate(node).term; }
  Partial number(Id node) { return evaluate(node); }
  Partial arithmetic(Op op, Partial a, Partial b);
  Term compare(Op op, Term a, Term b);
  Term numeral(const Number& value);
  Term promoted(Term term, Sort sort);

  Id object(Argument argument) const {
    return argument.is_variable ? binding[argument.id] : argument.id;
  }
  GroundKey key(const Node& application) const;
  /// Calls `visit` for each way to bind these variables.
  void for_each_binding(std::span<const Id> variables, const std::function<void()>& visit);
  /// Throws TooMuchWork.
  void count_step();

 private:
  struct Frame {
    Id node;
    bool positive;
    std::size_t first_value;
    std::uint64_t taken = 0;  // How many operands it has asked for.
  };

  Partial evaluate(Id root);
  bool bind_case(std::span<const Id> variables, std::uint64_t index);
  bool ask_next(Frame& frame);
  Partial combine(const Frame& frame, std::span<const Partial> operands);

  const Model& model_;
  TermStore& store_;
  std::vector<Frame> frames_;
  std::vector<Partial> values_;
  std::uint64_t steps_ = 0;
};

}  // namespace ltlrace::pddl
