// Property-directed reachability (IC3) over what one state hands to the next.
//
// A lemma of level k says that no state with certain burdens can end a trace within k steps. The
// search goes forward from the start, and learns a lemma wherever it is stuck. Once some level has
// no lemma of its own, those above it hold for any number of steps, and one of them covers the
// start. Every model is a trace of burdens, so there is none. A trace that is found is unrolled, to
// see whether it is a model.
#include "engine/analysis/pdr/search.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "engine/analysis/path.h"
#include "engine/analysis/pdr/depth_first.h"
#include "engine/analysis/pdr/frames.h"
#include "engine/error.h"

namespace ltlrace {
namespace {

/// The dive sets out after this many queries, so that plain cases get short models and one solver.
constexpr std::uint64_t head_start = 1000;
/// Then it takes a step, of two queries, for every so many of all.
constexpr std::uint64_t queries_a_step = 5;

using Trace = std::vector<Burdens>;

/// A trace of burdens, or a proof that there is none, or neither if a limit came first.
struct Result {
  std::optional<Trace> trace;
  std::optional<std::string> proof;
};

class Pdr {
 public:
  Pdr(Task& task, const BurdenSpace& space, std::optional<std::uint64_t> queries)
      : task_(task),
        space_(space),
        frames_(task, space),
        dive_due_(task.effort.solver_calls + head_start) {
    if (queries) last_call_ = task.effort.solver_calls + *queries;
  }

  Result run() {
    for (std::size_t top = 0; task_.allows(top); ++top) {
      frames_.open_level();
      if (auto trace = search(top)) return {std::move(trace), {}};
      if (exhausted()) break;
      if (const auto lemmas = frames_.fixpoint()) {
        return {{},
                fmt::format("an invariant of {} clause{} from pdr, rechecked", *lemmas,
                            *lemmas == 1 ? "" : "s")};
      }
    }
    return {};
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

  bool exhausted() const { return last_call_ && task_.effort.solver_calls > *last_call_; }

  /// Gives a trace, or shows that the start cannot end one within `top` steps, or is exhausted.
  std::optional<Trace> search(std::size_t top) {
    nodes_ = {{space_.start(), 0, 0}};
    std::set<Obligation> agenda{{top, 0}};
    while (!agenda.empty() && !exhausted()) {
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

  Task& task_;
  const BurdenSpace& space_;
  Frames frames_;
  std::vector<Node> nodes_;
  std::optional<Dive> dive_;
  std::uint64_t dive_due_;
  std::optional<std::uint64_t> last_call_;
};

/// Looks for a model along the trace, and then for any of its length.
Outcome realise(Task& task, const Machine& machine, const BurdenSpace& space, const Trace& trace) {
  for (const bool guided : {true, false}) {
    Path path = Path::from_start(task, machine);
    for (const Burdens& burdens : trace) {
      path.extend();
      if (guided && path.states() > 1) path.require(space.at_most(burdens));
    }
    if (path.can_end() == Verdict::Sat) return Outcome::sat(path.witness());
  }
  return Outcome::unknown(
      "pdr follows the formula's atoms but no values, and its trace is no model");
}

}  // namespace

Outcome run_pdr(Task& task) {
  const Machine machine = make_machine(task.problem);
  const BurdenSpace space(task, machine);
  const Result result = Pdr(task, space, std::nullopt).run();
  if (result.trace) return realise(task, machine, space, *result.trace);
  return result.proof ? Outcome::unsat(*result.proof) : Outcome::beyond(task.bound.value());
}

PdrAttempt attempt_pdr(Task& task, const Machine& machine, std::uint64_t queries) {
  try {
    const BurdenSpace space(task, machine);
    const Result result = Pdr(task, space, queries).run();
    return {result.proof, !result.proof && !result.trace};
  } catch (const Unsupported&) {
    return {};
  }
}

}  // namespace ltlrace
