#include "engine/search/exchange.h"

#include <algorithm>
#include <charconv>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

// A message is one of these letters, and then the conjuncts or the number of states.
constexpr char invariant_tag = 'I';
constexpr char refuted_tag = 'R';

}  // namespace

void Exchange::offer_invariant(Term invariant) {
  std::vector<Term> news = operands(invariant, Kind::And);
  std::erase_if(news, [&](Term part) { return !offered_.insert(part).second; });
  const std::string text = codec().encode(news);
  if (!text.empty()) mailbox_.post(invariant_tag + text);
}

void Exchange::offer_refuted(std::size_t states) {
  if (states <= offered_states_ + offered_states_ / 8) return;  // So a deep search says little.
  offered_states_ = states;
  mailbox_.post(refuted_tag + std::to_string(states));
}

const std::vector<std::vector<Term>>& Exchange::candidates() {
  receive();
  for (const std::string& text : std::exchange(unread_, {})) {
    std::vector<Term> conjuncts = codec().decode(text);
    if (!conjuncts.empty()) candidates_.push_back(std::move(conjuncts));
  }
  return candidates_;
}

std::size_t Exchange::claimed_refuted() {
  receive();
  return claimed_states_;
}

void Exchange::receive() {
  for (const std::string& message : mailbox_.collect()) {
    if (message.starts_with(invariant_tag)) unread_.push_back(message.substr(1));
    if (!message.starts_with(refuted_tag)) continue;
    std::size_t states = 0;
    std::from_chars(message.data() + 1, message.data() + message.size(), states);
    claimed_states_ = std::max(claimed_states_, states);
  }
}

TermCodec& Exchange::codec() { return codec_ ? *codec_ : codec_.emplace(store_, system_); }

}  // namespace ltlrace
