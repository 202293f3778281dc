// A tableau as Graphviz.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "engine/strategies/tree/label.h"

namespace ltlrace::tree {

/// How a branch ends.
enum class End : std::uint8_t { Empty, Contradiction, Undecided, Bound };

class Drawing {
 public:
  static constexpr std::size_t no_parent = 0;

  /// Gives the node's number. Throws Unsupported once there are more than anyone could read.
  std::size_t add(const Label& label, std::size_t parent, std::string_view rule);
  void end(std::size_t node, End end);
  std::string graphviz() const;

 private:
  std::size_t nodes_ = 0;
  std::string statements_;
};

}  // namespace ltlrace::tree
