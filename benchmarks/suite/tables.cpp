#include "benchmarks/suite/tables.h"

#include <fmt/format.h>

#include <algorithm>

namespace ltlrace::benchmarks {

std::optional<std::size_t> read_count(const TomlValue& table, std::string_view key,
                                      std::size_t least) {
  const auto value = table.get(key);
  if (!value) return std::nullopt;
  return portfolio::parse_count(value->word(), value->place(), least);
}

portfolio::Seconds read_seconds(const TomlValue& value) {
  return portfolio::parse_seconds(value.word(), value.place());
}

Sort read_sort(const TomlValue& value) {
  const std::string name = value.string();
  if (name != "Int" && name != "Real") value.fail(R"(the sort is "Int" or "Real")");
  return name == "Int" ? Sort::integer() : Sort::real();
}

std::string read_format(const TomlValue& value, Use use) {
  std::string name = value.string();
  value.locating_errors([&] { format_named(name, use); });
  return name;
}

std::vector<std::string> read_words(const TomlValue& value) {
  if (!value.is_list()) {
    value.fail(R"(no shell reads a command, so write a list: ["program", "argument"])");
  }
  std::vector<std::string> words;
  for (const TomlValue& item : value.items()) words.push_back(item.string());
  return words;
}

std::string program_path(const std::string& name, const Suite& suite) {
  const bool relative = name.find('/') != std::string::npos && !name.starts_with('/');
  return relative ? suite.folder + name : name;
}

void fill_checkout(std::vector<std::string>& words, const TomlValue& value, const Suite& suite) {
  for (std::string& word : words) {
    if (suite.checkout.empty() && portfolio::has_placeholder(word, "checkout"))
      value.fail("{checkout} is the work tree of a commit, which only `ltlrace track` has");
    word = portfolio::fill_placeholders(word, {{"checkout", suite.checkout}});
  }
}

std::vector<std::string> read_command(const TomlValue& value, const Suite& suite) {
  std::vector<std::string> words = read_words(value);
  fill_checkout(words, value, suite);
  words[0] = program_path(words[0], suite);
  return words;
}

void check_config_name(const TomlValue& entry, std::string_view what) {
  const std::string& name = entry.key();
  if (name.empty() || name == "portfolio" || name == "all" || name == "members" ||
      name.find_first_of("+/*") != std::string::npos) {
    entry.at_key().fail(fmt::format(
        "a {}'s name must not be empty, all, members or portfolio, or hold + / or *", what));
  }
}

namespace {

void refuse_if_taken(const TomlValue& entry, const std::string& name, const Suite& suite) {
  if (std::ranges::count(suite.defined.names(), name) != 0) {
    entry.at_key().fail(fmt::format("'{}' is defined twice", name));
  }
}

}  // namespace

void define_member(const TomlValue& entry, portfolio::Member member, Suite& suite) {
  refuse_if_taken(entry, member.name(), suite);
  suite.defined.members.push_back(std::move(member));
}

void define_portfolio(const TomlValue& entry, portfolio::RaceConfig variant, Suite& suite) {
  refuse_if_taken(entry, variant.name, suite);
  suite.defined.portfolios.push_back(std::move(variant));
}

std::vector<SweepPoint> read_sweep(const TomlValue& table) {
  std::vector<SweepPoint> points(1);
  for (const TomlValue& entry : table.entries()) {
    const std::vector<TomlValue> values = entry.items();
    if (points.size() * values.size() > portfolio::max_sweep) {
      entry.fail(fmt::format("this sweep has more than {} combinations", portfolio::max_sweep));
    }
    std::vector<SweepPoint> longer;
    for (const SweepPoint& start : points) {
      for (const TomlValue& value : values) {
        SweepPoint& point = longer.emplace_back(start);
        point.values.push_back(value);
        if (!entry.is_list()) continue;
        const char separator = point.suffix.empty() ? ':' : ',';
        point.suffix += fmt::format("{}{}={}", separator, entry.key(), sweep_word(value));
      }
    }
    points = std::move(longer);
  }
  return points;
}

std::string sweep_word(const TomlValue& value) {
  if (!value.is_boolean()) return value.word();
  return value.boolean() ? "true" : "false";
}

}  // namespace ltlrace::benchmarks
