// [portfolios.NAME], and the order in which portfolios and variants are read: each may name others.
#include <fmt/format.h>

#include <algorithm>

#include "benchmarks/suite/tables.h"
#include "portfolio/race/portfolio_table.h"

namespace ltlrace::benchmarks {
namespace {

struct Definition {
  TomlValue entry;
  bool is_portfolio;
  /// The configurations that it names.
  std::vector<std::string> uses;

  /// Whether `name` is a part of one of them, with or without options.
  bool needs(const std::string& name) const {
    return std::ranges::any_of(uses, [&](const std::string& config) {
      const std::string parts = '+' + config + '+';
      return parts.find('+' + name + '+') != std::string::npos ||
             parts.find('+' + name + ':') != std::string::npos;
    });
  }
};

std::vector<Definition> definitions_in(const TomlValue& top) {
  std::vector<Definition> all;
  if (const auto variants = top.get("variants")) {
    for (const TomlValue& entry : variants->entries()) {
      all.push_back({entry, false, {}});
      if (const auto config = entry.get("config")) all.back().uses = {config->string()};
    }
  }
  if (const auto portfolios = top.get("portfolios")) {
    for (const TomlValue& entry : portfolios->entries()) {
      check_config_name(entry, "portfolio");
      all.push_back({entry, true, portfolio::listed_members(entry)});
    }
  }
  return all;
}

}  // namespace

void read_variants_and_portfolios(const TomlValue& top, Suite& suite) {
  for (std::vector<Definition> unread = definitions_in(top); !unread.empty();) {
    const auto needed_by = [&](const Definition& user) {
      return std::ranges::find_if(
          unread, [&](const Definition& other) { return user.needs(other.entry.key()); });
    };
    // To follow more needs than there are definitions is to go round a circle.
    auto next = unread.begin();
    for (std::size_t steps = 0; needed_by(*next) != unread.end(); ++steps) {
      next = needed_by(*next);
      if (steps < unread.size()) continue;
      next->entry.at_key().fail(
          fmt::format("'{}' is defined in terms of itself", next->entry.key()));
    }
    if (next->is_portfolio) {
      define_portfolio(next->entry, portfolio::read_portfolio(next->entry, suite.defined), suite);
    } else {
      read_variant(next->entry, suite);
    }
    unread.erase(next);
  }
}

}  // namespace ltlrace::benchmarks
