#include "engine/formats/witness/json.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <vector>

#include "support/error.h"
#include "support/source.h"
#include "support/text.h"

namespace ltlrace::witness {
namespace {

using Json = nlohmann::json;

class Walker final : public Json::json_sax_t {
 public:
  Walker(const Source& source, const std::string& name, const JsonVisitor& visit)
      : source_(source), name_(name), visit_(visit) {}

  bool null() override { return scalar(JsonKind::Null, "null"); }
  bool boolean(bool value) override { return scalar(JsonKind::Scalar, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) override { return number(std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) override { return number(std::to_string(value)); }
  bool number_float(double /*rounded*/, const std::string& text) override { return number(text); }
  bool string(std::string& text) override { return scalar(JsonKind::Scalar, text); }
  bool binary(Json::binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(JsonKind::Object); }
  bool start_array(std::size_t /*size*/) override { return open(JsonKind::Array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(std::string& text) override {
    path_.back().key = text;
    return true;
  }

  bool parse_error(std::size_t read, const std::string& /*token*/,
                   const Json::exception& error) override {
    const std::string_view text = source_.text();
    std::size_t offset = std::min(read - (read > 0 ? 1 : 0), text.size());
    while (offset > 0 && offset < text.size() && (text[offset] & 0xC0) == 0x80) --offset;
    // The library's message repeats the place, then gives the cause, and then may quote the text.
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find(" - ") == std::string_view::npos ? cause.find("] ") + 2
                                                                    : cause.find(" - ") + 3);
    source_.fail(static_cast<Offset>(offset),
                 offset == text.size()
                     ? "the JSON is empty, or ends too soon"
                     : "this is not JSON: " + abridge(cause.substr(0, cause.find("; last read"))));
  }

 private:
  bool number(const std::string& text) { return scalar(JsonKind::Scalar, text); }

  bool scalar(JsonKind kind, std::string_view text) {
    visit_(path_, kind, text);
    return advance();
  }

  bool open(JsonKind kind) {
    constexpr std::size_t max_depth = 64;
    if (path_.size() == max_depth) {
      throw InputError(name_ + ": error: the JSON is nested deeper than the limit of 64");
    }
    visit_(path_, kind, {});
    path_.push_back({kind == JsonKind::Array, 0, {}});
    return true;
  }

  bool close() {
    path_.pop_back();
    return advance();
  }

  bool advance() {
    if (!path_.empty()) ++path_.back().index;
    return true;
  }

  const Source& source_;
  const std::string& name_;
  const JsonVisitor& visit_;
  std::vector<JsonStep> path_;
};

}  // namespace

void walk_json(std::string_view bytes, const std::string& name, const JsonVisitor& visit) {
  const Source source(name, bytes);
  Walker walker(source, name, visit);
  Json::sax_parse(source.text(), &walker, Json::input_format_t::json, true,
                  /*ignore_comments=*/true);
}

std::string path_text(JsonPath path) {
  std::string text;
  for (const JsonStep& step : path) {
    text += step.in_array ? "[" + std::to_string(step.index) + "]"
                          : (text.empty() ? "" : ".") + abridge(step.key);
  }
  return text;
}

std::string json_string(std::string_view text) {
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace ltlrace::witness
