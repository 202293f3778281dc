#include "benchmarks/tune/split.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <random>
#include <string>

#include "support/error.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

using Strata = std::map<std::string, std::vector<TuningInstance>>;

std::string stratum_of(const Instance& instance) {
  if (instance.family != nullptr) return instance.family->name;
  return instance.file->name.substr(0, instance.file->name.rfind('/') + 1);
}

/// Spreads each stratum evenly over the whole.
std::vector<TuningInstance> interleaved(const Strata& strata) {
  std::multimap<double, TuningInstance> placed;
  for (const auto& [name, own] : strata) {
    for (std::size_t i = 0; i < own.size(); ++i)
      placed.emplace((static_cast<double>(i) + 0.5) / static_cast<double>(own.size()), own[i]);
  }
  std::vector<TuningInstance> all;
  all.reserve(placed.size());
  for (const auto& [place, instance] : placed) all.push_back(instance);
  return all;
}

}  // namespace

Split split_instances(const Suite& suite, std::size_t held_out_percent, std::uint64_t seed) {
  std::map<std::string, TuningInstance> by_name;
  for (const Group& group : suite.groups) {
    for (const Instance& instance : instances_of(group))
      by_name.try_emplace(instance.name(), TuningInstance{instance, &group});
  }
  // Unlike std::shuffle, the generator gives the same numbers on every platform.
  std::mt19937_64 random(seed);
  std::map<std::pair<std::string, std::uint64_t>, TuningInstance> shuffled;
  for (const auto& [name, own] : by_name)
    shuffled.emplace(std::pair(stratum_of(own.instance), random()), own);
  Strata training;
  Strata held_out;
  std::size_t owed = 50;  // In percent of an instance.
  for (const auto& [key, own] : shuffled) {
    owed += held_out_percent;
    (owed >= 100 ? held_out : training)[key.first].push_back(own);
    owed %= 100;
  }
  if (training.empty() || held_out.empty()) {
    throw InputError(fmt::format("with {}% held out of {}, there is none {}", held_out_percent,
                                 counted(by_name.size(), "instance"),
                                 training.empty() ? "to tune on" : "to test on"));
  }
  return {interleaved(training), interleaved(held_out)};
}

}  // namespace ltlrace::benchmarks
