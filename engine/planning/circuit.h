// The terms of actions as a circuit over machine words, in negation normal form.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <unordered_map>
#include <vector>

#include "engine/logic/linear.h"
#include "engine/planning/words.h"

namespace ltlrace::planning {

/// The variables come first, and each gate after its inputs.
using GateId = std::uint32_t;

/// Truth values are 0 and 1. A Real is held as a multiple of the circuit's unit, so that decimals
/// stay integers.
enum class GateKind : std::uint8_t {
  Variable,
  Constant,
  Not,  // Of a variable.
  And,
  Or,
  AtLeast,  // Its input is a Sum without a constant, which other comparisons share.
  Sum,      // (constant + the sum of factor * input) / operand
  Ite,
  Nonlinear,
};

struct GateInput {
  GateId gate = 0;
  Word factor = 1;

  friend auto operator<=>(const GateInput&, const GateInput&) = default;
};

struct Gate {
  GateKind kind = GateKind::Constant;
  /// For AtLeast: the input must exceed `operand`, and not just reach it.
  bool strict = false;
  /// For Nonlinear.
  Kind operation = Kind::Multiply;
  std::uint32_t first = 0;
  std::uint32_t size = 0;
  /// For AtLeast, the least integer that passes.
  Word constant = 0;
  /// For Nonlinear, the word for 1 in the sort of its inputs.
  Word operand = 1;
};

class Circuit {
 public:
  /// `one` is the word for the Real 1.
  Circuit(std::span<const Term> variables, Word one);

  /// Of a term that fits an action. Without `positive`, of the formula's negation.
  GateId compile(Term term, bool positive = true);
  /// With coprime factors for the words of the form's unknowns, which `compile` has seen. `scale`
  /// becomes the positive number that it is multiplied by.
  GateId normalised(const Linear& form, Number& scale);
  /// `form >= 0`, or `form > 0`.
  GateId at_least(Linear form, bool strict);
  GateId constant(Word value) { return add({.constant = value}, {}); }
  GateId both(GateId a, GateId b) { return junction(GateKind::And, {a, b}); }

  std::size_t size() const { return gates_.size(); }
  const Gate& operator[](GateId gate) const { return gates_[gate]; }
  std::span<const GateInput> inputs(GateId gate) const {
    return {inputs_.data() + gates_[gate].first, gates_[gate].size};
  }
  /// The operands of a nest of And.
  std::vector<GateId> conjuncts(GateId root) const;
  /// The gates that these depend on, and themselves, in rising order.
  std::vector<GateId> cone(std::span<const GateId> roots) const;
  Word one(Sort sort) const { return sort.is_real() ? one_ : 1; }

  Words words;

 private:
  struct Signed {
    Term term;
    bool positive = true;

    friend bool operator==(const Signed&, const Signed&) = default;
  };
  struct SignedHash {
    std::size_t operator()(const Signed& key) const { return 2 * key.term.id() + key.positive; }
  };

  std::vector<Signed> operands_of(const Signed& key);
  GateId combine(const Signed& key, const std::vector<GateId>& in);
  GateId compare(Term comparison, bool positive);
  const Linear& linear_form(Term term);
  GateId sum(const Linear& form, const Number& scale);
  GateId junction(GateKind kind, std::vector<GateId> parts);
  GateId add(Gate gate, const std::vector<GateInput>& inputs);

  Word one_;
  std::vector<Gate> gates_;
  std::vector<GateInput> inputs_;
  std::unordered_map<Signed, GateId, SignedHash> compiled_;
  std::unordered_map<Term, Linear> forms_;
  std::map<std::vector<Word>, GateId> unique_;
};

}  // namespace ltlrace::planning
