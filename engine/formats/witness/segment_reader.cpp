#include "engine/formats/witness/segment_reader.h"

#include <algorithm>

#include "engine/formats/witness/segment_text.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::witness {

void SegmentReader::visit(JsonPath path, std::size_t start, JsonKind kind, std::string_view text,
                          const std::function<Cell()>& cell) {
  const auto require = [&](bool condition, const std::string& message) {
    if (!condition) fail(path_text(path), message);
  };
  JsonPath rest = path.subspan(start + 1);
  if (rest.empty()) {
    require(!std::exchange(used_, true), "this is given twice");
    return require(kind == JsonKind::Array, "expected an array");
  }
  std::size_t depth = 0;
  for (; rest.size() > 2 && rest[1].key == "segments"; ++depth) rest = rest.subspan(2);
  require(depth <= max_loop_nesting,
          "loops may nest at most " + std::to_string(max_loop_nesting) + " deep");
  if (rest.size() == 1 || rest.size() == 3) {
    require(kind == JsonKind::Object, "expected an object");
    open_.resize(depth + 1);
    if (rest.size() == 1) open_[depth] = parts_.size();
    parts_.push_back({path_text(path), depth, rest.size() == 3});
  } else if (rest.size() == 2) {
    const std::string& key = rest[1].key;
    const bool list = key == "states" || key == "segments";
    require(list || key == "loop" || key == "count",
            "a segment has only 'states', or 'loop', 'count' and 'segments'");
    require(kind == (list ? JsonKind::Array : JsonKind::Scalar),
            list ? "expected an array" : "expected a value");
    require(parts_[open_[depth]].members.emplace(key, text).second, "this is given twice");
  } else {
    const Cell found = cell();
    require(parts_.back().cells.try_emplace(found.variable, found.value, text).second,
            "this is given twice");
  }
}

std::optional<Witness> SegmentReader::finish() {
  WitnessBuilder witness;
  std::vector<std::string> counters;
  const Part* empty_loop = nullptr;  // The innermost open one, if it has no state yet.
  const auto close_to = [&](std::size_t depth) {
    for (; counters.size() > depth; counters.pop_back()) {
      if (empty_loop != nullptr) fail(empty_loop->place, "the loop has no state");
      witness.close_loop();
    }
  };
  for (const Part& part : parts_) {
    close_to(part.depth);
    if (part.is_state) {
      witness.add_state(state_of(part, counters));
      empty_loop = nullptr;
    } else if (part.members.size() != 1 || !part.members.contains("states")) {
      witness.open_loop(count_of(part, counters));
      empty_loop = &part;
    }
  }
  close_to(0);
  return witness.finish();
}

std::uint64_t SegmentReader::count_of(const Part& part, std::vector<std::string>& counters) const {
  if (part.members.size() != 3 || part.members.contains("states")) {
    fail(part.place, "a segment has either 'states', or 'loop', 'count' and 'segments'");
  }
  const std::string& counter = part.members.at("loop");
  if (std::ranges::find(counters, counter) != counters.end()) {
    fail(part.place, "a loop round this one has the counter " + quote(counter) + " too");
  }
  counters.push_back(counter);
  const std::string& text = part.members.at("count");
  const std::int64_t count = Number::parse(text).value_or(0).to_int64().value_or(0);
  if (count < 1)
    fail(part.place + ".count",
         quote(text) + " is not a count: write it in digits, from 1 to 2^63 - 1");
  return static_cast<std::uint64_t>(count);
}

std::map<Symbol, ClosedForm> SegmentReader::state_of(
    const Part& part, const std::vector<std::string>& counters) const {
  std::map<Symbol, ClosedForm> state;
  for (Symbol variable : problem_.symbols) {
    if (variable.role() != Role::Variable) continue;
    const auto found = part.cells.find(variable);
    if (found == part.cells.end())
      fail(part.place, "the state has no value for " + quote(variable.name()));
    const auto& [value, text] = found->second;
    state[variable] =
        value ? ClosedForm(*value)
              : read_closed_form(text, name_ + ": " + part.place + "." + abridge(variable.name()),
                                 *problem_.store, counters);
  }
  return state;
}

void SegmentReader::fail(const std::string& place, const std::string& message) const {
  throw InputError(name_ + ": error: " + place + ": " + message);
}

}  // namespace ltlrace::witness
