// Hierarchical delta debugging, with the candidates tried side by side.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "benchmarks/reduce/edits.h"
#include "portfolio/process/stop.h"

namespace ltlrace::benchmarks {

struct Shrinking {
  std::function<std::unique_ptr<Edits>(const std::string& text)> edits_of;
  /// Threads call it at once, each with a core of its own. It may give up if `stop` is requested.
  std::function<bool(const std::string& text, int core, const portfolio::Stop& stop)> still_fails;
  /// Is given each smaller text that fails.
  std::function<void(const std::string& text)> on_smaller;
};

/// Returns a text that no single edit makes shorter, or earlier in the alphabet, while it fails; or
/// the smallest so far if `stop` is requested. The result does not depend on the number of cores.
std::string shrink(std::string text, const Shrinking& shrinking, const std::vector<int>& cores,
                   const portfolio::Stop& stop);

}  // namespace ltlrace::benchmarks
