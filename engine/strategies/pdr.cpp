// Property-directed reachability (IC3) over what one state asks of the next.
//
// A state's burdens are its requests and the memories that it lacks; more of them never help. A
// lemma of level k says that no state with certain burdens can end a trace within k steps. The
// search goes forward from the start, and learns a lemma wherever it is stuck. Once some level has
// no lemma of its own, those above it hold for any number of steps, and one of them covers the
// start.
//
// Data and rigid symbols may take new values in each state here. That only adds traces, so UNSAT
// stands, and a trace that is found is unrolled to see whether it is real.
#include "engine/strategies/pdr.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <stdexcept>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/strategies/machine/frames.h"
#include "engine/strategies/machine/path.h"

namespace ltlrace {
namespace {

class Pdr {
 public:
  explicit Pdr(Task& task)
      : task_(task), machine_(make_machine(task.problem)), frames_(task, machine_) {}

  Outcome run() {
    for (std::size_t top = 0; task_.allows(top); ++top) {
      frames_.open_level();
      if (const auto last = search(top)) return realise(*last);
      if (const auto lemmas = frames_.fixpoint()) {
        return Outcome::unsat(
            fmt::format("an invariant of {} clause{} over the requests, rechecked", *lemmas,
                        *lemmas == 1 ? "" : "s"));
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

  /// Gives a node that ends a trace, or shows that the start cannot end one within `top` steps.
  std::optional<std::size_t> search(std::size_t top) {
    nodes_ = {{frames_.start(), 0, 0}};
    std::set<Obligation> agenda{{top, 0}};
    while (!agenda.empty()) {
      const auto [level, node] = *agenda.begin();
      Move move = frames_.advance(nodes_[node].burdens, level);
      if (move.kind == Move::Kind::Ends) return node;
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

  Outcome realise(std::size_t last) {
    std::vector<const Node*> trace(nodes_[last].position + 1);
    for (std::size_t k = trace.size(), node = last; k-- > 0; node = nodes_[node].parent) {
      trace[k] = &nodes_[node];
    }
    for (const bool guided : {true, false}) {
      Path path = Path::from_start(task_, machine_);
      for (const Node* node : trace) {
        path.extend();
        if (guided) path.require(frames_.at_most(node->burdens));
      }
      if (path.can_end() == Verdict::Sat) return Outcome::sat(path.witness());
    }
    return Outcome::unknown("pdr carries no data from state to state, and its trace is no model");
  }

  Task& task_;
  Machine machine_;
  Frames frames_;
  std::vector<Node> nodes_;
};

}  // namespace

Outcome run_pdr(Task& task) { return Pdr(task).run(); }

}  // namespace ltlrace
