// Reads the member "segments" of a witness in JSON.
#pragma once

#include <functional>

#include "engine/formats/witness/json.h"
#include "engine/logic/problem.h"
#include "engine/witness/witness.h"

namespace ltlrace::witness {

/// The members of an object may come in any order, so closed forms are read at the end, when the
/// names of the counters are known. Each call may throw InputError.
class SegmentReader {
 public:
  /// What a state says of one variable.
  struct Cell {
    Symbol variable;
    /// Nothing for a number, which is then the closed form in the text.
    std::optional<Number> value;
  };

  SegmentReader(const std::string& name, Problem& problem) : name_(name), problem_(problem) {}

  /// `path` is the whole path, and "segments" is its step at `start`. `cell` reads the value being
  /// visited as a member of a state.
  void visit(JsonPath path, std::size_t start, JsonKind kind, std::string_view text,
             const std::function<Cell()>& cell);
  bool used() const { return used_; }
  /// Nothing if it has more than `max_witness_states`.
  std::optional<Witness> finish();

 private:
  /// A loop, a run of states, or one state of that.
  struct Part {
    std::string place;
    std::size_t depth = 0;  // The number of loops round it.
    bool is_state = false;
    std::map<std::string, std::string> members = {};
    std::map<Symbol, std::pair<std::optional<Number>, std::string>> cells = {};
  };

  std::uint64_t count_of(const Part& part, std::vector<std::string>& counters) const;
  std::map<Symbol, ClosedForm> state_of(const Part& part,
                                        const std::vector<std::string>& counters) const;
  [[noreturn]] void fail(const std::string& place, const std::string& message) const;

  const std::string& name_;
  Problem& problem_;
  bool used_ = false;
  std::vector<Part> parts_;
  std::vector<std::size_t> open_;  // By depth: the part being read.
};

}  // namespace ltlrace::witness
