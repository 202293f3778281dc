#include "library/calls/relay.h"

#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstddef>
#include <cstdlib>
#include <iostream>

#include "library/interface/wire.h"
#include "portfolio/process/limits.h"
#include "support/text.h"

namespace ltlrace::library {
namespace {

/// Holds the socket's name. That is an abstract one, so no file is left behind.
constexpr const char* relay_variable = "LTLRACE_RELAY";

portfolio::Descriptor relay_socket() {
  return portfolio::Descriptor(
      portfolio::checked(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0), "create a socket"));
}

bool is_own_user(int connection) {
  ucred peer{};
  socklen_t size = sizeof peer;
  return getsockopt(connection, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
         peer.uid == geteuid();
}

std::string ask_caller(const std::string& encoding, const std::string& path, std::size_t bound) {
  const char* name = std::getenv(relay_variable);
  if (name == nullptr) throw InputError("only the library may start `ltlrace relay`");
  sockaddr_un address = {AF_UNIX, {}};
  const std::size_t size =
      std::string_view(name).copy(address.sun_path + 1, sizeof address.sun_path - 1);
  const portfolio::Descriptor connection = relay_socket();
  portfolio::checked(connect(connection.get(), reinterpret_cast<sockaddr*>(&address),
                             static_cast<socklen_t>(offsetof(sockaddr_un, sun_path) + 1 + size)),
                     "reach the calling program");
  Channel channel(connection.get());
  Wire request(channel, MessageKind::Call);
  put(request, encoding, path, bound);
  channel.send(request);
  Wire reply = channel.receive();
  return take<std::string>(reply);
}

/// The worker takes the first `(check-sat)` for the end of a script. With a space, it means the
/// same.
std::string as_one_query(std::string script) {
  constexpr std::string_view end = "(check-sat)";
  if (script.find("(assert") == std::string::npos && script.find(end) == std::string::npos)
    throw InputError(trim(script).empty() ? "its script is empty"
                                          : "its script has no (assert ...)");
  for (std::size_t at = 0; (at = script.find(end, at)) != std::string::npos;)
    script.insert(at + end.size() - 1, " ");
  return script.append("\n").append(end);
}

}  // namespace

UserProgram relayed(const v1::OwnEncoding& encoding) {
  return {encoding.name,
          {"/proc/self/exe", std::string(relay_command), encoding.name, "{file}", "{k}"},
          encoding.format};
}

RelayServer::RelayServer(const std::vector<v1::OwnEncoding>& encodings) : encodings_(encodings) {
  if (encodings.empty()) return;
  listener_ = relay_socket();
  // Given no name, the kernel chooses one.
  sockaddr_un address = {AF_UNIX, {}};
  socklen_t size = sizeof address;
  auto* const generic = reinterpret_cast<sockaddr*>(&address);
  portfolio::checked(bind(listener_.get(), generic, sizeof address.sun_family), "name a socket");
  portfolio::checked(getsockname(listener_.get(), generic, &size), "name a socket");
  portfolio::checked(listen(listener_.get(), SOMAXCONN), "listen on a socket");
  setenv(relay_variable, address.sun_path + 1, 1);
  // The thread must leave the signals that ask for a stop to portfolio::Interrupt.
  sigset_t all;
  sigset_t previous;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &previous);
  thread_ = std::thread([this] {
    while (true) {
      const portfolio::Descriptor connection(
          accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC));
      if (!connection && errno == EINVAL) return;
      if (connection && is_own_user(connection.get())) answer(connection.get());
    }
  });
  pthread_sigmask(SIG_SETMASK, &previous, nullptr);
}

RelayServer::~RelayServer() {
  if (!thread_.joinable()) return;
  shutdown(listener_.get(), SHUT_RDWR);
  thread_.join();
}

void RelayServer::answer(int connection) const try {
  Channel channel(connection);
  Wire request = channel.receive();
  const auto name = take<std::string>(request);
  const auto path = take<std::string>(request);
  const auto bound = take<std::size_t>(request);
  // A run that has ended while its question waited has taken its file with it.
  if (access(path.c_str(), R_OK) != 0) return;
  for (const v1::OwnEncoding& encoding : encodings_) {
    if (encoding.name != name) continue;
    Wire reply(channel, MessageKind::Return);
    put(reply, encoding.script(path, bound));
    channel.send(reply);
  }
} catch (const Disconnected&) {
  return;  // The run has reached its limit, or the caller has given up.
}

void serve_relay(const std::vector<std::string>& words) {
  if (words.size() != 3) throw InputError("only the library may start `ltlrace relay`");
  std::string text = "(set-info :persistent true)";
  std::string bound = words[2];
  do {
    text += as_one_query(ask_caller(words[0], words[1], portfolio::parse_count(bound, "k", 0)));
  } while (portfolio::write_all(STDOUT_FILENO, std::exchange(text, {})) &&
           std::getline(std::cin, bound));
  _exit(0);
}

}  // namespace ltlrace::library
