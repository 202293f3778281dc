// The runs of `tune`, in a result file from which a later `tune` takes those that it needs.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "benchmarks/run/scheduler.h"
#include "benchmarks/tune/split.h"
#include "results/file/writer.h"

namespace ltlrace::benchmarks {

struct Trial {
  const TuningInstance* instance = nullptr;
  std::string config;
  portfolio::Seconds limit;
};

class Trials {
 public:
  /// Locks the file. Throws results::Error.
  Trials(const std::string& path, results::IfExists if_exists, std::vector<int> cores,
         const Observer& observer);

  /// A record for each trial, or null where `stop` came first. They last as long as this object.
  /// An earlier run serves if all that it records of its set-up is the same. Throws InputError if a
  /// formula is refused by one of our strategies.
  std::vector<const results::Record*> run(const std::vector<Trial>& trials, BenchContext& context,
                                          const portfolio::Stop& stop);

 private:
  const results::Record* recall(const Run& run, const BenchContext& context,
                                const portfolio::Stop& stop) const;

  results::Writer writer_;
  std::vector<int> cores_;
  const Observer& observer_;
  /// By instance and configuration.
  std::multimap<std::pair<std::string, std::string>, results::Record> records_;
};

}  // namespace ltlrace::benchmarks
