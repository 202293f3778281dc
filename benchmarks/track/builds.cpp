#include "benchmarks/track/builds.h"

#include <fmt/format.h>

#include "portfolio/process/process.h"
#include "results/analysis/versions.h"
#include "results/file/file.h"
#include "support/decode.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

/// Of a build's output, the end is kept.
constexpr std::size_t most_build_output = std::size_t{256} * 1024;

std::string log_heading(const std::string& command) { return "$ " + one_line(command) + '\n'; }

}  // namespace

Build* Builds::get(const Commit& commit) {
  if (const auto known = builds_.find(commit.hash); known != builds_.end())
    return known->second.get();
  if (failure(commit) != nullptr || stop_.requested()) return nullptr;
  const std::string name = results::short_hash(commit.hash);
  if (!options_.command.empty()) note_(fmt::format("Building {} {}", name, commit.subject));
  auto build = std::make_unique<Build>();
  repository_.check_out(commit, build->tree.path());
  std::string output;
  try {
    run_command(*build, output);
    load(*build, commit);
  } catch (const InputError& error) {
    if (stop_.wait(signal_delay)) return nullptr;
    const std::string why = one_line(to_utf8(without_tree(error.what(), *build)));
    failures_[commit.hash] = why;
    note_(fmt::format("Stepping over {}: {}", name, why));
    // What is amiss after a build may be the suite's fault, which the next `track` must see mended.
    if (!output.empty()) results::File(log_path(commit)).replace(output + '\n' + why + '\n');
    return nullptr;
  }
  return (builds_[commit.hash] = std::move(build)).get();
}

void Builds::keep_only(const std::set<std::string>& hashes) {
  std::erase_if(builds_, [&](const auto& entry) { return !hashes.contains(entry.first); });
}

void Builds::recall_failure(const Commit& commit) {
  const std::string log = portfolio::read_small_file(log_path(commit));
  if (!log.starts_with(log_heading(options_.command))) return;
  failures_[commit.hash] =
      fmt::format("its build failed before; to try again, delete {}", log_path(commit));
}

const std::string* Builds::failure(const Commit& commit) const {
  const auto found = failures_.find(commit.hash);
  return found != failures_.end() ? &found->second : nullptr;
}

std::string Builds::log_path(const Commit& commit) const {
  return fmt::format("{}/{}.log", options_.failures_folder, commit.hash);
}

void Builds::run_command(const Build& build, std::string& output) const {
  if (options_.command.empty()) return;
  const std::string& tree = build.tree.path();
  const std::string script = portfolio::fill_placeholders(options_.command, {{"checkout", tree}});
  std::string printed;
  const auto keep = [&](std::string_view block) {
    printed += block;
    if (printed.size() > 2 * most_build_output) printed.erase(0, most_build_output);
    return true;
  };
  const auto budget = portfolio::Budget::create(portfolio::default_memory());
  portfolio::Process process({.command = outside_repository({"sh", "-c", script}),
                              .time = options_.time,
                              .environment = {"PWD=" + tree},
                              .directory = tree},
                             *budget, 0);
  process.forward_errors(keep);
  const portfolio::Termination end = process.wait(keep, stop_);
  if (end.cause == portfolio::ExitCause::Exited && end.code == 0) return;
  if (end.cause == portfolio::ExitCause::Timeout)
    throw InputError(
        fmt::format("its build took over {} s; see --build-timeout", options_.time.count()));
  output = log_heading(options_.command) + printed;
  throw InputError(
      fmt::format("its build ended with {}{}", describe(end), portfolio::last_line_of(printed)));
}

void Builds::load(Build& build, const Commit& commit) const {
  Selection selection = options_.selection;
  selection.checkout = build.tree.path();
  build.suite = select(selection);
  ContextOptions context = options_.context;
  const std::string name = results::short_hash(commit.hash);
  context.version += '+' + name;
  context.defined = build.suite.defined;
  if (options_.logs_folder) context.logs.emplace(*options_.logs_folder + '/' + name).create();
  build.runs.emplace(build.suite, build.context.emplace(std::move(context)));
}

std::string without_tree(std::string_view text, const Build& build) {
  return replace_path(std::string(text), build.tree.path(), "{checkout}");
}

}  // namespace ltlrace::benchmarks
