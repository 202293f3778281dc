#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <functional>
#include <iterator>
#include <utility>

#include "benchmarks/suite/suite.h"
#include "cli/common/answer.h"
#include "cli/common/formula_input.h"
#include "cli/common/plans.h"
#include "cli/framework/command.h"
#include "engine/formats/format.h"
#include "engine/syntax/print.h"
#include "portfolio/process/cores.h"
#include "portfolio/race/outside_inputs.h"
#include "portfolio/race/run.h"
#include "portfolio/race/unsat_core.h"
#include "results/file/file.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

using portfolio::Query;
using portfolio::RaceConfig;
using portfolio::Result;
using portfolio::Setup;
using portfolio::Status;
using portfolio::WitnessFormat;

constexpr portfolio::Seconds least_certificate_time{60};
constexpr portfolio::Seconds least_vacuity_time{3};

void apply_backend(const std::string& wanted, RaceConfig& config) {
  if (wanted != name(Backend::Z3) && wanted != name(Backend::Cvc5)) {
    return warn(fmt::format("-B {} is ignored: the back ends are z3 and cvc5", wanted));
  }
  const Backend backend = wanted == name(Backend::Z3) ? Backend::Z3 : Backend::Cvc5;
  if (config.is_default) return config.move_to(backend);
  for (const portfolio::Member& member : config.members) {
    const auto* own = std::get_if<Config>(&member.solver);
    if (own != nullptr && own->backend == backend) continue;
    throw InputError(fmt::format("-B {} contradicts --config {}", wanted, config.name));
  }
}

RaceConfig read_config_option(const Arguments& arguments) {
  const auto suite = arguments.get("--suite");
  RaceConfig config = portfolio::parse_race_config(
      arguments.get("--config").value_or("portfolio"),
      suite ? benchmarks::load_suite(*suite).defined : portfolio::Definitions());
  if (const auto backend = arguments.get("--sat-backend")) apply_backend(*backend, config);
  return config;
}

Setup read_setup(const Arguments& arguments) {
  Setup setup = {
      .program = portfolio::this_program(), .wait_for_cleanup = false, .defer_model = true};
  if (const auto time = arguments.get("--timeout")) {
    setup.limits.time = portfolio::parse_seconds(*time, "--timeout");
  }
  if (const auto memory = arguments.get("--memory")) {
    setup.limits.memory = portfolio::parse_memory(*memory, "--memory");
  }
  return setup;
}

bool wants_json(const Arguments& arguments) { return arguments.get("--output-format") == "json"; }

Query read_query(const Arguments& arguments, const FormulaInput& input) {
  Query query = {.text = input.text, .parse = input.options, .negate = arguments.has("--validity")};
  if (const auto bound = arguments.get("--bound")) {
    query.bound = portfolio::parse_count(*bound, "--bound", 0);
  }
  if (arguments.has("--model")) query.witness = WitnessFormat::Table;
  if (wants_json(arguments)) query.witness = WitnessFormat::Json;
  if (query.negate && arguments.has("--core")) {
    throw InputError("--core explains why a conjunction is UNSAT, so it cannot go with --validity");
  }
  query.plan = format_of(input.text, input.options).name == "pddl";
  for (const char* flag : {"--plan", "--optimize"}) {
    if (arguments.has(flag) && !query.plan)
      throw InputError(fmt::format("{} is for problems in PDDL", flag));
  }
  if (arguments.has("--optimize") && arguments.has("--shortest"))
    throw InputError("--optimize and --shortest ask for different plans: give one of them");
  return query;
}

/// A member's fault is worth a line even when another member has answered.
void warn_of_faults(const Result& result) {
  for (const portfolio::MemberResult& member : result.members) {
    const Status status = member.reply.status;
    if ((status != Status::Error && status != Status::Wrong) || result.members.size() == 1)
      continue;
    warn(fmt::format("{} dropped out: {}", member.name, member.reply.detail));
  }
}

void warn_if_unexpected(std::optional<Verdict> expected, const Solution& solution) {
  const Status status = solution.result.reply.status;
  if (!expected || !is_verdict(status) || solution.query.negate) return;
  if ((status == Status::Sat) == (*expected == Verdict::Sat)) return;
  warn(
      fmt::format("the answer contradicts the verdict that {} expects", solution.query.parse.name));
}

void find_core(const RaceConfig& config, const Setup& setup, Solution& solution) {
  const Problem problem = read_input(solution.query.text, solution.query.parse).problem;
  portfolio::CoreSearch search(config, solution.query, setup, solution.result.usage.wall);
  const portfolio::Core core = search.run(problem.conjuncts.size());
  if (search.conflict()) {
    solution.result.reply = *search.conflict();
    return;
  }
  for (const std::size_t position : core.conjuncts) {
    const Conjunct& conjunct = problem.conjuncts[position];
    const bool needed = !std::ranges::binary_search(core.undecided, position);
    solution.core.push_back(
        {conjunct.line, conjunct.column, print(conjunct.formula), needed, conjunct.name});
  }
}

/// Gives the outside solvers their inputs, and leaves out those that cannot take the question.
void admit_outside_solvers(RaceConfig& config, const Query& query, bool needs_lengths, Setup& setup,
                           std::optional<portfolio::OutsideInputs>& inputs) {
  std::vector<std::string> exclusions;
  std::erase_if(config.members, [&](const portfolio::Member& member) {
    if (member.outside() == nullptr || !needs_lengths) return false;
    exclusions.push_back(member.name() + " is an outside solver, which takes no -k or --shortest");
    return true;
  });
  const Format& format = format_of(query.text, query.parse);
  const bool inverts = inverts_verdict(format, query.text);
  inputs.emplace(
      portfolio::SolverInput{.text = query.text,
                             .extension = std::filesystem::path(query.parse.name).extension(),
                             .inverts_verdict = inverts},
      std::string(inverts == format.inverts_verdict ? format.name : ""));
  std::ranges::move(inputs->prepare(query, config.members, setup), std::back_inserter(exclusions));
  if (config.members.empty()) throw InputError(exclusions.front());
  for (const std::string& exclusion : exclusions) warn(exclusion);
}

Solution decide(RaceConfig config, Query query, Setup setup, bool shortest) {
  Solution solution = {config.name, query, query.parse.default_sort, {}};
  std::optional<Verdict> expected;
  std::function on_parsed = [&](const portfolio::FormulaInfo& info) {
    for (const std::string& warning : info.warnings) warn(warning);
    solution.default_sort = info.default_sort;
    expected = info.expected;
  };
  const portfolio::Reply& reply = solution.result.reply;
  std::optional<portfolio::OutsideInputs> inputs;
  if (config.has_outside_solver()) {
    solution.result = inspect(query, setup);
    if (reply.status == Status::BadInput) throw InputError(reply.detail);
    if (!reply.info) return solution;
    std::exchange(on_parsed, nullptr)(*reply.info);
    query.parse.default_sort = solution.default_sort;
    admit_outside_solvers(config, query, shortest || query.bound, setup, inputs);
  }
  solution.result = portfolio::run(config, query, setup, on_parsed);
  if (reply.status == Status::BadInput) throw InputError(reply.detail);
  warn_of_faults(solution.result);
  warn_if_unexpected(expected, solution);
  return solution;
}

[[noreturn]] void fail_to_write(std::string_view what, const std::string& path, int error) {
  throw InputError(
      fmt::format("cannot write the {} to {}: {}", what, quote(path), std::strerror(error)));
}

/// The value of `--what`. Says before any work is done that the file cannot be written, but leaves
/// it as it is.
std::optional<std::string> output_path(const Arguments& arguments, const std::string& what,
                                       const FormulaInput& input) {
  std::optional<std::string> path = arguments.get("--" + what);
  if (!path) return path;
  for (const std::string& read : {arguments.get("file").value_or(""), input.options.domain}) {
    if (!results::same_file(*path, read)) continue;
    throw InputError("--" + what + " names the formula's own file, which it would replace");
  }
  const std::filesystem::path file = std::filesystem::absolute(path->empty() ? "." : *path);
  const bool folder = std::filesystem::is_directory(file);
  if (!folder &&
      access((std::filesystem::exists(file) ? file : file.parent_path()).c_str(), W_OK) == 0)
    return path;
  fail_to_write(what, *path, folder ? EISDIR : errno);
}

/// Without a plan, the file stays as it is.
void write_plan(const Solution& solution, const std::string& path) {
  const portfolio::Reply& reply = solution.result.reply;
  if (reply.status != Status::Sat) return;
  if (!reply.plan || !reply.plan_facts) return warn("no plan is written to " + quote(path));
  std::ofstream file(path, std::ios::binary);
  file << *reply.plan << plan_comments(*reply.plan_facts, solution.optimality) << std::flush;
  if (!file) fail_to_write("plan", path, errno);
}

/// The search has what is left of the time limit, or else a limit of its own.
void write_certificate(const RaceConfig& config, Setup setup, const std::string& path,
                       Solution& solution) {
  const portfolio::Seconds spent = solution.result.usage.wall;
  setup.limits.time =
      setup.limits.time ? *setup.limits.time - spent : std::max(least_certificate_time, 10 * spent);
  portfolio::Certification found = certify(solution.result.reply, config, solution.query, setup);
  if (solution.result.reply.status != Status::Unsat) return;
  if (!found.script.empty() &&
      !(std::ofstream(path, std::ios::binary) << found.script << std::flush)) {
    fail_to_write("certificate", path, errno);
  }
  solution.certification = std::move(found);
}

/// Every property is valid of a file without a model. To find out may take about as long again.
void note_if_vacuous(Setup setup, Solution& solution) {
  const portfolio::Seconds spent = solution.result.usage.wall;
  const portfolio::Seconds wanted = std::max(least_vacuity_time, 2 * spent);
  setup.limits.time = setup.limits.time ? std::min(*setup.limits.time - spent, wanted) : wanted;
  if (*setup.limits.time <= portfolio::Seconds()) return;
  Query query = {.text = solution.query.text, .parse = solution.query.parse};
  query.parse.property = "True";
  const Result result = portfolio::run(portfolio::parse_race_config("portfolio"), query, setup);
  solution.vacuous = result.reply.status == Status::Unsat;
  if (!solution.vacuous) return;
  warn(
      fmt::format("note: {} has no model, so every property is vacuously valid", query.parse.name));
}

Exit exit_for(Status status) {
  if (status == Status::Wrong) return Exit::CheckFailed;
  return status == Status::Error ? Exit::Fault : Exit::Done;
}

Exit print_answer(const Arguments& arguments, const Solution& solution,
                  const portfolio::Stop* stop) {
  const std::string failure =
      wants_json(arguments) ? print_json(solution, stop) : print_readable(solution, stop);
  if (stop != nullptr && stop->requested()) return Exit::Interrupted;
  // Output that was lost is reported at the exit.
  if (failure.empty() || std::ferror(stdout) != 0) return exit_for(solution.result.reply.status);
  fmt::print(stderr, "ltlrace: the verdict stands, but its model is cut short: {}\n", failure);
  return Exit::Fault;
}

/// The time that a pipe takes to deliver the formula counts towards the limit.
FormulaInput read_formula_within(const Arguments& arguments,
                                 std::optional<portfolio::Seconds>& limit) {
  if (!limit) return read_formula(arguments);
  const portfolio::Clock::time_point deadline =
      portfolio::Clock::now() + std::chrono::ceil<portfolio::Clock::duration>(*limit);
  FormulaInput input = read_formula(arguments, deadline);
  limit = deadline - portfolio::Clock::now();
  return input;
}

Exit run_solve(const Arguments& arguments) {
  const RaceConfig config = read_config_option(arguments);
  Setup setup = read_setup(arguments);
  const auto cores = arguments.get("--cores");
  const portfolio::CoreClaim claim(cores ? portfolio::parse_count(*cores, "--cores", 1) : 0);
  FormulaInput input;
  try {
    input = read_formula_within(arguments, setup.limits.time);
  } catch (const portfolio::InputTimeout& late) {
    const Result result = {{Status::Timeout, late.what()}, "", {setup.limits.time.value()}};
    return print_answer(arguments, {config.name, {}, default_sort(arguments), result}, nullptr);
  }
  const std::optional<std::string> certificate = output_path(arguments, "certificate", input);
  const std::optional<std::string> plan = output_path(arguments, "plan", input);
  const portfolio::Interrupt interrupt;
  setup.cores = claim.cores();
  setup.stop = &interrupt.stop();

  const bool shortest = arguments.has("--shortest");
  Solution solution = decide(config, read_query(arguments, input), setup, shortest);
  portfolio::Reply& reply = solution.result.reply;
  const RaceConfig own = config.without_outside_solvers();
  solution.certificate_path = certificate;
  if (certificate && reply.status == Status::Unsat)
    write_certificate(own, setup, *certificate, solution);
  if (arguments.has("--core") && reply.status == Status::Unsat) find_core(own, setup, solution);
  if (shortest && reply.status == Status::Sat && reply.length) {
    solution.length_bound = shorten(solution.result, own, solution.query, setup);
    if (reply.status != Status::Sat) solution.length_bound.reset();
  }
  if (arguments.has("--optimize") && reply.status == Status::Sat) {
    solution.optimality = optimize(solution.result, own, solution.query, setup);
    if (reply.status != Status::Sat) solution.optimality.reset();
  }
  solution.plan_path = plan;
  if (plan) write_plan(solution, *plan);
  if (solution.query.negate && input.options.property && reply.status == Status::Unsat)
    note_if_vacuous(setup, solution);
  if (reply.status == Status::Cancelled) reply.detail = "interrupted";
  solution.stats = arguments.has("--stats");
  solution.setup = config.setup();
  return print_answer(arguments, solution, setup.stop);
}

}  // namespace

Command solve_command() {
  return {
      .name = "solve",
      .summary = "Decide whether a formula is satisfiable, or valid",
      .options = with_formula_options({
          {"--config", "CONFIG",
           "strategy/backend, a race a+b, or portfolio (the default); each may end in "
           ":OPTION=VALUE,... (see ltlrace list options)"},
          {"--suite", "FILE", "A suite whose portfolios, variants and solvers --config may name"},
          {"-t,--timeout", "SECONDS", "Wall-clock limit (default: none)"},
          {"--memory", "SIZE", "Limit for all workers together, as in 4G (default: 80% of RAM)"},
          {"-k,--bound", "BOUND", "Look only for models of at most BOUND + 1 states"},
          {"-j,--cores", "CORES", "How many cores to use (default: all)"},
          {"-m,--model", "", "Print the witness as a table"},
          {.names = "-o,--output-format",
           .value = "FORMAT",
           .help = "How to print the answer; JSON always holds the witness",
           .choices = {"readable", "json"}},
          {"-v,--validity", "",
           "Decide validity, or verify --property; a witness is then a counterexample"},
          {"--shortest", "",
           "Give a shortest model, or say that this one could not be shown to be so"},
          {"-c,--core", "", "For UNSAT, name a minimal set of top-level conjuncts that conflict"},
          {"--certificate", "FILE",
           "For UNSAT, write the reason as an SMT-LIB script that check, z3 or cvc5 confirms"},
          {"--plan", "FILE", "For a problem in PDDL, write the plan there and not to the output"},
          {"--optimize", "", "For a problem in PDDL, improve the plan's metric until the limit"},
          {"--stats", "", "Say where the time went, and how large the encoding was"},
          {"-B,--sat-backend", "BACKEND", "As in BLACK: keep the portfolio to z3 or to cvc5"},
          {"--finite", "", "As in BLACK. No effect: traces are always finite"},
          {"-s,--semi-decision", "", "As in BLACK. No effect"},
      }),
      .examples = {"ltlrace solve -m -f 'x = 0 & G(wnext(x) = x + 1) & F(x = 3)'",
                   "ltlrace solve -v -f 'G(x > 1) -> F(x > 0)'", "ltlrace solve --core spec.ltlfmt",
                   "ltlrace solve -t 10 --optimize problem.pddl --domain domain.pddl",
                   "ltlrace solve --stats --config doubling/z3:passes=none,seed=3 spec.ltlfmt",
                   "ltlrace solve --config doubling/z3+doubling/cvc5 -t 10 -o json spec.ltlfmt"},
      .run = run_solve};
}

}  // namespace ltlrace::cli
