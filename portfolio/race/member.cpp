#include "portfolio/race/member.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "portfolio/outside/output.h"
#include "portfolio/race/outside_witness.h"
#include "portfolio/worker/dialogue.h"
#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

Launch outside_launch(const OutsideSolver& solver, const InputFile& input,
                      const RaceContext& context) {
  const Sort sort = context.query.parse.default_sort.value_or(Sort::integer());
  const Placeholders values =
      placeholders_of(solver, {input.path(), sort.name(), context.setup.limits, context.setup.seed,
                               context.query.parse.domain});
  Launch launch = {.command = command_of(solver, values),
                   .environment = environment_of(solver, values)};
  if (solver.reads_input) launch.input = input.path();
  if (input.is_temporary()) launch.temporary_file = input.path();
  return launch;
}

/// Under a limit on address space, running out of memory looks like a crash.
bool reports_exhaustion(std::string_view errors) {
  constexpr std::array signs = {"Cannot allocate memory", "Cannot reallocate memory", "bad_alloc",
                                "out of memory"};
  for (const std::string_view sign : signs) {
    if (errors.find(sign) != std::string_view::npos) return true;
  }
  return false;
}

std::optional<Status> verdict_of(const Answers& answers, bool inverted) {
  if (answers.sat == answers.unsat) return std::nullopt;
  return answers.sat != inverted ? Status::Sat : Status::Unsat;
}

Process::Sink sink_into(Spool& spool) {
  return [&spool](std::string_view block) {
    spool.append(block);
    return true;
  };
}

}  // namespace

Setup Setup::generous() const {
  constexpr Seconds least_time{60};
  const Limits wide = {std::max(limits.time.value_or(least_time), least_time),
                       std::max(limits.memory, 1024 * megabyte)};
  return {.program = program,
          .limits = wide,
          .cores = cores,
          .stop = stop,
          .plain_threads = plain_threads};
}

Request request_for(const Member& member, const Query& query, std::optional<Seconds> time) {
  const auto& config = std::get<Config>(member.solver);
  return {config.strategy.empty() ? "" : config.spelling(),
          query,
          config.program,
          {},
          config.encoding,
          config.preprocess,
          config.encoding || config.preprocess ? time : std::nullopt};
}

Launch worker_launch(const Request& request, const RaceContext& context) {
  Launch launch = {
      .command = {context.setup.program, "worker", encode_request(request)},
      .input = context.formula_path,
      .cores = context.setup.cores,
      .may_fork = !request.program.command.empty() || request.encoding || request.preprocess,
      .title = "ltlrace"};
  // A solver's program gets the user's environment as it is.
  if (!launch.may_fork) launch.default_environment = {std::string(worker_tunables)};
  return launch;
}

Transcript worker_transcript(const Request& request, const RaceContext& context) {
  return {.command = {real_path(context.setup.program), "worker", encode_request(request)},
          .environment = {},
          .input_path = context.formula_path,
          .reads_input = true,
          .backend_command = request.program.command};
}

RunningMember::RunningMember(const Member& member, std::size_t position, const RaceContext& context,
                             std::optional<Seconds> time, const InputFile* input,
                             Launch::Delegate delegate)
    : member_(member),
      context_(context),
      input_(input),
      process_(
          std::make_shared<Process>(launch(time, std::move(delegate)), context.budget, position)) {
  if (input != nullptr || context.setup.keep_transcripts)
    process_->forward_errors(sink_into(transcript_->errors));
}

Launch RunningMember::launch(std::optional<Seconds> time, Launch::Delegate delegate) {
  const OutsideSolver* solver = member_.outside();
  Launch launch = solver != nullptr ? launch_of_outside_solver(*solver) : launch_of_worker(time);
  launch.delegate = std::move(delegate);
  launch.time = time;
  launch.cores = context_.setup.cores;
  launch.nice = member_.nice;
  launch.demotion = member_.demotion;
  return launch;
}

Launch RunningMember::launch_of_worker(std::optional<Seconds> time) {
  Request request = request_for(member_, context_.query, time);
  if (context_.setup.keep_transcripts) {
    *transcript_ = worker_transcript(request, context_);
    if (!request.program.command.empty()) request.dialogue_path = dialogue_.emplace("").path();
  }
  return worker_launch(request, context_);
}

Launch RunningMember::launch_of_outside_solver(const OutsideSolver& solver) {
  Launch launch = outside_launch(solver, *input_, context_);
  if (!context_.setup.keep_transcripts) return launch;
  *transcript_ = {launch.command, launch.environment, input_->path(), solver.reads_input};
  if (const auto text = input_->copied_text()) transcript_->input = *text;
  return launch;
}

MemberResult RunningMember::wait(const Stop& stop) {
  const OutsideSolver* solver = member_.outside();
  MemberResult result =
      solver != nullptr ? wait_for_outside_solver(*solver, stop) : wait_for_worker(stop);
  if (solver != nullptr) check_outside_witness(*solver, context_, result);
  if (dialogue_) transcript_->dialogues = dialogues_in(read_small_file(dialogue_->path()));
  if (context_.setup.keep_transcripts) result.transcript = transcript_;
  return result;
}

Termination RunningMember::wait_for_process(const Process::Sink& output, const Stop& stop) {
  return transcript_->termination = process_->wait(output, stop, context_.setup.wait_for_cleanup);
}

MemberResult RunningMember::wait_for_worker(const Stop& stop) {
  // A worker builds its reply in memory, so a longer one is a flood.
  const bool wants_witness = context_.query.witness != WitnessFormat::None ||
                             context_.query.certify || context_.query.plan;
  const std::uint64_t longest = wants_witness ? context_.budget.limit() : 64 * megabyte;
  std::string bytes;
  const auto collect = [&](std::string_view block) {
    if (bytes.size() <= longest) bytes += block;
    return bytes.size() <= longest;
  };
  // Where nothing is measured, the others need not run on until the winner has freed its memory.
  const bool hurried = !context_.setup.wait_for_cleanup;
  if (context_.query.witness != WitnessFormat::None || hurried) {
    std::size_t searched = 0;  // A header that holds a plan may be long.
    const auto has_header = [&] {
      searched = std::min(bytes.find('\n', searched), bytes.size());
      return searched < bytes.size() || bytes.size() > longest;
    };
    process_->read_until(has_header, collect, &stop);
    const std::size_t end = bytes.find('\n') + 1;
    std::optional<Message> header = decode_message(bytes.substr(0, end));
    if (header && (header->model_follows || (hurried && is_verdict(header->reply.status)))) {
      return result_at_verdict(std::move(*header), bytes.substr(end), stop);
    }
  }
  const Termination termination = wait_for_process(collect, stop);
  MemberResult result = result_without_answer(termination);
  if (bytes.size() > longest) result.reply = {Status::Error, "it wrote without end"};
  // It may answer, and write its whole model, between the request to stop and the kill.
  if (const std::size_t end = bytes.find('\n') + 1; end < bytes.size() && stop.requested()) {
    const std::optional<Message> header = decode_message(bytes.substr(0, end));
    if (header && header->model_follows) {
      result.stated_verdict = header->reply.status;
      result.reply = {Status::Cancelled, "cancelled"};
    }
  }
  if (auto message = decode_message(std::move(bytes))) {
    result.usage.peak_memory = std::max(result.usage.peak_memory, message->peak_memory);
    if (is_verdict(message->reply.status)) result.stated_verdict = message->reply.status;
    if (termination.cause == ExitCause::Exited && termination.code == 0)
      result.reply = std::move(message->reply);
    // A solver's program shares the worker's stderr.
    if (result.reply.status == Status::Error &&
        std::get<Config>(member_.solver).starts_programs()) {
      if (reports_exhaustion(result.reply.detail + process_->errors()))
        result.reply.status = Status::Memout;
      result.reply.detail += last_line_of(process_->errors());
    }
  }
  return result;
}

/// The verdict ends its run. It then writes any model only as fast as that is read.
MemberResult RunningMember::result_at_verdict(Message message, std::string start,
                                              const Stop& stop) {
  Termination termination = transcript_->termination =
      process_->command(SupervisorCommand::Release);
  if (termination.cause != ExitCause::Released) {
    const auto keep = [&](std::string_view block) { return !start.append(block).empty(); };
    termination = wait_for_process(keep, stop);
  }
  MemberResult result = result_without_answer(termination);
  result.usage.peak_memory = std::max(result.usage.peak_memory, message.peak_memory);
  result.stated_verdict = message.reply.status;
  const ExitCause cause = termination.cause;
  if (cause == ExitCause::Released || cause == ExitCause::Exited || cause == ExitCause::Signalled) {
    result.reply = std::move(message.reply);
    if (message.model_follows)
      result.model = std::make_shared<ModelStream>(process_, std::move(start));
  }
  return result;
}

/// Its output is only stored while it runs, and read afterwards, so that its time is its own.
MemberResult RunningMember::wait_for_outside_solver(const OutsideSolver& solver, const Stop& stop) {
  const Termination termination = wait_for_process(sink_into(transcript_->output), stop);
  // Solvers use their exit status in many ways, so any will do.
  const bool exited = termination.cause == ExitCause::Exited;
  SolverOutput output =
      read_output(solver, transcript_->output, transcript_->errors,
                  exited ? std::optional(termination.code) : std::nullopt, input_->is_smtlib());
  MemberResult result = result_without_answer(termination);
  result.stated_verdict = verdict_of(output.answers, input_->inverts_verdict());
  result.cells = std::move(output.cells);
  result.unread_bytes = output.unread_bytes;
  if (!exited) return result;
  if (result.stated_verdict) {
    result.reply = {*result.stated_verdict};
    if (result.reply.status == Status::Sat) result.reply.witness = std::move(output.model);
  } else if (!output.error_line.empty()) {
    result.reply = {Status::Error, "no verdict, and its answer does not count after the line" +
                                       last_line_of(output.error_line)};
  } else if (output.answers.sat) {
    result.reply = {Status::Error,
                    "its output and exit status say both sat and unsat; anchor the patterns, as in "
                    "^sat, and see --logs"};
  } else if (output.answers.unknown) {
    result.reply = {Status::Unknown, "it gave up"};
  } else if (output.missed_on_stderr) {
    result.reply.detail += "; its stderr matches a pattern, which counts only with stderr = true";
  } else if (process_->errors().empty()) {
    result.reply.detail += last_line_of(output.last_line);
  }
  return result;
}

MemberResult RunningMember::result_without_answer(const Termination& termination) const {
  return {.name = member_.name(),
          .reply = failure_of(termination, process_->errors(), context_.budget),
          .usage = {termination.wall, termination.cpu, termination.peak_memory},
          .stated_verdict = std::nullopt,
          .signalled = termination.cause == ExitCause::Signalled,
          .parent_paused = process_->was_paused()};
}

Reply failure_of(const Termination& termination, const std::string& errors, const Budget& budget) {
  switch (termination.cause) {
    case ExitCause::Cancelled: return {Status::Cancelled, "cancelled"};
    case ExitCause::NotStarted: return {Status::Error, describe(termination)};
    case ExitCause::CpuTimeout: return {Status::Timeout, describe(termination)};
    case ExitCause::Memout:
      return {Status::Memout, "out of memory: the limit is " + memory_text(budget.limit())};
    case ExitCause::Timeout:
      return {Status::Timeout,
              termination.was_stopped ? "timeout: a signal had stopped it" : "timeout"};
    case ExitCause::Released:
    case ExitCause::Exited:
    case ExitCause::Signalled: break;
  }
  if (reports_exhaustion(errors)) return {Status::Memout, "out of memory" + last_line_of(errors)};
  const char* what = termination.cause == ExitCause::Exited ? "no verdict, and" : "crashed with";
  return {Status::Error, fmt::format("{} {}{}", what, describe(termination), last_line_of(errors))};
}

std::string this_program() { return fmt::format("/proc/{}/exe", getpid()); }

std::string find_worker(std::vector<std::string> hints) {
  const std::string host = real_path(this_program());
  hints.push_back(host.substr(0, host.rfind('/') + 1) + "ltlrace");
  hints.emplace_back("ltlrace");
  if (const char* chosen = std::getenv("LTLRACE_WORKER")) hints = {chosen};
  for (const std::string& hint : hints) {
    if (const auto path = find_program(hint)) return *path;
  }
  throw InputError(
      fmt::format("cannot find the worker program '{}': install ltlrace, or set "
                  "LTLRACE_WORKER to its path",
                  hints.back()));
}

}  // namespace ltlrace::portfolio
