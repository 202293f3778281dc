#include "benchmarks/track/repository.h"

#include <fmt/format.h>

#include <sstream>

#include "portfolio/process/process.h"
#include "support/decode.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::benchmarks {

Repository::Repository(const portfolio::Stop& stop) : stop_(stop) {
  if (!portfolio::find_program("git")) throw InputError("track needs git, which is not installed");
  git_folder_ = portfolio::real_path(output_of({"git", "rev-parse", "--git-common-dir"},
                                               "track runs in the solver's git repository"));
}

std::vector<Commit> Repository::commits(const std::string& range) const {
  const std::size_t dots = range.find("..");
  if (range.find("...") != std::string::npos)
    throw InputError(fmt::format("--commits takes A..B, with two dots, not {}", quote(range)));
  const std::string last = resolve(dots == std::string::npos ? range : range.substr(dots + 2));
  const auto count = [&](const std::string& revisions) {
    return std::stoull(output_of({"git", "rev-list", "--first-parent", "--count", revisions, "--"},
                                 "cannot count the commits"));
  };
  const std::uint64_t all = count(last);
  const std::uint64_t wanted =
      dots == std::string::npos ? all : count(resolve(range.substr(0, dots)) + ".." + last) + 1;
  if (dots != std::string::npos && wanted == 1 && resolve(range.substr(0, dots)) != last)
    throw InputError(fmt::format("{} holds no commit: the older one comes first", quote(range)));
  std::istringstream lines(
      output_of({"git", "rev-list", "--first-parent", "--reverse", "--oneline",
                 "--no-abbrev-commit", "-n", std::to_string(wanted), last, "--"},
                "cannot list the commits"));
  std::vector<Commit> found;
  for (std::string line; std::getline(lines, line);) {
    const std::string hash = line.substr(0, line.find(' '));
    found.push_back({hash, all - std::min(all, wanted) + found.size() + 1,
                     one_line(to_utf8(trim(std::string_view(line).substr(hash.size()))))});
  }
  return found;
}

bool Repository::is_shallow() const {
  return output_of({"git", "rev-parse", "--is-shallow-repository"}, "git fails") == "true";
}

void Repository::check_out(const Commit& commit, const std::string& folder) const {
  const std::string failure = "cannot check out " + commit.hash;
  output_of(outside_repository({"git", "clone", "--quiet", "--shared", "--no-checkout",
                                "--template=", git_folder_, folder}),
            failure);
  output_of(
      outside_repository({"git", "-C", folder, "checkout", "--quiet", "--detach", commit.hash}),
      failure);
}

std::string Repository::resolve(const std::string& revision) const {
  const std::string name = revision.empty() ? "HEAD" : revision;
  return output_of(
      {"git", "rev-parse", "--quiet", "--verify", "--end-of-options", name + "^{commit}"},
      "--commits: this repository has no commit " + quote(name));
}

std::string Repository::output_of(const std::vector<std::string>& command,
                                  const std::string& failure) const {
  const portfolio::Capture said = portfolio::capture({command}, &stop_, 256 * portfolio::megabyte);
  if (!said.succeeded()) throw InputError(failure + to_utf8(portfolio::last_line_of(said.errors)));
  return std::string(trim(said.output));
}

std::vector<std::string> outside_repository(const std::vector<std::string>& command) {
  std::vector<std::string> words = {"env"};
  for (const char* name : {"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR",
                           "GIT_OBJECT_DIRECTORY", "GIT_PREFIX"}) {
    words.insert(words.end(), {"-u", name});
  }
  words.insert(words.end(), command.begin(), command.end());
  return words;
}

}  // namespace ltlrace::benchmarks
