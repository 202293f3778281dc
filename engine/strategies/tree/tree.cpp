// The one-pass tree-shaped tableau of the paper's section 4, one state of all branches at a time.
// It shares no code with engine/system, so each can catch the other's mistakes.
//
// Every expansion keeps the models of a label, so each model satisfies Ω of some branch for as long
// as it has states, and that branch is accepted at its last state at the latest. So the first
// branch to be accepted is a shortest model, and if all are rejected there is none.
#include <algorithm>

#include "engine/logic/simplify.h"
#include "engine/search/task.h"
#include "engine/strategies/tree/drawing.h"
#include "engine/strategies/tree/stepping.h"

namespace ltlrace {
namespace tree {
namespace {

/// A poised node that was not rejected, and with its ancestors a branch.
struct Poised {
  std::size_t parent = 0;
  std::size_t states = 0;  // Of the branch. The first node has none, and stands before the root.
  Term constraint;         // What it adds to Ω.
  std::vector<Claim> requests;
  std::size_t drawn = Drawing::no_parent;
};

/// A node whose children are not all made yet.
struct Fork {
  Label label;
  Expansion expansion;
  std::size_t drawn = Drawing::no_parent;
  std::size_t next = 0;
};

class Tableau {
 public:
  Tableau(Task& task, Drawing* drawing)
      : task_(task),
        drawing_(drawing),
        stepping_(task.problem, task.effort),
        solver_(task.solvers.make({stepping_.features()})) {
    nodes_.push_back({0, 0, {}, {{task.problem.formula}}});
  }

  /// A drawing shows all branches, not just those up to the first that is accepted.
  Outcome run() {
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      if (!task_.allows(nodes_[node].states)) {
        for (; node < nodes_.size(); ++node) end(nodes_[node].drawn, End::Bound);
        return undecided_ ? *undecided_ : Outcome::bound_reached(task_.bound.value_or(0));
      }
      step(node);
      if (witness_) return Outcome::sat(*std::move(witness_));
    }
    return undecided_ ? *undecided_
                      : Outcome::unsat("every branch of the tableau has a contradiction");
  }

 private:
  /// The Step rule, then the expansion rules down to each poised node of the new state.
  void step(std::size_t node) {
    std::vector<Claim> requests = std::move(nodes_[node].requests);
    for (Claim& request : requests) request.weak = false;
    std::vector<Fork> forks;
    forks.push_back(
        {Label(task_.store(), nodes_[node].states), {"Step", {requests}}, nodes_[node].drawn});
    while (!forks.empty() && !witness_) {
      Fork child = next_child(forks);
      if (child.label.clashes()) {
        end(child.drawn, End::Contradiction);
        continue;
      }
      if (child.label.poised()) {
        examine(child.label, node, child.drawn);
        continue;
      }
      child.expansion = child.label.expand();
      if (child.expansion.children.empty()) {
        end(child.drawn, End::Contradiction);  // It asks for a state before the first.
      } else {
        forks.push_back(std::move(child));
      }
    }
  }

  Fork next_child(std::vector<Fork>& forks) {
    Fork& fork = forks.back();
    const bool last = fork.next + 1 == fork.expansion.children.size();
    Fork child{last ? std::move(fork.label) : Label(fork.label), {}};
    child.label.add(fork.expansion.children[fork.next++]);
    if (drawing_) child.drawn = drawing_->add(child.label, fork.drawn, fork.expansion.rule);
    if (last) forks.pop_back();
    ++task_.effort.units;
    task_.effort.throw_if_cancelled();
    return child;
  }

  /// The Contradiction and Empty rules.
  void examine(const Label& label, std::size_t parent, std::size_t drawn) {
    nodes_.push_back({parent, label.state() + 1, constraint(label), label.requests(), drawn});
    assert_branch(nodes_.size() - 1);
    // A contradiction that is missed only keeps the branch, whose endings are then refuted.
    if (solver_->check_briefly() == Verdict::Unsat) return drop(End::Contradiction);
    if (!std::ranges::all_of(label.requests(), &Claim::weak)) return;
    const Verdict ends =
        solver_->check({negation(task_.store(), stepping_.goes_on(label.state()))});
    if (ends == Verdict::Unknown) {
      undecided_ = Outcome::undecided(*solver_);
      end(drawn, End::Undecided);
    } else if (ends == Verdict::Sat) {
      if (!drawing_) witness_ = stepping_.witness(*solver_, label.state() + 1);
      drop(End::Empty);
    }
  }

  Term constraint(const Label& label) {
    std::vector<Term> parts;
    if (label.state() > 0) parts.push_back(stepping_.goes_on(label.state() - 1));
    for (const Claim& claim : label.first_order()) {
      const Term stepped = stepping_.at(claim.formula, claim.state);
      parts.push_back(claim.holds ? stepped : negation(task_.store(), stepped));
    }
    return conjunction(task_.store(), std::move(parts));
  }

  /// Makes the solver hold Ω of the branch, keeping what it shares with the branch before.
  void assert_branch(std::size_t node) {
    std::vector<std::size_t> missing;
    for (; node != 0; node = nodes_[node].parent) {
      const std::size_t level = nodes_[node].states - 1;
      if (level < asserted_.size() && asserted_[level] == node) break;
      missing.push_back(node);
    }
    for (; asserted_.size() > nodes_[node].states; asserted_.pop_back()) solver_->pop();
    for (; !missing.empty(); missing.pop_back()) {
      solver_->push();
      solver_->add(nodes_[missing.back()].constraint);
      asserted_.push_back(missing.back());
    }
  }

  /// Ends the branch of the newest node.
  void drop(End why) {
    end(nodes_.back().drawn, why);
    nodes_.pop_back();
    asserted_.pop_back();
    solver_->pop();
  }

  void end(std::size_t drawn, End why) {
    if (drawing_) drawing_->end(drawn, why);
  }

  Task& task_;
  Drawing* drawing_;
  Stepping stepping_;
  std::unique_ptr<Solver> solver_;
  /// In the order in which they were found, which is breadth first.
  std::vector<Poised> nodes_;
  std::vector<std::size_t> asserted_;
  std::optional<Witness> witness_;
  /// Set once some branch is neither accepted nor known not to be.
  std::optional<Outcome> undecided_;
};

}  // namespace
}  // namespace tree

class Options;

Outcome run_tree(Task& task, const Options& /*options*/) {
  return tree::Tableau(task, nullptr).run();
}

/// The tableau down to the bound, as Graphviz.
std::string draw_tree(Task& task) {
  tree::Drawing drawing;
  tree::Tableau(task, &drawing).run();
  return drawing.graphviz();
}

}  // namespace ltlrace
