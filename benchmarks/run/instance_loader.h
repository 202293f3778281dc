// Gives the text of an instance: reads its file, or has it generated.
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "benchmarks/run/run.h"

namespace ltlrace::benchmarks {

/// The runs of one instance follow each other, so it remembers what programs have printed lately,
/// or why they failed. A program is then run once for all configurations, which get the same text.
class InstanceLoader {
 public:
  /// `runs` is how many may be under way at once.
  explicit InstanceLoader(std::size_t runs) : capacity_(runs) {}

  /// Any thread may call it. A program runs on `cores`. Throws InputError.
  std::shared_ptr<const std::string> load(const Instance& instance, const std::vector<int>& cores,
                                          const portfolio::Stop& stop) const;

 private:
  struct Entry {
    std::string name;
    std::mutex mutex;  // Guards the two below, of which one is set once the program has run.
    std::shared_ptr<const std::string> text;
    std::string error;
  };

  std::shared_ptr<Entry> entry_for(const std::string& name) const;

  std::size_t capacity_;
  mutable std::mutex mutex_;
  mutable std::deque<std::shared_ptr<Entry>> recent_;
};

}  // namespace ltlrace::benchmarks
