#include "engine/arrays/index_hints.h"

#include <algorithm>
#include <set>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

bool is_plain_atom(Term term) {
  const bool atom = category(term.kind()) == Category::Comparison || term.is(Kind::Apply) ||
                    term.is(Kind::Select);
  return atom && term.sort().is_bool() && !term.has(Trait::Bound) && !term.has(Trait::Choice) &&
         std::ranges::count(subterms(term), Kind::Store, &Term::kind) == 0;
}

class HintBuilder {
 public:
  HintBuilder(TermStore& store, const TransitionSystem& system, const IndexConstants& constants)
      : store_(store),
        constants_(constants),
        state_(system.data.begin(), system.data.end()),
        outputs_(system.outputs.begin(), system.outputs.end()) {
    // The goals come first, since a vocabulary takes only so many atoms.
    std::vector<Term> constraints;
    for (const Request& request : std::span(system.requests).subspan(1))
      constraints.push_back(request.body);
    constraints.insert(constraints.end(), system.always.begin(), system.always.end());
    for (const Term part : operands(system.requests[0].body, Kind::And))
      constraints.push_back(part);
    for (const Term constraint : constraints) generalize(constraint);
    for (const Term term : subterms(constraints)) {
      if (term.sort().is_array() && (term.is(Kind::Constant) || state_.contains(term)))
        add_cells(term);
      if (is_array_access(term)) compare_with(term[1]);
    }
  }

  Term result() const {
    return hints_.size() < 2 ? store_.boolean(true) : store_.make(Kind::Or, hints_);
  }

 private:
  /// An input, a bound variable, or a constant that the pass `prophecy` has made.
  bool is_chosen(Term term) const {
    if (term.is(Kind::Constant)) return !outputs_.contains(term.symbol());
    return term.is(Kind::Bound) || (term.is(Kind::Variable) && !state_.contains(term));
  }

  void add(Term atom) {
    if (atom.size() > 0 && seen_.insert(atom).second) hints_.push_back(atom);
  }

  /// The chosen values in its indices give way to the constants, in turn.
  void generalize(Term constraint) {
    const std::vector<Term> terms = subterms(constraint);
    std::vector<Term> free;
    for (const Term term : terms) {
      if (!is_array_access(term)) continue;
      for (const Term part : subterms(term[1])) {
        if (is_chosen(part) && constants_.contains(part.sort()) &&
            std::ranges::count(free, part) == 0)
          free.push_back(part);
      }
    }
    for (std::size_t shift = 0; shift < constants_.begin()->second.size(); ++shift) {
      TermMap memo;
      std::map<Sort, std::size_t> taken;
      for (const Term variable : free) {
        const std::vector<Term>& choices = constants_.at(variable.sort());
        memo[variable] = choices[(shift + taken[variable.sort()]++) % choices.size()];
      }
      for (const Term term : terms) {
        if (builds_formulas(term.kind()) || term.has(Trait::Quantifier)) continue;
        const Term general = substitute(store_, term, memo);
        if (general != term && is_plain_atom(general)) add(general);
      }
    }
  }

  void add_cells(Term array) {
    std::vector<Term> cells{array};
    while (cells.front().sort().is_array()) {
      std::vector<Term> inner;
      const auto indices = constants_.find(cells.front().sort().index());
      if (indices == constants_.end()) return;
      for (const Term cell : cells) {
        for (const Term index : indices->second)
          inner.push_back(store_.make(Kind::Select, {cell, index}));
      }
      cells = std::move(inner);
    }
    for (const Term cell : cells) {
      if (cell.sort().is_bool()) add(cell);
      if (cell.sort().is_numeric())
        add(store_.make(Kind::Less, {cell, store_.numeral(0, cell.sort())}));
      if (cell != cells.front() && !cell.sort().is_bool())
        add(store_.make(cell.sort().is_numeric() ? Kind::Less : Kind::Equal,
                        {cell, cells.front()}));
    }
  }

  /// An index that the state fixes may part the cells that were visited from the others.
  void compare_with(Term index) {
    const auto chosen = [&](Term part) { return part.is(Kind::Next) || is_chosen(part); };
    if (!constants_.contains(index.sort())) return;
    const std::vector<Term>& constants = constants_.at(index.sort());
    if (constants.size() > 1) add(fold(store_, Kind::Equal, {constants[0], constants[1]}));
    if (!index.has(Trait::Variable) || std::ranges::any_of(subterms(index), chosen)) return;
    const Sort sort = index.sort();
    const Kind relation = sort.is_numeric() ? Kind::Less
                          : sort.is_bits()  ? Kind::BvUlt
                                            : Kind::Equal;
    for (const Term constant : constants) add(fold(store_, relation, {constant, index}));
  }

  TermStore& store_;
  const IndexConstants& constants_;
  std::set<Term> state_;
  std::set<Symbol> outputs_;
  std::set<Term> seen_;
  std::vector<Term> hints_;
};

}  // namespace

IndexConstants index_constants(TermStore& store, Term formula, std::size_t count) {
  IndexConstants constants;
  for (const Term term : subterms(formula)) {
    if (!is_array_access(term) || term[1].sort().is_bool()) continue;
    std::vector<Term>& own = constants[term[1].sort()];
    while (own.size() < count) own.push_back(store.fresh(Role::Constant, "index", term[1].sort()));
  }
  return constants;
}

Term index_hints(TermStore& store, const TransitionSystem& system,
                 const IndexConstants& constants) {
  return HintBuilder(store, system, constants).result();
}

}  // namespace ltlrace
