#include "portfolio/worker/protocol.h"

#include "portfolio/worker/json_fields.h"
#include "support/error.h"

namespace ltlrace::portfolio {
namespace wire {

// What is sent of each struct. A new field is one more line.

void fields(ReadOptions& options, const auto& field) {
  field("name", options.name);
  field("default_sort", options.default_sort);
  field("flexible", options.flexible);
  field("from", options.from);
  field("property", options.property);
  field("partial", options.partial);
  field("domain", options.domain);  // The worker reads the file itself.
  field("better_than", options.better_than);
  field("initial_zero", options.initial_zero);
}

void fields(Query& query, const auto& field) {
  field("parse", query.parse);
  field("bound", query.bound);
  field("identify", query.identify);
  field("negate", query.negate);
  field("conjuncts", query.conjuncts);
  field("witness", query.witness);
  field("certify", query.certify);
  field("model_path", query.model_path);
  field("translate_to", query.translate_to);
  field("plan", query.plan);
}

void fields(SolverProgram& program, const auto& field) {
  field("name", program.name);
  field("command", program.command);
}

void fields(UserProgram& program, const auto& field) {
  field("name", program.name);
  field("command", program.command);
  field("format", program.format);
}

void fields(Request& request, const auto& field) {
  field("config", request.config);
  field("query", request.query);
  field("program", request.program);
  field("shared_budget", request.budget);
  field("user_encoding", request.encoding);
  field("user_preprocess", request.preprocess);
  field("user_time", request.time);
  field("dialogue_path", request.dialogue_path);
}

void fields(Demotion& demotion, const auto& field) {
  field("after", demotion.after);
  field("nice", demotion.nice);
  field("pause", demotion.pause);
}

void fields(Order& order, const auto& field) {
  field("request", order.request);
  field("position", order.position);
  field("time", order.time);
  field("nice", order.nice);
  field("demotion", order.demotion);
  field("may_fork", order.may_fork);
  field("attempt", order.attempt);
}

void fields(Features& features, const auto& field) {
  static_assert(sizeof features == 13 * sizeof(bool), "list every feature here");
  field("integers", features.integers);
  field("reals", features.reals);
  field("nonlinear", features.nonlinear);
  field("functions", features.functions);
  field("sorts", features.sorts);
  field("quantifiers", features.quantifiers);
  field("quantified_sorts", features.quantified_sorts);
  field("bits", features.bits);
  field("arrays", features.arrays);
  field("shifts", features.shifts);
  field("past", features.past);
  field("actions", features.actions);
  field("net", features.net);
}

void fields(Shape& shape, const auto& field) {
  field("wide", shape.wide);
  field("enumerations", shape.enumerations);
}

void fields(FormulaInfo& info, const auto& field) {
  field("features", info.features);
  field("default_sort", info.default_sort);
  field("expected", info.expected);
  field("warnings", info.warnings);
  field("shape", info.shape);
}

void fields(Stats& stats, const auto& field) {
  field("encode", stats.encode);
  field("solver", stats.solver);
  field("check", stats.check);
  field("terms", stats.terms);
}

void fields(PlanFacts& facts, const auto& field) {
  field("length", facts.length);
  field("has_metric", facts.has_metric);
  field("metric", facts.metric);
}

/// The witness follows the JSON.
void fields(Reply& reply, const auto& field) {
  field("status", reply.status);
  field("detail", reply.detail);
  field("cause", reply.cause);
  field("length", reply.length);
  field("witness_checked", reply.witness_checked);
  field("provisional", reply.provisional);
  field("effort", reply.effort);
  field("solver_version", reply.solver_version);
  field("solver_calls", reply.solver_calls);
  field("stats", reply.stats);
  field("info", reply.info);
  field("plan", reply.plan);
  field("plan_facts", reply.plan_facts);
}

void fields(Message& message, const auto& field) {
  field("reply", message.reply);
  field("peak_memory", message.peak_memory);
  field("model_follows", message.model_follows);
}

}  // namespace wire

std::string encode_request(const Request& request) {
  wire::Json json = wire::encode(request);
  json["version"] = LTLRACE_VERSION;
  return json.dump();
}

Request decode_request(const std::vector<std::string>& words) try {
  const auto json = wire::Json::parse(words.size() == 1 ? words[0] : "");
  if (const std::string version = json.at("version"); version != LTLRACE_VERSION) {
    throw InputError("this worker is of version " LTLRACE_VERSION ", but its caller of " + version);
  }
  Request request;
  wire::decode(json, request);
  // A field that this build ignored could change the question.
  if (encode_request(request) == words[0]) return request;
  throw InputError("this worker does not know all of its request: it is from another build");
} catch (const wire::Json::exception&) {
  throw InputError("this worker cannot read its request: it is from another build");
}

std::string encode_order(const Order& order) { return wire::encode(order).dump(); }

Order decode_order(std::string_view text) {
  Order order;
  wire::decode(wire::Json::parse(text), order);
  return order;
}

std::string encode_header(const Message& message) {
  wire::Json json = wire::encode(message);
  json["witness_bytes"] = message.reply.witness.size();
  return json.dump() + '\n';
}

bool has_ended(std::string_view bytes) try {
  const std::size_t end = bytes.find('\n');
  return end != std::string::npos &&
         wire::Json::parse(bytes.substr(0, end)).at("witness_bytes") <= bytes.size() - end - 1;
} catch (const wire::Json::exception&) {
  return true;
}

std::optional<Message> decode_message(std::string bytes) try {
  const std::size_t end = bytes.find('\n');
  if (end == std::string::npos) return std::nullopt;
  const auto json = wire::Json::parse(std::string_view(bytes).substr(0, end));
  if (json.at("witness_bytes") != bytes.size() - end - 1) return std::nullopt;
  Message message;
  wire::decode(json, message);
  if (message.reply.status > Status::Cancelled) return std::nullopt;
  message.reply.witness = std::move(bytes.erase(0, end + 1));
  return message;
} catch (const wire::Json::exception&) {
  return std::nullopt;
}

}  // namespace ltlrace::portfolio
