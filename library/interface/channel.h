// Messages between libltlrace and its worker, on a stream socket. Both are of one version, so none
// of this is a stored format.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace ltlrace::library {

/// A worker is started as `ltlrace call VERSION`, with the socket and its lifeline: a socket that
/// nobody writes to, and that hangs up when the caller dies.
inline constexpr std::string_view call_command = "call";
inline constexpr int socket_descriptor = 3;
inline constexpr int lifeline_descriptor = 4;

enum class MessageKind : std::uint8_t {
  Call,      // The function's name, then its arguments.
  Callback,  // The callback's position, then its arguments.
  Return,    // The result of either.
  BadInput,  // A message.
  Failed,    // A Cause, and a message.
};

/// The other side has gone, or has sent what is no message.
class Disconnected : public std::runtime_error {
 public:
  Disconnected() : std::runtime_error("the connection has ended") {}
};

class Channel;

/// The bytes of one message, which are either being written or being read.
class Wire {
 public:
  Wire(Channel& channel, MessageKind kind) : channel_(&channel), kind_(kind) {}

  Channel& channel() const { return *channel_; }
  MessageKind kind() const { return kind_; }
  bool reading() const { return reading_; }
  /// Writes the bytes at `data`, or reads into them. Throws Disconnected if too few are left.
  void transfer(void* data, std::size_t size);
  /// Writes and returns `count`, or reads one that the rest of the message can hold.
  std::size_t transfer_count(std::size_t count);

 private:
  friend class Channel;
  Channel* channel_;
  MessageKind kind_;
  bool reading_ = false;
  std::string bytes_;
  std::size_t position_ = 0;
};

class Channel {
 public:
  /// It does not own the socket. If there is a `wait`, no system call blocks: that is called with
  /// the events of `poll` to wait for.
  explicit Channel(int socket, std::function<void(short events)> wait = {})
      : socket_(socket), wait_(std::move(wait)) {}

  // Each throws Disconnected.
  void send(const Wire& message);
  Wire receive();
  /// From any thread: sends a Callback, and waits for its Return if it has one. If not, it
  /// throws nothing, so that a worker whose caller has left can still wind up.
  std::optional<Wire> call_back(const Wire& message, bool has_result);

  /// The functions that this side has sent. Each reads its arguments, and sends its result.
  std::vector<std::function<void(Wire&)>> callbacks;

 private:
  void write(std::string_view bytes);
  void read(char* into, std::size_t size);

  int socket_;
  std::function<void(short)> wait_;
  std::mutex mutex_;
  /// Received, but not yet taken.
  std::vector<char> buffer_ = std::vector<char>(16384);
  std::string_view unread_;
};

}  // namespace ltlrace::library
