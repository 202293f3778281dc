// cvc5's errors and options, and what differs between its versions. Only engine/smt includes this.
#pragma once

#include <cvc5/cvc5.h>

#include <optional>
#include <string>

#include "engine/error.h"
#include "engine/logic/kind.h"
#include "engine/smt/settings.h"

namespace ltlrace {

/// A solver, and what builds its sorts and terms: from cvc5 1.2 on, that is another object.
struct Cvc5Instance {
// No header gives the version, but this one came with the TermManager.
#if __has_include(<cvc5/cvc5_skolem_id.h>)
  using Builder = cvc5::TermManager;
  Builder builder;
  cvc5::Solver solver{builder};
#else
  using Builder = cvc5::Solver;
  cvc5::Solver solver;
  Builder& builder = solver;
#endif
};

/// Runs `call`, and turns cvc5's exceptions into ours.
template <class Call>
auto call_cvc5(Call&& call) {
  try {
    return call();
  } catch (const cvc5::CVC5ApiException& error) {
    const std::string& message = error.getMessage();
    throw Unsupported("cvc5: " + message.substr(0, message.find('\n')));
  }
}

/// To be called before the logic is set.
void configure_cvc5(cvc5::Solver& solver, const SolverSettings& settings);

/// Nothing for an operator that cvc5 lacks, or builds in another way.
std::optional<cvc5::Kind> cvc5_operator(Kind kind);
std::string operator_name(const cvc5::Term& term);

}  // namespace ltlrace
