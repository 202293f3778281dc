// Sets of values of a net's variables, and what transitions do to them. A set is a formula over the
// variables, read within their bounds. A cube is a conjunction of literals.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "engine/logic/traverse.h"
#include "engine/smt/solver.h"
#include "library/questions/soundness/token_game.h"

namespace ltlrace::soundness {

/// A value for each variable.
using Values = std::vector<Number>;
/// Transitions, in the order of their firing.
using Path = std::vector<std::size_t>;

/// One firing of a transition, or any positive number of rounds of a loop.
struct Move {
  /// Over the variables, and the primed copies of those that are written.
  Term relation;
  std::vector<std::size_t> written;
  Path path;
  /// Of a loop: what one round adds to each variable. A live one that is not written comes back to
  /// its value.
  Values shift = {};

  bool is_loop() const { return !shift.empty(); }
};

struct Cubes {
  std::vector<Term> cubes;
  /// Otherwise they are only a part of the set that was asked for.
  bool complete = true;
};

/// The values before and after a move.
struct Passage {
  Values before;
  Values after;
};

/// It starts a solver only for a question that needs one, and remembers the answers. Each call may
/// throw Unsupported.
class DataSpace {
 public:
  explicit DataSpace(const pnml::NetModel& model);

  TermStore& store() const { return store_; }
  const Move& move(std::size_t transition) const { return moves_[transition]; }
  /// What a move's relation calls the value that it writes.
  Term primed(std::size_t variable) const { return primed_[variable]; }
  /// Grows with each query that the solver is asked, and with `charge`.
  std::uint64_t work() const { return work_; }
  void charge() { ++work_; }

  /// After an exception: forgets the query that it cut short, so that others can follow.
  void recover();

  /// The values of these variables at the start of a run.
  Term start(const VariableSet& variables) const;
  /// That these variables have these values.
  Term exactly(const Values& values, const VariableSet& variables) const;
  bool satisfiable(Term formula);
  bool contains(Term set, const Values& values) const;
  /// Some values that satisfy the formula, and those that they leave after the move.
  std::optional<Passage> sample(Term formula, const Move* move = nullptr);
  /// That the move leaves these variables with these values.
  Term arrives_at(const Move& move, const Values& values, const VariableSet& variables) const;

  /// The values of the `live` variables after the move.
  const Cubes& image(Term cube, const Move& move, const VariableSet& live);
  const Cubes& preimage(Term cube, const Move& move);

  /// Literals that an invariant of the `live` variables is likely to have.
  std::vector<Term> likely_literals(const VariableSet& live);
  /// The conjunction of those of the literals that hold in all of the set.
  Term implied(std::vector<Term> literals, Term set);

  /// Loop acceleration: a move that repeats the cycle, if it can add constants to integers when it
  /// starts in the cube. It need not allow every way to repeat it.
  const Move* accelerate(const Path& cycle, Term cube, const VariableSet& live);
  /// That the path can fire, and add `shift` to the `live` variables. The formula has further
  /// variables for the values on the way.
  Term shifts_by(const Path& path, const Values& shift, const VariableSet& live);
  /// The values after each step of a path that can fire so.
  std::vector<Values> follow(const Path& path, const Values& from, const Values& shift,
                             const VariableSet& live);
  bool allows(std::size_t transition, const Passage& passage) const;

 private:
  struct Unrolled {
    Term formula;
    /// Before each step, and after the last: the term that holds each variable's value.
    std::vector<std::vector<Term>> states;
  };

  Term copy_of(std::size_t variable, std::size_t step);
  Unrolled unroll(const Path& path);
  Solver& solver();
  bool check();
  /// A value for each variable of the formula, and for the others that are wanted.
  std::optional<TermMap> solve(Term formula, std::vector<Term> wanted = {});
  TermMap values_of(const std::vector<Term>& leaves);
  Term with_domains(Term formula) const;
  Cubes project_all(Term formula, const std::vector<Term>& kept);
  Term without_weaker_bounds(Term cube) const;
  const Move* repeat(const Path& cycle, Term guard, Values shift);

  TermStore& store_;
  std::vector<Term> variables_;
  std::vector<Term> starts_;
  std::vector<Term> primed_;
  std::map<std::pair<std::size_t, std::size_t>, Term> copies_;
  /// Of each variable and each copy.
  TermMap domains_;
  /// The transitions, and then the loops.
  std::deque<Move> moves_;
  Term rounds_;
  Effort effort_;
  Solvers solvers_;
  Features features_;
  std::unique_ptr<Solver> solver_;
  std::uint64_t work_ = 0;
  std::unordered_map<Term, bool> satisfiable_;
  std::map<std::tuple<Term, const Move*, VariableSet>, Cubes> images_;
  std::map<std::pair<Term, const Move*>, Cubes> preimages_;
  std::map<std::tuple<Path, Term, VariableSet>, const Move*> accelerations_;
};

/// The variables that occur in a formula.
std::vector<Term> variables_in(Term formula);

}  // namespace ltlrace::soundness
