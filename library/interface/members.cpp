// The small member functions of the installed types.
#include <algorithm>
#include <sstream>

#include "engine/formats/format.h"
#include "library/interface/translation.h"
#include "ltlrace/analyze.h"
#include "ltlrace/decide.h"
#include "ltlrace/monitor.h"
#include "portfolio/process/input_file.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::v1 {

std::string version() { return LTLRACE_VERSION; }

Source::Source(std::string text, ParseOptions options)
    : text_(std::make_shared<const std::string>(std::move(text))),
      options_(std::make_shared<const ParseOptions>(std::move(options))) {}

Source Source::file(const std::string& path, ParseOptions options) {
  options.name = path;
  return Source(library::translating_errors([&] { return portfolio::read_input_file(path); }),
                std::move(options));
}

const std::string& Source::text() const { return *text_; }
const ParseOptions& Source::options() const { return *options_; }

std::string Source::format() const {
  return library::translating_errors(
      [&] { return std::string(format_of(text(), library::to_internal(options())).name); });
}

Source Source::with(ParseOptions options) const {
  Source copy = *this;
  copy.options_ = std::make_shared<const ParseOptions>(std::move(options));
  return copy;
}

const std::vector<Value>& Witness::at(const std::string& name) const {
  const std::string spelling = is_utf8(name) ? normalized(name) : name;
  for (const auto& [own, values] : variables) {
    if (own == name || own == spelling) return values;
  }
  throw Error("the model has no values for " + quote(name));
}

std::vector<std::vector<std::string>> Plan::steps() const {
  std::vector<std::vector<std::string>> all;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with('(')) continue;
    std::istringstream words(line.substr(1, line.find(')') - 1));
    std::vector<std::string>& step = all.emplace_back();
    for (std::string word; words >> word;) step.push_back(word);
  }
  return all;
}

std::string_view Outlook::words() const {
  if (!permanent) return satisfied ? "satisfied so far ?" : "violated so far ?";
  if (*permanent) return satisfied ? "satisfied" : "violated";
  return satisfied ? "satisfied so far" : "violated so far";
}

bool Soundness::is_decided() const {
  const auto is_settled = [](const Transition& use) { return use.fires.has_value(); };
  return can_complete && completes_properly && std::ranges::all_of(transitions, is_settled);
}

std::optional<bool> Soundness::is_sound() const {
  const auto is_dead = [](const Transition& use) { return !use.fires.value_or(true); };
  if (stuck || leftover || unbounded || std::ranges::any_of(transitions, is_dead)) return false;
  return is_decided() ? std::optional(true) : std::nullopt;
}

}  // namespace ltlrace::v1
