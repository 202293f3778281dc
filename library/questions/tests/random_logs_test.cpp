// Compares check and monitor with direct readings, on random models and cases.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "engine/solve.h"
#include "engine/syntax/parse.h"
#include "library/questions/requirements/specification.h"
#include "library/questions/tests/log_questions.h"
#include "library/questions/tests/net_text.h"
#include "library/questions/tests/random_declare.h"

namespace ltlrace::log_tests {
namespace {

using namespace random_declare;

/// LTLRACE_RANDOM_LOGS multiplies the number of models.
unsigned scaled(unsigned rounds) {
  const char* factor = std::getenv("LTLRACE_RANDOM_LOGS");
  return factor == nullptr ? rounds : rounds * static_cast<unsigned>(std::stoul(factor));
}

std::string interleaved(const std::vector<Trace>& traces, Generator& random) {
  std::string text = csv_header;
  std::vector<std::size_t> turns;
  for (std::size_t i = 0; i < traces.size(); ++i) {
    for (std::size_t n = 0; n < traces[i].size(); ++n)
      turns.insert(turns.begin() + random.below(turns.size() + 1), i);
  }
  std::vector<std::size_t> done(traces.size());
  for (const std::size_t i : turns) text += csv_row(i, traces[i][done[i]++]);
  return text;
}

std::string in_xes(const std::vector<Trace>& traces) {
  std::string text = "<log>";
  for (std::size_t i = 0; i < traces.size(); ++i) {
    text += fmt::format("<trace><string key='concept:name' value='c{}'/>", i);
    for (const Event& event : traces[i]) {
      text += fmt::format(
          "<event><string key='concept:name' value='{}'/>"
          "<date key='time:timestamp' value='2024-02-29T10:{:02}:{:02}.250+01:00'/>",
          event.activity, event.time / 60, event.time % 60);
      if (event.x) text += fmt::format("<float key='x' value='{}'/>", *event.x / 2.0);
      if (event.who) text += fmt::format("<string key='who' value='w{}'/>", *event.who);
      text += "</event>";
    }
    text += "</trace>";
  }
  return text + "</log>";
}

bool keeps_all(const std::vector<Constraint>& constraints, const Trace& trace) {
  return std::ranges::none_of(
      constraints, [&](const Constraint& one) { return one.on(trace) == Result::Violated; });
}

TEST(RandomLogs, EachConstraintIsCountedAsItsDefinitionSays) {
  std::array<std::uint64_t, 3> totals = {};
  for (unsigned seed = 0; seed < scaled(500); ++seed) {
    Generator random(seed);
    const std::vector<Constraint> model{random.constraint(), random.constraint(),
                                        random.constraint()};
    std::vector<Trace> traces(20);
    for (Trace& trace : traces) trace = random.trace(1 + random.below(seed % 5 == 0 ? 20 : 6));
    const std::string log = seed % 2 == 0 ? interleaved(traces, random) : in_xes(traces);
    const Checked found = checked(as_declare, model_text(model), log);
    for (std::size_t c = 0; c < model.size(); ++c) {
      std::array<std::uint64_t, 3> expected = {};
      for (const Trace& trace : traces) ++expected[static_cast<std::size_t>(model[c].on(trace))];
      const conformance::ConstraintCounts& counts = found.report.constraints.at(c);
      ASSERT_EQ((std::array{counts.satisfied, counts.vacuous, counts.violated}), expected)
          << model[c].text() << '\n'
          << log;
      for (std::size_t i = 0; i < 3; ++i) totals[i] += expected[i];
    }
    ASSERT_EQ(found.cases.size(), traces.size());
    for (const conformance::CaseResult& result : found.cases) {
      ASSERT_EQ(result.status == v1::Acceptance::Accepted,
                keeps_all(model, traces[std::stoul(result.name.substr(1))]));
    }
  }
  EXPECT_GT(std::ranges::min(totals), 2000);
}

TEST(RandomLogs, AConstraintOrItsViolationHoldsOfEachTraceThatTheModelDeclares) {
  for (unsigned seed = 0; seed < scaled(120); ++seed) {
    Generator random(seed);
    const Constraint constraint = random.constraint();
    Trace trace = random.trace(1 + random.below(4));
    std::string fixed = "False";
    for (auto event = trace.rbegin(); event != trace.rend(); ++event) {
      *event = {"abc"[random.below(3)], event -> time, 2 * random.below(3), random.below(2)};
      const std::string time =
          fmt::format("& {{time:timestamp}} = {}", event->time - trace[0].time);
      fixed = fmt::format("{} & x = {} & who = w{} {} & {}({})", event->activity, *event->x / 2,
                          *event->who, constraint.window ? time : "",
                          event == trace.rbegin() ? "wX" : "X", fixed);
    }
    requirements::Specification spec = requirements::read_specification(
        model_text({constraint}), {.from = "declare", .property = fixed});
    Problem& problem = spec.input.problem;
    const bool violated = constraint.on(trace) == Result::Violated;
    for (const bool negated : {false, true}) {
      std::vector<Term> parts = spec.assumptions;
      parts.push_back(negated ? spec.requirements[0].violation : spec.requirements[0].formula);
      problem.formula = problem.store->make(Kind::And, parts);
      const Answer answer = solve(problem, parse_config("unravel/z3"), {.bound = trace.size()});
      ASSERT_EQ(answer.verdict == Verdict::Sat, negated == violated) << constraint.text() << '\n'
                                                                     << fixed << '\n'
                                                                     << answer.detail;
    }
  }
}

bool finds_reversal(const std::vector<Constraint>& model, const Trace& start, int tries) {
  Generator random(1);
  const bool before = keeps_all(model, start);
  while (tries-- > 0) {
    Trace trace = start;
    for (int more = 0; more < 6; ++more) {
      trace.push_back(random.event(trace.back().time, random.below(2) == 0));
      if (keeps_all(model, trace) != before) return true;
    }
  }
  return false;
}

TEST(RandomLogs, ADeclareVerdictIsPermanentUnlessFurtherEventsReverseIt) {
  std::map<std::string_view, int> seen;
  for (unsigned seed = 0; seed < scaled(80); ++seed) {
    Generator random(seed);
    std::vector<Constraint> model(1 + seed % 2);
    for (Constraint& constraint : model) constraint = random.constraint();
    std::vector<Trace> prefixes;
    std::string rows = csv_header;
    for (std::size_t i = 0; i < 2; ++i) {
      const Trace trace = random.trace(3);
      for (auto event = trace.begin(); event != trace.end(); ++event) {
        prefixes.emplace_back(trace.begin(), event + 1);
        rows += csv_row(i, *event);
      }
    }
    const auto outlooks = monitored(as_declare, model_text(model), rows, monitoring::Seconds(2));
    for (std::size_t i = 0; i < prefixes.size(); ++i) {
      SCOPED_TRACE(fmt::format("seed {}, row {}\n{}{}", seed, i + 2, model_text(model), rows));
      ++seen[outlooks.at(i).words()];
      ASSERT_EQ(outlooks[i].satisfied, keeps_all(model, prefixes[i]));
      if (const std::optional<bool> permanent = outlooks[i].permanent)
        EXPECT_NE(*permanent, finds_reversal(model, prefixes[i], *permanent ? 200 : 200'000));
    }
  }
  for (const char* words : {"satisfied", "violated", "satisfied so far", "violated so far"})
    EXPECT_GT(seen[words], 10) << words;
  EXPECT_LT(seen["satisfied so far ?"] + seen["violated so far ?"], scaled(10));
}

std::string random_formula(Generator& random) {
  std::vector<std::string> parts = {"p",
                                    "q",
                                    "x > 1",
                                    "x = 2",
                                    "wnext(x) >= x",
                                    "next(x) = x + 1",
                                    "prev(x) < x",
                                    "x != wnext(wnext(x))",
                                    "wprev(p)",
                                    "exists k : Int . x = 2 * k"};
  const std::size_t atoms = parts.size();
  const std::vector<std::string> unary = {"!", "X", "wX", "F", "G",     "G",
                                          "F", "Y", "O",  "H", "F[1,2]"};
  const std::vector<std::string> binary = {"&", "|", "->", "U", "R", "S", "<->", "&"};
  for (int size = 2 + random.below(5); size > 0; --size) {
    const std::string latest = parts.size() == atoms ? parts[random.below(atoms)] : parts.back();
    if (random.below(2) == 0) {
      parts.push_back(fmt::format("{}({})", unary[random.below(unary.size())], latest));
    } else {
      const std::string other = parts[random.below(parts.size())];
      parts.push_back(
          fmt::format("({}) {} ({})", other, binary[random.below(binary.size())], latest));
    }
  }
  return parts.back();
}

TEST(RandomLogs, AFormulasVerdictIsPermanentUnlessASolverExtendsTheRows) {
  const std::string declarations = "var p : Bool; var q : Bool; var x : Int; ";
  std::map<std::string_view, int> seen;
  for (unsigned seed = 0; seed < scaled(50); ++seed) {
    Generator random(seed);
    const std::string formula = random_formula(random);
    std::string rows = "p,q,x\n";
    std::vector<std::string> states;
    for (int i = 0; i < 4; ++i) {
      const std::array row{random.below(2), random.below(2), random.below(4)};
      rows += fmt::format("{},{},{}\n", row[0], row[1], row[2]);
      states.push_back(fmt::format("X[{}]({}p & {}q & x = {})", i, row[0] == 0 ? "!" : "",
                                   row[1] == 0 ? "!" : "", row[2]));
    }
    const auto outlooks = monitored(as_formula, declarations + formula, rows);
    std::string prefix = declarations + "True";
    for (std::size_t i = 0; i < states.size(); ++i) {
      SCOPED_TRACE(fmt::format("seed {}, row {}\n{}\n{}", seed, i + 2, formula, rows));
      prefix += " & " + states[i];
      const auto has_model = [&](bool satisfied, std::size_t bound) {
        Problem problem = parse(fmt::format("{} & {}({})", prefix, satisfied ? "" : "!", formula));
        return solve(problem, parse_config("unravel/z3"), {.bound = bound}).verdict == Verdict::Sat;
      };
      ++seen[outlooks.at(i).words()];
      ASSERT_TRUE(has_model(outlooks[i].satisfied, i));
      ASSERT_EQ(outlooks[i].permanent, !has_model(!outlooks[i].satisfied, i + 8));
      if (outlooks[i].permanent == true) break;
    }
  }
  EXPECT_EQ(seen.size(), 4);
}

TEST(RandomLogs, ACounterCanReachItsGoalIfAListOfItsValuesSaysSo) {
  for (unsigned seed = 0; seed < scaled(12); ++seed) {
    Generator random(seed);
    const std::array steps{1 + random.below(4), random.below(7) - 3};
    const int gap = 20 + random.below(30);
    const int width = random.below(5);
    const int goal = 60 + random.below(30);
    const std::string formula = fmt::format(
        "G(wnext(x) = x + {} | wnext(x) = x + ({})) & G(0 <= x & x < 100 & (x < {} | x >= {})) & "
        "F(x = {})",
        steps[0], steps[1], gap, gap + width, goal);
    std::set<int> good{goal};
    for (std::size_t size = 0; std::exchange(size, good.size()) != good.size();) {
      for (int x = 0; x < 100; ++x) {
        if ((x < gap || x >= gap + width) &&
            (good.contains(x + steps[0]) || good.contains(x + steps[1])))
          good.insert(x);
      }
    }
    std::string rows = "case:concept:name,x\n";
    for (int x = 0; x < 100; x += 7) rows += fmt::format("{0},{0}\n", x);
    const auto outlooks = monitored(as_formula, formula, rows);
    for (int x = 0; x < 100; x += 7) {
      ASSERT_EQ(outlooks.at(x / 7).permanent, !good.contains(x)) << formula << " from " << x;
    }
  }
}

/// A net over `x` from 0 to 2, whose states are listed one by one.
class ListedNet {
 public:
  /// The tokens of each place, and then `x`.
  using State = std::array<int, 5>;

  explicit ListedNet(Generator& random) {
    for (int t = 0; t < 7; ++t) {
      const int from = t < 3 ? t : random.below(4);
      Transition made{"abc--" [random.below(5)],
                      { from },
                      {t < 3 ? t + 1 : random.below(4)},
                      static_cast<std::size_t>(std::max(0, random.below(10) - 3))};
      // A second token on its way from the start to the end keeps the net bounded.
      if (t == 6) made = {made.label, {0, 1}, {2, 3}, made.guard};
      transitions_.push_back(made);
    }
    tokens_ = 1 + random.below(2);
  }

  std::string text() const {
    std::string xml = "<pnml><net>";
    for (int p = 0; p < 4; ++p) {
      xml += fmt::format(
          "<place id='p{}'><initialMarking tokens='{}'/><finalMarking tokens='{}'/></place>", p,
          p == 0 ? tokens_ : 0, p == 3 ? tokens_ : 0);
    }
    for (std::size_t t = 0; t < transitions_.size(); ++t) {
      const Transition& own = transitions_[t];
      xml += fmt::format(
          "<transition id='t{}' invisible='{}' "
          "guard=\"{}\"><name><text>{}</text></name></transition>",
          t, own.label == '-', soundness::in_xml(guards[own.guard]), own.label);
      for (const int p : own.from) xml += fmt::format("<arc source='p{}' target='t{}'/>", p, t);
      for (const int p : own.to) xml += fmt::format("<arc source='t{}' target='p{}'/>", t, p);
    }
    return xml +
           "<variables><variable type='java.lang.Integer' minValue='0' maxValue='2'>"
           "<name>x</name></variable></variables></net></pnml>";
  }

  bool has(char label) const {
    return std::ranges::count(transitions_, label, &Transition::label) > 0;
  }
  std::set<State> start() const {
    return {{tokens_, 0, 0, 0, 0}, {tokens_, 0, 0, 0, 1}, {tokens_, 0, 0, 0, 2}};
  }

  std::set<State> after(const std::set<State>& states, char label, std::optional<int> x) const {
    std::set<State> found = successors(closure(states, "-"), std::string(1, label));
    std::erase_if(found, [&](const State& state) { return x && state[4] != x; });
    return found;
  }

  bool ends_by(const std::set<State>& states, const std::string& labels) const {
    return std::ranges::any_of(closure(states, labels),
                               [&](const State& state) { return state[3] == tokens_; });
  }

 private:
  struct Transition {
    char label;
    std::vector<int> from;
    std::vector<int> to;
    std::size_t guard;
  };
  static constexpr std::array guards = {"true",    "x > 0",  "x < 2",  "x == 1",
                                        "x' >= 0", "x' > x", "x' != x"};

  std::set<State> successors(const std::set<State>& states, const std::string& labels) const {
    std::set<State> found;
    for (const Transition& t : transitions_) {
      if (labels.find(t.label) == std::string::npos) continue;
      for (State state : states) {
        if (std::ranges::any_of(t.from, [&](int p) { return --state[p] < 0; })) continue;
        for (const int p : t.to) ++state[p];
        const int x = state[4];
        for (state[4] = 0; state[4] <= 2; ++state[4]) {
          const std::array holds{true, x > 0, x<2, x == 1, true, state[4]> x, state[4] != x};
          if (holds[t.guard] && (t.guard >= 4 || state[4] == x)) found.insert(state);
        }
      }
    }
    return found;
  }

  std::set<State> closure(std::set<State> states, const std::string& labels) const {
    for (std::size_t size = 0; std::exchange(size, states.size()) != states.size();)
      states.merge(successors(states, labels));
    return states;
  }

  std::vector<Transition> transitions_;
  int tokens_ = 1;
};

TEST(RandomLogs, ACaseFitsANetIfAListOfStatesSaysSo) {
  std::map<std::string_view, int> seen;
  for (unsigned seed = 0; seed < scaled(80); ++seed) {
    Generator random(seed);
    const ListedNet net(random);
    std::string rows = "case:concept:name,concept:name,x\n";
    std::string letters;
    std::vector<std::set<ListedNet::State>> reached;
    for (int c = 0; c < 12; ++c) {
      std::set<ListedNet::State> states = net.start();
      for (int length = 1 + random.below(5); length > 0; --length) {
        char label = 'a';
        std::optional<int> x;
        for (int tries = 0; tries < 5 && (tries == 0 || net.after(states, label, x).empty());
             ++tries) {
          label = "abc"[random.below(3)];
          x = random.below(2) == 0 ? std::optional(random.below(4)) : std::nullopt;
        }
        if (net.has(label)) states = net.after(states, label, x);
        reached.push_back(states);
        rows += fmt::format("{},{},{}\n", c, label, x ? std::to_string(*x) : "");
      }
      letters += net.ends_by(states, "-") ? 'A' : 'R';
    }
    SCOPED_TRACE(net.text() + '\n' + rows);
    ASSERT_EQ(checked(as_net, net.text(), rows).letters(), letters);
    const auto outlooks = monitored(as_net, net.text(), rows);
    for (std::size_t i = 0; i < reached.size(); ++i) {
      ++seen[outlooks.at(i).words()];
      ASSERT_EQ(outlooks[i].satisfied, net.ends_by(reached[i], "-")) << i;
      if (outlooks[i].satisfied) {
        // An event of the net with a value beyond the bounds would not fit.
        ASSERT_EQ(outlooks[i].permanent == true, !net.has('a') && !net.has('b') && !net.has('c'));
      } else {
        ASSERT_EQ(outlooks[i].permanent, !net.ends_by(reached[i], "abc-")) << i;
      }
    }
  }
  for (const char* words : {"violated", "satisfied so far", "violated so far"})
    EXPECT_GT(seen[words], 200) << words;
}

}  // namespace
}  // namespace ltlrace::log_tests
