// The implementations of Solver, as Solvers sees them.
#pragma once

#include <memory>
#include <string>

#include "engine/smt/solver.h"

namespace ltlrace {

/// Makes the solvers of one back end, and holds what they share.
class SolverFactory {
 public:
  virtual ~SolverFactory() = default;
  virtual std::unique_ptr<Solver> make(const SolverOptions& options) = 0;
};

// The arguments outlive the factory.
std::unique_ptr<SolverFactory> z3_factory(TermStore& store, Effort& effort,
                                          const SolverSettings& settings);
std::unique_ptr<SolverFactory> cvc5_factory(TermStore& store, Effort& effort,
                                            const SolverSettings& settings);
std::unique_ptr<SolverFactory> cadical_factory(Effort& effort, const SolverSettings& settings);

std::string z3_version();
std::string cvc5_version();
std::string cadical_version();

void validate_z3_option(const std::string& option, const std::string& value);
void validate_cvc5_option(const std::string& option, const std::string& value);
void validate_cadical_option(const std::string& option, const std::string& value);

// The InputErrors that those throw.
[[noreturn]] void refuse_option(Backend backend, const std::string& option,
                                const std::string& suggestion);
[[noreturn]] void refuse_value(Backend backend, const std::string& option, const std::string& value,
                               const std::string& reason);
[[noreturn]] void refuse_reserved(Backend backend, const std::string& option);

}  // namespace ltlrace
