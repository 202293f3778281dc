// A state is a Boolean function of obligations: formulas that are asked of the position to be read.
// It is kept as a BDD, so that there are finitely many. The letters come first in the order, so the
// successors of a state are the nodes just below the letters of its progression.
#include "engine/actions/automaton.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>

#include "engine/error.h"
#include "engine/logic/bounded.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_automaton_states = 1024;
constexpr std::size_t most_bdd_operations = 1'000'000;

using Bdd = std::uint32_t;
constexpr Bdd bdd_false = 0;
constexpr Bdd bdd_true = 1;

class Bdds {
 public:
  /// Letters, then obligations, then the two constants.
  enum class Level : std::uint8_t { Letter, Obligation, Constant };
  struct Node {
    Level level = Level::Constant;
    Term formula = {};
    Bdd high = 0;
    Bdd low = 0;
  };

  Node operator[](Bdd bdd) const { return nodes_[bdd]; }
  Bdd variable(Level level, Term formula) { return make({level, formula, bdd_true, bdd_false}); }
  Bdd negated(Bdd a) { return ite(a, bdd_false, bdd_true); }
  Bdd both(Bdd a, Bdd b) { return ite(a, b, bdd_false); }
  Bdd either(Bdd a, Bdd b) { return ite(a, bdd_true, b); }
  Bdd same(Bdd a, Bdd b) { return ite(a, b, negated(b)); }
  bool implies(Bdd a, Bdd b) { return ite(a, b, bdd_true) == bdd_true; }

  Bdd ite(Bdd condition, Bdd then, Bdd otherwise) {
    const auto cofactors = [&](const Triple& key) {
      if (key[0] <= bdd_true || key[1] == key[2]) return std::vector<Triple>();
      if (results_.size() > most_bdd_operations)
        throw Unsupported("the automaton of a temporal formula is too large");
      const Node top = first_of(key);
      std::vector<Triple> sides{key, key};
      for (std::size_t i = 0; i < key.size(); ++i) {
        const Node& node = nodes_[key[i]];
        if (node.level != top.level || node.formula != top.formula) continue;
        sides[0][i] = node.high;
        sides[1][i] = node.low;
      }
      return sides;
    };
    return bottom_up(Triple{condition, then, otherwise}, results_, cofactors,
                     [&](const Triple& key, const std::vector<Bdd>& sides) {
                       if (sides.empty()) return key[key[0] == bdd_false ? 2 : 1];
                       const Node top = first_of(key);
                       return make({top.level, top.formula, sides[0], sides[1]});
                     });
  }

  /// Folds the nodes of one level, from the bottom. `leaf` takes each node below them.
  template <class Result, class Leaf, class Inner>
  Result fold_level(Bdd root, Level level, Leaf&& leaf, Inner&& inner) {
    std::map<Bdd, Result> done;
    const auto sides = [&](Bdd bdd) {
      const Node& node = nodes_[bdd];
      return node.level == level ? std::vector{node.high, node.low} : std::vector<Bdd>();
    };
    return bottom_up(root, done, sides, [&](Bdd bdd, const std::vector<Result>& below) {
      return below.empty() ? leaf(bdd) : inner(Term(nodes_[bdd].formula), below[0], below[1]);
    });
  }

 private:
  using Triple = std::array<Bdd, 3>;

  Node first_of(const Triple& key) const {
    Node first = nodes_[key[0]];
    for (const Bdd bdd : key) {
      const Node& node = nodes_[bdd];
      if (node.level < first.level || (node.level == first.level && node.formula < first.formula))
        first = node;
    }
    return first;
  }

  Bdd make(const Node& node) {
    if (node.high == node.low) return node.high;
    const auto [known, is_new] =
        unique_.try_emplace({static_cast<Bdd>(node.level), node.formula.id(), node.high, node.low},
                            static_cast<Bdd>(nodes_.size()));
    if (is_new) nodes_.push_back(node);
    return known->second;
  }

  std::vector<Node> nodes_{2};
  std::map<std::array<Bdd, 4>, Bdd> unique_;
  std::map<Triple, Bdd> results_;
};

class Progression {
 public:
  explicit Progression(TermStore& store) : store_(store) {}

  Automaton build(Term formula) {
    std::vector<Bdd> states{obligation(formula)};
    std::map<Bdd, std::size_t> positions{{states[0], 0}};
    for (std::size_t i = 0; i < states.size(); ++i) {
      const Unfolded whole = unfold_state(states[i]);
      rows_.push_back({{}, whole.ending});
      for (const auto& [target, guard] : successors(whole.going_on)) {
        if (target == bdd_false) continue;
        const auto [known, is_new] = positions.try_emplace(target, states.size());
        if (is_new) states.push_back(target);
        rows_[i].guards.emplace(known->second, guard);
        rows_[i].can_leave = bdds_.either(rows_[i].can_leave, guard);
      }
      if (states.size() > most_automaton_states)
        throw Unsupported("the automaton of a temporal formula has too many states");
    }
    Automaton automaton;
    for (const Row& row : rows_) {
      Automaton::State& state = automaton.states.emplace_back();
      // Where it rejects, any target will do. If it stays, a final state is plainly never left.
      const std::size_t own = automaton.states.size() - 1;
      for (const auto& [target, guard] : row.guards) {
        const Bdd wider = target == own ? bdds_.ite(row.can_leave, guard, bdd_true) : guard;
        state.transitions.push_back({formula_of(wider), target});
      }
      state.can_leave = formula_of(row.can_leave);
      state.can_end = formula_of(row.can_end);
      state.alive = formula_of(bdds_.either(row.can_leave, row.can_end));
      automaton.stutters = automaton.stutters && stutters(row);
    }
    return automaton;
  }

 private:
  /// What a formula says of this position and asks of the next, and what it says of a last one.
  struct Unfolded {
    Bdd going_on;
    Bdd ending;
  };
  struct Row {
    std::map<std::size_t, Bdd> guards;
    Bdd can_end;
    Bdd can_leave = bdd_false;
  };

  bool stutters(const Row& row) {
    return bdds_.implies(row.can_end, row.can_leave) &&
           std::ranges::all_of(row.guards, [&](const auto& transition) {
             const auto& [target, guard] = transition;
             const auto loop = rows_[target].guards.find(target);
             return loop != rows_[target].guards.end() && bdds_.implies(guard, loop->second) &&
                    bdds_.implies(guard, bdds_.same(row.can_end, rows_[target].can_end));
           });
  }

  Bdd variable(Bdds::Level level, Term formula) {
    const bool negated = formula.is(Kind::Not);
    if (negated) formula = formula[0];
    if (formula.is(Kind::True) || formula.is(Kind::False))
      return formula.is(Kind::True) != negated ? bdd_true : bdd_false;
    const Bdd positive = bdds_.variable(level, formula);
    return negated ? bdds_.negated(positive) : positive;
  }
  Bdd obligation(Term formula) { return variable(Bdds::Level::Obligation, formula); }

  Unfolded unfold_state(Bdd state) {
    return bdds_.fold_level<Unfolded>(
        state, Bdds::Level::Obligation,
        [](Bdd constant) {
          return Unfolded{constant, constant};
        },
        [&](Term formula, Unfolded high, Unfolded low) { return ite(unfold(formula), high, low); });
  }

  std::map<Bdd, Bdd> successors(Bdd step) {
    using Guards = std::map<Bdd, Bdd>;
    return bdds_.fold_level<Guards>(
        step, Bdds::Level::Letter,
        [](Bdd target) {
          return Guards{{target, bdd_true}};
        },
        [&](Term letter, Guards high, Guards low) {
          for (const auto& entry : low) high.try_emplace(entry.first, bdd_false);
          const Bdd test = bdds_.variable(Bdds::Level::Letter, letter);
          for (auto& [target, guard] : high) guard = bdds_.ite(test, guard, low[target]);
          return high;
        });
  }

  Term formula_of(Bdd bdd) {
    return bdds_.fold_level<Term>(
        bdd, Bdds::Level::Letter,
        [&](Bdd constant) { return store_.boolean(constant == bdd_true); },
        [&](Term letter, Term high, Term low) {
          const Term other = negation(store_, letter);
          if (high.is(Kind::True)) return disjunction(store_, {letter, low});
          if (low.is(Kind::True)) return disjunction(store_, {other, high});
          return disjunction(
              store_, {conjunction(store_, {letter, high}), conjunction(store_, {other, low})});
        });
  }

  Unfolded ite(Unfolded a, Unfolded b, Unfolded c) {
    return {bdds_.ite(a.going_on, b.going_on, c.going_on), bdds_.ite(a.ending, b.ending, c.ending)};
  }
  Unfolded both(Unfolded a, Unfolded b) { return ite(a, b, never); }
  Unfolded either(Unfolded a, Unfolded b) { return ite(a, ever, b); }
  Unfolded next(Term formula, bool weak) {
    return {obligation(formula), weak ? bdd_true : bdd_false};
  }

  Unfolded unfold(Term root) {
    const auto operands = [](Term formula) {
      if (!formula.has(Trait::Temporal)) return std::span<const Term>();
      return formula.children().subspan(is_bounded(formula.kind()) ? 2 : 0);
    };
    return bottom_up(root, unfolded_, operands, [&](Term formula, const std::vector<Unfolded>& in) {
      if (in.empty()) {
        const Bdd letter = variable(Bdds::Level::Letter, formula);
        return Unfolded{letter, letter};
      }
      if (is_bounded(formula.kind())) return unfold_window(formula, in);
      return is_temporal(formula.kind()) ? unfold_temporal(formula, in) : connect(formula, in);
    });
  }

  Unfolded connect(Term formula, const std::vector<Unfolded>& in) {
    if (formula.is(Kind::Not)) return ite(in[0], never, ever);
    if (formula.is(Kind::Implies)) return ite(in[0], in[1], ever);
    if (formula.is(Kind::Iff)) return ite(in[0], in[1], ite(in[1], never, ever));
    if (formula.is(Kind::Ite)) return ite(in[0], in[1], in[2]);
    if (!is_junction(formula)) unexpected_operator(formula.kind());
    Unfolded result = in.back();
    for (auto part = in.rbegin() + 1; part != in.rend(); ++part)
      result = formula.is(Kind::And) ? both(*part, result) : either(*part, result);
    return result;
  }

  Unfolded unfold_temporal(Term formula, const std::vector<Unfolded>& in) {
    if (formula.is(Kind::Tomorrow) || formula.is(Kind::WeakTomorrow))
      return next(formula[0], formula.is(Kind::WeakTomorrow));
    if (formula.is(Kind::Eventually)) return either(in[0], next(formula, false));
    if (formula.is(Kind::Always)) return both(in[0], next(formula, true));
    if (formula.is(Kind::Until) || formula.is(Kind::WeakUntil))
      return either(in[1], both(in[0], next(formula, formula.is(Kind::WeakUntil))));
    if (formula.is(Kind::Release) || formula.is(Kind::StrongRelease))
      return both(in[1], either(in[0], next(formula, formula.is(Kind::Release))));
    unexpected_operator(formula.kind());
  }

  Unfolded unfold_window(Term formula, const std::vector<Unfolded>& in) {
    const TimeWindow window = window_of(formula);
    if (window.high == 0) return in.back();
    std::vector<Term> parts(formula.children().begin(), formula.children().end());
    parts[0] = store_.numeral(std::max<std::int64_t>(window.low - 1, 0), Sort::integer());
    parts[1] = store_.numeral(window.high - 1, Sort::integer());
    Unfolded rest = next(store_.make(formula.kind(), parts), window.universal);
    if (window.guard) rest = both(in[0], rest);
    if (window.low > 0) return rest;
    return window.universal ? both(in.back(), rest) : either(in.back(), rest);
  }

  static constexpr Unfolded never{bdd_false, bdd_false};
  static constexpr Unfolded ever{bdd_true, bdd_true};

  TermStore& store_;
  Bdds bdds_;
  std::map<Term, Unfolded> unfolded_;
  std::vector<Row> rows_;
};

}  // namespace

Automaton automaton_of(TermStore& store, Term formula) { return Progression(store).build(formula); }

}  // namespace ltlrace
