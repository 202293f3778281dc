// How we talk to a worker. It refuses a caller of another version, so none of this is a stored
// format. The request is its argument, in JSON, and the formula is its stdin. On its stdout it
// writes a line of JSON, and then the certificate or translation that was asked for. A model comes
// after the line too, but as a stream, which is whole if the worker then exits with 0.
//
// The preparer of a race is a worker without a configuration. It answers with the FormulaInfo, and
// then takes Orders on its channel, answering each with one more line.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/smt/backend.h"
#include "engine/user_program.h"
#include "portfolio/worker/query.h"

namespace ltlrace::portfolio {

struct Request {
  /// Empty to ask only for the FormulaInfo, a check or a translation.
  std::string config;
  /// Its text is not sent.
  Query query;
  /// The back end, if it is not linked in.
  SolverProgram program = {};
  /// Makes the worker the preparer of the race whose Budget has this id.
  std::optional<int> budget = {};
  /// As in Config, and the time that is left for them.
  UserProgram encoding = {};
  UserProgram preprocess = {};
  std::optional<Seconds> time = {};
  /// If not empty, the file in which to record the dialogue with that back end.
  std::string dialogue_path = {};
};

std::string encode_request(const Request& request);
/// Throws InputError unless the words are one request from the same build.
Request decode_request(const std::vector<std::string>& words);

/// To a preparer: run the passes of the configuration, or fork a member for it.
struct Order {
  /// As `encode_request` gives it. Its query is the preparer's own.
  std::string request;
  /// For a member, whose stdout, stderr and control socket come with the order. The rest are as in
  /// Launch.
  std::optional<std::size_t> position = {};
  std::optional<Seconds> time = {};
  int nice = 0;
  std::optional<Demotion> demotion = {};
  bool may_fork = false;
  /// After the passes, it tries the configuration itself for a moment. A checked verdict is then
  /// its answer, with the model.
  bool attempt = false;
};

std::string encode_order(const Order& order);
Order decode_order(std::string_view text);

/// A worker's environment, unless the user has set that variable. Huge pages spare most page
/// faults, which are half the cost of starting Z3.
inline constexpr std::string_view worker_tunables = "GLIBC_TUNABLES=glibc.malloc.hugetlb=1";

struct Message {
  Reply reply;
  /// The worker's own reading, just before it exits.
  std::uint64_t peak_memory = 0;
  bool model_follows = false;
};

/// The line that goes before `message.reply.witness`.
std::string encode_header(const Message& message);
/// Whether `bytes` is more than the start of a message.
bool has_ended(std::string_view bytes);
/// Nothing unless `bytes` is one whole message.
std::optional<Message> decode_message(std::string bytes);

}  // namespace ltlrace::portfolio
