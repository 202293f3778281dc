// The implementations of Solver, as Solvers sees them.
#pragma once

#include <array>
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
std::unique_ptr<SolverFactory> piped_factory(const SolverProgram& program,
                                             const ChannelOpener& open, TermStore& store,
                                             Effort& effort, const SolverSettings& settings);

// The options that a seed goes to, whether the solver is linked or a program.
inline constexpr std::array z3_seed_options{"smt.random_seed", "sat.random_seed", "nlsat.seed",
                                            "fp.spacer.random_seed"};
inline constexpr std::array cvc5_seed_options{"seed", "sat-random-seed"};

std::string z3_version();
std::string cvc5_version();
std::string cadical_version();

void validate_z3_option(const std::string& option, const std::string& value);
void validate_cvc5_option(const std::string& option, const std::string& value);
void validate_cadical_option(const std::string& option, const std::string& value);
void validate_piped_option(const std::string& option, const std::string& value);

// The InputErrors that those throw.
[[noreturn]] void refuse_option(Backend backend, const std::string& option,
                                const std::string& suggestion);
[[noreturn]] void refuse_value(Backend backend, const std::string& option, const std::string& value,
                               const std::string& reason);
[[noreturn]] void refuse_reserved(const std::string& option);

}  // namespace ltlrace
