// How we talk to a worker. It refuses a caller of another version, so none of this is a stored
// format. The request is its arguments, the formula is its stdin, and the reply is its stdout.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "portfolio/worker/query.h"

namespace ltlrace::portfolio {

struct Request {
  /// Empty to ask only for the info.
  std::string config;
  /// Its text and path are not sent.
  Query query;
};

/// Words such as `config=doubling/z3`.
std::vector<std::string> encode_request(const Request& request);
/// Throws InputError for a word that it does not know.
Request decode_request(const std::vector<std::string>& words);

struct Message {
  Reply reply;
  /// The worker's own reading, just before it exits.
  std::uint64_t peak_memory = 0;
};

/// Fields of the form `key size\nbytes\n`, the last of which is `end`.
std::string encode_message(const Message& message);
/// Nothing unless `bytes` is one whole message.
std::optional<Message> decode_message(std::string_view bytes);

}  // namespace ltlrace::portfolio
