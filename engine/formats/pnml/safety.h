// Which places of a net never hold two tokens, and which are never marked together.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/formats/pnml/net.h"

namespace ltlrace::pnml {

/// What is true of every reachable marking. Not all of it is found, and nothing in a very large
/// net.
struct Safety {
  /// For each place, whether it holds at most one token.
  std::vector<bool> safe;
  /// For each place, earlier ones that are empty whenever it is marked.
  std::vector<std::vector<std::size_t>> excluded;
};

Safety safety_of(const Net& net);

}  // namespace ltlrace::pnml
