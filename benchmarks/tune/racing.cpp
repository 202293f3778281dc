#include "benchmarks/tune/racing.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <set>

#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

/// The first cap is the full limit over the square of this, unless that is very short.
constexpr double cap_factor = 4;
constexpr double shortest_cap = 0.25;
/// No candidate is dropped on fewer instances, nor on fewer than two for each member.
constexpr std::size_t least_instances_to_drop = 5;
constexpr double challenger_handicap = 1.1;

bool is_among(std::size_t candidate, const Members& members) {
  return std::ranges::count(members, candidate) != 0;
}

}  // namespace

Racing::Racing(const std::vector<TuningInstance>& instances, RacingOptions options, Trials& trials,
               BenchContext& context, const portfolio::Stop& stop)
    : instances_(instances),
      options_(std::move(options)),
      trials_(trials),
      context_(context),
      stop_(stop) {}

void Racing::race(const std::vector<std::string>& candidates, const std::function<bool()>& go_on) {
  Members alive = add(candidates, 1);
  while (taken_ < instances_.size() && (taken_ == 0 || go_on())) {
    const std::size_t step =
        (options_.cores + alive.size() - 1) / std::max<std::size_t>(alive.size(), 1);
    const std::size_t instances =
        std::min(instances_.size(), taken_ + std::max<std::size_t>(step, 1));
    Members best;
    if (!find_best(alive, instances, best)) return;
    chosen_ = best;
    taken_ = instances;
    drop_outclassed(alive, best, {}, instances);
  }
}

void Racing::challenge(const std::vector<std::string>& challengers) {
  double handicap = 1;
  for (const std::size_t member : chosen_)
    handicap = std::max(handicap, candidates_[member].handicap);
  Members alive = chosen_;
  std::ranges::copy(add(challengers, handicap * challenger_handicap), std::back_inserter(alive));
  Members best;
  for (std::size_t instances = 1; instances <= taken_; ++instances) {
    if (!find_best(alive, instances, best)) return;
    drop_outclassed(alive, best, chosen_, instances);
  }
  chosen_ = best;
}

std::vector<std::string> Racing::chosen() const {
  std::vector<std::string> names;
  for (const std::size_t member : chosen_) {
    if (!candidates_[member].is_wrong) names.push_back(candidates_[member].name);
  }
  return names;
}

bool Racing::solves_any() const {
  return std::ranges::any_of(chosen_, [&](std::size_t member) {
    return std::ranges::any_of(candidates_[member].runs, [](const results::Record* run) {
      return run != nullptr && solved(run->status);
    });
  });
}

bool Racing::has_tried(const std::string& name) const {
  return std::ranges::count(candidates_, name, &Candidate::name) != 0;
}

Members Racing::add(const std::vector<std::string>& names, double handicap) {
  Members added;
  for (const std::string& name : names) {
    added.push_back(candidates_.size());
    candidates_.push_back({name, handicap});
    candidates_.back().runs.resize(instances_.size());
  }
  return added;
}

KnownTime Racing::time_of(Entry entry) const {
  const Candidate& candidate = candidates_[entry.first];
  const results::Record* run = candidate.runs[entry.second];
  if (run == nullptr) return {};
  if (solved(run->status)) return {candidate.handicap * run->wall_s.value_or(0), true};
  const double cap = run->timeout_s.value_or(0);
  const bool was_capped = run->status == results::Status::Timeout &&
                          cap < 0.999 * options_.limit_of(instances_[entry.second]).count();
  if (was_capped) return {candidate.handicap * cap, false};
  return {std::numeric_limits<double>::infinity(), true};
}

TimeTable Racing::table_of(std::size_t instances) const {
  TimeTable table = {.slowdown = std::max(1.0, double(options_.members) / double(options_.cores))};
  for (std::size_t instance = 0; instance < instances; ++instance)
    table.limits.push_back(options_.limit_of(instances_[instance]).count());
  for (std::size_t candidate = 0; candidate < candidates_.size(); ++candidate) {
    std::vector<KnownTime>& row = table.times.emplace_back();
    for (std::size_t instance = 0; instance < instances; ++instance)
      row.push_back(time_of({candidate, instance}));
  }
  return table;
}

bool Racing::run(const std::vector<Entry>& entries) {
  std::vector<Trial> trials;
  for (const auto& [candidate, instance] : entries) {
    const results::Record* before = candidates_[candidate].runs[instance];
    const double limit = options_.limit_of(instances_[instance]).count();
    const double cap = before != nullptr ? cap_factor * before->timeout_s.value_or(limit)
                                         : std::max(shortest_cap, limit / cap_factor / cap_factor);
    trials.push_back({&instances_[instance], candidates_[candidate].name,
                      portfolio::Seconds(1.5 * cap < limit ? cap : limit)});
  }
  const std::vector<const results::Record*> records = trials_.run(trials, context_, stop_);
  std::set<std::size_t> touched;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (records[i] == nullptr) continue;
    candidates_[entries[i].first].runs[entries[i].second] = records[i];
    touched.insert(entries[i].second);
  }
  bool complete = std::ranges::count(records, nullptr) == 0;
  for (const std::size_t instance : touched) complete &= check_verdicts(instance);
  return complete;
}

/// Where two candidates contradict each other, the default portfolio decides. If it cannot, neither
/// is to be trusted.
bool Racing::check_verdicts(std::size_t instance) {
  const TuningInstance& own = instances_[instance];
  std::set<results::Status> verdicts;
  for (std::size_t candidate = 0; candidate < candidates_.size(); ++candidate) {
    const results::Record* run = candidates_[candidate].runs[instance];
    if (run == nullptr || candidates_[candidate].is_wrong) continue;
    if (is_wrong(*run)) {
      rule_out(candidate, fmt::format("is WRONG on {}: {}", run->instance, run->detail));
    } else if (solved(run->status)) {
      verdicts.insert(run->status);
    }
  }
  if (verdicts.size() < 2) return true;
  const results::Record* referee =
      trials_.run({{&own, "portfolio", options_.limit_of(own)}}, context_, stop_)[0];
  for (std::size_t candidate = 0; candidate < candidates_.size(); ++candidate) {
    const results::Record* run = candidates_[candidate].runs[instance];
    if (run == nullptr || !solved(run->status) || candidates_[candidate].is_wrong) continue;
    if (referee == nullptr || !solved(referee->status)) {
      rule_out(candidate, fmt::format("may be WRONG on {}: its {} is contradicted", run->instance,
                                      name(run->status)));
    } else if (referee->status != run->status) {
      rule_out(candidate, fmt::format("is WRONG on {}: it says {}, and the portfolio {}",
                                      run->instance, name(run->status), name(referee->status)));
    }
  }
  return referee != nullptr;
}

void Racing::rule_out(std::size_t candidate, const std::string& why) {
  candidates_[candidate].is_wrong = true;
  wrong_.push_back(one_line(candidates_[candidate].name + ' ' + why));
}

/// Lower bounds flatter a candidate. So members that are the best by them, and whose cost on every
/// instance rests on none, are the best by their true times too.
bool Racing::find_best(Members& alive, std::size_t instances, Members& best) {
  while (true) {
    std::erase_if(alive, [&](std::size_t candidate) { return candidates_[candidate].is_wrong; });
    // Those that were dropped come back if the members that outclassed them prove wrong.
    for (std::size_t other = 0; other < candidates_.size() && alive.size() < options_.members;
         ++other) {
      if (!candidates_[other].is_wrong && !is_among(other, alive)) alive.push_back(other);
    }
    std::vector<Entry> entries;
    for (std::size_t instance = 0; instance < instances; ++instance) {
      for (const std::size_t candidate : alive) {
        if (candidates_[candidate].runs[instance] == nullptr)
          entries.emplace_back(candidate, instance);
      }
    }
    if (entries.empty()) {
      const TimeTable table = table_of(instances);
      best = best_members(alive, options_.members, table);
      entries = unsettled(best, alive, table);
    }
    if (entries.empty()) return true;
    if (!run(entries)) return false;
  }
}

/// The members' capped runs that bear on their cost. Others' fill the cores that would be idle.
std::vector<Racing::Entry> Racing::unsettled(const Members& best, const Members& alive,
                                             const TimeTable& table) const {
  std::vector<Entry> entries;
  std::vector<Entry> spare;
  for (std::size_t instance = 0; instance < table.limits.size(); ++instance) {
    double settled = 2 * table.limits[instance] / table.slowdown;
    for (const std::size_t member : best) {
      const KnownTime time = table.times[member][instance];
      if (time.is_final) settled = std::min(settled, time.seconds);
    }
    const std::size_t before = entries.size();
    std::vector<Entry> others;
    for (const std::size_t candidate : alive) {
      const KnownTime time = table.times[candidate][instance];
      if (!time.is_final && time.seconds < settled)
        (is_among(candidate, best) ? entries : others).emplace_back(candidate, instance);
    }
    if (entries.size() > before) spare.insert(spare.end(), others.begin(), others.end());
  }
  const std::size_t idle = (options_.cores - entries.size() % options_.cores) % options_.cores;
  spare.resize(std::min(spare.size(), idle));
  entries.insert(entries.end(), spare.begin(), spare.end());
  return entries;
}

void Racing::drop_outclassed(Members& alive, const Members& best, const Members& spared,
                             std::size_t instances) const {
  if (instances < std::max(least_instances_to_drop, 2 * options_.members)) return;
  const TimeTable table = table_of(instances);
  std::erase_if(alive, [&](std::size_t candidate) {
    if (is_among(candidate, best) || is_among(candidate, spared) ||
        !is_outclassed(candidate, best, table)) {
      return false;
    }
    options_.note(one_line(fmt::format("Dropped {} after {}", candidates_[candidate].name,
                                       counted(instances, "instance"))));
    return true;
  });
}

}  // namespace ltlrace::benchmarks
