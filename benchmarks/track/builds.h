// The commits' builds, each in a work tree of its own, and the commits that have none.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "benchmarks/run/experiment.h"
#include "benchmarks/run/temporary_folder.h"
#include "benchmarks/track/repository.h"

namespace ltlrace::benchmarks {

struct BuildOptions {
  Selection selection = {};
  /// For a shell, at the top of the work tree. May be empty.
  std::string command = {};
  portfolio::Seconds time{3600};
  /// Where the output of each failed build is kept. That spares a later `track` the attempt.
  std::string failures_folder = {};
  /// Each commit adds its hash to the version, and has a folder of its own under `logs_folder`.
  ContextOptions context = {};
  std::optional<std::string> logs_folder = {};
};

/// A commit that is ready to be measured.
struct Build {
  TemporaryFolder tree;
  Suite suite;
  std::optional<BenchContext> context;
  /// No run is taken from it: it only finds them.
  std::optional<Experiment> runs;
};

class Builds {
 public:
  /// `note` is given a line when a build starts, and when one fails.
  Builds(const Repository& repository, const BuildOptions& options, const portfolio::Stop& stop,
         std::function<void(const std::string&)> note)
      : repository_(repository), options_(options), stop_(stop), note_(std::move(note)) {}

  /// Builds it, unless that is done. Null if it does not build, or a stop is requested.
  Build* get(const Commit& commit);
  /// Removes the work trees of all other commits.
  void keep_only(const std::set<std::string>& hashes);

  /// Takes over an earlier failure to build it with the same command, if there is one.
  void recall_failure(const Commit& commit);
  /// Why it does not build, if that is known.
  const std::string* failure(const Commit& commit) const;

 private:
  std::string log_path(const Commit& commit) const;
  /// These two throw InputError if the commit cannot be measured.
  void run_command(const Build& build, std::string& output) const;
  void load(Build& build, const Commit& commit) const;

  const Repository& repository_;
  const BuildOptions& options_;
  const portfolio::Stop& stop_;
  std::function<void(const std::string&)> note_;
  std::map<std::string, std::unique_ptr<Build>> builds_;
  std::map<std::string, std::string> failures_;
};

/// The text with `{checkout}` in place of the build's folder, which is another one every time.
std::string without_tree(std::string_view text, const Build& build);

}  // namespace ltlrace::benchmarks
