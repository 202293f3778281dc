#include "engine/smt/linked/z3_library.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <set>
#include <vector>

#include <atomic>
#include <chrono>
#include <memory>
#include <thread>
#include "engine/smt/implementations.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace {
namespace {

/// We set these on each solver, where they would silently override the user's; or we need their
/// defaults, to get models and exact integers.
constexpr std::array z3_reserved{"ctrl_c",
                                 "rlimit",
                                 "model",
                                 "smt.arith.ignore_int",
                                 "fp.engine",
                                 "fp.spacer.max_level",
                                 "fp.xform.slice",
                                 "fp.xform.inline_linear",
                                 "fp.xform.inline_eager",
                                 "fp.xform.compress_unbound",
                                 "fp.xform.subsumption_checker"};

using Z3Version = std::array<unsigned, 3>;

/// Of the library that is loaded, which need not be that of the header.
Z3Version loaded_z3() {
  unsigned major = 0;
  unsigned minor = 0;
  unsigned build = 0;
  unsigned revision = 0;
  Z3_get_version(&major, &minor, &build, &revision);
  return {major, minor, build};
}

/// In these versions Spacer gives up with "mbp to-real" on clauses that have both Int and Real
/// variables, unless its projection by term graphs, which came with them, is switched off.
bool z3_projection_fails() {
  return loaded_z3() >= Z3Version{4, 12, 3} && loaded_z3() < Z3Version{4, 14, 0};
}

std::optional<std::string> z3_parameter(const std::string& name) {
  Z3_string value = nullptr;
  if (!Z3_global_param_get(name.c_str(), &value)) return std::nullopt;
  return value;
}

std::optional<double> decimal(const std::string& text) {
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return stop == end && error == std::errc() ? std::optional(value) : std::nullopt;
}

/// Z3 lists parameters only without their modules, so each is tried in the likely modules.
std::string suggest_z3_parameter(const std::string& typed) {
  const std::set<std::string> modules{"", "smt.", "sat.", "fp.",
                                      typed.substr(0, typed.find('.') + 1)};
  z3::context context;
  std::vector<std::string> names;
  for (z3::param_descrs known :
       {z3::solver(context).get_param_descrs(), z3::fixedpoint(context).get_param_descrs()}) {
    for (unsigned i = 0; i < known.size(); ++i) {
      for (const std::string& module : modules) {
        std::string name = module + known.name(i).str();
        if (!z3_parameter(name)) continue;
        if (name == module + typed) return "; did you mean " + quote(name) + "?";
        names.push_back(std::move(name));
      }
    }
  }
  return suggestion(typed, names);
}

/// Z3 reads a parameter that names a choice only when a solver starts.
void start_z3_solvers() {
  z3::context context;
  for (z3::solver solver :
       {z3::solver(context, z3::solver::simple()), z3::solver(context, "QF_FD")}) {
    solver.add(context.bool_const("p") || context.bool_const("q"));
    solver.check();
  }
}

}  // namespace

void throw_if_z3_lacks_memory(std::string_view message) {
  // Z3 has no code for it in a reason for Unknown, and each of its modules has its own words.
  for (const char* text : {"out of memory", "max. memory exceeded", "std::bad_alloc", "memout"}) {
    if (message.find(text) != std::string_view::npos) throw std::bad_alloc();
  }
}

bool z3_assumes_only_literals() { return loaded_z3() >= Z3Version{4, 12, 0}; }

/// Seen in 4.13.3 and 5.1, and not in 4.8.12.
bool z3_instantiates_before_assuming() { return loaded_z3() >= Z3Version{4, 9, 0}; }

z3::check_result interruptible_check(z3::solver& solver, const z3::expr_vector& assumptions,
                                     const Effort& effort) {
  std::atomic<bool> checking = true;
  // Z3 loses an interrupt that comes just before the check, so it is repeated until one is taken.
  const std::stop_callback on_stop(effort.stop, [&, checker = std::this_thread::get_id()] {
    while (checking && std::this_thread::get_id() != checker) {
      solver.ctx().interrupt();
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  });
  const std::unique_ptr<std::atomic<bool>, void (*)(std::atomic<bool>*)> until_return(
      &checking, [](std::atomic<bool>* flag) { *flag = false; });
  effort.throw_if_cancelled();
  return assumptions.empty() ? solver.check() : solver.check(assumptions);
}

Z3Parameters::Z3Parameters(const SolverSettings& settings) {
  if (z3_projection_fails()) set("smt.qsat_use_qel", "false");
  if (settings.seed) {
    for (const char* name : z3_seed_options) set(name, std::to_string(*settings.seed));
  }
  for (const auto& [name, value] : settings.options) set(name, value);
}

Z3Parameters::~Z3Parameters() {
  for (const auto& [name, value] : earlier_) Z3_global_param_set(name.c_str(), value.c_str());
}

void Z3Parameters::set(const std::string& name, const std::string& value) {
  if (const auto earlier = z3_parameter(name)) earlier_.try_emplace(name, *earlier);
  Z3_global_param_set(name.c_str(), value.c_str());
}

void validate_z3_option(const std::string& option, const std::string& value) {
  // Z3 answers a bad name or value with a warning of many lines, and goes on.
  const Z3Parameters quiet({std::nullopt, {{"warning", "false"}}});
  // It also takes other spellings, which would get past the reserved names.
  const bool plain =
      option.find_first_of(":-") == std::string::npos && option == lower_case(option);
  const std::optional<std::string> usual = plain ? z3_parameter(option) : std::nullopt;
  if (!usual) refuse_option(Backend::Z3, option, suggest_z3_parameter(option));
  if (std::ranges::count(z3_reserved, option) > 0) refuse_reserved(option);

  const Z3Parameters trial({std::nullopt, {{option, value}}});
  const std::string taken = z3_parameter(option).value_or("");
  if (taken != value && !(decimal(value) && decimal(value) == decimal(taken))) {
    refuse_value(Backend::Z3, option, value, "it wants one like its default, " + quote(*usual));
  }
  try {
    start_z3_solvers();
  } catch (const z3::exception& error) {
    refuse_value(Backend::Z3, option, value, error.msg());
  }
}

std::string z3_version() { return fmt::format("{}", fmt::join(loaded_z3(), ".")); }

}  // namespace ltlrace
