// Lets a run's worker ask the calling program for the scripts of its own encodings. To the worker,
// `ltlrace relay NAME FILE K` is a persistent encoding like any other. It passes each question to a
// thread of the process that runs the suite, which has the callbacks.
#pragma once

#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "engine/user_program.h"
#include "ltlrace/bench.h"
#include "portfolio/process/descriptor.h"

namespace ltlrace::library {

inline constexpr std::string_view relay_command = "relay";

/// Its command is the same in every process, since result files record it.
UserProgram relayed(const v1::OwnEncoding& encoding);

/// Answers while it lives. Make it before any other thread, since it sets a variable of the
/// environment.
class RelayServer {
 public:
  explicit RelayServer(const std::vector<v1::OwnEncoding>& encodings);
  RelayServer(const RelayServer&) = delete;
  RelayServer& operator=(const RelayServer&) = delete;
  ~RelayServer();

 private:
  void answer(int connection) const;

  const std::vector<v1::OwnEncoding>& encodings_;
  portfolio::Descriptor listener_;
  std::thread thread_;
};

/// Takes the words after `relay_command`. Throws InputError.
[[noreturn]] void serve_relay(const std::vector<std::string>& words);

}  // namespace ltlrace::library
