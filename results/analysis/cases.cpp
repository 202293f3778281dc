#include "results/analysis/cases.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <iterator>
#include <set>

#include "results/file/setup.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

Status status_of_case(const Sample& sample) {
  if (sample.find(is_wrong) != nullptr || sample.find(is_disputed) != nullptr) return Status::Wrong;
  if (sample.mostly_solved()) return sample.with_verdict()->status;
  const std::vector<const Record*> runs = sample.scored_runs();
  return (*std::ranges::find_if(runs, [](const Record* run) { return !solved(run->status); }))
      ->status;
}

bool instance_before(const CaseList& first, const CaseList& second) {
  const Record& a = first.front()->run();
  const Record& b = second.front()->run();
  if (a.family != b.family) return naturally_before(a.family, b.family);
  return a.n != b.n ? a.n < b.n : naturally_before(a.instance, b.instance);
}

}  // namespace

std::optional<double> CaseResult::value(const Metric& metric) const {
  if (is_solved()) return sample.median_cost(metric.of);
  if (status == Status::Timeout && metric.is_wall_time()) return sample.longest_limit();
  std::vector<double> values;
  for (const Record* run : sample.scored_runs()) {
    if (const auto cost = metric.of(*run)) values.push_back(*cost);
  }
  return values.empty() ? std::nullopt : std::optional(median(values));
}

std::optional<Interval> CaseResult::spread(const Metric& metric) const {
  Interval range = {HUGE_VAL, -HUGE_VAL};
  for (const Record* run : sample.scored_runs()) {
    std::optional<double> cost = is_right(*run) ? metric.of(*run) : std::nullopt;
    if (run->status == Status::Timeout && metric.is_wall_time()) cost = run->timeout_s;
    if (cost) range = {std::min(range.low, *cost), std::max(range.high, *cost)};
  }
  return is_solved() && range.low < range.high ? std::optional(range) : std::nullopt;
}

Cases::Cases(const std::vector<const Record*>& runs, const std::vector<std::string>& configs,
             const std::vector<std::string>& unranked) {
  for (const Record* run : runs) cases_[{run->instance, run->config}].sample.add(*run);
  for (auto& [key, one] : cases_) {
    one.status = status_of_case(one.sample);
    if (instances_.empty() || instances_.back().front()->run().instance != key.first)
      instances_.emplace_back();
    instances_.back().push_back(&one);
  }
  std::ranges::sort(instances_, instance_before);
  for (const CaseList& cases : instances_) {
    for (const CaseResult* one : cases) by_config_[one->run().config].push_back(one);
  }
  for (const std::string& config : configs) {
    if (!by_config_.contains(config)) continue;
    configs_.push_back(config);
    if (std::ranges::count(unranked, config) == 0) ranked_.push_back(config);
  }
}

std::vector<std::pair<std::string, CaseList>> Cases::families() const {
  std::vector<std::pair<std::string, CaseList>> families;
  for (const CaseList& cases : instances_) {
    const Record& run = cases.front()->run();
    if (run.family.empty() || !run.n) continue;
    if (families.empty() || families.back().first != run.family)
      families.emplace_back(run.family, CaseList());
    std::ranges::copy(cases, std::back_inserter(families.back().second));
  }
  return families;
}

bool Cases::is_ranked(const std::string& config) const {
  return ranked_.size() > 1 && std::ranges::count(ranked_, config) != 0;
}

CaseList Cases::virtual_best(const std::function<double(const CaseResult&)>& cost) const {
  const auto rank = [&](const CaseResult* one) { return std::pair(!one->is_solved(), cost(*one)); };
  CaseList best;
  for (CaseList cases : instances_) {
    std::erase_if(cases, [&](const CaseResult* one) { return !is_ranked(one->run().config); });
    if (!cases.empty()) best.push_back(std::ranges::min(cases, {}, rank));
  }
  return best;
}

std::vector<std::string> Cases::caveats(const Metric& metric) const {
  SetupCheck setups;
  std::set<std::optional<double>> limits;
  std::set<std::string_view> processors;
  std::set<std::string_view> solvers;
  std::set<std::string> ambiguous;
  std::map<std::string_view, std::string_view> digests;
  for (const auto& [key, one] : cases_) {
    for (const Record* run : one.sample.runs()) {
      setups.add(*run);
      limits.insert(run->timeout_s);
      if (!run->cpu.empty()) processors.insert(run->cpu);
      if (run->effort) solvers.insert(run->solver_version);
      if (!run->digest.empty() &&
          digests.try_emplace(run->instance, run->digest).first->second != run->digest)
        ambiguous.insert(run->instance);
    }
  }
  std::vector<std::string> lines = setups.warnings();
  if (limits.size() > 1) lines.emplace_back("the runs had different time limits");
  if (processors.size() > 1) lines.emplace_back("the runs were made on different processors");
  if (metric.key == "effort" && solvers.size() > 1)
    lines.emplace_back("each solver and version counts effort in its own units");
  if (!ambiguous.empty()) {
    lines.push_back("each of these names stands for several formulas: " +
                    short_list({ambiguous.begin(), ambiguous.end()}, 3));
  }
  return lines;
}

const CaseResult* case_of(const CaseList& cases, std::string_view config) {
  const CaseList own = cases_of(cases, config);
  return own.empty() ? nullptr : own.front();
}

CaseList cases_of(const CaseList& cases, std::string_view config) {
  CaseList own;
  std::ranges::copy_if(cases, std::back_inserter(own),
                       [&](const CaseResult* one) { return one->run().config == config; });
  return own;
}

double mean_par2(const CaseList& cases) {
  double total = 0;
  for (const CaseResult* one : cases) total += one->sample.par2();
  return total / static_cast<double>(cases.size());
}

Reach reach_of(const CaseList& cases) {
  Reach reach;
  for (const CaseResult* one : cases) {
    if (one->is_solved()) {
      reach = {one};
    } else if (reach.next == nullptr) {
      reach.next = one;
    }
  }
  return reach;
}

bool naturally_before(const std::string& first, const std::string& second) {
  return strverscmp(first.c_str(), second.c_str()) < 0;
}

}  // namespace ltlrace::results
