#include "library/questions/monitoring/look_ahead.h"

#include "engine/logic/simplify.h"

namespace ltlrace::monitoring {

LookAhead::LookAhead(conformance::Queries& queries, const StepSystem& system, std::size_t known,
                     Seconds limit)
    : queries_(queries),
      store_(queries.store()),
      known_(system.state.begin(), system.state.begin() + static_cast<std::ptrdiff_t>(known)),
      search_(queries, system),
      allowance_(limit),
      finishing_(store_.boolean(false)),
      not_dead_(store_.boolean(true)) {
  for (const Term variable : known_) slots_.emplace(variable, slots_.size());
}

std::optional<bool> LookAhead::can_finish(std::span<const Value> values, Term others) {
  std::pair question(others, parts_.key(values));
  if (const bool* answer = memo_.find(question)) return *answer;
  const auto meets = [&](Term set) {
    return queries_.satisfiable(
        conjunction(store_, {others, parts_.residue(store_, set, question.second)}));
  };
  if (meets(finishing_) == true) return memo_.keep(std::move(question), true);
  if (meets(not_dead_) == false) return memo_.keep(std::move(question), false);
  return search(values, others);
}

std::optional<bool> LookAhead::search(std::span<const Value> values, Term others) {
  std::vector<Term> start{others};
  for (std::size_t i = 0; i < known_.size(); ++i)
    start.push_back(equality(store_, known_[i], value_term(store_, values[i], known_[i].sort())));
  const std::optional<bool> answer = search_.search(conjunction(store_, start), allowance_.time());
  allowance_.note(answer.has_value());
  finishing_ = disjunction(store_, search_.finishing());
  not_dead_ = negation(store_, disjunction(store_, search_.dead()));
  parts_ = KnownParts({finishing_, not_dead_}, slots_);
  memo_.clear();
  return answer;
}

}  // namespace ltlrace::monitoring
