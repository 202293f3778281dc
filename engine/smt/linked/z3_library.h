// What is global in Z3, and what differs between its versions. Only engine/smt includes this.
#pragma once

#include <z3++.h>

#include <new>
#include <string>
#include <string_view>

#include <map>
#include "engine/error.h"
#include "engine/smt/effort.h"
#include "engine/smt/settings.h"

namespace ltlrace {

/// Throws std::bad_alloc if that is what an error of Z3's, or its reason for Unknown, means.
void throw_if_z3_lacks_memory(std::string_view message);

/// Whether Z3's solver for propositional formulas refuses to assume anything but a literal.
bool z3_assumes_only_literals();
/// Whether Z3 may follow a matching loop, as from `forall v . P(v) -> P(v + 1)`, for ever before it
/// looks at assumptions that would refute the query at once.
bool z3_instantiates_before_assuming();

/// Runs `call`, and turns Z3's exceptions into ours.
template <class Call>
auto call_z3(Call&& call) {
  try {
    return call();
  } catch (const z3::exception& error) {
    throw_if_z3_lacks_memory(error.msg());
    throw Unsupported(std::string("Z3: ") + error.msg());
  }
}

/// Runs the solver, which a request to stop interrupts. Throws Cancelled if one came before.
z3::check_result interruptible_check(z3::solver& solver, const z3::expr_vector& assumptions,
                                     const Effort& effort);

/// Puts settings in force, while it lives, for each solver that Z3 makes in this process, Spacer
/// included. Only Z3's global parameters reach all its modules, under the names that users know.
/// Those that it sets get their earlier values back, and no other is touched.
class Z3Parameters {
 public:
  explicit Z3Parameters(const SolverSettings& settings);
  Z3Parameters(const Z3Parameters&) = delete;
  Z3Parameters& operator=(const Z3Parameters&) = delete;
  ~Z3Parameters();

 private:
  void set(const std::string& name, const std::string& value);

  std::map<std::string, std::string> earlier_;
};

}  // namespace ltlrace
