// How we talk to a worker. It refuses a caller of another version, so none of this is a stored
// format. The request is its argument, in JSON, and the formula is its stdin. On its stdout it
// writes a line of JSON, then the witness as it is: that may be hundreds of megabytes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/smt/backend.h"
#include "portfolio/worker/query.h"

namespace ltlrace::portfolio {

struct Request {
  /// Empty to ask only for the FormulaInfo, a check or a translation.
  std::string config;
  /// Its text is not sent.
  Query query;
  /// The back end, if it is not linked in.
  SolverProgram program = {};
};

std::string encode_request(const Request& request);
/// Throws InputError unless the words are one request from the same build.
Request decode_request(const std::vector<std::string>& words);

struct Message {
  Reply reply;
  /// The worker's own reading, just before it exits.
  std::uint64_t peak_memory = 0;
};

/// The line that goes before `message.reply.witness`.
std::string encode_header(const Message& message);
/// Nothing unless `bytes` is one whole message.
std::optional<Message> decode_message(std::string bytes);

}  // namespace ltlrace::portfolio
