// A message and some open descriptors, sent to another process over a local packet socket.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "portfolio/process/descriptor.h"

namespace ltlrace::portfolio {

struct Parcel {
  std::string text;
  std::vector<Descriptor> descriptors;
};

/// Returns the other end of a new packet socket.
Descriptor open_socket(Descriptor& ours);

/// Takes a text that is not empty, and up to four descriptors. Never waits. False if it is not
/// sent.
bool send_parcel(int socket, std::string_view text, std::span<const int> descriptors);
/// Waits for one. Nothing once the other end has closed.
std::optional<Parcel> receive_parcel(int socket);

}  // namespace ltlrace::portfolio
