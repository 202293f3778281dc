#include "benchmarks/run/frontier.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/error.h"
#include "support/input_size.h"

namespace ltlrace::benchmarks {
namespace {

/// The greatest size up to `most` whose text is within the limit on formulas.
std::size_t largest_size(const Family& family, std::size_t most) {
  std::size_t fits = family.least;
  for (std::size_t beyond = std::min(most, family.most) + 1; beyond - fits > 1;) {
    const std::size_t n = std::midpoint(fits, beyond);
    (text_bound(family, n) <= static_cast<double>(max_formula_bytes) ? fits : beyond) = n;
  }
  return fits;
}

bool is_narrow(std::size_t solved, std::size_t failed, std::size_t precision) {
  const std::size_t gap = failed - solved;
  return gap == 1 || gap * 100 <= solved * std::min<std::size_t>(precision, 100);
}

/// Under another limit, a row's status would steer the search to a false frontier.
void require_same_limit(const results::Record& record, const BenchConfig& config) {
  const std::string last_word = record.setup.substr(record.setup.rfind(' ') + 1);
  if ((last_word.starts_with(cpu_limit_key) ? last_word : "") != cpu_limit_word(config.limits)) {
    throw InputError(
        "the search in --out ran under another --cpu-time: resume it with that of its setup "
        "column, or start a new file");
  }
  const double before = record.timeout_s.value_or(0);
  if (std::abs(before - config.limits.time->count()) < 1e-6) return;
  throw InputError(
      fmt::format("the search in --out ran under another time limit: resume it with -t {}, or "
                  "start a new file",
                  before));
}

}  // namespace

SearchState search(const SearchRange& range, const std::map<std::size_t, bool>& tried) {
  std::optional<std::size_t> solved;
  std::optional<std::size_t> failed;
  for (std::size_t n = range.least;;) {
    const auto known = tried.find(n);
    if (known == tried.end()) return {solved, n};
    (known->second ? solved : failed) = n;
    if (!solved || solved == range.most) return {solved, std::nullopt};
    if (failed && is_narrow(*solved, *failed, range.precision)) return {solved, std::nullopt};
    n = failed ? std::midpoint(*solved, *failed) : std::min(std::max(2 * n, n + 1), range.most);
  }
}

Frontiers::Frontiers(const std::vector<const Family*>& families, std::vector<BenchConfig> configs,
                     const SearchRange& range)
    : configs_(std::move(configs)) {
  for (const Family* family : families) {
    require_program(*family);
    check_size(*family, std::max(range.least, std::min(family->least, range.most)));
    const SearchRange own = {std::max(range.least, family->least),
                             largest_size(*family, range.most), range.precision};
    for (const BenchConfig& config : configs_) searches_.push_back({family, &config, own});
  }
}

Run Frontiers::run_of(std::size_t id, std::size_t n) const {
  return {.instance = {searches_[id].family, n}, .config = searches_[id].config, .id = id};
}

std::optional<Run> Frontiers::take() {
  for (std::size_t id = 0; id < searches_.size(); ++id) {
    Search& one = searches_[id];
    const auto next = one.busy ? std::nullopt : search(one.range, one.tried).next;
    if (!next) continue;
    one.busy = true;
    return run_of(id, *next);
  }
  return std::nullopt;
}

void Frontiers::finish(const Run& run, const results::Record& record) {
  searches_[run.id].tried[run.instance.n] = results::solved(record.status);
  if (!record.wall_s) searches_[run.id].untested.insert(run.instance.n);
  searches_[run.id].busy = false;
}

std::optional<Run> Frontiers::find(const results::Record& record) const {
  for (std::size_t id = 0; record.n && id < searches_.size(); ++id) {
    const Search& one = searches_[id];
    if (one.family->name != record.family || one.config->race.name != record.config) continue;
    require_same_limit(record, *one.config);
    if (!one.tried.contains(*record.n)) return run_of(id, *record.n);
  }
  return std::nullopt;
}

results::Table Frontiers::table() const {
  results::Table table = {{"family"}};
  for (const BenchConfig& config : configs_) table.header.push_back(config.race.name);
  for (const Search& one : searches_) {
    if (one.config == configs_.data()) table.rows.push_back({one.family->name});
    const SearchState state = search(one.range, one.tried);
    const auto failed = one.tried.upper_bound(state.solved.value_or(0));
    const bool open = state.next || state.solved == one.range.most ||
                      (failed != one.tried.end() && one.untested.contains(failed->first));
    table.rows.back().push_back(state.solved ? (open ? ">=" : "") + std::to_string(*state.solved)
                                             : "-");
  }
  return table;
}

}  // namespace ltlrace::benchmarks
