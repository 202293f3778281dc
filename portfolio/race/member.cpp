#include "portfolio/race/member.h"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

#include "portfolio/worker/protocol.h"
#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

Launch worker_launch(const Config& config, const RaceContext& context) {
  const std::string name = config.strategy.empty() ? "" : config.spelling();
  Launch launch = {
      .command = {context.setup.program, "worker", encode_request({name, context.query})},
      .input = context.formula_path};
  launch.may_fork = false;
  launch.title = "ltlrace";
  // Huge pages spare most page faults, which are half the cost of starting Z3.
  launch.environment = {"GLIBC_TUNABLES=glibc.malloc.hugetlb=1"};
  return launch;
}

Launch outside_launch(const OutsideSolver& solver, const RaceContext& context) {
  const Query& query = context.query;
  std::string file = query.path.empty() ? context.formula_path : query.path;
  if (file.starts_with('-')) file = "./" + file;  // Or it would be read as an option.
  const Sort sort = query.parse.default_sort.value_or(Sort::integer());
  Launch launch = {solver.command_for(file, sort.name())};
  if (solver.reads_input) launch.input = context.formula_path;
  return launch;
}

Launch launch_of(const Member& member, const RaceContext& context, std::optional<Seconds> time) {
  const auto* config = std::get_if<Config>(&member.solver);
  Launch launch = config != nullptr
                      ? worker_launch(*config, context)
                      : outside_launch(std::get<OutsideSolver>(member.solver), context);
  launch.time = time;
  launch.cores = context.setup.cores;
  launch.nice = member.nice;
  launch.demotion = member.demotion;
  return launch;
}

/// `: ` and the start of the last line, or nothing.
std::string last_line_of(std::string_view text) {
  text = text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
  text.remove_prefix(text.rfind('\n') + 1);
  return text.empty() ? "" : fmt::format(": {}", text.substr(0, 200));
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

Usage usage_of(const Termination& termination) {
  return {termination.wall, termination.cpu, termination.peak_memory};
}

std::optional<Status> verdict_of(const VerdictScanner& scanner) {
  if (scanner.saw_sat() == scanner.saw_unsat()) return std::nullopt;
  return scanner.saw_sat() ? Status::Sat : Status::Unsat;
}

}  // namespace

RunningMember::RunningMember(const Member& member, std::size_t position, const RaceContext& context,
                             std::optional<Seconds> time)
    : member_(member),
      context_(context),
      process_(launch_of(member, context, time), context.budget, position) {}

MemberResult RunningMember::wait(const Stop& stop) {
  const auto* solver = std::get_if<OutsideSolver>(&member_.solver);
  MemberResult result =
      solver != nullptr ? wait_for_outside_solver(*solver, stop) : wait_for_worker(stop);
  result.parent_paused = process_.was_paused();
  return result;
}

MemberResult RunningMember::wait_for_worker(const Stop& stop) {
  // A worker builds its reply in memory, so a longer one is a flood.
  const bool wants_witness = context_.query.witness != WitnessFormat::None;
  const std::uint64_t longest = wants_witness ? context_.budget.limit() : 64 * megabyte;
  std::string bytes;
  const auto collect = [&](std::string_view block) {
    if (bytes.size() <= longest) bytes += block;
    return bytes.size() <= longest;
  };
  const Termination termination = process_.wait(collect, stop, context_.setup.wait_for_cleanup);
  MemberResult result = {member_.name(), failure(termination), usage_of(termination), std::nullopt,
                         termination.cause == ExitCause::Signalled};
  if (bytes.size() > longest) result.reply = {Status::Error, "it wrote without end"};
  if (auto message = decode_message(std::move(bytes))) {
    result.usage.peak_memory = std::max(result.usage.peak_memory, message->peak_memory);
    if (is_verdict(message->reply.status)) result.stated_verdict = message->reply.status;
    if (termination.cause == ExitCause::Exited && termination.code == 0)
      result.reply = std::move(message->reply);
  }
  return result;
}

MemberResult RunningMember::wait_for_outside_solver(const OutsideSolver& solver, const Stop& stop) {
  VerdictScanner scanner(solver);
  const auto scan = [&](std::string_view block) {
    scanner.read(block);
    return true;
  };
  const Termination termination = process_.wait(scan, stop, context_.setup.wait_for_cleanup);
  // Solvers use their exit status in many ways, so any will do.
  const bool exited = termination.cause == ExitCause::Exited;
  if (exited) scanner.finish();
  MemberResult result = {solver.name, failure(termination), usage_of(termination),
                         verdict_of(scanner), termination.cause == ExitCause::Signalled};
  if (!exited) return result;
  if (result.stated_verdict) {
    result.reply = {*result.stated_verdict};
  } else if (scanner.saw_sat()) {
    result.reply = {Status::Error, "its output matches both the sat and the unsat pattern"};
  } else if (scanner.saw_unknown()) {
    result.reply = {Status::Unknown, "it gave up"};
  } else if (process_.errors().empty()) {
    result.reply.detail += last_line_of(scanner.last_line());
  }
  return result;
}

/// What it means if the process gave no answer.
Reply RunningMember::failure(const Termination& termination) const {
  const std::string& errors = process_.errors();
  switch (termination.cause) {
    case ExitCause::Cancelled: return {Status::Cancelled, "cancelled"};
    case ExitCause::NotStarted: return {Status::Error, describe(termination)};
    case ExitCause::Memout:
      return {Status::Memout,
              "out of memory: the limit is " + memory_text(context_.budget.limit())};
    case ExitCause::Timeout:
      return {Status::Timeout,
              termination.was_stopped ? "timeout: a signal had stopped it" : "timeout"};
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
