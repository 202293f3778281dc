// Each template of Declare against its definition, which is read here by loops over a trace.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <random>

#include "engine/tests/processes.h"

namespace ltlrace::process_tests {
namespace {

struct Event {
  char activity;
  int x;  // From 0 to 2.
  bool p;
};
using Trace = std::vector<Event>;
using Test1 = std::function<bool(const Event&)>;
using Test2 = std::function<bool(const Event&, const Event&)>;

/// A second condition: `own` is its part that speaks of the target alone, and `pair` the rest.
struct Correlation {
  std::string text;
  Test2 pair = [](const Event&, const Event&) { return true; };
  Test1 own = [](const Event&) { return true; };
};

const std::vector<Correlation> correlations = {
    {""},
    {.text = "T.x != 1", .own = [](auto t) { return t.x != 1; }},
    {"same x", [](auto a, auto t) { return a.x == t.x; }},
    {"different x", [](auto a, auto t) { return a.x != t.x; }},
    {"T.x > A.x and T.p is true", [](auto a, auto t) { return t.x > a.x; },
     [](auto t) { return t.p; }},
    {"not (2 * A.x - 1 <= T.x) and same p",
     [](auto a, auto t) { return 2 * a.x - 1 > t.x && a.p == t.p; }},
    {"A.p is true and T.x <= A.x", [](auto a, auto t) { return a.p && t.x <= a.x; }},
    {"T.x = A.x + 1 or different p", [](auto a, auto t) { return t.x == a.x + 1 || a.p != t.p; }},
};

const std::vector<std::string> relation_names = {"Responded Existence",
                                                 "Response",
                                                 "Alternate Response",
                                                 "Precedence",
                                                 "Alternate Precedence",
                                                 "Co-Existence",
                                                 "Succession",
                                                 "Alternate Succession",
                                                 "Not Responded Existence",
                                                 "Not Response",
                                                 "Not Precedence",
                                                 "Not Co-Existence",
                                                 "Not Succession",
                                                 "Chain Response",
                                                 "Chain Precedence",
                                                 "Chain Succession",
                                                 "Not Chain Response",
                                                 "Not Chain Precedence",
                                                 "Not Chain Succession"};

bool mentions(const std::string& name, const std::string& word) {
  return name.find(word) != std::string::npos;
}

/// Whether each activation has a target, or none has. `sense` is 1 for after, -1 for before, or 0.
bool each_activation(const std::string& name, int sense, const Trace& trace, const Test1& activates,
                     const Test2& fulfils) {
  const int size = static_cast<int>(trace.size());
  const auto at = [&](int i) { return trace[static_cast<std::size_t>(i)]; };
  for (int i = 0; i < size; ++i) {
    if (!activates(at(i))) continue;
    bool found = false;
    for (int j = 0; j < size; ++j) {
      bool in_reach = mentions(name, "Chain") ? j == i + sense : (j - i) * sense >= 0;
      for (int k = std::min(i, j) + 1; k < std::max(i, j); ++k) {
        in_reach &= !mentions(name, "Alternate") || !activates(at(k));
      }
      found |= in_reach && fulfils(at(i), at(j));
    }
    if (found == name.starts_with("Not")) return false;
  }
  return true;
}

/// `NAME[a, b] |A.x < 2 or A.p is true |CORRELATION`
bool keeps(const std::string& name, const Correlation& correlation, const Trace& trace) {
  const bool before = mentions(name, "Precedence");
  const int sense = mentions(name, "Existence") ? 0 : before ? -1 : 1;
  const Test1 first = [&](auto e) {
    return e.activity == (before ? 'b' : 'a') && (e.x < 2 || e.p);
  };
  const Test1 second = [&](auto e) {
    return e.activity == (before ? 'a' : 'b') && correlation.own(e);
  };
  const Test2 forth = [&](auto a, auto t) { return second(t) && correlation.pair(a, t); };
  const Test2 back = [&](auto t, auto a) { return first(a) && correlation.pair(a, t); };
  const bool mutual = mentions(name, "Succession") || mentions(name, "Co-");
  return each_activation(name, sense, trace, first, forth) &&
         (!mutual || each_activation(name, -sense, trace, second, back));
}

std::string model_with(const std::string& domain, const std::string& constraint) {
  return "activity a\nactivity b\nactivity c\nx: " + domain + "\np: true, false\n" + constraint;
}

std::string relation_line(const std::string& name, const Correlation& correlation) {
  return name + "[a, b] |A.x < 2 or A.p is true |" + correlation.text + " |";
}

Trace random_trace(std::mt19937& random, std::size_t longest) {
  Trace trace(1 + random() % longest);
  for (Event& event : trace) {
    event = {"aaabbbc"[random() % 7], static_cast<int>(random() % 3), random() % 3 != 0};
  }
  return trace;
}

std::string formula_of(const Trace& trace) {
  std::vector<std::string> states;
  for (const Event& event : trace) {
    states.push_back(fmt::format("{} & x = {} & {}p", event.activity, event.x, event.p ? "" : "!"));
  }
  return fmt::format("({} & wX False{}", fmt::join(states, " & X("),
                     std::string(trace.size(), ')'));
}

bool accepts_trace(Input& input, const Trace& trace) {
  std::map<std::string, std::vector<Number>> columns;
  for (const Event& event : trace) {
    for (const char name : {'a', 'b', 'c'})
      columns[{name}].emplace_back(event.activity == name ? 1 : 0);
    columns["x"].emplace_back(event.x);
    columns["p"].emplace_back(event.p ? 1 : 0);
  }
  return accepts(input, columns);
}

// Over a small domain a translation has no symbols of its own, so the evaluator can judge it.
TEST(Templates, RelationsOverSmallDomainsMeanTheirDefinitions) {
  std::mt19937 random(1);
  for (const std::string& name : relation_names) {
    for (const Correlation& correlation : correlations) {
      const std::string line = relation_line(name, correlation);
      Input input = read_model("declare", model_with("integer between 0 and 2", line));
      std::array<int, 2> seen = {};
      for (int i = 0; i < 100; ++i) {
        const Trace trace = random_trace(random, 5);
        const bool kept = keeps(name, correlation, trace);
        ASSERT_EQ(accepts_trace(input, trace), kept) << line << " on " << formula_of(trace);
        ++seen[kept ? 1 : 0];
      }
      EXPECT_GT(seen[1], 0) << line;
    }
  }
}

// Over a large one it may have, so a solver must find their values for a trace that keeps the
// constraint, and find none for any trace that breaks it.
TEST(Templates, CorrelationsOverLargeDomainsMeanTheirDefinitions) {
  constexpr std::size_t longest = 4;
  std::mt19937 random(2);
  std::size_t turn = 0;
  for (const std::string& name : relation_names) {
    if (mentions(name, "Chain")) continue;
    for (const Correlation& correlation : std::span(correlations).subspan(2)) {
      const std::string text =
          model_with(++turn % 5 < 2 ? "float between 0 and 2" : "integer between 0 and 9999",
                     relation_line(name, correlation));
      // The telling traces are those on which the correlation decides.
      std::array<std::vector<std::string>, 2> traces;
      const Correlation opposite{"", [&](auto, auto) { return !name.starts_with("Not"); }};
      const Correlation never{"", [&](auto, auto) { return name.starts_with("Not"); }};
      for (int i = 0; i < 600; ++i) {
        const Trace trace = random_trace(random, longest);
        if (!keeps(name, opposite, trace) || keeps(name, never, trace)) continue;
        const bool kept = keeps(name, correlation, trace);
        if (traces[kept].size() < (kept ? 2 : 6)) traces[kept].push_back(formula_of(trace));
      }
      const auto admits = [&](const std::string& property) {
        Input input = read_model("declare", text, property);
        const Answer answer =
            solve(input.problem, parse_config("doubling/z3"), {.bound = longest - 1});
        EXPECT_TRUE(answer.verdict != Verdict::Unknown || answer.cause == UnknownCause::Bound);
        return answer.verdict == Verdict::Sat;
      };
      ASSERT_FALSE(traces[0].empty() || traces[1].empty()) << text;
      EXPECT_FALSE(admits(fmt::format("{}", fmt::join(traces[0], " | ")))) << text;
      for (const std::string& trace : traces[1])
        EXPECT_TRUE(admits(trace)) << text << "\n" << trace;
    }
  }
}

// On a log, the helpers of the translation play no part.
TEST(Templates, CorrelationsOnALogMeanTheirDefinitions) {
  std::mt19937 random(4);
  for (const std::string& name : relation_names) {
    for (const Correlation& correlation : std::span(correlations).subspan(2)) {
      const std::string text =
          model_with("integer between 0 and 9999", relation_line(name, correlation));
      for (int i = 0; i < 12; ++i) {
        const Trace trace = random_trace(random, 7);
        std::string log = "a,b,c,x,p\n";
        for (const auto& [activity, x, p] : trace)
          log += fmt::format("{},{},{},{},{}\n", activity == 'a', activity == 'b', activity == 'c',
                             x, p);
        const std::string outcome = on_log(read_model("declare", text), log);
        ASSERT_TRUE(outcome.starts_with(keeps(name, correlation, trace) ? "accepted" : "rejected"))
            << text << "\n"
            << log << outcome;
      }
    }
  }
}

TEST(Templates, CountsEndsAndChoicesMeanTheirDefinitions) {
  const auto is_a = [](const Event& e) { return e.activity == 'a' && e.x > 0; };
  const auto a = [&](const Trace& t) { return std::ranges::count_if(t, is_a); };
  const auto b = [](const Trace& t) {
    return std::ranges::any_of(t, [](const Event& e) { return e.activity == 'b' && e.p; });
  };
  const std::vector<std::pair<std::string, std::function<bool(const Trace&)>>> definitions = {
      {"Existence[a]", [&](auto t) { return a(t) >= 1; }},
      {"participation[a]", [&](auto t) { return a(t) >= 1; }},
      {"Existence3[a]", [&](auto t) { return a(t) >= 3; }},
      {"Existence[a, 2]", [&](auto t) { return a(t) >= 2; }},
      {"AtLeast2[a]", [&](auto t) { return a(t) >= 2; }},
      {"Absence[a]", [&](auto t) { return a(t) == 0; }},
      {"ABSENCE 3[a]", [&](auto t) { return a(t) <= 2; }},
      {"AtMostOne[a]", [&](auto t) { return a(t) <= 1; }},
      {"Exactly[a]", [&](auto t) { return a(t) == 1; }},
      {"Exactly0[a]", [&](auto t) { return a(t) == 0; }},
      {"Exactly2[a]", [&](auto t) { return a(t) == 2; }},
      {"Init[a]", [&](auto t) { return is_a(t.front()); }},
      {"End[a]", [&](auto t) { return is_a(t.back()); }},
      {"Choice[a, b]", [&](auto t) { return a(t) > 0 || b(t); }},
      {"Exclusive_Choice[a,b]", [&](auto t) { return (a(t) > 0) != b(t); }},
  };
  std::mt19937 random(3);
  for (const auto& [head, holds] : definitions) {
    const std::string line =
        head + " |A.x > 0 |" + (mentions(head, "Choice") ? "T.p is true |" : "");
    Input input = read_model("declare", model_with("0, 1, 2", line));
    for (int i = 0; i < 150; ++i) {
      const Trace trace = random_trace(random, 7);
      ASSERT_EQ(accepts_trace(input, trace), holds(trace)) << line << " on " << formula_of(trace);
    }
  }
}

TEST(Templates, LargeCountsAreExactToo) {
  for (const std::size_t count : {8, 9, 10, 11}) {
    Trace trace(count, {'a', 0, true});
    trace.insert(trace.begin() + 3, {'b', 0, true});
    const auto admits = [&](const std::string& line) {
      Input input = read_model("declare", model_with("0", line), formula_of(trace));
      return short_model(input, count).has_value();
    };
    EXPECT_EQ(admits("Existence9[a]"), count >= 9);
    EXPECT_EQ(admits("Absence10[a]"), count < 10);
    EXPECT_EQ(admits("Exactly10[a]"), count == 10);
  }
}

}  // namespace
}  // namespace ltlrace::process_tests
