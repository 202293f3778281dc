// What bench and frontier have in common.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "benchmarks/run/result_store.h"
#include "cli/framework/command.h"
#include "portfolio/process/cores.h"

namespace ltlrace::cli {

/// `own`, then the options for configurations, limits and the result file.
std::vector<Option> with_measuring_options(std::vector<Option> own, bool needs_out = true);
/// The same without these, which mean nothing to the command.
std::vector<Option> with_measuring_options_but(std::vector<Option> own,
                                               const std::vector<std::string>& left_out);

/// Of those options.
benchmarks::Settings read_settings(const Arguments& arguments);
results::IfExists read_if_exists(const Arguments& arguments);
std::optional<std::size_t> read_count(const Arguments& arguments, const std::string& key,
                                      std::size_t least);

/// Throws InputError if --out is this file.
void protect_input(const Arguments& arguments, const std::string& path);
/// The same for the targets of a command line, and the formula files that they name.
void protect_inputs(const Arguments& arguments, const std::vector<std::string>& targets,
                    const benchmarks::Suite& suite);

/// The cores of -j. Warns if there are fewer, or another ltlrace measures on them.
portfolio::CoreClaim claim_cores(const Arguments& arguments);
/// Shows the suite's warnings, and makes the folder of --logs.
benchmarks::BenchContext open_context(const Arguments& arguments, const benchmarks::Suite& suite,
                                      std::size_t cores, bool dry_run = false);

/// The writing of --out, from its opening to the exit status. While it lives, Ctrl-C only asks to
/// stop, and a closed pipe ends nothing.
class Recording {
 public:
  Recording(const Arguments& arguments, benchmarks::RunSource& source,
            const benchmarks::BenchContext& context,
            benchmarks::Location location = benchmarks::Location::Local);

  benchmarks::ResultStore& store() { return store_; }
  const portfolio::Stop& stop() const { return interrupt_.stop(); }

  /// Makes the source's runs, of which `remaining` are left, if that is known.
  void measure(const std::vector<int>& cores, std::optional<std::size_t> remaining);
  /// Prints the table, and says where the rows are and what failed.
  Exit close(const std::string& table);

 private:
  const Arguments& arguments_;
  benchmarks::RunSource& source_;
  const benchmarks::BenchContext& context_;
  const portfolio::Interrupt interrupt_;
  benchmarks::ResultStore store_;
  bool refused_ = false;
};

}  // namespace ltlrace::cli
