// One member of a race while it runs: how it is started, and what its end means.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "portfolio/outside/input.h"
#include "portfolio/process/process.h"
#include "portfolio/process/spool.h"
#include "portfolio/race/model_stream.h"
#include "portfolio/race/plan.h"
#include "portfolio/worker/protocol.h"

namespace ltlrace::portfolio {

/// Where, and within what, a race runs.
struct Setup {
  /// The `ltlrace` program, which is the worker.
  std::string program;
  Limits limits = {};
  /// The processors that the members share. Empty for all.
  std::vector<int> cores = {};
  /// Cancels the race, if given.
  const Stop* stop = nullptr;
  /// Whether to wait until killed members are gone, however long it takes to free their memory.
  /// Otherwise CPU times are unknown, and supervisors may stay as zombies until this program exits.
  bool wait_for_cleanup = true;
  /// What outside solvers are given, by their `format`. The default for "" is the query's text.
  std::map<std::string, SolverInput> inputs = {};
  /// What `{seed}` stands for.
  std::size_t seed = 1;
  /// Whether each member's result gets a transcript.
  bool keep_transcripts = false;
  /// Whether "no model within the bound" ends the race at once, although others might prove more.
  bool bound_is_enough = false;
  /// Whether a model is left for the caller to read from `Result::model`, and not put in the reply.
  bool defer_model = false;
  /// Whether plain threads watch the members. oneTBB's limit on threads is global, so a library
  /// must not raise it.
  bool plain_threads = false;

  /// For work that is not measured, and so should not fail for a tight limit.
  Setup generous() const;
};

/// How a member was started, and what it printed. A worker's stdout is its reply, and is not kept.
struct Transcript {
  std::vector<std::string> command;
  std::vector<std::string> environment;
  /// The file of its formula, and whether that was its standard input.
  std::string input_path = {};
  bool reads_input = false;
  /// The text of that file, if it was a copy for an outside solver. A worker's is the query's.
  std::optional<std::string> input = {};
  /// Of a piped back end: its command, and what dialogues_in() gives.
  std::vector<std::string> backend_command = {};
  std::vector<std::string> dialogues = {};
  Spool output = Spool();
  Spool errors = Spool();
  Termination termination = {};
};

struct MemberResult {
  std::string name;
  Reply reply;
  Usage usage;
  /// A verdict that it gave in full, even if it was killed before it could exit.
  std::optional<Status> stated_verdict;
  /// Whether a signal that was not ours ended it.
  bool signalled = false;
  /// Whether this program was paused meanwhile, so that the times and the status may be false.
  bool parent_paused = false;
  /// An outside solver's own columns: titles, and cells that are not empty.
  std::vector<std::pair<std::string, std::string>> cells = {};
  /// How much of an outside solver's output was too long to be read.
  std::uint64_t unread_bytes = 0;
  std::shared_ptr<const Transcript> transcript = {};
  /// Of a worker that says SAT, if a model was asked for.
  std::shared_ptr<ModelStream> model = {};
};

/// What all members of a race share.
struct RaceContext {
  const Query& query;
  const Setup& setup;
  /// Holds the query's text.
  std::string formula_path;
  Budget& budget;
};

/// Starts a worker for the request, on the race's formula and cores.
Launch worker_launch(const Request& request, const RaceContext& context);
Request request_for(const Member& member, const Query& query, std::optional<Seconds> time = {});
/// The start of the transcript of a worker that is given this request.
Transcript worker_transcript(const Request& request, const RaceContext& context);
/// What it means that a process, with this on its stderr, gave no answer.
Reply failure_of(const Termination& termination, const std::string& errors, const Budget& budget);

class RunningMember {
 public:
  /// Starts it. A Config without a strategy does not solve. Only an outside solver has an `input`,
  /// and only a worker a `delegate`.
  RunningMember(const Member& member, std::size_t position, const RaceContext& context,
                std::optional<Seconds> time, const InputFile* input = nullptr,
                Launch::Delegate delegate = {});

  MemberResult wait(const Stop& stop);
  /// The same for a member that is known to be a worker, without its transcript.
  MemberResult wait_for_worker(const Stop& stop);
  /// After `wait`: when its clock began.
  Clock::time_point started() const { return transcript_->termination.started; }

 private:
  Launch launch(std::optional<Seconds> time, Launch::Delegate delegate);
  Launch launch_of_worker(std::optional<Seconds> time);
  Launch launch_of_outside_solver(const OutsideSolver& solver);
  MemberResult wait_for_outside_solver(const OutsideSolver& solver, const Stop& stop);
  Termination wait_for_process(const Process::Sink& output, const Stop& stop);
  /// What it means if the process gave no answer.
  MemberResult result_without_answer(const Termination& termination) const;
  MemberResult result_at_verdict(Message message, std::string start, const Stop& stop);

  const Member& member_;
  const RaceContext& context_;
  const InputFile* input_;
  std::shared_ptr<Transcript> transcript_ = std::make_shared<Transcript>();
  std::optional<MemoryFile> dialogue_;
  std::shared_ptr<Process> process_;
};

/// The path of the program that is running, even if its file has been replaced since.
std::string this_program();
/// The `ltlrace` program, for a host that is not that program. It is the first that exists of:
/// $LTLRACE_WORKER, `hints`, `ltlrace` beside the host, and `ltlrace` on PATH. Throws InputError if
/// there is none, or the variable names none.
std::string find_worker(std::vector<std::string> hints = {});

}  // namespace ltlrace::portfolio
