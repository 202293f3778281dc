#include "engine/search/exchange.h"

#include <algorithm>
#include <charconv>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

// A message is one of these letters, and then the conjuncts or the number of states.
constexpr char invariant_tag = 'I';
constexpr char refuted_tag = 'R';

/// A valid formula of any size is an invariant, and would slow down each later query.
constexpr std::size_t most_shared_terms = 4000;
/// So that a flood of offers cannot keep a member from its own search.
constexpr std::size_t most_offers_at_once = 8;

bool stays_within(const Features& features, const Features& allowed) {
  for (std::uint8_t i = 0; i < Theories::capacity; ++i) {
    if (features.uses(Theory{i}) && !allowed.uses(Theory{i})) return false;
  }
  return true;
}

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

std::vector<std::vector<Term>> next_offers(const Task& task, const Features& features,
                                           std::size_t& taken) {
  std::vector<std::vector<Term>> next;
  if (task.exchange == nullptr) return next;
  const std::vector<std::vector<Term>>& offers = task.exchange->candidates();
  for (; taken < offers.size() && next.size() < most_offers_at_once; ++taken) {
    if (subterms(offers[taken]).size() > most_shared_terms) continue;
    std::erase_if(next.emplace_back(offers[taken]),
                  [&](Term part) { return !stays_within(features_of(part), features); });
  }
  return next;
}

TermCodec& Exchange::codec() { return codec_ ? *codec_ : codec_.emplace(store_, system_); }

}  // namespace ltlrace
