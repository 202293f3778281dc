// Property-directed reachability (IC3) over what one state hands to the next.
//
// A lemma of level k says that no state with certain burdens can end a trace within k steps. The
// search goes forward from the start, and learns a lemma wherever it is stuck. Once some level has
// no lemma of its own, those above it hold for any number of steps, and one of them covers the
// start. Every model is a trace of burdens, so there is none. A trace that is found is unrolled, to
// see whether it is a model.
#include "engine/strategies/pdr/pdr.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "engine/strategies/machine/path.h"
#include "engine/strategies/pdr/dive.h"
#include "engine/strategies/pdr/frames.h"

namespace ltlrace {
namespace {

/// The dive sets out after this many queries, so that plain cases get short models and one solver.
constexpr std::uint64_t head_start = 1000;
/// Then it takes a step, of two queries, for every so many of all.
constexpr std::uint64_t queries_a_step = 5;

using Trace = std::vector<Burdens>;

class Pdr {
 public:
  explicit Pdr(Task& task)
      : task_(task),
        machine_(make_machine(task.problem)),
        space_(task, machine_),
        frames_(task, space_),
        dive_due_(task.effort.solver_calls + head_start) {}

  Outcome run() {
    for (std::size_t top = 0; task_.allows(top); ++top) {
      frames_.open_level();
      if (const auto trace = search(top)) return realise(*trace);
      if (const auto lemmas = frames_.fixpoint()) {
        return Outcome::unsat(fmt::format("an invariant of {} clause{} from pdr, rechecked",
                                          *lemmas, *lemmas == 1 ? "" : "s"));
      }
    }
    return Outcome::beyond(*task_.bound);
  }

 private:
  struct Node {
    Burdens burdens;
    std::size_t parent;
    std::size_t position;
  };
  /// Whether a node can end a trace within `level` steps. The nearest to an end come first, and
  /// then the newest.
  struct Obligation {
    std::size_t level;
    std::size_t node;
    bool operator<(const Obligation& other) const {
      return level != other.level ? level < other.level : node > other.node;
    }
  };

  /// Gives a trace, or shows that the start cannot end one within `top` steps.
  std::optional<Trace> search(std::size_t top) {
    nodes_ = {{space_.start(), 0, 0}};
    std::set<Obligation> agenda{{top, 0}};
    while (!agenda.empty()) {
      if (dive()) return dive_->trace();
      const auto [level, node] = *agenda.begin();
      Move move = frames_.advance(nodes_[node].burdens, level);
      if (move.kind == Move::Kind::Ends) return trace_to(node);
      if (move.kind == Move::Kind::Steps) {
        agenda.insert({level - 1, nodes_.size()});
        nodes_.push_back({std::move(move.successor), node, nodes_[node].position + 1});
        continue;
      }
      agenda.erase(agenda.begin());
      // Trying a node again with more steps finds traces far longer than `top`.
      const std::size_t more = move.level + 1;
      if (more <= top && task_.allows(nodes_[node].position + more)) agenda.insert({more, node});
    }
    return std::nullopt;
  }

  /// Gives the dive its share of the queries, and returns whether it has found a trace.
  bool dive() {
    for (; dive_due_ <= task_.effort.solver_calls; dive_due_ += queries_a_step) {
      if (!dive_) dive_.emplace(task_, space_);
      if (!dive_->exhausted() && dive_->step()) return true;
    }
    return false;
  }

  Trace trace_to(std::size_t node) const {
    Trace trace(nodes_[node].position + 1);
    for (std::size_t k = trace.size(); k-- > 0; node = nodes_[node].parent) {
      trace[k] = nodes_[node].burdens;
    }
    return trace;
  }

  /// Looks for a model along the trace, and then for any of its length.
  Outcome realise(const Trace& trace) {
    for (const bool guided : {true, false}) {
      Path path = Path::from_start(task_, machine_);
      for (const Burdens& burdens : trace) {
        path.extend();
        if (guided && path.states() > 1) path.require(space_.at_most(burdens));
      }
      if (path.can_end() == Verdict::Sat) return Outcome::sat(path.witness());
    }
    return Outcome::unknown(
        "pdr follows the formula's atoms but no values, and its trace is no model");
  }

  Task& task_;
  Machine machine_;
  BurdenSpace space_;
  Frames frames_;
  std::vector<Node> nodes_;
  std::optional<Dive> dive_;
  std::uint64_t dive_due_;
};

}  // namespace

Outcome run_pdr(Task& task) { return Pdr(task).run(); }

}  // namespace ltlrace
