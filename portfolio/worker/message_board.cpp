#include "portfolio/worker/message_board.h"

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstring>

namespace ltlrace::portfolio {

/// A log is a sequence of messages, each after its size. A new mapping is all zeros.
struct MessageBoard::Logs {
  std::array<std::uint32_t, max_members> lengths;
  std::array<std::array<char, log_bytes>, max_members> bytes;
};

class MessageBoard::Reader final : public Mailbox {
 public:
  Reader(std::shared_ptr<Logs> logs, std::size_t own) : logs_(std::move(logs)), own_(own) {}

  void post(std::string_view message) override {
    Cursor& end = cursors_.at(own_);
    if (!logs_ || !end.has_room(message.size(), log_bytes)) return;
    const auto size = static_cast<std::uint32_t>(message.size());
    char* place = logs_->bytes[own_].data() + end.offset;
    std::memcpy(place, &size, sizeof size);
    message.copy(place + sizeof size, size);
    end.pass(size);
    // The length comes last, so no message is read before it is whole.
    std::atomic_ref(logs_->lengths[own_]).store(static_cast<std::uint32_t>(end.offset));
  }

  std::vector<std::string> collect() override {
    std::vector<std::string> messages;
    for (std::size_t sender = 0; logs_ && sender < max_members; ++sender) {
      const std::size_t length =
          std::min<std::size_t>(std::atomic_ref(logs_->lengths[sender]).load(), log_bytes);
      for (Cursor& next = cursors_[sender]; sender != own_ && next.has_room(0, length);) {
        const char* place = logs_->bytes[sender].data() + next.offset;
        std::uint32_t size = 0;
        std::memcpy(&size, place, sizeof size);
        if (!next.has_room(size, length)) break;
        messages.emplace_back(place + sizeof size, size);
        next.pass(size);
      }
    }
    return messages;
  }

 private:
  struct Cursor {
    std::size_t offset = 0;
    std::size_t messages = 0;

    bool has_room(std::size_t size, std::size_t length) const {
      return messages < log_messages && offset + sizeof(std::uint32_t) + size <= length;
    }
    void pass(std::size_t size) {
      offset += sizeof(std::uint32_t) + size;
      ++messages;
    }
  };

  std::shared_ptr<Logs> logs_;
  std::size_t own_;
  std::array<Cursor, max_members> cursors_ = {};
};

MessageBoard::MessageBoard() {
  void* pages = mmap(nullptr, sizeof(Logs), PROT_READ | PROT_WRITE,
                     MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (pages == MAP_FAILED) return;
  logs_.reset(static_cast<Logs*>(pages), [](Logs* own) { munmap(own, sizeof(Logs)); });
}

std::unique_ptr<Mailbox> MessageBoard::mailbox(std::size_t position) const {
  return std::make_unique<Reader>(logs_, position);
}

std::span<char> MessageBoard::memory() const {
  return {reinterpret_cast<char*>(logs_.get()), logs_ ? sizeof(Logs) : 0};
}

}  // namespace ltlrace::portfolio
