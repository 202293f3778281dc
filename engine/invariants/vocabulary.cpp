#include "engine/invariants/vocabulary.h"

#include <algorithm>
#include <array>
#include <map>

#include "engine/invariants/directions.h"
#include "engine/logic/linear.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_atoms = 2000;
constexpr std::size_t most_quantities = 256;
constexpr std::size_t most_arguments = 3;  // Compared, of each kind, in one place of a function.
constexpr std::int64_t greatest_modulus = 16;

/// What a term reads: a set of these.
constexpr int reads_now = 1;
constexpr int reads_next = 2;
constexpr int reads_other = 4;  // A variable that leaves no trace in the next state.

bool is_comparison(Term term) { return category(term.kind()) == Category::Comparison; }
bool is_quantified(Term term) { return category(term.kind()) == Category::Quantifier; }

class VocabularyBuilder {
 public:
  VocabularyBuilder(TermStore& store, const TransitionSystem& system, Domain domain)
      : store_(store),
        domain_(domain),
        transition_(transition_relation(store, system)),
        terms_(subterms(transition_)) {
    note_reads(system.state_variables());
    for (Term variable : system.state_variables()) add_leaf(variable);
    for (Term term : terms_) {
      if (term.size() == 0 && term.symbol() && reads_[term] != reads_other) add_leaf(term);
    }
    result_.booleans = result_.predicates.size();
    find_atoms(transition_);
  }

  Vocabulary run() {
    compare_arguments();
    compare_with_named_values();
    for (Term atom : atoms_) read_atom(atom);
    add_identities();
    std::stable_partition(result_.quantities.begin(), result_.quantities.end(),
                          [](Term t) { return t.sort().is_int(); });
    if (domain_ == Domain::Remainders) add_remainders();
    result_.directions = comparisons_.directions(result_.quantities, domain_);
    return std::move(result_);
  }

 private:
  /// A variable that is copied into a state variable, as for `prev`, counts as one.
  void note_reads(const std::vector<Term>& state_variables) {
    std::unordered_set<Term> kept(state_variables.begin(), state_variables.end());
    for (Term term : terms_) {
      if (!term.is(Kind::Equal)) continue;
      if (term[0].is(Kind::Next)) kept.insert(term[1]);
      if (term[1].is(Kind::Next)) kept.insert(term[0]);
    }
    for (Term term : terms_) {
      int reads = 0;
      for (Term child : term.children()) reads |= reads_[child];
      if (term.is(Kind::Variable)) reads = kept.contains(term) ? reads_now : reads_other;
      if (term.is(Kind::Next)) {
        reads = reads_next;
        unshifted_.emplace(term, term[0]);
      }
      reads_[term] = reads;
    }
  }

  void find_atoms(Term root) {
    TermTable<char> seen;
    const auto done = [&](Term term) {
      const bool atom = is_comparison(term) || is_quantified(term) || term.is(Kind::Apply) ||
                        term.is(Kind::Select);
      if (atom && seen[term] == 0 && atoms_.size() < most_atoms) atoms_.push_back(term);
      if (atom) seen[term] = 1;
      return seen[term] != 0;
    };
    post_order(root, done, [&](Term term) { seen[term] = 1; });
  }

  /// The term over the current state, if it reads only that or only the next.
  Term in_one_state(Term term) {
    const int reads = reads_[term];
    if (reads == reads_next) return substitute(store_, term, unshifted_);
    return reads <= reads_now ? term : Term();
  }

  void add_leaf(Term leaf) {
    if (leaf.is(Kind::Bound)) return;
    if (leaf.sort().is_bool()) return add_predicate(leaf);
    if (leaf.sort().is_numeric()) return add_quantity(leaf);
    if (known_.insert(leaf).second) elements_.push_back(leaf);
  }

  void add_predicate(Term formula) {
    if (formula.is(Kind::True) || formula.is(Kind::False)) return;
    if (known_.insert(formula).second) result_.predicates.push_back(formula);
  }

  void add_quantity(Term term) {
    if (domain_ == Domain::Atoms || domain_ == Domain::Remainders || term.is(Kind::Numeral)) return;
    if (result_.quantities.size() == most_quantities) return;
    if (known_.insert(term).second) result_.quantities.push_back(term);
  }

  void add_identities() {
    elements_.resize(std::min(elements_.size(), most_paired));
    for (Term a : elements_) {
      for (Term b : elements_) {
        if (a < b && a.sort() == b.sort() && !known_.contains(equality(store_, b, a))) {
          add_predicate(equality(store_, a, b));
        }
      }
    }
  }

  /// What each state says of f(x) is known of f(c) once x has passed c. So an argument that moves
  /// is compared with each rigid one in the same place.
  void compare_arguments() {
    std::map<std::pair<Symbol, std::size_t>, std::array<std::set<Term>, 2>> places;
    for (Term term : terms_) {
      for (std::size_t i = 0; term.is(Kind::Apply) && i < term.size(); ++i) {
        const Term argument = term[i];
        if (!argument.sort().is_numeric() || argument.has(Trait::Bound)) continue;
        if (reads_[argument] > reads_now) continue;
        std::set<Term>& alike = places[{term.symbol(), i}].at(reads_[argument] == 0 ? 0 : 1);
        if (alike.size() < most_arguments) alike.insert(argument);
      }
    }
    for (const auto& [place, arguments] : places) {
      for (Term rigid : arguments[0]) {
        for (Term moving : arguments[1]) {
          if (atoms_.size() >= most_atoms) return;
          atoms_.push_back(fold(store_, Kind::Less, {moving, rigid}));
          atoms_.push_back(fold(store_, Kind::Less, {rigid, moving}));
        }
      }
    }
  }

  /// If each step raises f(x), then x never comes back to a value c that it had. So where a step
  /// speaks of the next f(x) and the formula of x = c, f(x) is compared with f(c).
  void compare_with_named_values() {
    const std::vector<std::pair<Term, Term>> compared = named_values();
    std::set<Term> found;
    for (Term term : terms_) {
      if (!term.is(Kind::Apply) || reads_[term] != reads_next || !term.sort().is_numeric())
        continue;
      if (term.has(Trait::Bound)) continue;
      const Term now = in_one_state(term);
      for (const auto& [moving, rigid] : compared) {
        if (found.size() == 2 * most_arguments) break;
        TermMap moved{{moving, rigid}};
        const Term there = substitute(store_, now, moved);
        if (there == now) continue;
        found.insert(
            {fold(store_, Kind::Less, {now, there}), fold(store_, Kind::Less, {there, now})});
      }
    }
    atoms_.insert(atoms_.end(), found.begin(), found.end());
  }

  /// The first few atoms x = c, for a state variable x and a rigid c.
  std::vector<std::pair<Term, Term>> named_values() {
    std::vector<std::pair<Term, Term>> found;
    for (Term atom : atoms_) {
      if (!atom.is(Kind::Equal) || reads_[atom] != reads_now) continue;
      for (const auto& [x, c] : {std::pair{atom[0], atom[1]}, {atom[1], atom[0]}}) {
        if (x.is(Kind::Variable) && reads_[c] == 0) found.emplace_back(x, c);
      }
      if (found.size() == most_paired) break;
    }
    return found;
  }

  /// A comparison gives a form for its part in each state.
  void read_atom(Term atom) {
    if (const Term formula = in_one_state(atom)) add_predicate(formula);
    if (!is_comparison(atom) || !atom[0].sort().is_numeric()) return;
    const Linear whole = difference_of(atom);
    Linear now{whole.constant, {}};
    Linear next = now;
    for (const auto& [unknown, factor] : whole.addends) {
      const Term term = in_one_state(unknown);
      if (!term) continue;
      add_quantity(term);
      (reads_[unknown] == reads_next ? next : now).addends.push_back({term, factor});
    }
    comparisons_.add(std::move(now), std::move(next));
  }

  /// A step such as x' = 2x keeps no congruence, and yet never reaches some remainders. The moduli
  /// are the formula's own small numbers.
  void add_remainders() {
    std::set<Number> moduli;
    std::vector<Term> integers;
    for (Term term : terms_) {
      if (!term.sort().is_int()) continue;
      if (term.is(Kind::Variable) && reads_[term] == reads_now) integers.push_back(term);
      if (!term.is(Kind::Numeral)) continue;
      const Number size = term.number().abs();
      if (size > 1 && size <= greatest_modulus) moduli.insert(size);
    }
    result_.predicates.resize(result_.booleans);
    if (integers.size() > most_paired) return;
    const auto numeral = [&](const Number& value) {
      return store_.numeral(value, Sort::integer());
    };
    for (Term integer : integers) {
      for (const Number& modulus : moduli) {
        const Term remainder = fold(store_, Kind::Modulo, {integer, numeral(modulus)});
        for (Number rest = 0; rest < modulus; rest += 1) {
          result_.predicates.push_back(equality(store_, remainder, numeral(rest)));
        }
      }
    }
  }

  TermStore& store_;
  Domain domain_;
  Term transition_;
  std::vector<Term> terms_;
  std::vector<Term> atoms_;
  std::vector<Term> elements_;  // Of uninterpreted sorts.
  TermTable<int> reads_;
  TermMap unshifted_;
  std::unordered_set<Term> known_;
  Comparisons comparisons_;
  Vocabulary result_;
};

}  // namespace

Number Direction::at(const std::vector<Number>& quantities) const {
  Number sum;
  for (const auto& [index, factor] : factors) sum += factor * quantities[index];
  return sum;
}

Vocabulary make_vocabulary(TermStore& store, const TransitionSystem& system, Domain domain) {
  return VocabularyBuilder(store, system, domain).run();
}

}  // namespace ltlrace
