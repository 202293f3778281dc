#include "portfolio/race/portfolio_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <set>

namespace ltlrace::portfolio {
namespace {

constexpr std::size_t lowest_priority = 19;

std::vector<TomlValue> member_entries(const TomlValue& table) {
  table.check_keys({"members"});
  const auto members = table.get("members");
  if (!members) table.fail(R"(this portfolio has no members, as in members = ["pdr/z3", "rival"])");
  return members->items();
}

TomlValue config_entry(const TomlValue& entry) {
  if (!entry.is_table()) return entry;
  entry.check_keys({"config", "when", "delay", "nice", "head_start", "pause", "attempt"});
  const auto config = entry.get("config");
  if (!config) entry.fail(R"(this member has no config, as in config = "pdr/z3")");
  return *config;
}

std::chrono::milliseconds read_delay(const TomlValue& value) {
  return std::chrono::ceil<std::chrono::milliseconds>(std::chrono::round<std::chrono::microseconds>(
      parse_seconds(value.word(), value.place(), Zero::Allowed)));
}

/// A member of a nested portfolio has a schedule already. Delays and conditions add up, and a
/// priority replaces its own.
void apply_schedule(const TomlValue& entry, Member& member) {
  if (const auto when = entry.get("when")) {
    const std::string& condition = member.conditions.emplace_back(when->string());
    when->locating_errors([&] { meets({}, condition); });
  }
  if (const auto delay = entry.get("delay")) member.delay += read_delay(*delay);
  if (const auto attempt = entry.get("attempt")) member.attempt = attempt->boolean();
  const auto nice = entry.get("nice");
  const auto head_start = entry.get("head_start");
  if (head_start && !nice) head_start->fail("a head start needs `nice`, the priority after it");
  const auto pause = entry.get("pause");
  if (pause && !head_start) pause->fail("a pause needs `head_start`, the time before it");
  if (!nice) return;
  const std::size_t level = parse_count(nice->word(), nice->place(), 0);
  if (level > lowest_priority) nice->fail("`nice` is from 0 to 19");
  member.nice = head_start ? 0 : static_cast<int>(level);
  member.demotion.reset();
  if (!head_start) return;
  member.demotion = {read_delay(*head_start), static_cast<int>(level),
                     pause ? read_delay(*pause) : std::chrono::milliseconds()};
}

}  // namespace

std::vector<std::string> listed_members(const TomlValue& table) {
  std::vector<std::string> names;
  for (const TomlValue& entry : member_entries(table))
    names.push_back(config_entry(entry).string());
  return names;
}

RaceConfig read_portfolio(const TomlValue& table, const Definitions& defined) {
  return read_portfolio_with(
      table, [&](const std::string& name) { return parse_race_configs(name, defined); });
}

RaceConfig read_portfolio_with(
    const TomlValue& table,
    const std::function<std::vector<RaceConfig>(const std::string&)>& expand) {
  RaceConfig portfolio = {table.key()};
  std::set<std::string> distinct;
  for (const TomlValue& entry : member_entries(table)) {
    const TomlValue config = config_entry(entry);
    const std::string name = config.string();
    for (const RaceConfig& part : config.locating_errors([&] { return expand(name); })) {
      for (Member member : part.members) {
        member.listed = true;
        if (entry.is_table()) apply_schedule(entry, member);
        distinct.insert(member.name() + member.setup());
        if (std::ranges::count(portfolio.members, member) == 0) portfolio.members.push_back(member);
      }
      if (distinct.size() > max_members || portfolio.members.size() > max_sweep) {
        config.fail(fmt::format("a portfolio takes at most {} members", max_members));
      }
    }
  }
  return portfolio;
}

}  // namespace ltlrace::portfolio
