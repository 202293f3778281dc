#include "portfolio/process/parcel.h"

#include <sys/socket.h>

#include <array>
#include <cerrno>
#include <cstring>

namespace ltlrace::portfolio {
namespace {

struct alignas(cmsghdr) Enclosure {
  std::array<char, CMSG_SPACE(4 * sizeof(int))> bytes{};
};

}  // namespace

Descriptor open_socket(Descriptor& ours) {
  std::array<int, 2> ends{};
  checked(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()), "create a socket");
  ours = Descriptor(ends[0]);
  return Descriptor(ends[1]);
}

bool send_parcel(int socket, std::string_view text, std::span<const int> descriptors) {
  iovec data = {const_cast<char*>(text.data()), text.size()};
  Enclosure enclosure;
  msghdr message{};
  message.msg_iov = &data;
  message.msg_iovlen = 1;
  if (!descriptors.empty()) {
    message.msg_control = enclosure.bytes.data();
    message.msg_controllen = CMSG_SPACE(descriptors.size_bytes());
    auto* header = static_cast<cmsghdr*>(message.msg_control);
    header->cmsg_level = SOL_SOCKET;
    header->cmsg_type = SCM_RIGHTS;
    header->cmsg_len = CMSG_LEN(descriptors.size_bytes());
    std::memcpy(CMSG_DATA(header), descriptors.data(), descriptors.size_bytes());
  }
  return sendmsg(socket, &message, MSG_NOSIGNAL | MSG_DONTWAIT) >= 0;
}

std::optional<Parcel> receive_parcel(int socket) {
  ssize_t size = 0;
  while ((size = recv(socket, nullptr, 0, MSG_PEEK | MSG_TRUNC)) < 0 && errno == EINTR) continue;
  if (size <= 0) return std::nullopt;
  Parcel parcel = {std::string(static_cast<std::size_t>(size), '\0'), {}};
  iovec data = {parcel.text.data(), parcel.text.size()};
  Enclosure enclosure;
  msghdr message{};
  message.msg_iov = &data;
  message.msg_iovlen = 1;
  message.msg_control = enclosure.bytes.data();
  message.msg_controllen = enclosure.bytes.size();
  if (recvmsg(socket, &message, MSG_CMSG_CLOEXEC) != size) return std::nullopt;
  const cmsghdr* header = CMSG_FIRSTHDR(&message);
  const std::size_t bytes = header != nullptr ? header->cmsg_len - CMSG_LEN(0) : 0;
  for (std::size_t at = 0; at < bytes; at += sizeof(int)) {
    int fd = -1;
    std::memcpy(&fd, CMSG_DATA(header) + at, sizeof fd);
    parcel.descriptors.emplace_back(fd);
  }
  return parcel;
}

}  // namespace ltlrace::portfolio
