#include "portfolio/race/member.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

#include "portfolio/worker/protocol.h"
#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

Launch worker_launch(const Config& config, const Field& field) {
  const std::string name = config.strategy.empty() ? "" : config.name();
  Launch launch = {.command = encode_request({name, field.query}), .input = field.formula_path};
  launch.command.insert(launch.command.begin(), {field.setup.program, "worker"});
  launch.may_fork = false;
  launch.title = "ltlrace";
  // Huge pages spare most page faults, which are half the cost of starting Z3.
  launch.environment = {"GLIBC_TUNABLES=glibc.malloc.hugetlb=1"};
  return launch;
}

Launch outside_launch(const OutsideSolver& solver, const Field& field) {
  const Query& query = field.query;
  std::string file = query.path.empty() ? field.formula_path : query.path;
  if (file.starts_with('-')) file = "./" + file;  // Or it would be read as an option.
  const Sort sort = query.parse.default_sort.value_or(Sort::integer());
  Launch launch = {solver.command_for(file, sort.name())};
  if (solver.reads_input) launch.input = field.formula_path;
  return launch;
}

Launch launch_of(const Member& member, const Field& field, std::optional<Seconds> time) {
  const auto* config = std::get_if<Config>(&member.solver);
  Launch launch = config != nullptr ? worker_launch(*config, field)
                                    : outside_launch(std::get<OutsideSolver>(member.solver), field);
  launch.time = time;
  launch.cores = field.setup.cores;
  launch.nice = member.nice;
  launch.demotion = member.demotion;
  return launch;
}

/// `: ` and the start of the last line, or nothing.
std::string last_words(std::string_view text) {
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

Usage usage_of(const Ending& ending) { return {ending.wall, ending.cpu, ending.peak_memory}; }

std::optional<Status> claim_of(const VerdictScanner& scanner) {
  if (scanner.saw_sat() == scanner.saw_unsat()) return std::nullopt;
  return scanner.saw_sat() ? Status::Sat : Status::Unsat;
}

}  // namespace

RunningMember::RunningMember(const Member& member, std::size_t position, const Field& field,
                             std::optional<Seconds> time)
    : member_(member),
      field_(field),
      process_(launch_of(member, field, time), field.ledger, position) {}

MemberResult RunningMember::wait(const Stop& stop) {
  const auto* outsider = std::get_if<OutsideSolver>(&member_.solver);
  MemberResult result =
      outsider != nullptr ? wait_for_outsider(*outsider, stop) : wait_for_worker(stop);
  result.unattended = process_.was_unattended();
  return result;
}

MemberResult RunningMember::wait_for_worker(const Stop& stop) {
  // A worker builds its reply in memory, so a longer one is a flood.
  const bool wants_witness = field_.query.witness != WitnessFormat::None;
  const std::uint64_t longest = wants_witness ? field_.ledger.limit() : 64 * megabyte;
  std::string bytes;
  const auto collect = [&](std::string_view block) {
    if (bytes.size() <= longest) bytes += block;
    return bytes.size() <= longest;
  };
  const Ending ending = process_.wait(collect, stop, field_.setup.patient);
  MemberResult result = {member_.name(), failure(ending), usage_of(ending), std::nullopt,
                         ending.cause == Cause::Signalled};
  if (bytes.size() > longest) result.reply = {Status::Error, "it wrote without end"};
  if (auto message = decode_message(bytes)) {
    result.usage.peak_memory = std::max(result.usage.peak_memory, message->peak_memory);
    if (is_verdict(message->reply.status)) result.claim = message->reply.status;
    if (ending.cause == Cause::Exited && ending.code == 0) result.reply = std::move(message->reply);
  }
  return result;
}

MemberResult RunningMember::wait_for_outsider(const OutsideSolver& solver, const Stop& stop) {
  VerdictScanner scanner(solver);
  const auto scan = [&](std::string_view block) {
    scanner.read(block);
    return true;
  };
  const Ending ending = process_.wait(scan, stop, field_.setup.patient);
  // Solvers use their exit status in many ways, so any will do.
  const bool exited = ending.cause == Cause::Exited;
  if (exited) scanner.finish();
  MemberResult result = {solver.name, failure(ending), usage_of(ending), claim_of(scanner),
                         ending.cause == Cause::Signalled};
  if (!exited) return result;
  if (result.claim) {
    result.reply = {*result.claim};
  } else if (scanner.saw_sat()) {
    result.reply = {Status::Error, "its output matches both the sat and the unsat pattern"};
  } else if (scanner.saw_unknown()) {
    result.reply = {Status::Unknown, "it gave up"};
  } else if (process_.errors().empty()) {
    result.reply.detail += last_words(scanner.last_line());
  }
  return result;
}

/// What it means if the process gave no answer.
Reply RunningMember::failure(const Ending& ending) const {
  const std::string& errors = process_.errors();
  switch (ending.cause) {
    case Cause::Cancelled: return {Status::Cancelled, "cancelled"};
    case Cause::NotStarted: return {Status::Error, describe(ending)};
    case Cause::Memout:
      return {Status::Memout, "out of memory: the limit is " + memory_text(field_.ledger.limit())};
    case Cause::Timeout:
      return {Status::Timeout, ending.was_stopped ? "timeout: a signal had stopped it" : "timeout"};
    case Cause::Exited:
    case Cause::Signalled: break;
  }
  if (reports_exhaustion(errors)) return {Status::Memout, "out of memory" + last_words(errors)};
  const char* what = ending.cause == Cause::Exited ? "no verdict, and" : "crashed with";
  return {Status::Error, fmt::format("{} {}{}", what, describe(ending), last_words(errors))};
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
