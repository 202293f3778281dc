// The transport between the members of a race: memory that the preparer maps before it forks them.
//
// Each member appends to a log of its own, and reads those of the others. There is no lock, so a
// member that dies or stalls holds up nobody. A reader copies what it takes, and trusts no length.
#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "engine/search/exchange.h"
#include "portfolio/process/budget.h"

namespace ltlrace::portfolio {

class MessageBoard {
 public:
  /// What one member may post in all. The rest is lost.
  static constexpr std::size_t log_bytes = std::size_t{1} << 17U;
  static constexpr std::size_t log_messages = 256;

  /// Only the pages that are written cost memory. Without room for it, every message is lost.
  MessageBoard();

  /// For the member at this position, in a fork or in this process.
  std::unique_ptr<Mailbox> mailbox(std::size_t position) const;
  /// All the shared memory, which a faulty member might overwrite.
  std::span<char> memory() const;

 private:
  struct Logs;
  class Reader;

  std::shared_ptr<Logs> logs_;
};

}  // namespace ltlrace::portfolio
