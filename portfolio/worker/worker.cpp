#include "portfolio/worker/worker.h"

#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <ostream>
#include <sstream>
#include <thread>

#include "engine/error.h"
#include "engine/formats/assemble.h"
#include "engine/formats/format.h"
#include "engine/formats/pddl/plans.h"
#include "engine/formats/witness/format.h"
#include "engine/pddl/plan_text.h"
#include "engine/preprocessed.h"
#include "engine/smt/piped/piped_solver.h"
#include "engine/solve.h"
#include "engine/syntax/print.h"
#include "portfolio/process/input_file.h"
#include "portfolio/worker/dialogue.h"
#include "portfolio/worker/fork_server.h"
#include "portfolio/worker/huge_pages.h"
#include "portfolio/worker/protocol.h"
#include "portfolio/worker/solver_pipe.h"
#include "portfolio/worker/user_programs.h"
#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

struct Job {
  Request request;
  Replier replier = {};
};

/// Keeps only the conjuncts at these positions.
void narrow(Problem& problem, const std::vector<std::size_t>& positions) {
  std::vector<Conjunct> kept;
  kept.reserve(positions.size());
  for (const std::size_t position : positions) kept.push_back(problem.conjuncts.at(position));
  problem.conjuncts = std::move(kept);
  problem.formula = conjoin(*problem.store, problem.conjuncts);
}

void write_model(std::ostream& out, const Input& input, const Witness& witness,
                 WitnessFormat format) {
  if (format == WitnessFormat::Json) return write_witness_json(out, input.problem, witness);
  if (!input.view) return write_witness_table(out, input.problem, witness);
  out << show_witness(input, witness);
}

Reply to_reply(const Answer& answer) {
  Reply reply = {.detail = answer.detail,
                 .effort = answer.effort,
                 .solver_calls = answer.solver_calls,
                 .stats = answer.stats};
  if (!answer.effort_complete) reply.effort.reset();
  if (answer.verdict == Verdict::Sat) {
    reply.status = Status::Sat;
    if (answer.witness) reply.length = answer.witness->length;
    reply.witness_checked = answer.witness_checked;
    reply.provisional = !answer.witness_checked;
  } else if (answer.verdict == Verdict::Unsat) {
    reply.status = Status::Unsat;
    reply.witness = answer.certificate;
  } else {
    reply.cause = answer.cause;
    reply.provisional = answer.cause == UnknownCause::Bound;
  }
  return reply;
}

/// For all that an outside planner has printed.
Reply plan_check_reply(const Input& input, std::string_view output, const Query& query) {
  std::string plan = pddl::plan_in_output(*input.pddl, output);
  const Source source("plan", plan);
  const pddl::Validation validation = pddl::validate(*input.pddl, source);
  if (!validation.failure.empty()) return {Status::Wrong, validation.failure};
  std::ostringstream text;
  if (query.witness != WitnessFormat::None)
    write_model(text, input, witness_of_valid_plan(input, source), query.witness);
  Reply reply = {.status = Status::Sat,
                 .length = validation.length + 1,
                 .witness = std::move(text).str(),
                 .witness_checked = true,
                 .plan_facts = facts_of(*input.pddl, validation)};
  if (query.plan) reply.plan = std::move(plan);
  return reply;
}

Reply check_reply(Input& input, const Query& query) {
  const Evidence evidence(query.model_path);
  if (input.pddl && !evidence.text().starts_with('{'))
    return plan_check_reply(input, evidence.text(), query);
  Witness witness = read_witness(evidence.text(), "model", input.problem);
  settle_helpers(input, witness);
  const CheckResult result = check(input.problem, witness);
  std::ostringstream text;
  if (query.witness != WitnessFormat::None) write_model(text, input, witness, query.witness);
  return {.status = result.status == CheckStatus::Rejected ? Status::Wrong : Status::Sat,
          .detail = result.detail,
          .length = witness.length,
          .witness = std::move(text).str(),
          .witness_checked = result.status == CheckStatus::Accepted};
}

Reply translation_reply(Problem& problem, const std::string& format) try {
  return {.witness = convert(problem, format).text};
} catch (const InputError& error) {
  return {Status::Unknown, error.what(), UnknownCause::Unsupported};
}

Config config_of(const Request& request) {
  Config config =
      parse_config(request.config, {&request.program, request.program.command.empty() ? 0U : 1U},
                   {&request.encoding, request.encoding ? 1U : 0U});
  config.preprocess = request.preprocess;
  return config;
}

Reply identity_reply(const Config& config) {
  return {.solver_version =
              identify(config.program, start_solver_program, config.solver_settings())};
}

Answer decide(Problem& problem, const Request& request, SolveOptions options) {
  const Config config = config_of(request);
  const UserPrograms programs(request.time);
  options.start_encoding = programs.encodings();
  if (!request.dialogue_path.empty())
    options.start_program = recording(options.start_program, request.dialogue_path);
  if (!config.preprocess) return solve(problem, config, options);
  const Clock::time_point start = Clock::now();
  const std::string text = programs.preprocess(config.preprocess, print(problem));
  const Clock::duration spent = Clock::now() - start;
  Answer answer = solve_preprocessed(problem, text, config, options);
  answer.stats.encode += spent;
  return answer;
}

Reply reply_with_plan(Input& input, const Request& request, const Answer& found) {
  Reply reply = to_reply(found);
  // A model of only some conjuncts need not be a plan.
  if (input.pddl && found.witness && found.witness->can_expand() &&
      request.query.conjuncts.empty()) {
    WrittenPlan plan = validated_plan(input, *found.witness);
    reply.plan_facts = facts_of(*input.pddl, plan.validation);
    if (request.query.plan) reply.plan = std::move(plan.text);
  }
  return reply;
}

/// Most easy formulas take less time than the forks of a race, and need no SMT solver. A failure is
/// not reported, since the same member then runs like any other.
Reply attempt(Input& input, const Request& request, SolveOptions options) try {
  constexpr std::chrono::microseconds attempt_time{1500};
  constexpr std::size_t most_written_states = 2000;  // A longer model is written off the clock.
  const std::stop_source over;
  options.stop = over.get_token();
  options.without_smt = true;
  const std::jthread timer([&](const std::stop_token& done) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_for(lock, done, attempt_time, [] { return false; });
    over.request_stop();
  });
  const Answer found = solve(input.problem, config_of(request), options);
  Reply reply = reply_with_plan(input, request, found);
  if (!is_verdict(reply.status) || reply.provisional) return {.cause = found.cause};
  if (!found.witness || request.query.witness == WitnessFormat::None) return reply;
  if (found.witness->length > most_written_states) return {.cause = UnknownCause::Cancelled};
  std::ostringstream text;
  write_model(text, input, *found.witness, request.query.witness);
  reply.witness = std::move(text).str();
  return reply;
} catch (const std::exception&) {
  return {};
}

[[noreturn]] void search(Input& input, const Request& request, const SolveOptions& options,
                         const Replier& replier) {
  const Answer found = decide(input.problem, request, options);
  Reply reply = reply_with_plan(input, request, found);
  const WitnessFormat format = request.query.witness;
  if (!found.witness || format == WitnessFormat::None) replier.finish(std::move(reply));
  replier.finish(std::move(reply),
                 [&](std::ostream& out) { write_model(out, input, *found.witness, format); });
}

[[noreturn]] void answer(const Job& job) {
  const Request& request = job.request;
  const Replier& replier = job.replier;
  const Query& query = request.query;
  if (query.identify) replier.finish(identity_reply(config_of(request)));
  Input input = read_query_input(read_standard_input(), query);
  Problem& problem = input.problem;
  if (!query.conjuncts.empty()) narrow(problem, query.conjuncts);
  if (!query.model_path.empty()) replier.finish(check_reply(input, query));
  if (!query.translate_to.empty()) replier.finish(translation_reply(problem, query.translate_to));
  SolveOptions options = {query.bound, start_solver_program, query.certify};
  if (!request.config.empty()) search(input, request, options, replier);
  if (!request.budget) replier.finish({.info = info_of(problem)});
  replier.send({.info = info_of(problem)});
  ForkServer server;
  server.run_passes = [&](const Request& member) {
    options.prepared = prepare(problem, config_of(member), options);
  };
  server.attempt = [&](const Request& member) { return attempt(input, member, options); };
  server.search = [&](const Request& member, const Replier& own, Mailbox& mailbox) {
    options.mailbox = &mailbox;
    search(input, member, options, own);
  };
  server.serve(*request.budget, replier);
}

void* work(void* argument) {
  const Job& job = *static_cast<const Job*>(argument);
  job.replier.guard([&] { answer(job); });
}

/// The solvers recurse on the depth of their terms. Only the pages that they touch cost memory,
/// but all count against a limit on address space.
std::size_t stack_size() {
  rlimit space{};
  getrlimit(RLIMIT_AS, &space);
  return std::min<std::size_t>(4096, space.rlim_cur / 4 / megabyte) * megabyte;
}

/// The lowest megabyte stays a guard. Where memory is not overcommitted, a smaller stack must do.
void use_large_stack(pthread_attr_t& attributes) {
  for (std::size_t size = stack_size(); size >= 16 * megabyte; size /= 4) {
    void* stack = mmap(nullptr, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (stack == MAP_FAILED) continue;
    mprotect(stack, megabyte, PROT_NONE);
    pthread_attr_setstack(&attributes, stack, size);
    return;
  }
}

[[noreturn]] void carry_out(Job job) {
  mallopt(M_ARENA_MAX, 1);  // A thread's own heap grows in small, slow steps.
  reserve_huge_pages();
  prctl(PR_SET_NAME, "ltlrace");
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  use_large_stack(attributes);
  pthread_t thread{};
  if (pthread_create(&thread, &attributes, work, &job) != 0) {
    job.replier.finish({Status::Memout, "out of memory: there is no room for a stack"});
  }
  pthread_join(thread, nullptr);
  _exit(1);
}

}  // namespace

void serve(const std::vector<std::string>& words) { carry_out({decode_request(words)}); }

void serve_in_fork(const std::string& request) {
  show_as_worker(request);
  serve({request});
}

}  // namespace ltlrace::portfolio
