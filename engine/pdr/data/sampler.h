// Random executions of a guarded command, without a solver.
#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <span>
#include <vector>

#include "engine/pdr/data/thresholds.h"
#include "engine/projection/cube.h"

namespace ltlrace {

/// The standard fixes its numbers, so every library gives the same.
using RandomBits = std::mt19937_64;

/// It chooses the locals by propagation and a little backtracking, and so may miss an execution.
class Sampler {
 public:
  /// The command reads the variables `read`, and any other is a local.
  Sampler(TermStore& store, Effort& effort, Thresholds& thresholds, const Command& command,
          std::span<const Term> read);

  /// The values of the updates, in order, in some execution from these values of `read`.
  std::optional<std::vector<Term>> execute(std::span<const Term> state, RandomBits& random);

 private:
  using Index = std::uint32_t;

  struct Node {
    Term term;
    /// Of a comparison of numbers, the unknowns of its form.
    std::vector<Index> children;
    std::vector<Index> parents;
    std::optional<LinearLiteral> linear;
  };
  /// That a node is to have a value.
  struct Demand {
    Index node;
    Term value;
  };
  struct Decision {
    std::vector<Demand> options;
    std::size_t assigned;
    std::size_t demanded;
  };

  void load(std::span<const Term> state);
  Term evaluate(Index node);
  Number known_part(Index node) const;
  Index open_child(Index node) const;
  void assign(Index node, Term value);
  void demand(Index node, Term value);
  void justify(Index node);
  void solve_equation(Index node);
  bool propagate();
  void undo(const Decision& decision);
  std::optional<std::vector<Demand>> next_options(RandomBits& random);
  std::vector<Demand> values_for(Index leaf, RandomBits& random);

  TermStore& store_;
  Effort& effort_;
  Thresholds& thresholds_;
  Term true_;
  Term false_;
  std::vector<Node> nodes_;  // Children first.
  std::vector<std::pair<Index, std::size_t>> inputs_;
  Index guard_ = 0;
  std::vector<Index> updates_;
  bool outermost_first_ = true;

  std::vector<Term> values_;
  std::vector<Term> wanted_;
  std::vector<Index> open_;  // How many children have no value.
  std::vector<Index> assigned_;
  std::vector<Index> demanded_;
  std::vector<Index> changed_;
  bool conflict_ = false;
  std::vector<Term> operands_;
};

}  // namespace ltlrace
