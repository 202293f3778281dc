// Evaluates a system's terms and formulas as far as the window and the facts allow.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "engine/propagation/facts.h"
#include "engine/propagation/window.h"
#include "engine/smt/solver.h"

namespace ltlrace::propagation {

/// How far evaluation goes on its own in giving values to unknowns.
enum class Sampling : std::uint8_t {
  None,
  Operands,  // Those under a function or a nonlinear operator.
  All,
};

class Valuation {
 public:
  Valuation(TermStore& store, Window& window, Facts& facts, Effort& effort)
      : store_(store), window_(window), facts_(facts), effort_(effort) {}

  void set_sampling(Sampling sampling) { sampling_ = sampling; }
  /// Forgets the status of all formulas. Due after an undo; otherwise it only brings more to light.
  void refresh() { ++round_; }

  Status status(Term formula);
  /// What is open of each formula, over unknowns alone. It names the free occurrences that it
  /// needs.
  std::vector<Term> residuals(std::vector<Term> formulas);

  /// A literal as a constraint on occurrences, unknowns and compound terms.
  const Constraint& shape(Term literal) { return node(literal).shapes[0]; }
  /// Whether the literal is a linear constraint on occurrences and leaves.
  bool is_flat(Term literal) { return node(literal).compounds.empty(); }
  /// The literal as a constraint on unknowns, leaving out the addend `without`. If `naming` is off,
  /// there is none where it needs a free occurrence.
  std::optional<Constraint> constraint(Term literal, bool naming, Term without = {});

 private:
  /// A literal, or a compound: a term that is neither linear nor a leaf.
  struct Node {
    std::vector<Term> operands;  // Of a compound.
    std::vector<Constraint> shapes;
    std::vector<Term> compounds;  // Those in the shapes.
    std::uint64_t pass = 0;
    std::optional<Linear> value;  // Of a compound, in that pass.
  };
  struct Memo {
    std::uint64_t round = 0;
    Status status = Status::Open;
  };

  Node& node(Term literal) { return find_node(literals_, literal, true); }
  Node& compound(Term term) { return find_node(compounds_, term, false); }
  Node& find_node(TermTable<Node*>& table, Term term, bool literal);
  Status literal_status(Term literal);
  void evaluate_compounds(const Node& outer, bool naming);
  std::optional<Linear> combine(const Linear& shape, bool naming, Term without = {});
  std::optional<Linear> evaluate(Term term, const Node& compiled, bool naming);
  Linear apply(Term term, const Node& compiled, std::vector<Linear> values);

  TermStore& store_;
  Window& window_;
  Facts& facts_;
  Effort& effort_;
  Sampling sampling_ = Sampling::None;
  std::deque<Node> nodes_;
  TermTable<Node*> literals_;
  TermTable<Node*> compounds_;
  TermTable<Memo> memo_;
  std::vector<std::pair<Term, std::size_t>> stack_;
  std::uint64_t round_ = 1;
  std::uint64_t pass_ = 0;
};

}  // namespace ltlrace::propagation
