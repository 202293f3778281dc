// The control-flow graph as Horn clauses, with a predicate for each location, on Z3's Spacer.
#include <map>

#include "engine/arrays/cell_abstraction.h"
#include "engine/control/graph_path.h"
#include "engine/control/shared_at_locations.h"
#include "engine/horn/driver.h"
#include "engine/logic/simplify.h"
#include "engine/strategies/library_options.h"
#include "engine/strategies/locations/location_invariants.h"

namespace ltlrace {
namespace {

constexpr ReductionLimits spacer_limits{.control_flow = 8'000'000, .explicit_values = 1'500'000};

/// The clauses of a graph with the reduction's locations and edges.
class GraphEncoding : public HornEncoding {
 public:
  HornProblem problem() override {
    HornProblem result;
    for (const ControlEdge& edge : graph_.edges) result.clauses.push_back(clause(edge));
    for (const std::size_t location : graph_.inner_locations()) {
      result.predicates.push_back(predicate(location, false));
      result.known.push_back(known_[location]);
    }
    return result;
  }

  std::unique_ptr<Unrolling> unrolling() override {
    return std::make_unique<GraphPath>(task_, reduction_, GraphPath::Start::Entry);
  }

 protected:
  GraphEncoding(Task& task, Reduction& reduction, const ControlGraph& graph)
      : task_(task),
        store_(task.store()),
        reduction_(reduction),
        graph_(graph),
        known_(graph.locations.size(), store_.boolean(true)) {}

  LocationInvariants by_location(const std::vector<Term>& solution) const {
    LocationInvariants invariants = known_;
    const std::vector<std::size_t> locations = graph_.inner_locations();
    for (std::size_t i = 0; i < locations.size(); ++i) invariants[locations[i]] = solution[i];
    return invariants;
  }

  Task& task_;
  TermStore& store_;
  Reduction& reduction_;
  const ControlGraph& graph_;
  LocationInvariants known_;

 private:
  /// The location's predicate on its live variables. A first argument makes sure that it has one.
  Term predicate(std::size_t location, bool next) {
    std::vector<Term> arguments;
    std::vector<Sort> sorts;
    for (Term variable : graph_.locations[location].live) {
      arguments.push_back(next ? store_.make(Kind::Next, {variable}) : variable);
    }
    if (arguments.empty()) arguments.push_back(store_.boolean(true));
    sorts.reserve(arguments.size());
    for (Term argument : arguments) sorts.push_back(argument.sort());
    Symbol& symbol = symbols_[location];
    if (!symbol) symbol = store_.declare(Role::Function, "location", Sort::boolean(), sorts);
    return store_.apply(symbol, arguments);
  }

  HornClause clause(const ControlEdge& edge) {
    std::vector<Term> parts{edge.command.guard};
    for (const auto& [variable, update] : edge.command.updates) {
      parts.push_back(equality(store_, store_.make(Kind::Next, {variable}), update));
    }
    return {edge.from == ControlGraph::entry ? store_.boolean(true) : predicate(edge.from, false),
            conjunction(store_, parts),
            edge.to == ControlGraph::exit ? store_.boolean(false) : predicate(edge.to, true)};
  }

  std::map<std::size_t, Symbol> symbols_;
};

class ExactEncoding final : public GraphEncoding {
 public:
  ExactEncoding(Task& task, Reduction& reduction)
      : GraphEncoding(task, reduction, reduction.graph()) {}

  bool strengthen(const Template& shape) override {
    const LocationInvariants before = known_;
    shared_.take(known_);
    known_ = strengthen_invariants(task_, reduction_.commands(), graph_, shape, known_);
    return known_ != before;
  }

  Outcome proof(const std::vector<Term>& solution, bool from_solver) override {
    return Outcome::unsat(from_solver ? "an invariant for each location from Spacer, rechecked"
                                      : "a proved invariant for each location",
                          reduction_.proof(by_location(solution)));
  }

 private:
  SharedAtLocations shared_{task_, reduction_};
};

/// With a few cells in place of each array.
class CellEncoding final : public GraphEncoding {
 public:
  CellEncoding(Task& task, Reduction& reduction, CellAbstraction& cells)
      : GraphEncoding(task, reduction, cells.graph()), cells_(cells) {}

  HornProblem problem() override {
    HornProblem result = GraphEncoding::problem();
    result.left_out = "whole arrays";
    return result;
  }

  bool strengthen(const Template& shape) override {
    const LocationInvariants before = known_;
    known_ =
        strengthen_invariants(task_, cells_.commands(), graph_, shape, before, cells_.ranges());
    return known_ != before;
  }

  Outcome proof(const std::vector<Term>& solution, bool /*from_solver*/) override {
    const std::optional<LocationInvariants> quantified = cells_.quantified(by_location(solution));
    if (!quantified)
      return Outcome::unknown(UnknownCause::Solver, "an invariant did not pass the recheck");
    return Outcome::unsat("a quantified invariant for each location, rechecked",
                          reduction_.proof(*quantified));
  }

 private:
  CellAbstraction& cells_;
};

}  // namespace

Outcome run_locations(Task& task, const TransitionSystem& system, const Options& options) {
  // Otherwise each set of requests is a location, and there are too many to unfold.
  const TransitionSystem minimal = minimality_of(options) == Minimality::Full
                                       ? without_needless_requests(task.store(), system)
                                       : system;
  Reduction reduction(task, minimal, reduction_options(options, spacer_limits));
  if (reduction.outcome()) return *reduction.outcome();
  if (!options.on("cells") || !system.features.arrays) {
    ExactEncoding encoding(task, reduction);
    return solve_horn(task, encoding, invariant_options(options));
  }
  CellAbstraction cells(task, reduction.commands(), reduction.graph());
  CellEncoding encoding(task, reduction, cells);
  if (options.is("invariants", "all"))
    encoding.strengthen(
        {"equalities by range", Partition::Phases, Domain::Atoms, Congruences::Off});
  return solve_horn(task, encoding, invariant_options(options));
}

}  // namespace ltlrace
