#include "portfolio/worker/protocol.h"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cstring>
#include <map>
#include <sstream>
#include <type_traits>

#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

std::uint64_t number(std::string_view text) {
  std::uint64_t value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

template <class Value>
std::string digits(Value value) {
  return std::to_string(static_cast<std::uint64_t>(value));
}

Sort sort_named(std::string_view name) { return name == "Real" ? Sort::real() : Sort::integer(); }

/// `0-3,7-7`: an argument may not be longer than 128 KB.
std::string encode_ranges(const std::vector<std::size_t>& positions) {
  std::string text;
  for (std::size_t first = 0, last = 0; first < positions.size(); first = ++last) {
    while (last + 1 < positions.size() && positions[last + 1] == positions[last] + 1) ++last;
    text += fmt::format("{}-{},", positions[first], positions[last]);
  }
  return text;
}

std::vector<std::size_t> decode_ranges(const std::string& text) {
  std::vector<std::size_t> positions;
  std::istringstream ranges(text);
  for (std::string range; std::getline(ranges, range, ',');) {
    const std::size_t last = number(range.substr(range.find('-') + 1));
    for (std::size_t i = number(range); i <= last; ++i) positions.push_back(i);
  }
  return positions;
}

bool set(Query& query, std::string_view key, const std::string& value) {
  if (key == "name") {
    query.parse.name = value;
  } else if (key == "sort") {
    query.parse.default_sort = sort_named(value);
  } else if (key == "flexible") {
    query.parse.flexible = true;
  } else if (key == "bound") {
    query.bound = number(value);
  } else if (key == "negate") {
    query.negate = true;
  } else if (key == "conjuncts") {
    query.conjuncts = decode_ranges(value);
  } else if (key == "witness") {
    query.witness = static_cast<WitnessFormat>(number(value));
  } else {
    return false;
  }
  return true;
}

void put(std::string& bytes, std::string_view key, std::string_view value) {
  bytes += fmt::format("{} {}\n", key, value.size());
  bytes += value;
  bytes += '\n';
}

void put_outline(std::string& bytes, const FormulaInfo& info) {
  static_assert(std::is_trivially_copyable_v<Features>);
  put(bytes, "features", {reinterpret_cast<const char*>(&info.features), sizeof(Features)});
  put(bytes, "sort", info.default_sort.name());
  if (info.expected) put(bytes, "expected", digits(*info.expected));
  for (const std::string& warning : info.warnings) put(bytes, "warning", warning);
}

class Fields {
 public:
  /// Stops at the first malformed field.
  explicit Fields(std::string_view bytes) {
    while (!bytes.empty()) {
      const std::size_t line = bytes.find('\n');
      const std::size_t space = bytes.substr(0, line).find(' ');
      if (line == std::string_view::npos || space == std::string_view::npos) return;
      const std::size_t size = number(bytes.substr(space + 1));
      if (size >= bytes.size() - line - 1) return;
      values_[bytes.substr(0, space)].push_back(bytes.substr(line + 1, size));
      bytes.remove_prefix(line + size + 2);
    }
    whole_ = values_.contains("end");
  }

  bool whole() const { return whole_; }
  const std::vector<std::string_view>& all(std::string_view key) { return values_[key]; }
  bool has(std::string_view key) { return !all(key).empty(); }
  std::string text(std::string_view key) { return has(key) ? std::string(all(key)[0]) : ""; }
  std::optional<std::uint64_t> count(std::string_view key) {
    return has(key) ? std::optional(number(all(key)[0])) : std::nullopt;
  }

 private:
  std::map<std::string_view, std::vector<std::string_view>> values_;
  bool whole_ = false;
};

std::optional<FormulaInfo> get_outline(Fields& fields) {
  const std::string features = fields.text("features");
  if (features.size() != sizeof(Features)) return std::nullopt;
  FormulaInfo info;
  std::memcpy(&info.features, features.data(), sizeof(Features));
  info.default_sort = sort_named(fields.text("sort"));
  if (const auto verdict = fields.count("expected")) info.expected = Verdict(*verdict);
  info.warnings.assign(fields.all("warning").begin(), fields.all("warning").end());
  return info;
}

}  // namespace

std::vector<std::string> encode_request(const Request& request) {
  const Query& query = request.query;
  std::vector<std::string> words = {"config=" + request.config, "name=" + query.parse.name,
                                    "version=" LTLRACE_VERSION};
  if (query.parse.default_sort) words.push_back("sort=" + query.parse.default_sort->name());
  if (query.parse.flexible) words.emplace_back("flexible");
  if (query.bound) words.push_back("bound=" + digits(*query.bound));
  if (query.negate) words.emplace_back("negate");
  if (!query.conjuncts.empty()) words.push_back("conjuncts=" + encode_ranges(query.conjuncts));
  if (query.witness != WitnessFormat::None) words.push_back("witness=" + digits(query.witness));
  return words;
}

Request decode_request(const std::vector<std::string>& words) {
  Request request;
  for (const std::string& word : words) {
    const std::string key = word.substr(0, word.find('='));
    const std::string value = word.substr(std::min(key.size() + 1, word.size()));
    if (key == "config") {
      request.config = value;
    } else if (key == "version") {
      if (value == LTLRACE_VERSION) continue;
      throw InputError("this worker is of version " LTLRACE_VERSION ", but its caller of " + value);
    } else if (!set(request.query, key, value)) {
      throw InputError("this worker does not know '" + key + "': it is from another build");
    }
  }
  return request;
}

std::string encode_message(const Message& message) {
  const Reply& reply = message.reply;
  std::string bytes;
  bytes.reserve(reply.witness.size() + reply.detail.size() + 512);
  put(bytes, "status", digits(reply.status));
  put(bytes, "detail", reply.detail);
  put(bytes, "witness", reply.witness);
  if (reply.length) put(bytes, "length", digits(*reply.length));
  if (reply.witness_checked) put(bytes, "checked", "");
  if (reply.provisional) put(bytes, "provisional", "");
  if (reply.effort) put(bytes, "effort", digits(*reply.effort));
  if (reply.solver_calls) put(bytes, "calls", digits(*reply.solver_calls));
  if (reply.info) put_outline(bytes, *reply.info);
  put(bytes, "peak", digits(message.peak_memory));
  put(bytes, "end", "");
  return bytes;
}

std::optional<Message> decode_message(std::string_view bytes) {
  Fields fields(bytes);
  const auto status = fields.count("status");
  if (!fields.whole() || !status || *status > static_cast<std::uint64_t>(Status::BadInput)) {
    return std::nullopt;
  }
  return Message{{.status = static_cast<Status>(*status),
                  .detail = fields.text("detail"),
                  .length = fields.count("length"),
                  .witness = fields.text("witness"),
                  .witness_checked = fields.has("checked"),
                  .provisional = fields.has("provisional"),
                  .effort = fields.count("effort"),
                  .solver_calls = fields.count("calls"),
                  .info = get_outline(fields)},
                 fields.count("peak").value_or(0)};
}

}  // namespace ltlrace::portfolio
