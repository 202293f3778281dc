#include "portfolio/worker/worker.h"

#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <system_error>

#include "engine/error.h"
#include "engine/formats/assemble.h"
#include "engine/formats/format.h"
#include "engine/formats/witness/format.h"
#include "engine/smt/piped/piped_solver.h"
#include "engine/solve.h"
#include "portfolio/process/descriptor.h"
#include "portfolio/process/input_file.h"
#include "portfolio/process/procfs.h"
#include "portfolio/worker/protocol.h"
#include "portfolio/worker/solver_pipe.h"
#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

struct Job {
  Request request;
  /// Where the reply goes.
  int output;
};

/// Freeing a large problem, or a solver's tables, would only delay the answer.
[[noreturn]] void reply_and_exit(const Job& job, Reply reply) {
  const Message message = {std::move(reply), resident(getpid()).peak};
  const bool sent =
      write_all(job.output, encode_header(message)) && write_all(job.output, message.reply.witness);
  _exit(sent ? 0 : 1);
}

/// Keeps only the conjuncts at these positions.
void narrow(Problem& problem, const std::vector<std::size_t>& positions) {
  std::vector<Conjunct> kept;
  kept.reserve(positions.size());
  for (const std::size_t position : positions) kept.push_back(problem.conjuncts.at(position));
  problem.conjuncts = std::move(kept);
  problem.formula = conjoin(*problem.store, problem.conjuncts);
}

std::string witness_text(const Input& input, const Witness& witness, WitnessFormat format) {
  if (format == WitnessFormat::None) return {};
  return format == WitnessFormat::Json ? witness_json(input.problem, witness)
                                       : show_witness(input, witness);
}

Reply to_reply(const Answer& answer, const Input& input, const Query& query) {
  Reply reply = {.detail = answer.detail,
                 .effort = answer.effort,
                 .solver_calls = answer.solver_calls,
                 .stats = answer.stats};
  if (!answer.effort_complete) reply.effort.reset();
  if (answer.verdict == Verdict::Sat) {
    reply.status = Status::Sat;
    reply.length = answer.witness->length;
    reply.witness = witness_text(input, *answer.witness, query.witness);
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

Reply check_reply(Problem& problem, const std::string& path) {
  const Witness witness = read_witness(read_input_file(path), "model", problem);
  const CheckResult result = check(problem, witness);
  return {.status = result.status == CheckStatus::Rejected ? Status::Wrong : Status::Sat,
          .detail = result.detail,
          .length = witness.length,
          .witness_checked = result.status == CheckStatus::Accepted};
}

Reply translation_reply(Problem& problem, const std::string& format) try {
  return {.witness = convert(problem, format).text};
} catch (const InputError& error) {
  return {Status::Unknown, error.what(), UnknownCause::Unsupported};
}

Config config_of(const Request& request) {
  return parse_config(request.config,
                      {&request.program, request.program.command.empty() ? 0U : 1U});
}

Reply identity_reply(const Config& config) {
  return {.solver_version =
              identify(config.program, start_solver_program, config.solver_settings())};
}

[[noreturn]] void answer(const Job& job) {
  const Query& query = job.request.query;
  if (query.identify) reply_and_exit(job, identity_reply(config_of(job.request)));
  Input input = read_query_input(read_standard_input(), query);
  Problem& problem = input.problem;
  if (!query.model_path.empty()) reply_and_exit(job, check_reply(problem, query.model_path));
  if (!query.translate_to.empty())
    reply_and_exit(job, translation_reply(problem, query.translate_to));
  if (job.request.config.empty()) reply_and_exit(job, {.info = info_of(problem)});
  if (!query.conjuncts.empty()) narrow(problem, query.conjuncts);
  const Answer found =
      solve(problem, config_of(job.request), {query.bound, start_solver_program, query.certify});
  reply_and_exit(job, to_reply(found, input, query));
}

void* work(void* argument) {
  const Job& job = *static_cast<const Job*>(argument);
  try {
    answer(job);
  } catch (const InputError& error) {
    reply_and_exit(job, {Status::BadInput, error.what()});
  } catch (const Unsupported& error) {
    reply_and_exit(job, {Status::Unknown, error.what(), UnknownCause::Unsupported});
  } catch (const SolverFailure& error) {
    reply_and_exit(job, {Status::Error, error.what()});
  } catch (const std::bad_alloc&) {
    reply_and_exit(job, {Status::Memout, "out of memory"});
  } catch (const std::exception& error) {
    reply_and_exit(job, {Status::Error, std::string("internal fault: ") + error.what()});
  }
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

}  // namespace

void serve(const std::vector<std::string>& words) {
  Job job = {decode_request(words), checked(dup(STDOUT_FILENO), "duplicate stdout")};
  dup2(STDERR_FILENO, STDOUT_FILENO);  // Whatever a solver library prints is not the reply.
  mallopt(M_ARENA_MAX, 1);             // A thread's own heap grows in small, slow steps.
  prctl(PR_SET_NAME, "ltlrace");
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  use_large_stack(attributes);
  pthread_t thread{};
  if (pthread_create(&thread, &attributes, work, &job) != 0) {
    reply_and_exit(job, {Status::Memout, "out of memory: there is no room for a stack"});
  }
  pthread_join(thread, nullptr);
  _exit(1);
}

}  // namespace ltlrace::portfolio
