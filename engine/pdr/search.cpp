// A lemma of level k says that no state in a certain cube can end a trace within k steps. The
// search goes forward from the start, and learns a lemma wherever it is blocked. Once some level
// has no lemma of its own, those above it hold for any number of steps, and one of them covers the
// start. Every run is an abstract trace, so there is none.
#include "engine/pdr/search.h"

#include <algorithm>
#include <limits>
#include <set>

#include "engine/logic/simplify.h"
#include "engine/pdr/depth_first.h"
#include "engine/pdr/frames.h"
#include "support/text.h"

namespace ltlrace {
namespace {

/// The depth-first search starts after this many queries, so that plain cases get short models and
/// one solver.
constexpr std::uint64_t head_start = 1000;
/// Then it takes a step, of two queries, for every so many of all.
constexpr std::uint64_t queries_a_step = 5;

using Trace = std::vector<Cube>;

class Pdr {
 public:
  Pdr(Task& task, const PredicateAbstraction& abstraction, const PdrOptions& options,
      std::optional<std::uint64_t> queries)
      : task_(task),
        abstraction_(abstraction),
        frames_(task, abstraction, options),
        depth_first_due_(task.effort.solver_calls + head_start) {
    if (!options.depth_first) depth_first_due_ = std::numeric_limits<std::uint64_t>::max();
    if (queries) last_call_ = task.effort.solver_calls + *queries;
    if (options.budget > 0) last_unit_ = task.effort.units + options.budget;
  }

  PdrResult run() {
    for (std::size_t top = 0; task_.allows(top); ++top) {
      frames_.open_level();
      if (auto trace = search(top)) return {std::move(trace), {}};
      if (exhausted()) break;
      if (const auto lemmas = frames_.fixpoint()) {
        std::vector<Term> cubes;
        for (const Cube& lemma : *lemmas) {
          cubes.push_back(
              conjunction(task_.store(), abstraction_.assume(task_.store().boolean(true), lemma)));
        }
        return {{},
                Outcome::unsat(
                    "an invariant of " + counted(cubes.size(), "clause") + " from pdr, rechecked",
                    Proof{disjunction(task_.store(), cubes)})};
      }
    }
    return {};
  }

 private:
  struct Node {
    Cube cube;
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

  bool exhausted() const {
    return (last_call_ && task_.effort.solver_calls > *last_call_) ||
           (last_unit_ && task_.effort.units > *last_unit_);
  }

  /// Gives a trace, or shows that the start cannot end one within `top` steps, or is exhausted.
  std::optional<Trace> search(std::size_t top) {
    nodes_ = {{abstraction_.start(), 0, 0}};
    std::set<Obligation> queue{{top, 0}};
    while (!queue.empty() && !exhausted()) {
      if (run_depth_first()) return depth_first_->trace();
      const auto [level, node] = *queue.begin();
      Move move = frames_.advance(nodes_[node].cube, level);
      if (move.kind == Move::Kind::Ends) return trace_to(node);
      if (move.kind == Move::Kind::Steps) {
        queue.insert({level - 1, nodes_.size()});
        nodes_.push_back({std::move(move.successor), node, nodes_[node].position + 1});
        continue;
      }
      queue.erase(queue.begin());
      // Trying a node again with more steps finds traces far longer than `top`.
      const std::size_t more = move.level + 1;
      if (more <= top && task_.allows(nodes_[node].position + more)) queue.insert({more, node});
    }
    return std::nullopt;
  }

  /// Gives the depth-first search its share of the queries, and returns whether it has found a
  /// trace.
  bool run_depth_first() {
    for (; depth_first_due_ <= task_.effort.solver_calls; depth_first_due_ += queries_a_step) {
      if (!depth_first_) depth_first_.emplace(task_, abstraction_);
      if (!depth_first_->exhausted() && depth_first_->step()) return true;
    }
    return false;
  }

  Trace trace_to(std::size_t node) const {
    Trace trace(nodes_[node].position + 1);
    for (std::size_t k = trace.size(); k-- > 0; node = nodes_[node].parent) {
      trace[k] = nodes_[node].cube;
    }
    return trace;
  }

  Task& task_;
  const PredicateAbstraction& abstraction_;
  Frames frames_;
  std::vector<Node> nodes_;
  std::optional<DepthFirstSearch> depth_first_;
  std::uint64_t depth_first_due_;
  std::optional<std::uint64_t> last_call_;
  std::optional<std::uint64_t> last_unit_;
};

}  // namespace

PdrResult search_with_pdr(Task& task, const PredicateAbstraction& abstraction,
                          const PdrOptions& options, std::optional<std::uint64_t> queries) {
  return Pdr(task, abstraction, options, queries).run();
}

}  // namespace ltlrace
