#include "engine/system/build.h"

#include "engine/system/stepped_form.h"

namespace ltlrace {

BuiltSystem build_system(Problem& problem, Term formula, bool keep_origins) {
  Origins origins;
  Lowered lowered = lower(problem, formula, keep_origins ? &origins : nullptr);
  TransitionSystem system =
      stepped_form(*problem.store, lowered, keep_origins ? &origins : nullptr);
  system.minimality = problem.store->boolean(true);
  for (const Signature::Entry& entry : lowered.signature.entries) {
    system.outputs.push_back(entry.encoded);
    if (entry.original.role() == Role::Variable && entry.original.sort().is_enumeration())
      system.enumerations.push_back(entry.encoded);
  }
  system.sorts = lowered.signature.uninterpreted_sorts;
  system.data_is_position = lowered.data_is_position;
  collect_variables(system);
  return {std::move(system), std::move(lowered.signature), std::move(origins)};
}

}  // namespace ltlrace
