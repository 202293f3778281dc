// One value in a witness's JSON. An array is `{"default": "0", "exceptions": {"3": "7"}}`, and any
// other value a string.
#pragma once

#include <optional>
#include <string>

#include "engine/formats/witness/json.h"
#include "engine/formats/witness/value_reader.h"
#include "engine/witness/witness.h"

namespace ltlrace::witness {

std::string value_json(const Value& value, Sort sort, const Witness& witness);
/// As a table shows it.
std::string value_cell(const Value& value, Sort sort, const Witness& witness);

/// Reads decimals too, exactly.
std::optional<Number> parse_json_number(std::string_view text, TermStore& store);
/// Of a sort that is no array. The size of an uninterpreted one is not checked.
std::optional<Value> parse_json_scalar(std::string_view text, Sort sort, TermStore& store);

/// Each function throws ArrayError.
class JsonArray {
 public:
  JsonArray(Sort sort, TermStore& store);

  /// Takes the array itself, whose path is empty, and then each value in it. It may be a string in
  /// the notation of tables.
  void visit(JsonPath path, JsonKind kind, std::string_view text);
  Value finish() const;

 private:
  Sort sort_;
  ArrayReader::Scalar scalar_;
  ArrayReader reader_;
};

}  // namespace ltlrace::witness
