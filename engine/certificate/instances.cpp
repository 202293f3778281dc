#include "engine/certificate/instances.h"

#include <algorithm>

#include "engine/logic/linear.h"
#include "engine/logic/simplify.h"

namespace ltlrace::certificate {
namespace {

/// Of one quantifier, in one round.
constexpr std::size_t most_instances = 4096;

bool is_quantifier(Term term) { return category(term.kind()) == Category::Quantifier; }
std::span<const Term> variables_of(Term quantifier) {
  return quantifier.children().first(quantifier.size() - 1);
}

/// The index of a read or a write, or the arguments of a function.
std::span<const Term> indices_in(Term term) {
  if (is_array_access(term)) return term.children().subspan(1, 1);
  return term.children().first(term.is(Kind::Apply) ? term.size() : 0);
}

/// A substitution would then reach into the inner scope.
bool binds_again(Term quantifier) {
  return std::ranges::any_of(subterms(quantifier.children().back()), [&](Term inner) {
    return is_quantifier(inner) &&
           std::ranges::find_first_of(variables_of(inner), variables_of(quantifier)) !=
               variables_of(inner).end();
  });
}

/// The value of `variable` at which `pattern` equals `index`, if that is easy to say. Else null.
Term solved(TermStore& store, Term pattern, Term variable, Term index) {
  if (pattern == variable) return index;
  if (pattern.is(Kind::BvAdd) && (pattern[0] == variable || pattern[1] == variable)) {
    const Term rest = pattern[pattern[0] == variable ? 1 : 0];
    return rest.has(Trait::Bound) ? Term() : fold(store, Kind::BvSub, {index, rest});
  }
  if (!pattern.sort().is_int()) return {};
  Linear rest = linearize(pattern);
  const Number factor = rest.factor_of(variable);
  if (factor.is_zero()) return {};
  rest.add(Linear::of(variable), -factor);
  Linear form = linearize(index);
  form.add(rest, -1);
  form.scale(factor.sign());
  Term value = to_term(store, form, index.sort());
  if (factor.abs() != 1)
    value = fold(store, Kind::IntDivide, {value, store.numeral(factor.abs(), index.sort())});
  return value.has(Trait::Bound) ? Term() : value;
}

}  // namespace

Instances::Instances(TermStore& store, const std::vector<Term>& query) : store_(store) {
  for (Term formula : query) add(formula);
}

bool Instances::extend() {
  const std::vector<Term> terms = subterms(formulas_);
  indices_.clear();
  for (Term term : terms) {
    for (Term index : indices_in(term)) indices_[index.sort()].insert(index);
  }
  if (rounds_ == 0) keep_plain_indices(terms);
  const std::size_t before = formulas_.size();
  // An instance may bring an inner quantifier to the end of the list.
  for (std::size_t done = 0; done < universals_.size();) {
    const Signed universal = universals_[done++];
    for (const std::vector<Term>& tuple : tuples(universal.first)) add(lemma(universal, tuple));
  }
  return rounds_++ < 2 || formulas_.size() > before;
}

/// With `a[base + k]` in a quantifier, and `j = base + i` and `a[j]` in the query, that leaves `i`.
void Instances::keep_plain_indices(const std::vector<Term>& terms) {
  const std::map<Sort, std::set<Term>> accessed = indices_;
  for (Term term : terms) {
    for (std::size_t side = 0; term.is(Kind::Equal) && side < 2; ++side) {
      const auto alike = accessed.find(term[side].sort());
      if (alike != accessed.end() && alike->second.contains(term[side]) &&
          term[1 - side].size() > 0)
        indices_[alike->first].insert(term[1 - side]);
    }
  }
  std::map<Sort, std::set<Term>> plain;
  for (const auto& [quantifier, truth] : universals_) {
    for (Term variable : variables_of(quantifier)) {
      for (Term value : candidates(variable, quantifier.children().back())) {
        if (value.size() == 0 && !witnesses_.contains(value)) plain[value.sort()].insert(value);
      }
    }
  }
  indices_ = std::move(plain);
}

std::vector<std::vector<Term>> Instances::tuples(Term quantifier) {
  std::vector<std::vector<Term>> found(1);
  for (Term variable : variables_of(quantifier)) {
    std::set<Term> values = indices_[variable.sort()];
    if (rounds_ > 0) values = candidates(variable, quantifier.children().back());
    for (const std::vector<Term>& tuple : std::exchange(found, {})) {
      for (Term value : values) {
        if (found.size() < most_instances) found.emplace_back(tuple).push_back(value);
      }
    }
  }
  for (const std::vector<Term>& tuple : witness_tuples_) {
    if (std::ranges::equal(tuple, variables_of(quantifier), {}, &Term::sort, &Term::sort))
      found.push_back(tuple);
  }
  return found;
}

void Instances::add(Term root) {
  for (std::vector<Term> waiting{root}; !waiting.empty();) {
    const Term formula = waiting.back();
    waiting.pop_back();
    if (!lemmas_.insert(formula).second) continue;
    formulas_.push_back(ground(formula));
    for (const auto& [quantifier, truth] : new_quantifiers(formula)) {
      if (binds_again(quantifier)) continue;
      if (quantifier.is(Kind::Forall) == truth) {
        universals_.emplace_back(quantifier, truth);
        continue;
      }
      std::vector<Term>& witnesses = witness_tuples_.emplace_back();
      for (Term variable : variables_of(quantifier))
        witnesses.push_back(store_.fresh(Role::Constant, "witness", variable.sort()));
      witnesses_.insert(witnesses.begin(), witnesses.end());
      waiting.push_back(lemma({quantifier, truth}, witnesses));
    }
  }
}

std::vector<Instances::Signed> Instances::new_quantifiers(Term root) {
  std::vector<Signed> found;
  for (std::vector<Signed> open{{root, true}}; !open.empty();) {
    const auto [term, truth] = open.back();
    open.pop_back();
    if (!term.has(Trait::Quantifier) || !visited_.emplace(term, truth).second) continue;
    if (is_quantifier(term)) {
      found.emplace_back(term, truth);
      continue;
    }
    for (std::size_t i = 0; i < term.size(); ++i) {
      const bool flips = term.is(Kind::Not) || (term.is(Kind::Implies) && i == 0);
      const bool keeps = !flips && (is_junction(term) || term.is(Kind::Implies));
      if (!flips) open.emplace_back(term[i], truth);
      if (!keeps) open.emplace_back(term[i], !truth);
    }
  }
  return found;
}

Term Instances::ground(Term root) {
  std::vector<Term> children;
  const auto done = [&](Term term) {
    if (grounded_.contains(term)) return true;
    if (!term.has(Trait::Quantifier)) return grounded_.emplace(term, term).second;
    return is_quantifier(term) &&
           grounded_.emplace(term, store_.fresh(Role::Constant, "holds", Sort::boolean())).second;
  };
  post_order(root, done, [&](Term term) {
    children.clear();
    for (Term child : term.children()) children.push_back(grounded_.at(child));
    grounded_.emplace(term, store_.rebuild(term, children));
  });
  return grounded_.at(root);
}

/// If the quantifier has that truth value, so has its body at these values.
Term Instances::lemma(Signed quantifier, const std::vector<Term>& values) {
  const auto [formula, truth] = quantifier;
  TermMap memo;
  for (std::size_t i = 0; i < values.size(); ++i) memo.emplace(formula[i], values[i]);
  const Term body = substitute(store_, formula.children().back(), memo);
  const Term proposition = grounded_.at(formula);
  return truth ? implication(store_, proposition, body) : implication(store_, body, proposition);
}

/// The values that make an index of the body, such as `base + i`, equal to one of the query. If
/// there are none, those of the query themselves.
std::set<Term> Instances::candidates(Term variable, Term body) {
  std::set<Term> patterns;
  for (Term term : subterms(body)) {
    for (Term index : indices_in(term)) {
      if (index.sort() == variable.sort() && index.has(Trait::Bound)) patterns.insert(index);
    }
  }
  std::set<Term> found;
  for (Term index : indices_[variable.sort()]) {
    for (Term pattern : patterns) {
      if (const Term value = solved(store_, pattern, variable, index)) found.insert(value);
    }
  }
  return found.empty() ? indices_[variable.sort()] : found;
}

}  // namespace ltlrace::certificate
