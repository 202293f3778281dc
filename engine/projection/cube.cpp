// Most locals of a step are defined by linear equations. Gaussian elimination removes those, and
// only the few literals that still have a local go to the general projection.
#include "engine/projection/cube.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "engine/logic/simplify.h"
#include "engine/projection/implicant.h"
#include "engine/projection/projection.h"

namespace ltlrace {
namespace {

class CubeProjection {
 public:
  CubeProjection(TermStore& store, const std::function<bool(Term)>& is_local,
                 const std::function<Term(Term)>& value_of)
      : store_(store), is_local_(is_local), evaluate_(store, {}, value_of) {}

  std::vector<Term> run(std::vector<Term> formulas) {
    std::vector<Term> literals = implicant(store_, std::move(formulas), evaluate_);
    for (Term& literal : literals) literal = without_choices(literal);
    while (inline_definitions(literals)) continue;
    drop_free_disequations(literals);
    for (Term literal : literals) take(literal);
    for (std::size_t i = 0; i < rows_.size(); ++i) eliminate_by(i);
    std::unordered_set<Term> bounded = entangled_;
    for (const LinearLiteral& row : rows_) {
      if (row.relation == Kind::Distinct) continue;
      for (const Linear::Addend& addend : row.form.addends) bounded.insert(addend.unknown);
    }
    for (const LinearLiteral& row : rows_) {
      const auto local = [&](const Linear::Addend& a) { return is_local_(a.unknown); };
      // A number can differ from any finitely many others.
      const auto free = [&](const auto& a) { return local(a) && !bounded.contains(a.unknown); };
      if (std::ranges::any_of(row.form.addends, free)) continue;
      (std::ranges::any_of(row.form.addends, local) ? rest_ : cube_).push_back(row.formula(store_));
    }
    project_rest();
    std::unordered_set<Term> seen{store_.boolean(true)};
    std::erase_if(cube_, [&](Term literal) { return !seen.insert(literal).second; });
    return std::move(cube_);
  }

 private:
  /// With the branch that the model takes for each Ite. The implicant has the conditions.
  Term without_choices(Term literal) {
    if (!literal.has(Trait::Choice)) return literal;
    return transform(literal, chosen_, [&](Term term, std::span<const Term> children) {
      if (!term.is(Kind::Ite)) return refold(store_, term, children);
      return children[evaluate_(term[0]).is(Kind::True) ? 1 : 2];
    });
  }

  bool is_local(Term term) const { return term.is(Kind::Variable) && is_local_(term); }

  /// Of locals that are no numbers, as many as do not read each other. Returns whether there were
  /// any.
  bool inline_definitions(std::vector<Term>& literals) {
    TermMap values;
    std::unordered_set<Term> read;
    for (Term literal : literals) {
      if (!literal.is(Kind::Equal) || literal[0].sort().is_numeric()) continue;
      for (std::size_t side = 0; side < 2; ++side) {
        const Term local = literal[side];
        if (!is_local(local) || read.contains(local) || values.contains(local)) continue;
        const std::vector<Term> inside = subterms(literal[1 - side]);
        const auto defined = [&](Term term) { return term == local || values.contains(term); };
        if (std::ranges::any_of(inside, defined)) continue;
        read.insert(inside.begin(), inside.end());
        values.emplace(local, literal[1 - side]);
      }
    }
    if (values.empty()) return false;
    for (Term& literal : literals) literal = substitute(store_, literal, values);
    return true;
  }

  /// A bit-vector can differ from any others, while those are fewer than its values.
  void drop_free_disequations(std::vector<Term>& literals) const {
    const auto free_side = [&](Term literal) -> std::optional<std::size_t> {
      if (!literal.is(Kind::Not) || !literal[0].is(Kind::Equal)) return std::nullopt;
      const Sort sort = literal[0][0].sort();
      if (!sort.is_bits() || std::cmp_less_equal(sort.width(), std::bit_width(literals.size())))
        return std::nullopt;
      if (!is_local(literal[0][0]) && !is_local(literal[0][1])) return std::nullopt;
      return is_local(literal[0][0]) ? 0 : 1;
    };
    std::vector<Term> others;
    for (Term literal : literals) {
      const std::optional<std::size_t> side = free_side(literal);
      others.push_back(side ? literal[0][1 - *side] : literal);
    }
    if (others == literals) return;
    std::ranges::sort(others = subterms(others));
    std::erase_if(literals, [&](Term literal) {
      const std::optional<std::size_t> side = free_side(literal);
      return side && !std::ranges::binary_search(others, literal[0][*side]);
    });
  }

  void take(Term literal) {
    const Term atom = literal.is(Kind::Not) ? literal[0] : literal;
    if (atom.is(Kind::Variable)) {
      if (!is_local_(atom)) cube_.push_back(literal);
      return;
    }
    std::optional<LinearLiteral> row = LinearLiteral::of(literal);
    const auto plain = [](const Linear::Addend& a) { return a.unknown.is(Kind::Variable); };
    if (row && std::ranges::all_of(row->form.addends, plain))
      return rows_.push_back(std::move(*row));
    bool has_local = false;
    for (Term term : subterms(literal)) {
      if (!is_local(term)) continue;
      entangled_.insert(term);
      has_local = true;
    }
    (has_local ? rest_ : cube_).push_back(literal);
  }

  void eliminate_by(std::size_t index) {
    if (rows_[index].relation != Kind::Equal) return;
    Linear zero = rows_[index].form;
    zero.scale(1 / zero.content());
    const auto solvable = [&](const Linear::Addend& a) {
      return is_local_(a.unknown) && !entangled_.contains(a.unknown) &&
             (a.unknown.sort().is_real() || (zero.over_integers() && a.factor.abs() == 1));
    };
    const auto pivot = std::ranges::find_if(zero.addends, solvable);
    if (pivot == zero.addends.end()) return;
    for (LinearLiteral& row : rows_) {
      const Number factor = row.form.factor_of(pivot->unknown);
      if (!factor.is_zero()) row.form.add(zero, -factor / pivot->factor);
    }
  }

  void project_rest() {
    if (rest_.empty()) return;
    for (Term& literal : rest_) literal = convex_literal(store_, literal, evaluate_);
    const Term formula = conjunction(store_, rest_);
    TermMap values;
    TermMap locals;
    std::vector<Term> kept;
    bool arithmetic = true;
    for (Term term : subterms(formula)) {
      arithmetic &= term.sort().is_numeric() || term.sort().is_bool();
      if (!term.is(Kind::Variable)) continue;
      values.emplace(term, evaluate_(term));
      is_local_(term) ? void(locals.emplace(term, evaluate_(term))) : kept.push_back(term);
    }
    std::optional<Term> found = arithmetic ? project(store_, formula, kept, values) : std::nullopt;
    if (!found) found = substitute(store_, formula, locals);
    for (Term literal : operands(*found, Kind::And)) {
      const std::optional<LinearLiteral> row = LinearLiteral::of(literal);
      cube_.push_back(row ? row->formula(store_) : literal);
    }
  }

  TermStore& store_;
  const std::function<bool(Term)>& is_local_;
  PartialEvaluator evaluate_;
  TermMap chosen_;
  std::vector<LinearLiteral> rows_;
  std::vector<Term> rest_;              // The other literals that have a local.
  std::unordered_set<Term> entangled_;  // The locals of those that are not linear.
  std::vector<Term> cube_;
};

}  // namespace

std::optional<LinearLiteral> LinearLiteral::of(Term literal) {
  const bool negated = literal.is(Kind::Not);
  const Term atom = negated ? literal[0] : literal;
  const bool bound = atom.is(Kind::Less) || atom.is(Kind::LessEqual);
  if ((!bound && !atom.is(Kind::Equal)) || !atom[0].sort().is_numeric()) return std::nullopt;
  LinearLiteral found{difference_of(atom), atom.kind()};
  if (!negated) return found;
  found.form.scale(-1);
  found.relation = !bound ? Kind::Distinct : atom.is(Kind::Less) ? Kind::LessEqual : Kind::Less;
  return found;
}

bool LinearLiteral::allows(const Number& value) const {
  if (value.is_zero()) return relation == Kind::Equal || relation == Kind::LessEqual;
  return relation == Kind::Distinct || (value.sign() < 0 && is_bound());
}

Term LinearLiteral::formula(TermStore& store) const {
  if (form.is_constant()) return store.boolean(allows(form.constant));
  Linear normal = form;
  normal.scale(1 / normal.content());
  if (!is_bound() && normal.addends[0].factor.sign() < 0) normal.scale(-1);
  if (!is_bound() || !normal.over_integers()) return compare_to_zero(store, normal, relation);
  normal.constant = relation == Kind::Less ? normal.constant.floor() + 1 : normal.constant.ceil();
  return compare_to_zero(store, normal, Kind::LessEqual);
}

std::vector<Term> project_to_cube(TermStore& store, std::vector<Term> formulas,
                                  const std::function<bool(Term)>& is_local,
                                  const std::function<Term(Term)>& value_of) {
  return CubeProjection(store, is_local, value_of).run(std::move(formulas));
}

}  // namespace ltlrace
