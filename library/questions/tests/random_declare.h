// Random Declare models and cases, with a direct reading of each template that shares no code with
// the product.
#pragma once

#include <fmt/format.h>

#include <functional>
#include <optional>
#include <random>
#include <string>
#include <vector>

namespace ltlrace::random_declare {

struct Event {
  char activity = 'a';
  int time = 0;
  /// In halves.
  std::optional<int> x = {};
  std::optional<int> who = {};
};
using Trace = std::vector<Event>;

struct Condition {
  std::string text;
  std::function<bool(const Event& a, const Event& t)> holds;
};

inline const std::vector<Condition>& first_conditions() {
  using E = const Event&;
  static const std::vector<Condition> all = {
      {"", [](E, E) { return true; }},
      {"", [](E, E) { return true; }},
      {"A.x > 0", [](E a, E) { return a.x && *a.x > 0; }},
      {"not (A.x = 1) or A.who is w0", [](E a, E) { return (a.x && *a.x != 2) || a.who == 0; }}};
  return all;
}

/// Those from the third on mention both events.
inline const std::vector<Condition>& second_conditions() {
  using E = const Event&;
  static const std::vector<Condition> all = {
      {"", [](E, E) { return true; }},
      {"T.x < 2", [](E, E t) { return t.x && *t.x < 4; }},
      {"same who", [](E a, E t) { return a.who && a.who == t.who; }},
      {"different who", [](E a, E t) { return a.who && t.who && a.who != t.who; }},
      {"T.x > A.x", [](E a, E t) { return a.x && t.x && *t.x > *a.x; }},
      {"T.x <= A.x and same who",
       [](E a, E t) { return a.x && t.x && *t.x <= *a.x && a.who && a.who == t.who; }},
      {"T.x = A.x + 1 or same who",
       [](E a, E t) { return (a.x && t.x && *t.x == *a.x + 2) || (a.who && a.who == t.who); }}};
  return all;
}

enum class Result { Satisfied, Vacuous, Violated };

struct Constraint {
  std::string name;
  char first = 'a';
  char second = 'b';
  std::size_t one = 0;
  std::size_t other = 0;
  std::optional<std::pair<int, int>> window = {};

  bool has(const char* word) const { return name.find(word) != std::string::npos; }
  bool is_unary() const {
    return name == "Init" || name == "End" || name.back() == '1' || name.back() == '2';
  }
  bool is_mutual() const { return has("Succession") || has("Co-Existence"); }

  std::string text() const {
    const std::string time = window ? fmt::format("{},{},s", window->first, window->second) : "";
    if (is_unary())
      return fmt::format("{}[{}] |{} |{}", name, first, first_conditions()[one].text, time);
    return fmt::format("{}[{}, {}] |{} |{} |{}", name, first, second, first_conditions()[one].text,
                       second_conditions()[other].text, time);
  }

  bool in_window(int distance) const {
    return !window || (window->first <= distance && distance <= window->second);
  }

  Result on(const Trace& trace) const {
    if (!is_unary() && !has("Choice")) return relation_on(trace);
    int firsts = 0;
    int seconds = 0;
    const auto is_first = [&](const Event& e) {
      return e.activity == first && first_conditions()[one].holds(e, e) &&
             in_window(e.time - trace[0].time);
    };
    for (const Event& e : trace) {
      firsts += is_first(e);
      seconds += e.activity == second && second_conditions()[other].holds(e, e) &&
                 in_window(e.time - trace[0].time);
    }
    const int count = name.back() - '0';
    const bool holds = name == "Init"     ? is_first(trace.front())
                       : name == "End"    ? is_first(trace.back())
                       : has("Existence") ? firsts >= count
                       : has("Absence")   ? firsts < count
                       : has("Exactly")   ? firsts == count
                       : has("Exclusive") ? (firsts > 0) != (seconds > 0)
                                          : firsts + seconds > 0;
    return holds ? Result::Satisfied : Result::Violated;
  }

  Result relation_on(const Trace& trace) const {
    const bool back = has("Precedence");
    const int direction = has("Existence") ? 0 : back ? -1 : 1;
    const auto activates = [&](const Event& e) {
      return e.activity == (back ? second : first) && first_conditions()[one].holds(e, e);
    };
    const auto pairs = [&](const Event& a, const Event& t) {
      return activates(a) && t.activity == (back ? first : second) &&
             second_conditions()[other].holds(a, t) && in_window(std::abs(t.time - a.time));
    };
    bool activated = false;
    bool holds = each(trace, direction, activates, pairs, activated);
    if (is_mutual()) {
      const auto answers = [&](const Event& e) {
        return e.activity == second && (other != 1 || second_conditions()[1].holds(e, e));
      };
      const auto converse = [&](const Event& t, const Event& a) { return pairs(a, t); };
      holds &= each(trace, -direction, answers, converse, activated);
    }
    return !holds ? Result::Violated : activated ? Result::Satisfied : Result::Vacuous;
  }

  template <class Activates, class Pairs>
  bool each(const Trace& trace, int direction, const Activates& activates, const Pairs& pairs,
            bool& activated) const {
    const bool chain = has("Chain");
    const bool alternate = has("Alternate");
    const int size = static_cast<int>(trace.size());
    bool holds = true;
    for (int i = 0; i < size; ++i) {
      if (!activates(trace[i])) continue;
      activated = true;
      bool found = false;
      const int step = direction == 0 ? 1 : direction;
      const bool strict = chain || (alternate && direction > 0);
      for (int j = direction == 0 ? 0 : strict ? i + step : i; j >= 0 && j < size; j += step) {
        const bool rival = alternate && j != i && activates(trace[j]);
        if (rival && direction < 0) break;
        found |= pairs(trace[i], trace[j]);
        if (rival || chain) break;
      }
      holds &= found != name.starts_with("Not");
    }
    return holds;
  }
};

class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  int below(std::size_t bound) { return static_cast<int>(random_() % bound); }

  Constraint constraint() {
    static const std::vector<std::string> names = {"Init",
                                                   "End",
                                                   "Existence1",
                                                   "Existence2",
                                                   "Absence2",
                                                   "Exactly1",
                                                   "Choice",
                                                   "Exclusive Choice",
                                                   "Responded Existence",
                                                   "Response",
                                                   "Alternate Response",
                                                   "Chain Response",
                                                   "Precedence",
                                                   "Alternate Precedence",
                                                   "Chain Precedence",
                                                   "Co-Existence",
                                                   "Succession",
                                                   "Alternate Succession",
                                                   "Chain Succession",
                                                   "Not Responded Existence",
                                                   "Not Response",
                                                   "Not Chain Response",
                                                   "Not Precedence",
                                                   "Not Chain Precedence",
                                                   "Not Co-Existence",
                                                   "Not Succession",
                                                   "Not Chain Succession"};
    Constraint made{names[below(names.size())], "abc"[below(3)], "abc"[below(3)]};
    made.one = below(first_conditions().size());
    made.other = below(made.has("Choice") ? 2 : second_conditions().size());
    if (below(3) == 0) made.window = below(2) == 0 ? std::pair(0, 2) : std::pair(1, 3);
    return made;
  }

  /// The model does not declare the activity `d`, and declares fewer values than occur.
  Event event(int earliest, bool whole_numbers) {
    Event made{"aabbccd"[below(7)], earliest + (below(2) == 0 ? below(2) : below(5))};
    if (below(6) > 0) made.x = whole_numbers ? 2 * below(4) : below(14) - 3;
    if (below(6) > 0) made.who = below(whole_numbers ? 3 : 4);
    return made;
  }

  Trace trace(int length) {
    Trace made;
    for (int i = 0; i < length; ++i) made.push_back(event(i == 0 ? 5 : made.back().time, true));
    return made;
  }

 private:
  std::mt19937 random_;
};

inline std::string model_text(const std::vector<Constraint>& constraints) {
  std::string text =
      "activity a\nactivity b\nactivity c\nbind a, b, c: x, who\nx: integer between 0 and 2\n"
      "who: w0, w1\n";
  for (const Constraint& constraint : constraints) text += constraint.text() + '\n';
  return text;
}

inline const std::string csv_header = "case:concept:name,concept:name,time:timestamp,x,who\n";

inline std::string csv_row(std::size_t trace, const Event& event) {
  return fmt::format("c{},{},{},{},{}\n", trace, event.activity, event.time,
                     event.x ? fmt::format("{}", *event.x / 2.0) : "",
                     event.who ? fmt::format("w{}", *event.who) : "");
}

}  // namespace ltlrace::random_declare
