#include "engine/planning/state_table.h"

#include <algorithm>
#include <cstring>
#include <map>

namespace ltlrace::planning {
namespace {

/// A new state is compared with so many of the latest that have its key.
constexpr std::size_t most_rivals = 32;

/// Seven bits a byte, with the sign last. No encoding is the start of another.
std::uint8_t* pack_word(Word word, std::uint8_t* out) {
  auto bits = (static_cast<std::uint64_t>(word) << 1) ^ static_cast<std::uint64_t>(word >> 63);
  for (; bits >= 128; bits >>= 7) *out++ = static_cast<std::uint8_t>(bits | 128);
  *out++ = static_cast<std::uint8_t>(bits);
  return out;
}

Word unpack_word(const std::uint8_t*& in) {
  std::uint64_t bits = *in & 127U;
  for (int shift = 7; *in++ >= 128; shift += 7) bits |= std::uint64_t{*in & 127U} << shift;
  return static_cast<Word>(bits >> 1) ^ -static_cast<Word>(bits & 1);
}

std::uint32_t hash_bytes(std::span<const std::uint8_t> bytes) {
  const std::string_view text(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  return static_cast<std::uint32_t>(std::hash<std::string_view>()(text));
}

/// The variables that gain just what another one loses. No state is better in both.
std::vector<bool> traded_variables(const CompiledTask& task) {
  using Changes = std::vector<std::pair<OperatorId, Word>>;
  std::vector<Changes> gains(task.variables.size());
  for (OperatorId op = 0; op < task.operators.size(); ++op) {
    for (const auto& [variable, change] : task.operators[op].increments)
      gains[variable].emplace_back(op, task.directions[variable] == Up ? change : -change);
  }
  std::map<Changes, GateId> losses;
  std::vector<bool> traded(gains.size());
  for (GateId variable = 0; variable < gains.size(); ++variable) {
    if (gains[variable].empty() || task.directions[variable] == Both) continue;
    if (const auto partner = losses.find(gains[variable]); partner != losses.end())
      traded[variable] = traded[partner->second] = true;
    for (auto& gain : gains[variable]) gain.second = -gain.second;
    losses.emplace(std::move(gains[variable]), variable);
  }
  return traded;
}

}  // namespace

StateTable::StateTable(const CompiledTask& task, bool dominance)
    : task_(task), packed_(10 * task.variables.size() + 1) {
  const std::vector<bool> traded = traded_variables(task);
  for (GateId variable = 0; variable < task.variables.size(); ++variable) {
    if (task.directions[variable] == Neither) continue;
    const bool monotone = dominance && task.directions[variable] != Both && !traded[variable];
    (task.is_proposition(variable) ? propositions_
     : monotone                    ? monotone_
                                   : keys_)
        .push_back(variable);
  }
}

StateId& StateTable::Index::find(std::span<const std::uint8_t> start,
                                 const std::deque<Record>& records) {
  if (2 * used_ > slots_.size()) {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.id == none) continue;
      std::size_t at = slot.hash & (slots_.size() - 1);
      while (slots_[at].id != none) at = (at + 1) & (slots_.size() - 1);
      slots_[at] = slot;
    }
  }
  const std::uint32_t hash = hash_bytes(start);
  for (std::size_t at = hash;; ++at) {
    Slot& slot = slots_[at & (slots_.size() - 1)];
    if (slot.id == none) {
      ++used_;
      slot.hash = hash;
      return slot.id;
    }
    if (slot.hash == hash && records[slot.id].size >= start.size() &&
        std::equal(start.begin(), start.end(), records[slot.id].bytes)) {
      return slot.id;
    }
  }
}

/// Also unlinks the rivals that the state dominates.
bool StateTable::meets_better(StateId& first, std::size_t key_size, std::span<const Word> state) {
  StateId* link = &first;
  for (std::size_t seen = 0; *link != none && seen < most_rivals; ++seen) {
    Record& rival = records_[*link];
    const std::uint8_t* in = rival.bytes + key_size;
    bool wins = false;
    bool loses = false;
    for (auto variable = monotone_.begin(); variable != monotone_.end() && !(wins && loses);
         ++variable) {
      const Word ours = state[*variable];
      const Word theirs = unpack_word(in);
      if (ours == theirs) continue;
      const Words& words = task_.circuit.words;
      const bool greater = is_small(ours) && is_small(theirs)
                               ? ours > theirs
                               : words.number(ours) > words.number(theirs);
      (greater == (task_.directions[*variable] == Up) ? wins : loses) = true;
    }
    if (!wins) return true;
    rival.dominated |= !loses;
    // The first stays, since its place is a slot of the index.
    if (loses || link == &first) {
      link = &rival.rival;
    } else {
      *link = rival.rival;
    }
  }
  return false;
}

std::optional<StateId> StateTable::insert(std::span<const Word> state) {
  std::uint8_t* out = packed_.data();
  for (std::size_t i = 0; i < propositions_.size(); i += 8) {
    Word bits = 0;
    for (std::size_t j = std::min(i + 8, propositions_.size()); j-- > i;)
      bits = bits << 1 | state[propositions_[j]];
    *out++ = static_cast<std::uint8_t>(bits);
  }
  for (const GateId variable : keys_) out = pack_word(state[variable], out);
  const std::span<const std::uint8_t> key(packed_.data(), out);
  for (const GateId variable : monotone_) out = pack_word(state[variable], out);
  const std::span<const std::uint8_t> whole(packed_.data(), out);

  StateId* first = monotone_.empty() ? nullptr : &by_key_.find(key, records_);
  if (first != nullptr && meets_better(*first, key.size(), state)) return std::nullopt;
  StateId& place = by_state_.find(whole, records_);
  if (place != none) return std::nullopt;
  place = static_cast<StateId>(records_.size());
  auto* bytes = static_cast<std::uint8_t*>(arena_.allocate(whole.size() + 1, 1));
  std::ranges::copy(whole, bytes);
  Record& record = records_.emplace_back(Record{bytes, static_cast<std::uint32_t>(whole.size())});
  if (first == nullptr) return place;
  record.rival = std::exchange(*first, place);
  if (record.rival != none && is_dominated(record.rival))
    record.rival = records_[record.rival].rival;
  return place;
}

void StateTable::unpack(StateId id, std::span<Word> state) const {
  const std::uint8_t* in = records_[id].bytes;
  for (std::size_t i = 0; i < propositions_.size(); ++i)
    state[propositions_[i]] = in[i / 8] >> (i % 8) & 1;
  in += (propositions_.size() + 7) / 8;
  for (const GateId variable : keys_) state[variable] = unpack_word(in);
  for (const GateId variable : monotone_) state[variable] = unpack_word(in);
}

}  // namespace ltlrace::planning
