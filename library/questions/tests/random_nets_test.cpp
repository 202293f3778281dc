// Random nets against a plain list of their states. LTLRACE_RANDOM_NETS says how many.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>
#include <random>

#include "library/questions/tests/net_text.h"

namespace ltlrace::soundness {
namespace {

/// `x` lies in 0 to 9, `y` in 0 to 2, and `b` is a truth value.
struct Data {
  int x = 0;
  int y = 0;
  int b = 0;
  friend auto operator<=>(const Data&, const Data&) = default;
};

struct Guard {
  std::string text;
  bool (*holds)(Data now, Data next);

  bool writes(const char* primed) const { return text.find(primed) != std::string::npos; }
};

const std::vector<Guard> guards = {
    {"", [](Data, Data) { return true; }},
    {"x' == x + 1", [](Data a, Data z) { return z.x == a.x + 1; }},
    {"x' == x + 1 && y' != y", [](Data a, Data z) { return z.x == a.x + 1 && z.y != a.y; }},
    {"x' == x - 2 || b", [](Data a, Data z) { return z.x == a.x - 2 || a.b != 0; }},
    {"x' == x - 1 && x > y", [](Data a, Data z) { return z.x == a.x - 1 && a.x > a.y; }},
    {"x' == 0", [](Data, Data z) { return z.x == 0; }},
    {"x' > x", [](Data a, Data z) { return z.x > a.x; }},
    {"2 * x' == x + y", [](Data a, Data z) { return 2 * z.x == a.x + a.y; }},
    {"x >= 7", [](Data a, Data) { return a.x >= 7; }},
    {"x < 7", [](Data a, Data) { return a.x < 7; }},
    {"x != y", [](Data a, Data) { return a.x != a.y; }},
    {"y' >= 0", [](Data, Data) { return true; }},
    {"y == 1", [](Data a, Data) { return a.y == 1; }},
    {"y != 1 && b' == !b", [](Data a, Data z) { return a.y != 1 && z.b != a.b; }},
    {"b' == (y > 0)", [](Data a, Data z) { return (z.b != 0) == (a.y > 0); }},
    {"b", [](Data a, Data) { return a.b != 0; }},
    {"!b", [](Data a, Data) { return a.b == 0; }},
};

struct Arc {
  std::size_t place;
  std::string type;  // "out" for one that leads to the place.
  int weight = 1;
};

struct Rule {
  std::vector<Arc> arcs;
  const Guard* guard;
};

using Tokens = std::vector<int>;
using State = std::pair<Tokens, Data>;

struct RandomNet {
  Tokens initial;
  std::vector<Tokens> finals;
  Tokens capacities;  // 0 for none.
  std::vector<Rule> rules;
  bool initial_zero = false;

  std::string text() const {
    std::string xml = "<pnml><net>";
    for (std::size_t p = 0; p < initial.size(); ++p) {
      xml += fmt::format(
          "<place id='p{}'><initialMarking tokens='{}'/><capacity>{}</capacity></place>", p,
          initial[p], capacities[p]);
    }
    for (std::size_t t = 0; t < rules.size(); ++t) {
      xml += fmt::format("\n<transition id='t{}' guard=\"{}\"/>", t, in_xml(rules[t].guard->text));
      for (const Arc& arc : rules[t].arcs) {
        const bool out = arc.type == "out";
        xml += fmt::format("<arc {}='p{}' {}='t{}' weight='{}' type='{}'/>",
                           out ? "target" : "source", arc.place, out ? "source" : "target", t,
                           arc.weight, out ? "normal" : arc.type);
      }
    }
    xml += "\n<finalmarkings>";
    for (const Tokens& final : finals) {
      xml += "<marking>";
      for (std::size_t p = 0; p < final.size(); ++p)
        xml += fmt::format("<place idref='p{}'><text>{}</text></place>", p, final[p]);
      xml += "</marking>";
    }
    return xml +
           "</finalmarkings><variables>"
           "<variable type='Integer' minValue='0' maxValue='9'><name>x</name></variable>"
           "<variable type='Integer' minValue='0' maxValue='2'><name>y</name></variable>"
           "<variable type='Boolean'><name>b</name></variable></variables></net></pnml>";
  }

  std::optional<Tokens> fire(const Rule& rule, const Tokens& before) const {
    Tokens after = before;
    for (const std::string_view phase : {"read", "inhibitor", "normal", "reset", "out"}) {
      for (const auto& [place, type, weight] : rule.arcs) {
        if (type != phase) continue;
        if (phase == "read" && before[place] < weight) return {};
        if (phase == "inhibitor" && before[place] >= weight) return {};
        if (phase == "normal" && (after[place] -= weight) < 0) return {};
        if (phase == "reset") after[place] = 0;
        if (phase == "out") after[place] += weight;
      }
    }
    for (std::size_t p = 0; p < after.size(); ++p) {
      if (capacities[p] > 0 && after[p] > capacities[p]) return {};
    }
    return after;
  }
};

class NetMaker {
 public:
  explicit NetMaker(unsigned seed) : random_(seed), plain_(seed % 4 == 0) {}

  /// Most are workflow nets that were sound before they got guards and stray arcs.
  RandomNet make() {
    net_.initial_zero = below(2) == 0;
    const bool structured = below(4) > 0;
    if (structured) refine();
    while (!structured && net_.rules.size() < 4) net_.rules.push_back({{}, guard()});
    if (!structured) places_ = 4;
    net_.capacities.resize(places_);
    net_.initial.resize(places_);
    net_.finals.assign(below(6) == 0 ? 2 : 1, Tokens(places_));
    net_.initial[0] = net_.finals[0][1] = 1;
    if (net_.finals.size() > 1) net_.finals[1][below(places_)] = 1 + static_cast<int>(below(2));
    if (below(structured ? 8 : 2) == 0) ++net_.initial[below(places_)];
    if (below(5) == 0) net_.capacities[below(places_)] = 2;
    static const std::array types = {"normal", "normal", "out",       "out",
                                     "out",    "read",   "inhibitor", "reset"};
    for (std::size_t count = structured ? below(3) : 10; count > 0; --count) {
      const std::string type = types[below(types.size())];
      const int weight = type != "reset" && below(5) == 0 ? 2 : 1;
      Rule& rule = net_.rules[below(net_.rules.size())];
      rule.arcs.push_back({below(places_), type, weight});
    }
    return net_;
  }

 private:
  std::size_t below(std::size_t count) { return random_() % count; }
  const Guard* guard() { return &guards[plain_ || below(2) == 0 ? 0 : below(guards.size())]; }

  void link(const std::vector<std::size_t>& from, const std::vector<std::size_t>& to) {
    Rule& rule = net_.rules.emplace_back(Rule{{}, guard()});
    for (const std::size_t place : from) rule.arcs.push_back({place, "normal"});
    for (const std::size_t place : to) rule.arcs.push_back({place, "out"});
  }

  /// Splits a block between two places into a sequence, a choice, a loop or parallel branches.
  void refine() {
    std::vector<std::pair<std::size_t, std::size_t>> blocks{{0, 1}};
    for (std::size_t count = 1 + below(5); count > 0; --count) {
      std::swap(blocks[below(blocks.size())], blocks.back());
      const auto [from, to] = blocks.back();
      const std::size_t kind = below(4);
      const std::size_t fresh = places_;
      if (kind != 0) blocks.pop_back();
      if (kind == 0) blocks.emplace_back(from, to);
      if (kind == 1 || kind == 2) blocks.insert(blocks.end(), {{from, fresh}, {places_++, to}});
      if (kind == 2) blocks.emplace_back(fresh, fresh);
      if (kind != 3) continue;
      places_ += 4;
      link({from}, {fresh, fresh + 1});
      link({fresh + 2, fresh + 3}, {to});
      blocks.insert(blocks.end(), {{fresh, fresh + 2}, {fresh + 1, fresh + 3}});
    }
    for (const auto& [from, to] : blocks) link({from}, {to});
  }

  std::mt19937 random_;
  bool plain_;
  RandomNet net_;
  std::size_t places_ = 2;
};

/// The reachable states, or the first of them.
struct StateList {
  explicit StateList(const RandomNet& given) : net(given), fires(given.rules.size()) {
    for (int i = 0; i < 60; ++i) all_data.push_back({i % 10, i / 10 % 3, i / 30});
    const bool has_data =
        std::ranges::any_of(net.rules, [](const Rule& rule) { return rule.guard != &guards[0]; });
    for (const Data data : all_data) {
      if ((has_data && !net.initial_zero) || data == Data()) index_of({net.initial, data});
    }
    std::size_t next = 0;
    while (next < states.size() && states.size() < 2000) expand(next++);
    complete = next == states.size();
  }

  std::size_t index_of(const State& state) {
    const auto [entry, is_new] = indices.try_emplace(state, states.size());
    if (is_new) states.push_back(state);
    predecessors.resize(states.size());
    return entry->second;
  }

  void expand(std::size_t index) {
    const auto [tokens, now] = State(states[index]);
    for (std::size_t t = 0; t < net.rules.size(); ++t) {
      const Guard& guard = *net.rules[t].guard;
      const std::optional<Tokens> after = net.fire(net.rules[t], tokens);
      if (!after) continue;
      const std::array writes = {guard.writes("x'"), guard.writes("y'"), guard.writes("b'")};
      for (const Data next : all_data) {
        if ((next.x != now.x && !writes[0]) || (next.y != now.y && !writes[1]) ||
            (next.b != now.b && !writes[2]) || !guard.holds(now, next))
          continue;
        fires[t] = true;
        const std::size_t target = index_of({*after, next});
        predecessors[target].push_back(index);
      }
    }
  }

  bool completes_properly() const {
    for (const auto& [tokens, data] : states) {
      for (const Tokens& final : net.finals) {
        if (tokens != final && std::ranges::equal(tokens, final, std::greater_equal<>()))
          return false;
      }
    }
    return true;
  }

  bool can_complete() const {
    std::vector<bool> finishes(states.size());
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < states.size(); ++i) {
      if (std::ranges::count(net.finals, states[i].first) > 0) open.push_back(i);
    }
    while (!open.empty()) {
      const std::size_t state = open.back();
      open.pop_back();
      if (finishes[state]) continue;
      finishes[state] = true;
      open.insert(open.end(), predecessors[state].begin(), predecessors[state].end());
    }
    return std::ranges::count(finishes, false) == 0;
  }

  const RandomNet& net;
  std::vector<Data> all_data;
  std::vector<State> states;
  std::map<State, std::size_t> indices;
  std::vector<std::vector<std::size_t>> predecessors;
  std::vector<bool> fires;
  bool complete = false;
};

void compare(const Soundness& answer, const StateList& list) {
  for (std::size_t t = 0; t < list.fires.size(); ++t) {
    const std::optional<bool> fires = answer.transitions[t].fires;
    EXPECT_TRUE(list.complete ? fires == list.fires[t] : !list.fires[t] || fires != false) << t;
  }
  if (!list.complete) {
    EXPECT_TRUE(list.completes_properly() || answer.completes_properly != true);
    return;
  }
  EXPECT_EQ(answer.can_complete, list.can_complete());
  EXPECT_EQ(answer.completes_properly, list.completes_properly());
  EXPECT_FALSE(answer.unbounded);
}

TEST(RandomNets, AreJudgedAsByAListOfTheirStates) {
  const char* wanted = std::getenv("LTLRACE_RANDOM_NETS");
  const unsigned count = wanted != nullptr ? static_cast<unsigned>(std::stoul(wanted)) : 60;
  std::map<std::string, unsigned> tally;
  for (unsigned seed = 0; seed < count && !HasFailure(); ++seed) {
    const RandomNet net = NetMaker(seed).make();
    SCOPED_TRACE(fmt::format("seed {}, zero {}\n{}", seed, net.initial_zero, net.text()));
    const StateList list(net);
    // On a small budget, the answers come from partial and widened spaces.
    const Rounds scarce{
        .most = list.complete ? 14U : 6U, .budget = 8, .widen_after = 2, .widening_delay = 1};
    const Rounds usual{.most = list.complete ? 6U : 1U};
    const Soundness answer = analyzed(net.text(), net.initial_zero, seed % 3 == 0 ? scarce : usual);
    compare(answer, list);
    const std::optional<bool> sound = answer.is_sound();
    ++tally[std::string(list.complete ? "listed, " : "too large to list, ") + (!sound ? "undecided"
                                                                               : *sound
                                                                                   ? "sound"
                                                                                   : "unsound")];
    if (answer.stuck)
      ++tally[answer.stuck->kind == Counterexample::Kind::Deadlock ? "deadlock" : "livelock"];
    if (answer.leftover) ++tally["leftover"];
    if (answer.unbounded) ++tally["unbounded"];
  }
  for (const auto& [kind, nets] : tally) fmt::print("{}: {}\n", kind, nets);
  for (const char* kind : {"listed, sound", "listed, unsound", "deadlock", "leftover"})
    EXPECT_GT(tally[kind], 0U) << kind;
}

}  // namespace
}  // namespace ltlrace::soundness
