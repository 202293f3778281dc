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

class GraphEncoding final : public HornEncoding {
 public:
  /// `cells`, if given, abstracts the reduction's graph.
  GraphEncoding(Task& task, Reduction& reduction, CellAbstraction* cells)
      : task_(task),
        store_(task.store()),
        reduction_(reduction),
        cells_(cells),
        graph_(cells != nullptr ? cells->graph() : reduction.graph()),
        known_(graph_.locations.size(), store_.boolean(true)) {}

  HornProblem problem() override {
    HornProblem result;
    if (cells_ != nullptr) result.left_out = "whole arrays";
    for (const ControlEdge& edge : graph_.edges) result.clauses.push_back(clause(edge));
    for (const std::size_t location : graph_.inner_locations()) {
      result.predicates.push_back(predicate(location, false));
      result.known.push_back(known_[location]);
    }
    return result;
  }

  bool strengthen(const Template& shape) override {
    const LocationInvariants before = known_;
    if (cells_ == nullptr) shared_.take(known_);
    known_ = cells_ != nullptr
                 ? strengthen_invariants(task_, cells_->commands(), graph_, shape, before,
                                         cells_->ranges())
                 : strengthen_invariants(task_, reduction_.commands(), graph_, shape, known_);
    return known_ != before;
  }

  std::unique_ptr<Unrolling> unrolling() override {
    return std::make_unique<GraphPath>(task_, reduction_, GraphPath::Start::Entry);
  }

  Outcome proof(const std::vector<Term>& solution, bool from_solver) override {
    LocationInvariants invariants = known_;
    const std::vector<std::size_t> locations = graph_.inner_locations();
    for (std::size_t i = 0; i < locations.size(); ++i) invariants[locations[i]] = solution[i];
    if (cells_ != nullptr) {
      const std::optional<LocationInvariants> quantified = cells_->quantified(invariants);
      if (!quantified)
        return Outcome::unknown(UnknownCause::Solver, "an invariant did not pass the recheck");
      return Outcome::unsat("a quantified invariant for each location, rechecked",
                            reduction_.proof(*quantified));
    }
    return Outcome::unsat(from_solver ? "an invariant for each location from Spacer, rechecked"
                                      : "a proved invariant for each location",
                          reduction_.proof(invariants));
  }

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

  Task& task_;
  TermStore& store_;
  Reduction& reduction_;
  CellAbstraction* cells_;
  const ControlGraph& graph_;
  LocationInvariants known_;
  SharedAtLocations shared_{task_, reduction_};
  std::map<std::size_t, Symbol> symbols_;
};

}  // namespace

Outcome run_locations(Task& task, const TransitionSystem& system, const Options& options) {
  // Otherwise each set of requests is a location, and there are too many to unfold.
  const TransitionSystem minimal = minimality_of(options) == Minimality::Full
                                       ? without_needless_requests(task.store(), system)
                                       : system;
  Reduction reduction(task, minimal, reduction_options(options, spacer_limits));
  if (reduction.outcome()) return *reduction.outcome();
  std::optional<CellAbstraction> cells;
  if (options.on("cells") && system.features.arrays)
    cells.emplace(task, reduction.commands(), reduction.graph());
  GraphEncoding encoding(task, reduction, cells ? &*cells : nullptr);
  if (cells && options.is("invariants", "all"))
    encoding.strengthen(
        {"equalities by range", Partition::Phases, Domain::Atoms, Congruences::Off});
  return solve_horn(task, encoding, invariant_options(options));
}

}  // namespace ltlrace
