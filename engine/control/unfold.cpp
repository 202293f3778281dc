// Each edge is evaluated under the values that its source fixes, and split into cases that together
// cover it. A case leads to the location that fixes the values which it is known to give.
#include "engine/control/unfold.h"

#include <algorithm>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// An edge with more cases than this is no control flow. One from `entry` is taken only once, so it
/// may have more.
constexpr std::size_t most_cases_of_step = 48;
constexpr std::size_t most_initial_cases = 1024;
/// A guard is split along its disjunctions only if it has at most this many that set a variable.
constexpr std::size_t most_split_disjunctions = 2;
/// A variable is no longer followed once it has taken more values than this in one location.
constexpr std::size_t most_explicit_values = 24;

class Unfolder {
 public:
  Unfolder(Task& task, Commands& commands, Solver& solver, const ControlGraph& graph,
           const Unfolding& how)
      : task_(task),
        store_(task.store()),
        commands_(commands),
        solver_(solver),
        graph_(graph),
        outgoing_(graph.outgoing()),
        how_(how),
        limit_(task.effort.units + how.budget) {}

  std::optional<ControlGraph> run() {
    for (;;) {
      const std::size_t ignored = ignored_.size();
      result_ = {};
      origins_ = {{ControlGraph::entry, {}}, {ControlGraph::exit, {}}};
      index_ = {{origins_[0], 0}, {origins_[1], 1}};
      taken_.clear();
      for (std::size_t at = 0; at < origins_.size() && ignored_.size() == ignored; ++at) {
        if (!leave(at)) return std::nullopt;
      }
      if (ignored_.size() > ignored) continue;
      result_.blocks = graph_.blocks;
      result_.dead_ends = graph_.dead_ends;
      return std::move(result_);
    }
  }

 private:
  /// A location of the given graph, and the further values that are fixed.
  using Origin = std::pair<std::size_t, Assignment>;

  bool leave(std::size_t at) {
    const Origin origin = origins_[at];
    for (const std::size_t i : outgoing_[origin.first]) {
      const ControlEdge& edge = graph_.edges[i];
      std::vector<Command> open{
          commands_.under(edge.command, {origin.second.begin(), origin.second.end()})};
      const std::size_t most = at == ControlGraph::entry ? most_initial_cases : most_cases_of_step;
      for (std::size_t cases = 0; !open.empty();) {
        if (task_.effort.units > limit_ || cases > most) return false;
        Command command = commands_.propagate(std::move(open.back()));
        open.pop_back();
        if (command.guard.is(Kind::False) || split_on_variable(command, open)) continue;
        if (cases + open.size() < most / 2 && split_disjunction(command, open)) continue;
        const Command simple = commands_.simplify(command);
        if (simple.guard.is(Kind::False)) continue;
        ++cases;
        if (possible(simple.guard)) add_edge(at, edge, simple);
      }
    }
    return true;
  }

  bool possible(Term guard) {
    const auto [entry, fresh] = possible_.try_emplace(guard, true);
    if (!fresh || guard.is(Kind::True)) return entry->second;
    solver_.push();
    solver_.add(guard);
    entry->second = solver_.check() != Verdict::Unsat;
    solver_.pop();
    return entry->second;
  }

  bool split_on_variable(const Command& command, std::vector<Command>& open) {
    std::vector<Term> inside;
    for (Term variable : how_.split) {
      const auto found = command.updates.find(variable);
      if (found == command.updates.end() || is_value(found->second)) continue;
      const Term update = found->second;
      if (inside.empty()) std::ranges::sort(inside = subterms(command.guard));
      if (commands_.is_local(update) && !std::ranges::binary_search(inside, update)) continue;
      const std::vector<Term> values = candidates(update, command.guard, inside);
      if (values.empty()) continue;
      std::vector<Term> other{command.guard};
      for (Term value : values) {
        const Term condition = equality(store_, update, value);
        other.push_back(negation(store_, condition));
        open.push_back({conjunction(store_, {command.guard, condition}), command.updates});
        open.back().updates[variable] = value;
      }
      if (!update.sort().is_bool()) open.push_back({conjunction(store_, other), command.updates});
      return true;
    }
    return false;
  }

  /// The values with which the guard compares the update, and which it does not rule out outright.
  std::vector<Term> candidates(Term update, Term guard, const std::vector<Term>& inside) {
    if (update.sort().is_bool()) return {store_.boolean(true), store_.boolean(false)};
    std::set<Term> values;
    for (Term atom : inside) {
      if (!atom.is(Kind::Equal) || (atom[0] != update && atom[1] != update)) continue;
      const Term other = atom[atom[0] == update ? 1 : 0];
      if (is_value(other)) values.insert(other);
    }
    for (Term part : operands(guard, Kind::And)) {
      if (!part.is(Kind::Not) || !part[0].is(Kind::Equal)) continue;
      if (part[0][0] == update) values.erase(part[0][1]);
      if (part[0][1] == update) values.erase(part[0][0]);
    }
    return {values.begin(), values.end()};
  }

  /// A branch of a program sets variables, which its own edge can then express as updates.
  bool split_disjunction(const Command& command, std::vector<Command>& open) {
    if (!how_.branches || (how_.split.empty() && !how_.explicit_values)) return false;
    std::unordered_set<Term> set;
    for (const auto& [variable, update] : command.updates) {
      if (commands_.is_local(update)) set.insert(update);
    }
    std::vector<Term> parts = operands(command.guard, Kind::And);
    std::vector<Term> branches;
    for (Term part : parts) {
      if (!part.is(Kind::Or) || set.empty()) continue;
      const auto sets = [&](Term t) {
        return t.is(Kind::Equal) && (set.contains(t[0]) || set.contains(t[1]));
      };
      if (std::ranges::any_of(subterms(part), sets)) branches.push_back(part);
      if (branches.size() > most_split_disjunctions) return false;
    }
    if (branches.empty()) return false;
    const std::vector<Term> options = operands(branches[0], Kind::Or);
    if (options.size() > most_cases_of_step / 2) return false;
    std::erase(parts, branches[0]);
    const Term rest = conjunction(store_, parts);
    for (Term option : options)
      open.push_back({conjunction(store_, {rest, option}), command.updates});
    return true;
  }

  void add_edge(std::size_t from, const ControlEdge& edge, Command command) {
    Origin target{edge.to, {}};
    for (const auto& [variable, update] : command.updates) {
      const bool split = how_.split.contains(variable);
      if (!is_value(update) || (!split && (!how_.explicit_values || ignored_.contains(variable)))) {
        continue;
      }
      target.second.emplace(variable, update);
      std::set<Term>& values = taken_[{edge.to, variable}];
      values.insert(update);
      if (!split && values.size() > most_explicit_values) ignored_.insert(variable);
    }
    std::erase_if(command.updates, [&](const auto& u) { return target.second.contains(u.first); });
    task_.effort.units += target.second.size();
    const auto [entry, fresh] = index_.emplace(target, origins_.size());
    if (fresh) {
      ControlLocation& location = result_.locations.emplace_back(graph_.locations[edge.to]);
      location.fixed.insert(target.second.begin(), target.second.end());
      std::erase_if(location.live,
                    [&](Term variable) { return location.fixed.contains(variable); });
      origins_.push_back(std::move(target));
    }
    result_.edges.push_back({from, entry->second, std::move(command), edge.block, edge.steps});
  }

  Task& task_;
  TermStore& store_;
  Commands& commands_;
  Solver& solver_;
  const ControlGraph& graph_;
  std::vector<std::vector<std::size_t>> outgoing_;
  const Unfolding& how_;
  std::uint64_t limit_;
  ControlGraph result_;
  std::vector<Origin> origins_;
  std::map<Origin, std::size_t> index_;
  std::map<std::pair<std::size_t, Term>, std::set<Term>> taken_;
  std::set<Term> ignored_;
  std::unordered_map<Term, bool> possible_;
};

}  // namespace

std::set<Term> enumerated_variables(const Reachability& problem) {
  std::set<Term> compared;
  std::set<Term> computed_with;
  const auto variable_of = [](Term term) { return term.is(Kind::Next) ? term[0] : term; };
  for (Term term : subterms(std::array{problem.initial, problem.step, problem.last})) {
    if (term.is(Kind::Next)) continue;
    const bool comparison = category(term.kind()) == Category::Comparison;
    const bool plain = comparison && (is_value(term[0]) || is_value(term[1]) ||
                                      variable_of(term[0]) == variable_of(term[1]));
    for (Term child : term.children()) {
      if (child.sort().is_numeric() || child.sort().is_bits())
        (plain ? compared : computed_with).insert(variable_of(child));
    }
  }
  std::set<Term> found;
  for (Term variable : problem.state) {
    if (compared.contains(variable) && !computed_with.contains(variable)) found.insert(variable);
  }
  return found;
}

std::optional<ControlGraph> unfold(Task& task, Commands& commands, Solver& solver,
                                   const ControlGraph& graph, const Unfolding& how) {
  return Unfolder(task, commands, solver, graph, how).run();
}

}  // namespace ltlrace
