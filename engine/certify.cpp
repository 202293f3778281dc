// A model gives a run of the system: the one in which each request and history variable is true
// wherever its formula is. So an invariant of the system becomes one of the formula, if each
// variable is replaced by what it stands for. A mistake here can only make the certificate fail its
// check.
#include "engine/certify.h"

#include "engine/certificate/script.h"
#include "engine/error.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

class InvariantTranslator {
 public:
  InvariantTranslator(certificate::Tableau& tableau, const BuiltSystem& built)
      : tableau_(tableau), store_(*tableau.problem().store), built_(built) {
    for (const Signature::Entry& entry : built.signature.entries)
      originals_.emplace(entry.encoded, entry.original);
  }

  Term at_origin(Term invariant) {
    const auto operands = [&](const Place& place) { return operands_of(place); };
    return bottom_up(Place{invariant, 0}, memo_, operands,
                     [&](const Place& place, const std::vector<Term>& found) {
                       return combine(place.first, place.second, found);
                     });
  }

 private:
  using Place = std::pair<Term, std::int64_t>;

  const StepOrigin* origin_of(Term variable) const {
    const auto found = built_.origins.steps.find(variable);
    return found == built_.origins.steps.end() ? nullptr : &found->second;
  }

  const std::pair<Sort, Term>* constant_array_of(Term leaf) const {
    const auto found = built_.origins.constant_arrays.find(leaf);
    return found == built_.origins.constant_arrays.end() ? nullptr : &found->second;
  }

  std::vector<Place> operands_of(const Place& place) const {
    const auto [term, offset] = place;
    if (const StepOrigin* origin = origin_of(term)) {
      if (!origin->formulas.empty()) return {};
      if (origin->recursive) throw Unsupported("the proof speaks of a counter for a time bound");
      return {{origin->body, offset - (origin->past ? 1 : 0)}};
    }
    if (const auto* table = constant_array_of(term)) return {{table->second, offset}};
    std::vector<Place> operands;
    for (Term child : term.children())
      operands.emplace_back(child, offset + (term.is(Kind::Next) ? 1 : 0));
    return operands;
  }

  Term combine(Term term, std::int64_t offset, const std::vector<Term>& operands) {
    const TransitionSystem& system = built_.system;
    if (term == system.more) return tableau_.exists(offset + 1);
    if (term == system.start()) return negation(store_, tableau_.exists(offset - 1));
    if (const StepOrigin* origin = origin_of(term)) {
      std::vector<Term> ways = operands;
      for (const auto& [formula, positive] : origin->formulas) {
        const Term truth = tableau_.truth(formula, offset - (origin->past ? 1 : 0));
        ways.push_back(positive ? truth : negation(store_, truth));
      }
      return within(offset - 1, disjunction(store_, ways), origin->strong || !origin->past);
    }
    if (term.is(Kind::Next)) {
      const StepOrigin* origin = origin_of(term[0]);
      return origin != nullptr ? within(offset + 1, operands[0], origin->strong) : operands[0];
    }
    if (const auto* table = constant_array_of(term))
      return tableau_.constant_array(table->first, operands[0]);
    if (term.is(Kind::Apply))
      return store_.apply(tableau_.function(original(term.symbol())), operands);
    if (!term.is(Kind::Variable) && !term.is(Kind::Constant)) return refold(store_, term, operands);
    if (term == built_.origins.position) return tableau_.position(offset);
    const auto link = built_.origins.shifted.find(term);
    const auto [variable, distance] =
        link == built_.origins.shifted.end() ? Place{term, 0} : link->second;
    return tableau_.value(original(variable.symbol()), offset + distance);
  }

  /// The formula if there is a state at the offset, and else `!strong`.
  Term within(std::int64_t offset, Term formula, bool strong) {
    const Term exists = tableau_.exists(offset);
    return strong ? conjunction(store_, {exists, formula}) : implication(store_, exists, formula);
  }

  Symbol original(Symbol encoded) const {
    const auto found = originals_.find(encoded);
    if (found == originals_.end())
      throw Unsupported("the proof speaks of a value that the formula does not name");
    return found->second;
  }

  certificate::Tableau& tableau_;
  TermStore& store_;
  const BuiltSystem& built_;
  std::map<Symbol, Symbol> originals_;
  std::map<Place, Term> memo_;
};

}  // namespace

std::string certificate_script(Problem& problem, const Pipeline& pipeline, const Proof& proof,
                               const std::string& description) {
  const auto depth = static_cast<std::int64_t>(proof.depth);
  if (depth > certificate::max_depth) throw Unsupported("the proof spans too many states");
  TermStore& store = *problem.store;
  certificate::Tableau tableau(problem);
  InvariantTranslator translator(tableau, pipeline.built());
  const auto translated = [&](Term invariant) {
    return translator.at_origin(pipeline.invariant_back(invariant));
  };
  const Term model = disjunction(store, {tableau.exists(-1), tableau.truth(problem.formula, 0)});
  // A bounded proof follows the formula from the first position, and needs nothing of the system.
  const bool bounded = proof.is_bounded;
  std::vector<Term> parts = rigid_facts(pipeline.system());
  if (proof.invariant) parts.push_back(proof.invariant);
  const Term once =
      bounded ? model : conjunction(store, {model, translated(conjunction(store, parts))});
  std::vector<Term> recently{once};
  for (std::int64_t back = 1; back < static_cast<std::int64_t>(proof.period); ++back) {
    recently.push_back(conjunction(store, {tableau.exists(-back), tableau.shifted(once, -back)}));
  }
  const Term invariant = bounded
                             ? conjunction(store, {model, negation(store, tableau.exists(-depth))})
                             : disjunction(store, recently);
  return certificate::write_script(tableau, {invariant, depth}, description);
}

}  // namespace ltlrace
