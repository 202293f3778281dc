// Random nets against the token game, which is played here straight from its definition.
#include <fmt/format.h>

#include <array>
#include <functional>
#include <random>

#include "engine/tests/processes.h"

namespace ltlrace::process_tests {
namespace {

constexpr std::size_t places = 4;
constexpr std::size_t transitions = 4;
using Marking = std::array<int, places>;

struct Guard {
  std::string text;
  bool writes;
  std::function<bool(int, int)> holds;
};

const std::vector<Guard> guards = {
    {"", false, [](int, int) { return true; }},
    {"", false, [](int, int) { return true; }},
    {"x == 1", false, [](int x, int) { return x == 1; }},
    {"x' != x", true, [](int x, int next) { return next != x; }},
    {"x_w &gt; x_r || x_r == 1", true, [](int x, int next) { return next > x || x == 1; }},
    {"!(x' + x &lt; 1)", true, [](int x, int next) { return next + x >= 1; }},
};

struct Arc {
  std::size_t place;
  std::string type;  // "out" for one that leads to the place.
  int weight;
};

struct Game {
  Marking initial = {};
  Marking final = {};
  std::array<std::vector<Arc>, transitions> arcs;
  std::array<const Guard*, transitions> guard = {};

  bool enabled(std::size_t t, const Marking& marking) const {
    Marking left = marking;
    for (const Arc& arc : arcs[t]) {
      if (arc.type == "normal" && (left[arc.place] -= arc.weight) < 0) return false;
      if (arc.type == "read" && marking[arc.place] < arc.weight) return false;
      if (arc.type == "inhibitor" && marking[arc.place] >= arc.weight) return false;
    }
    return true;
  }

  Marking fire(std::size_t t, Marking marking) const {
    for (const std::string_view phase : {"normal", "reset", "out"}) {
      for (const Arc& arc : arcs[t]) {
        if (arc.type != phase) continue;
        int& tokens = marking[arc.place];
        tokens = phase == "reset" ? 0 : phase == "out" ? tokens + arc.weight : tokens - arc.weight;
      }
    }
    return marking;
  }

  std::string text() const {
    std::string xml = "<pnml><net><page>";
    std::string ending;
    for (std::size_t p = 0; p < places; ++p) {
      xml += fmt::format("<place id='p{}'><initialMarking tokens='{}'/></place>", p, initial[p]);
      ending += fmt::format("<place idref='p{}'><text>{}</text></place>", p, final[p]);
    }
    for (std::size_t t = 0; t < transitions; ++t) {
      xml += fmt::format("<transition id='t{}' guard=\"{}\"/>", t, guard[t]->text);
      for (const Arc& arc : arcs[t]) {
        const bool out = arc.type == "out";
        xml += fmt::format(
            "<arc {}='p{}' {}='t{}'><inscription>{}</inscription><arctype>{}</arctype></arc>",
            out ? "target" : "source", arc.place, out ? "source" : "target", t, arc.weight,
            out ? "normal" : arc.type);
      }
    }
    return xml + "</page><finalmarkings><marking>" + ending + "</marking></finalmarkings>" +
           "<variables><variable type='Integer' minValue='0' maxValue='1'><name>x</name></variable>"
           "</variables></net></pnml>";
  }
};

/// Every other net is sparse, so that many of its places are safe.
Game random_game(unsigned seed) {
  std::mt19937 random(seed);
  const bool sparse = seed % 2 == 0;
  const auto weight = [&] { return random() % (sparse ? 12 : 3) == 0 ? 2 : 1; };
  const std::array<std::string, 5> types{"normal", "out", "read", "inhibitor", "reset"};
  Game game;
  game.initial[0] = weight();
  game.initial[1] = random() % 3 == 0 ? 1 : 0;
  for (std::size_t t = 0; t < transitions; ++t) {
    game.guard[t] = &guards[random() % guards.size()];
    if (sparse || random() % 8 != 0)
      game.arcs[t].push_back({random() % (t + 1), "normal", weight()});
    game.arcs[t].push_back({random() % places, "out", weight()});
    for (auto more = sparse ? random() % 3 / 2 : random() % 3; more > 0; --more) {
      game.arcs[t].push_back({random() % places, types[random() % types.size()], weight()});
    }
  }
  game.final = game.initial;
  for (std::size_t t = 0; t < 2; ++t) {
    if (game.enabled(t, game.final)) game.final = game.fire(t, game.final);
  }
  return game;
}

struct Play {
  std::vector<Marking> markings;
  std::vector<int> values;
  std::vector<std::size_t> fired;

  std::map<std::string, std::vector<Number>> columns() const {
    std::map<std::string, std::vector<Number>> table;
    for (std::size_t i = 0; i < markings.size(); ++i) {
      table["x"].emplace_back(values[i]);
      for (std::size_t p = 0; p < places; ++p)
        table[fmt::format("p{}", p)].emplace_back(markings[i][p]);
      for (std::size_t t = 0; t < transitions; ++t) {
        table[fmt::format("t{}", t)].emplace_back(i < fired.size() && fired[i] == t ? 1 : 0);
      }
    }
    return table;
  }
};

TEST(TokenGame, TheModelsOfANetAreItsRuns) {
  constexpr std::size_t most_plays = 12;
  std::size_t legal = 0;
  std::size_t complete = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    const Game game = random_game(seed);
    SCOPED_TRACE(game.text());
    Input whole = read_model("pnml", game.text());
    Input partial = read_model("pnml", game.text(), {}, true);
    std::mt19937 random(seed);
    std::vector<Play> plays{{{game.initial}, {0}, {}}, {{game.initial}, {1}, {}}};
    for (std::size_t i = 0; i < std::min(plays.size(), most_plays); ++i, ++legal) {
      std::swap(plays[i], plays[i + random() % (plays.size() - i)]);
      const Play play = plays[i];
      const Marking marking = play.markings.back();
      const int x = play.values.back();
      ASSERT_TRUE(accepts(partial, play.columns()));
      ASSERT_EQ(accepts(whole, play.columns()), marking == game.final);
      complete += marking == game.final ? 1 : 0;

      // No single count or firing could have been otherwise.
      for (const auto& [name, column] : play.columns()) {
        if (name == "x") continue;
        auto changed = play.columns();
        Number& cell = changed[name][random() % column.size()];
        cell = cell.is_zero() ? 1 : name[0] == 't' || random() % 2 == 0 ? cell - 1 : cell + 1;
        ASSERT_FALSE(accepts(partial, changed)) << name;
      }
      for (std::size_t t = 0; t < transitions; ++t) {
        for (int next = 0; next <= 2; ++next) {
          Play longer = play;
          longer.markings.push_back(game.fire(t, marking));
          longer.values.push_back(next);
          longer.fired.push_back(t);
          if (game.enabled(t, marking) && next <= 1 && game.guard[t]->holds(x, next) &&
              (game.guard[t]->writes || next == x)) {
            plays.push_back(longer);
            continue;
          }
          ASSERT_FALSE(accepts(partial, longer.columns())) << "t" << t << ", x' = " << next;
        }
      }
    }
  }
  EXPECT_GT(legal, 200);
  EXPECT_GT(complete, 30);
}

}  // namespace
}  // namespace ltlrace::process_tests
