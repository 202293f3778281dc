#include "benchmarks/cluster/slurm.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <sstream>

#include "portfolio/outside/pattern.h"
#include "results/file/error.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

namespace fs = std::filesystem;
using portfolio::Capture;
using portfolio::Clock;
using portfolio::Seconds;

/// How long squeue may fail, or a cancelled job may linger, before we stop waiting.
constexpr Seconds slurm_timeout{600};

std::string folder_of(const std::string& out) { return out + ".shards"; }
std::string job_file(const std::string& folder) { return folder + "/job"; }

/// A job is named as `sbatch --parsable` prints it: its id, then `;cluster` if one was chosen.
/// A site's wrapper may print lines of its own before that. Empty if there is no such name.
std::string job_in(std::string_view text) {
  text = trim(text);
  const std::string job(text.substr(text.rfind('\n') + 1));
  return portfolio::Pattern("^[0-9]+(;[^ ;]+)?$").matches(job) ? job : "";
}

std::string recorded_job(const std::string& folder) {
  return job_in(portfolio::read_small_file(job_file(folder)));
}

/// Leaves out the user's variables that would hide a job from squeue or scancel, or make a command
/// wait: SQUEUE_PARTITION, say, would make a live job look ended.
Capture call(const std::vector<std::string>& command, const portfolio::Stop* stop,
             const std::string& input = "/dev/null") {
  std::vector<std::string> words = {"/usr/bin/env"};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string name(*entry, std::strcspn(*entry, "="));
    if (name.starts_with("SQUEUE_") || name.starts_with("SCANCEL_") || name == "SBATCH_WAIT") {
      words.push_back("--unset=" + name);
    }
  }
  words.insert(words.end(), command.begin(), command.end());
  return portfolio::capture({.command = std::move(words), .input = input, .time = slurm_timeout},
                            stop);
}

/// Ids are used again after a cluster is reset, so the job's name must match too.
Capture call_on(const std::string& job, std::vector<std::string> command,
                const std::string& id_prefix, const portfolio::Stop* stop) {
  const std::size_t mark = job.find(';');
  command.emplace_back("--name=ltlrace");
  if (mark != std::string::npos) command.push_back("--clusters=" + job.substr(mark + 1));
  command.push_back(id_prefix + job.substr(0, mark));
  return call(command, stop);
}

std::string error_of(const Capture& capture) {
  const std::string_view said = trim(capture.errors);
  return one_line(said.empty() ? describe(capture.termination) : said);
}

/// Returns whether Slurm took the request.
bool cancel(const std::string& job, std::string& why) {
  const Capture reply = call_on(job, {"scancel"}, "", nullptr);
  if (!reply.succeeded()) why = error_of(reply);
  return reply.succeeded();
}

enum class JobState : std::uint8_t { Alive, Gone, Unknown };

/// Whether every line names a state that no task leaves. A suspended task, say, may yet go on.
bool all_ended(const std::string& states) {
  constexpr std::array<std::string_view, 10> ends = {
      "BOOT_FAIL", "CANCELLED",     "COMPLETED", "DEADLINE", "FAILED",
      "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED",  "TIMEOUT"};
  std::istringstream words(states);
  for (std::string state; words >> state;) {
    if (std::ranges::count(ends, state) == 0) return false;
  }
  return true;
}

/// Slurm forgets a job's id soon after its end.
JobState state_of(const std::string& job, std::string& why, const portfolio::Stop* stop = nullptr) {
  const Capture queue =
      call_on(job, {"squeue", "--noheader", "--states=all", "--format=%T"}, "--jobs=", stop);
  if (queue.succeeded()) return all_ended(queue.output) ? JobState::Gone : JobState::Alive;
  why = error_of(queue);
  return why.find("Invalid job id") != std::string::npos ? JobState::Gone : JobState::Unknown;
}

/// Only the files that we or the tasks make.
std::vector<std::string> files_in(const std::string& folder, std::string_view extension) {
  std::vector<std::string> paths;
  std::error_code missing;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, missing)) {
    const fs::path& path = entry.path();
    const bool ours = path.filename().string().starts_with("shard-");
    if (ours && path.extension() == extension) paths.push_back(path);
  }
  std::ranges::sort(paths);
  return paths;
}

void remove_folder(const std::string& folder) {
  for (const std::string_view extension : {".csv", ".log"}) {
    for (const std::string& path : files_in(folder, extension)) unlink(path.c_str());
  }
  unlink(job_file(folder).c_str());
  rmdir(folder.c_str());
}

/// `1-3,7-7`
std::string index_list(const std::vector<std::size_t>& shards) {
  std::string text;
  for (std::size_t first = 0, last = 0; first < shards.size(); first = ++last) {
    while (last + 1 < shards.size() && shards[last + 1] == shards[last] + 1) ++last;
    text += fmt::format("{}{}-{}", text.empty() ? "" : ",", shards[first], shards[last]);
  }
  return text;
}

std::string replaced(const std::string& text, char letter, std::string_view replacement) {
  std::string result;
  for (const char& c : text) result += c == letter ? replacement : std::string_view(&c, 1);
  return result;
}

void flush_to_disk(const std::string& path) {
  const portfolio::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file && fsync(file.get()) == 0) return;
  throw results::Error(fmt::format("{}: cannot write: {}", path, std::strerror(errno)));
}

}  // namespace

void prepare_shards(const std::string& out, results::IfExists if_exists) {
  const std::string folder = folder_of(out);
  const std::string job = recorded_job(folder);
  if (if_exists == results::IfExists::Overwrite) {
    std::string why;
    bool cancelled = false;
    for (int second = 0; !job.empty() && state_of(job, why) != JobState::Gone; ++second) {
      cancelled = cancelled || cancel(job, why);
      if (second > 60) {
        throw InputError(fmt::format("job {} still writes into {}{}", job, folder,
                                     why.empty() ? "" : ": " + why));
      }
      sleep(1);
    }
    remove_folder(folder);
  } else if (if_exists == results::IfExists::Refuse &&
             (!job.empty() || !files_in(folder, ".csv").empty())) {
    throw InputError(
        folder +
        " holds an earlier job; add --resume to go on with it, or --overwrite to replace it");
  }
}

void require_slurm(const std::string& out, const std::vector<std::string>& sbatch) {
  for (const char* option : {"--quiet", "-Q", "--wait", "-W"}) {
    if (std::ranges::count(sbatch, option) == 0) continue;
    throw InputError(fmt::format("--sbatch={} would keep the job's id from ltlrace", option));
  }
  if (out.find('\\') != std::string::npos) {
    throw InputError(
        "Slurm cannot write its logs to a path with a backslash: choose another --out");
  }
  for (const char* tool : {"sbatch", "squeue", "scancel"}) {
    if (portfolio::find_program(tool)) continue;
    throw InputError(
        fmt::format("--slurm needs {0}, which is not on PATH. Without Slurm, use "
                    "--shard I/N and ltlrace merge",
                    tool));
  }
}

JobArray::JobArray(ArrayOptions options, const portfolio::Stop& stop, Listener listener)
    : options_(std::move(options)),
      stop_(stop),
      listener_(std::move(listener)),
      folder_(folder_of(options_.out)) {}

void JobArray::run(Experiment& experiment, ResultStore& store) {
  if (const std::string job = recorded_job(folder_); !job.empty()) {
    listener_.note(fmt::format("Taking up job {}, which an earlier command submitted.", job));
    await(job);
  }
  gather(store);
  const std::vector<std::size_t> shards = experiment.unfinished_shards(options_.shards);
  if (!shards.empty() && !stop_.requested()) {
    submit(shards);
    await(recorded_job(folder_));
    gather(store);
  }
  if (experiment.remaining() == 0) remove_folder(folder_);
}

/// A task resumes its own file, since Slurm may requeue it, and leaves out what is merged already.
std::string JobArray::script() const {
  std::string command = "exec";
  for (const std::string& word : options_.command) command += ' ' + shell_word(word);
  return fmt::format(
      "#!/bin/sh\n{} --cores={} --shard=\"$SLURM_ARRAY_TASK_ID\"/{} --resume "
      "--except={} --out={}\"$SLURM_ARRAY_TASK_ID\".csv\n",
      command, options_.cores, options_.shards, shell_word(options_.out),
      shell_word(folder_ + "/shard-"));
}

void JobArray::submit(const std::vector<std::size_t>& shards) {
  results::File record(job_file(folder_));  // Makes the folder, which Slurm would not.
  std::vector<std::string> command = {"sbatch", "--ntasks=1", "--open-mode=append",
                                      fmt::format("--cpus-per-task={}", options_.cores),
                                      "--output=" + replaced(folder_, '%', "%%") + "/shard-%a.log"};
  command.insert(command.end(), options_.sbatch.begin(), options_.sbatch.end());
  command.insert(command.end(),
                 {"--parsable", "--job-name=ltlrace", "--array=" + index_list(shards)});
  const Capture reply = call(command, nullptr, portfolio::MemoryFile(script()).path());
  const std::string job = job_in(reply.output);
  if (!reply.succeeded() || job.empty()) {
    unlink(job_file(folder_).c_str());
    rmdir(folder_.c_str());  // Unless it holds the logs of earlier tasks.
    const std::string why = error_of(reply);
    const bool doubtful = why.find("timed out") != std::string::npos;
    throw InputError(
        "Slurm did not take the job: " + why +
        (doubtful ? "\nIt may be queued all the same: see squeue --name=ltlrace." : ""));
  }
  try {
    record.replace(job + '\n');
  } catch (const results::Error&) {
    std::string ignored;
    cancel(job, ignored);
    throw;
  }
  listener_.note(fmt::format("Submitted job {}, with {}. Its logs are in {}.", job,
                             counted(shards.size(), "task"), folder_));
}

/// Asks less and less often, since the controller serves everybody.
void JobArray::await(const std::string& job) {
  const Clock::time_point start = Clock::now();
  Clock::time_point last_good = start;
  bool stopping = false;
  bool cancelled = false;
  std::string why;
  for (JobState state{};
       (state = state_of(job, why, stopping ? nullptr : &stop_)) != JobState::Gone;) {
    if (state == JobState::Alive && !stopping) last_good = Clock::now();
    if (Clock::now() - last_good > (stopping ? slurm_timeout / 10 : slurm_timeout)) {
      throw InputError(
          fmt::format("cannot tell that job {} has ended{}\nAdd --resume to wait for it again.",
                      job, why.empty() ? "" : ": " + why));
    }
    listener_.progress(rows_written());
    const Seconds age = Clock::now() - start;
    if (stopping) {
      usleep(500'000);
    } else if (stop_.wait(std::clamp(age / 10, Seconds(0.5), Seconds(30)))) {
      stopping = true;
      last_good = Clock::now();
    }
    if (stopping && !cancelled) cancelled = cancel(job, why);
  }
}

/// Counts lines, which is enough for a progress bar, and safe while the tasks write.
std::size_t JobArray::rows_written() const {
  std::ptrdiff_t rows = 0;
  for (const std::string& path : files_in(folder_, ".csv")) {
    rows +=
        std::max<std::ptrdiff_t>(std::ranges::count(portfolio::read_small_file(path), '\n') - 1, 0);
  }
  return static_cast<std::size_t>(rows);
}

/// A shard's file goes only once its rows are safe in the store's.
void JobArray::gather(ResultStore& store) {
  for (const std::string& path : files_in(folder_, ".csv")) {
    // Resuming mends the end of a file whose task was killed, and fails if a task still writes it.
    const results::Writer mended(path, results::IfExists::Resume);
    std::vector<std::string> warnings;
    const bool all_known = store.merge_from(path, warnings);
    for (const std::string& text : warnings)
      listener_.note(fmt::format("warning: {}: {}", path, text));
    flush_to_disk(options_.out);
    if (all_known) {
      unlink(path.c_str());
    } else {
      const std::string aside = fmt::format("{}.{}", path, results::utc_now());
      rename(path.c_str(), aside.c_str());
      listener_.note(
          fmt::format("{} holds runs that were not asked for, or are merged already.", aside));
    }
  }
  unlink(job_file(folder_).c_str());
}

}  // namespace ltlrace::benchmarks
