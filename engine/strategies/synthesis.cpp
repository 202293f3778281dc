// Models in which a function meets a quantified condition, such as `forall y . f(y) > y`. No finite
// table does, and solvers look for little else. So each such function is given a shape: linear, but
// for a few points. Its unknowns are constants, which leaves only quantified linear arithmetic.
//
// That can lose models, so this never proves UNSAT.
#include <algorithm>
#include <array>
#include <set>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/search/path.h"
#include "engine/strategies/options.h"
#include "engine/strategies/strategy.h"

namespace ltlrace {
namespace {

/// What an argument may be multiplied by. An unknown factor would not be linear.
constexpr std::array<std::int64_t, 5> slopes{1, 0, -1, 2, -2};
/// One of them for all arguments, or nothing where the solver chooses one for each.
using Slope = std::optional<std::int64_t>;

struct SynthesisRound {
  std::size_t points;
  std::size_t states;
};
constexpr std::array<SynthesisRound, 7> synthesis_rounds{
    {{0, 8}, {2, 4}, {0, 256}, {4, 8}, {2, 64}, {8, 16}, {0, 4096}}};

/// A function whose unknowns are new constants. A predicate holds where such a function is
/// positive.
class FunctionShape {
 public:
  FunctionShape(TermStore& store, Symbol function, std::size_t points, Slope slope)
      : store_(store), function_(function) {
    const bool real = std::ranges::any_of(function.parameters(), &Sort::is_real);
    offset_ = unknown(!function.sort().is_bool() ? function.sort()
                      : real                     ? Sort::real()
                                                 : Sort::integer());
    for (std::size_t i = 0; i < function.parameters().size(); ++i) {
      slopes_.push_back(slope ? store.numeral(*slope, Sort::integer()) : unknown(Sort::integer()));
    }
    points_.resize(points);
    for (std::vector<Term>& point : points_) {
      for (Sort sort : function.parameters()) point.push_back(unknown(sort));
      point.push_back(unknown(function.sort()));
    }
  }

  const std::vector<Term>& unknowns() const { return unknowns_; }

  Term at(std::span<const Term> arguments) const {
    Term value = linear_part(arguments);
    for (const std::vector<Term>& point : points_) {
      std::vector<Term> matches;
      for (std::size_t i = 0; i < arguments.size(); ++i)
        matches.push_back(equality(store_, arguments[i], point[i]));
      value = fold(store_, Kind::Ite, {conjunction(store_, matches), point.back(), value});
    }
    return value;
  }

  Interpretation meaning(const Witness& witness) const {
    const auto number = [&](Term constant) { return witness.constants.at(constant.symbol()); };
    Interpretation result;
    for (const std::vector<Term>& point : points_) {
      std::vector<Value> arguments;
      for (Term argument : std::span(point).first(point.size() - 1))
        arguments.push_back(number(argument));
      result.table[arguments] = number(point.back());
    }
    for (Sort sort : function_.parameters())
      result.parameters.push_back(store_.fresh(Role::Bound, "a", sort));
    TermMap values;
    for (Term constant : unknowns_)
      values.emplace(constant, value_term(store_, number(constant), constant.sort()));
    result.otherwise = substitute(store_, linear_part(result.parameters), values);
    return result;
  }

 private:
  Term unknown(Sort sort) {
    return unknowns_.emplace_back(store_.fresh(Role::Constant, "shape", sort));
  }

  Term linear_part(std::span<const Term> arguments) const {
    const Sort sort = offset_.sort();
    std::vector<Term> addends{offset_};
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      Term argument = arguments[i];
      if (argument.sort().is_bool()) continue;
      if (argument.sort() != sort)
        argument = fold(store_, sort.is_real() ? Kind::ToReal : Kind::ToInt, {argument});
      Term& addend = addends.emplace_back(store_.numeral(0, sort));
      for (const std::int64_t slope : slopes) {
        const Term chosen = equality(store_, slopes_[i], store_.numeral(slope, Sort::integer()));
        addend =
            fold(store_, Kind::Ite,
                 {chosen, fold(store_, Kind::Multiply, {store_.numeral(slope, sort), argument}),
                  addend});
      }
    }
    const Term sum = fold(store_, Kind::Add, addends);
    return function_.sort().is_bool() ? fold(store_, Kind::Less, {store_.numeral(0, sort), sum})
                                      : sum;
  }

  TermStore& store_;
  Symbol function_;
  std::vector<Term> unknowns_;
  Term offset_;
  std::vector<Term> slopes_;
  std::vector<std::vector<Term>> points_;  // The arguments of each, and then the value.
};

/// Those over numbers that some quantifier's variable reaches.
std::set<Symbol> quantified_functions(TermStore& store, const TransitionSystem& system) {
  const auto plain = [](Sort sort) { return sort.is_numeric() || sort.is_bool(); };
  std::set<Symbol> found;
  for (Term term : subterms(std::array{system.initial, transition_relation(store, system)})) {
    if (!term.is(Kind::Apply) || !term.has(Trait::Bound) || !plain(term.sort())) continue;
    if (std::ranges::all_of(term.symbol().parameters(), plain)) found.insert(term.symbol());
  }
  return found;
}

std::optional<Witness> search_with_shapes(Task& task, TransitionSystem system,
                                          const std::set<Symbol>& functions, SynthesisRound round,
                                          Slope slope) {
  TermStore& store = task.store();
  std::map<Symbol, FunctionShape> shapes;
  for (Symbol function : functions) {
    std::erase(system.outputs, function);
    const FunctionShape& shape =
        shapes.try_emplace(function, store, function, round.points, slope).first->second;
    for (Term unknown : shape.unknowns()) system.outputs.push_back(unknown.symbol());
  }
  TermMap memo;
  map_constraints(system, [&](Term formula) {
    return transform(formula, memo, [&](Term term, std::span<const Term> children) {
      const bool shaped = term.is(Kind::Apply) && shapes.contains(term.symbol());
      return shaped ? shapes.at(term.symbol()).at(children) : refold(store, term, children);
    });
  });
  collect_variables(system);
  Path path = Path::from_start(task, system, {.budget = task.solvers.query_budget()});
  while (path.states() < round.states && task.allows(path.states())) {
    path.extend();
    const Verdict ends = path.can_end();
    if (ends == Verdict::Unknown) break;
    if (ends == Verdict::Unsat) continue;
    Witness witness = path.witness();
    for (const auto& [function, shape] : shapes)
      witness.functions[function] = shape.meaning(witness);
    return witness;
  }
  return std::nullopt;
}

}  // namespace

Outcome run_synthesis(Task& task, const TransitionSystem& system, const Options& options) {
  const std::set<Symbol> functions = quantified_functions(task.store(), system);
  if (functions.empty())
    throw Unsupported("this strategy is for functions of numbers under a quantifier");
  for (const SynthesisRound round : synthesis_rounds) {
    if (round.points > 0 && !options.on("exceptions")) continue;
    for (std::size_t i = 0; i <= slopes.size(); ++i) {
      auto witness = search_with_shapes(task, system, functions, round,
                                        i < slopes.size() ? Slope(slopes[i]) : Slope());
      if (witness) return Outcome::sat(std::move(*witness));
    }
  }
  return Outcome::unknown(UnknownCause::Incomplete,
                          "no function of the shapes that were tried gives a model");
}

}  // namespace ltlrace
