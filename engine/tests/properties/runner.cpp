#include "engine/tests/properties/runner.h"

#include <malloc.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <ctime>
#include <memory>
#include <system_error>

#include "engine/certificate/check.h"
#include "engine/formats/witness/format.h"
#include "engine/tests/properties/for_all.h"
#include "engine/tests/properties/semantics.h"
#include "support/error.h"

namespace ltlrace::test {
namespace {

constexpr std::size_t longest_rechecked = 200;

struct Request {
  bool flexible = false;
  std::uint64_t seed = 0;
  std::optional<std::size_t> bound;
  bool certify = false;
};

struct Reply {
  Finding finding = Finding::Nothing;
  std::size_t length = 0;
  double cpu_seconds = 0;
};

template <class Head>
void send(std::FILE* pipe, const Head& head, const std::string& text) {
  std::fwrite(&head, sizeof head, 1, pipe);
  std::fwrite(text.c_str(), 1, text.size() + 1, pipe);
  std::fflush(pipe);
}

template <class Head>
bool receive(std::FILE* pipe, Head& head, std::string& text) {
  text.clear();
  if (std::fread(&head, sizeof head, 1, pipe) != 1) return false;
  for (int byte = 0; (byte = std::fgetc(pipe)) > 0;) text += static_cast<char>(byte);
  return std::feof(pipe) == 0;
}

Report examine_witness(const Case& input, Problem& problem, const Witness& witness) {
  // Too long a trace for the definition, which takes quadratic time. The other evaluator has passed
  // it.
  if (witness.length > longest_rechecked) return {Finding::Model, witness.length, 0, {}};
  const std::string json = witness_json(problem, witness);
  Problem reread = input.problem();
  const Witness copy = read_witness(json, "witness", reread);
  const auto truth = truth_by_definition(reread, copy, reread.formula);
  if (truth ? !truth->front() : check(reread, copy).status == CheckStatus::Rejected) {
    return {Finding::Fault, 0, 0, "this witness is no model: " + json};
  }
  return {Finding::Model, witness.length, 0, json};
}

Report examine_certificate(const Case& input, const std::string& script) try {
  Problem problem = input.problem();
  Effort effort;
  const CheckResult result = check_certificate(problem, script, "certificate", effort);
  return {result.status == CheckStatus::Accepted ? Finding::NoModel : Finding::Nothing, 0, 0,
          result.detail};
} catch (const InputError& error) {
  return {Finding::Nothing, 0, 0, error.what()};
}

/// `question` is a configuration, or a certificate.
Report examine(const Case& input, const std::string& question, const SolveOptions& options) try {
  if (question.starts_with('(')) return examine_certificate(input, question);
  Problem problem = input.problem();
  const Answer answer = solve(problem, parse_config(question), options);
  if (answer.witness && answer.witness_checked) {
    return examine_witness(input, problem, *answer.witness);
  }
  if (options.certify && answer.verdict == Verdict::Unsat)
    return {Finding::NoModel, 0, 0, answer.certificate};
  if (answer.verdict == Verdict::Unsat) return {Finding::NoModel, 0, 0, answer.detail};
  const bool refuted = answer.cause == UnknownCause::Bound;
  return {refuted ? Finding::NoShortModel : Finding::Nothing, 0, 0, answer.detail};
} catch (const std::exception& error) {
  return {Finding::Fault, 0, 0, error.what()};
}

[[noreturn]] void serve(std::FILE* requests, std::FILE* replies, long microseconds) {
  // Most of what a solver's start costs is in fetching fresh pages from the kernel.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 256 << 20);
  Request request;
  for (std::string text; receive(requests, request, text);) {
    const itimerval limit{{}, {microseconds / 1'000'000, microseconds % 1'000'000}};
    setitimer(ITIMER_PROF, &limit, nullptr);
    const std::clock_t start = std::clock();
    const Report report = examine(
        {text.substr(text.find('\f') + 1), request.flexible, 0, request.seed},
        text.substr(0, text.find('\f')), {.bound = request.bound, .certify = request.certify});
    const itimerval none{};
    setitimer(ITIMER_PROF, &none, nullptr);
    const double spent = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    send(replies, Reply{report.finding, report.length, spent}, report.detail);
  }
  _exit(0);
}

}  // namespace

// The limit is on CPU time, so that a loaded machine decides as many formulas as an idle one.
Runner::Runner(long patience)
    : limit_microseconds_(patience * 1000 * setting("LTLRACE_MILLISECONDS", 250)) {}

Report Runner::ask(const Case& input, const std::string& question, const SolveOptions& options) {
  if (child_ == 0) start();
  send(requests_, Request{input.flexible, input.seed, options.bound, options.certify},
       question + "\f" + input.text);
  Reply reply;
  if (std::string detail; receive(replies_, reply, detail)) {
    return {reply.finding, reply.length, reply.cpu_seconds, detail};
  }
  const int status = stop();
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF) {
    return {Finding::Timeout, 0, static_cast<double>(limit_microseconds_) / 1e6, {}};
  }
  return {Finding::Fault, 0, 0, WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it exited"};
}

/// This process never starts a solver or a thread, so it may fork.
void Runner::start() {
  std::array<int, 2> down{};
  std::array<int, 2> up{};
  if (pipe(down.data()) != 0 || pipe(up.data()) != 0 || (child_ = fork()) < 0) {
    child_ = 0;
    throw std::system_error(errno, std::generic_category(), "cannot start the runner");
  }
  close(child_ == 0 ? down[1] : down[0]);
  close(child_ == 0 ? up[0] : up[1]);
  if (child_ == 0) serve(fdopen(down[0], "r"), fdopen(up[1], "w"), limit_microseconds_);
  requests_ = fdopen(down[1], "w");
  replies_ = fdopen(up[0], "r");
}

int Runner::stop() {
  if (child_ == 0) return 0;
  std::fclose(requests_);
  std::fclose(replies_);
  // The child may never see the end of its input: another runner's child can hold that pipe too.
  // One that has closed its own end of the replies is ending already, and keeps its status.
  kill(child_, SIGKILL);
  int status = 0;
  waitpid(std::exchange(child_, 0), &status, 0);
  return status;
}

std::string output_of(const std::string& command, const std::string& text) {
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
  const File file(std::tmpfile(), std::fclose);
  if (!file) throw std::system_error(errno, std::generic_category(), "cannot make a file");
  std::fputs(text.c_str(), file.get());
  std::fflush(file.get());
  const std::string line = command + " /dev/fd/" + std::to_string(fileno(file.get())) + " 2>&1";
  const File pipe(popen(line.c_str(), "r"), pclose);
  if (!pipe) throw std::system_error(errno, std::generic_category(), "cannot run " + command);
  std::string output;
  for (int byte = 0; (byte = std::fgetc(pipe.get())) != EOF;) output += static_cast<char>(byte);
  return output;
}

}  // namespace ltlrace::test
