#include "engine/transform/pipeline.h"

namespace ltlrace {

Pipeline::Pipeline(Problem& problem, std::span<const Pass> selected, bool keep_length,
                   bool keep_origins)
    : store_(*problem.store) {
  const Features features = features_of(problem.formula);
  const auto allowed = [&](const Pass& pass) {
    return (pass.keeps_length || !keep_length) && (pass.certifies || !keep_origins) &&
           !features.beyond(pass.theories);
  };
  Term formula = problem.formula;
  for (const Pass& pass : selected) {
    if (pass.on_formula && allowed(pass)) formula = pass.on_formula(store_, formula);
  }
  built_ = build_system(problem, formula, keep_origins);
  for (const Pass& pass : selected) {
    if (!pass.on_system || !allowed(pass)) continue;
    back_.insert(back_.begin(), pass.on_system(store_, built_.system));
    collect_variables(built_.system);
  }
}

Witness Pipeline::witness_back(Witness witness) const {
  for (const BackTranslation& back : back_) {
    if (back.witness) back.witness(witness);
  }
  return lift(store_, built_.signature, std::move(witness));
}

Term Pipeline::invariant_back(Term invariant) const {
  for (const BackTranslation& back : back_) {
    if (back.invariant) invariant = back.invariant(invariant);
  }
  return invariant;
}

}  // namespace ltlrace
