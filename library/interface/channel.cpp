#include "library/interface/channel.h"

#include <poll.h>
#include <sys/socket.h>

#include <cerrno>
#include <cstring>

namespace ltlrace::library {
namespace {

/// So that what another program writes is not taken for a length.
constexpr std::uint32_t frame_mark = 0x6c746c72;

struct Frame {
  std::uint32_t mark;
  std::uint32_t kind;
  std::uint64_t size;
};

}  // namespace

void Wire::transfer(void* data, std::size_t size) {
  if (size == 0) return;
  if (!reading_) return void(bytes_.append(static_cast<const char*>(data), size));
  if (size > bytes_.size() - position_) throw Disconnected();
  std::memcpy(data, bytes_.data() + position_, size);
  position_ += size;
}

std::size_t Wire::transfer_count(std::size_t count) {
  transfer(&count, sizeof count);
  if (reading_ && count > bytes_.size() - position_) throw Disconnected();
  return count;
}

void Channel::send(const Wire& message) {
  const Frame frame = {frame_mark, static_cast<std::uint32_t>(message.kind_),
                       message.bytes_.size()};
  const std::string head(reinterpret_cast<const char*>(&frame), sizeof frame);
  if (message.bytes_.size() < buffer_.size()) return write(head + message.bytes_);
  write(head);
  write(message.bytes_);
}

Wire Channel::receive() {
  Frame frame{};
  read(reinterpret_cast<char*>(&frame), sizeof frame);
  if (frame.mark != frame_mark) throw Disconnected();
  Wire message(*this, static_cast<MessageKind>(frame.kind));
  message.reading_ = true;
  message.bytes_.resize(frame.size);
  read(message.bytes_.data(), frame.size);
  return message;
}

std::optional<Wire> Channel::call_back(const Wire& message, bool has_result) {
  const std::scoped_lock lock(mutex_);
  try {
    send(message);
  } catch (const Disconnected&) {
    if (has_result) throw;
  }
  return has_result ? std::optional(receive()) : std::nullopt;
}

void Channel::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count =
        ::send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL | (wait_ ? MSG_DONTWAIT : 0));
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN && wait_) {
      wait_(POLLOUT);
    } else if (errno != EINTR) {
      throw Disconnected();
    }
  }
}

void Channel::read(char* into, std::size_t size) {
  while (true) {
    const std::size_t taken = unread_.copy(into, size);
    unread_.remove_prefix(taken);
    into += taken;
    size -= taken;
    if (size == 0) return;
    if (wait_) wait_(POLLIN);
    const bool direct = size >= buffer_.size();
    const ssize_t count = recv(socket_, direct ? into : buffer_.data(),
                               direct ? size : buffer_.size(), wait_ ? MSG_DONTWAIT : 0);
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) continue;
    if (count <= 0) throw Disconnected();
    if (direct) {
      into += count;
      size -= static_cast<std::size_t>(count);
    } else {
      unread_ = {buffer_.data(), static_cast<std::size_t>(count)};
    }
  }
}

}  // namespace ltlrace::library
