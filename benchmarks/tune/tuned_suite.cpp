#include "benchmarks/tune/tuned_suite.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "support/error.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

std::string toml_string(const std::string& text) {
  std::string quoted = "\"";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool special = byte < 0x20 || byte == 0x7F || c == '"' || c == '\\';
    quoted += special ? fmt::format("\\u{:04X}", byte) : std::string(1, c);
  }
  return quoted + '"';
}

std::string toml_list(const std::vector<std::string>& items) {
  std::string text = "[\n";
  for (const std::string& item : items) text += fmt::format("  {},\n", toml_string(item));
  return text + ']';
}

/// A path that was given in full stays so.
std::string seen_from(const std::string& folder, const std::string& path) {
  if (path.starts_with('/')) return path;
  const std::filesystem::path whole = std::filesystem::absolute(path);
  const std::filesystem::path start = std::filesystem::absolute(folder.empty() ? "." : folder);
  // The last part is not resolved: a suite that is a link starts its paths where the link is.
  const std::filesystem::path way = std::filesystem::proximate(whole.parent_path(), start);
  return (way / whole.filename()).lexically_normal().string();
}

}  // namespace

std::string tuned_suite(const Selection& selection, const std::vector<std::string>& members,
                        const std::string& folder) {
  std::string text;
  std::vector<std::string> files;
  for (const std::string& target : selection.targets) {
    const bool built_in = std::ranges::count(builtin_suites(), target, &BuiltinSuite::name) != 0;
    if (!built_in && !lower_case(target).ends_with(".toml")) {
      files.push_back(seen_from(folder, target));
    } else if (text.empty()) {
      text = "extends = " + toml_string(built_in ? target : seen_from(folder, target)) + '\n';
    } else {
      throw InputError("tune takes one suite, and then any formulas and folders");
    }
  }
  if (!files.empty()) text += "files = " + toml_list(files) + '\n';
  const Settings& settings = selection.settings;
  if (settings.timeout) text += fmt::format("timeout = {}\n", settings.timeout->count());
  if (settings.flexible) text += "flexible = true\n";
  return fmt::format("{}configs = [\"{}\", \"portfolio\"]\n\n[portfolios.{}]\nmembers = {}\n", text,
                     tuned_name, tuned_name, toml_list(members));
}

}  // namespace ltlrace::benchmarks
