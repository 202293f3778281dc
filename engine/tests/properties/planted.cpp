#include "engine/tests/properties/planted.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>

namespace ltlrace::test {
namespace {

constexpr std::int64_t greatest_planted_value = 1'000'000'000'000;

std::int64_t between(Dice& dice, std::int64_t low, std::int64_t high) {
  return low + static_cast<std::int64_t>(dice.roll(static_cast<std::size_t>(high - low + 1)));
}

}  // namespace

PlantedSystem::Update PlantedSystem::draw_update(Dice& dice, std::size_t variable) const {
  Update update{.other = (variable + 1) % used_, .constant = between(dice, -3, 4)};
  switch (dice.roll(12)) {
    case 0: update.constant = 0; break;
    case 1: update.factor = 0; break;
    case 2: update.factor = dice.roll(3) == 0 ? 2 : -1; break;
    case 3: update.other_factor = used_ > 1 ? between(dice, -1, 1) : 0; break;
    case 4: update = {.factor = 0, .other = update.other, .other_factor = 1}; break;
    case 5: update.slack = 2 * between(dice, 1, 2); break;
    case 6:
      update = {.constant = update.constant, .slack = between(dice, 1, 3), .anywhere = true};
      break;
    case 7: update.modulus = real_ ? 0 : between(dice, 2, 9); break;
    default: break;
  }
  return update;
}

std::int64_t PlantedSystem::wrapped(std::int64_t value) const {
  return width_ == 0 ? value : value & ((std::int64_t{1} << width_) - 1);
}

PlantedSystem::PlantedSystem(std::uint64_t seed) : seed_(seed) {
  Dice dice(seed);
  real_ = dice.roll(5) == 0;
  Dice theories(seed + 1);
  const std::size_t theory = real_ ? 0 : theories.roll(4);
  if (theory == 2) width_ = std::int64_t{4} << theories.roll(4);
  if (theory == 3) index_sort_ = std::array{"Int", "Bits[2]", "Slot", "Key"}[theories.roll(4)];
  has_location_ = dice.roll(2) == 0;
  cyclic_ = dice.roll(3) == 0;
  used_ = 1 + dice.roll(data);
  miss_ = std::array<std::int64_t, 5>{1, -1, 2, 1000, -1000}[dice.roll(5)];
  const std::int64_t scale = std::array<std::int64_t, 4>{2, 6, 40, 1500}[dice.roll(4)];
  phases_.resize(1 + dice.roll(3));
  std::int64_t clock = 0;
  for (Phase& phase : phases_) {
    phase.end = clock += between(dice, 1, scale);
    for (std::size_t i = 0; i < used_; ++i) phase.updates[i] = draw_update(dice, i);
  }
  const bool frozen = dice.roll(4) == 0;
  for (Phase& phase : phases_) {
    if (frozen) phase.updates[used_ - 1] = {};
  }
  State state{between(dice, -2, 5), between(dice, -2, 5), between(dice, -2, 5), 0, 0};
  for (std::int64_t& value : state) value = wrapped(value);
  const auto small = [](std::int64_t value) { return std::abs(value) < greatest_planted_value; };
  for (std::int64_t left = between(dice, clock, (cyclic_ ? 5 : 1) * clock + 2);
       left >= 0 && std::ranges::all_of(state, small); --left) {
    const State before = run_.emplace_back(state);
    const Phase& phase = phases_[static_cast<std::size_t>(before[data + 1])];
    for (std::size_t i = 0; i < used_; ++i) {
      const Update& u = phase.updates[i];
      state[i] = u.factor * before[i] + u.other_factor * before[u.other] + u.constant +
                 (u.anywhere ? between(dice, 0, u.slack) : u.slack * between(dice, 0, 1));
      state[i] = wrapped(state[i]);
      if (u.modulus > 0) state[i] = (state[i] % u.modulus + u.modulus) % u.modulus;
    }
    const bool last = &phase == &phases_.back();
    if (++state[data] != phase.end || (last && !cyclic_)) continue;
    ++state[data + 1];
    if (last) state[data] = state[data + 1] = 0;
  }
}

class PlantedSystem::Speller {
 public:
  Speller(const PlantedSystem& system, std::uint64_t spelling)
      : system_(system), dice_(spelling), tense_(dice_.roll(4)) {
    const std::size_t first = dice_.roll(names_.size());
    for (std::size_t i = 0; i < names_.size(); ++i)
      names_[i] = fmt::format("v{}_{}", (first + i) % names_.size(), spelling % 7);
    for (std::size_t i = 0; i < data && !system.index_sort_.empty(); ++i)
      names_[i] = fmt::format("table[{}]", index(i));
  }

  std::string index(std::size_t variable) const {
    const bool named = system_.index_sort_ == "Slot" || system_.index_sort_ == "Key";
    return fmt::format("{}{}", named ? "k" : "", variable);
  }

  std::string declarations() const {
    if (system_.width_ > 0) {
      return fmt::format("var {} : Bits[{}];\n", fmt::join(std::span(names_).first(data), ", "),
                         system_.width_);
    }
    const std::string& sort = system_.index_sort_;
    if (sort.empty()) return "";
    return fmt::format("{}var table : Array[{}, Int];\n",
                       sort == "Slot"  ? "enum Slot { k0, k1, k2 }; "
                       : sort == "Key" ? "sort Key; const k0, k1, k2 : Key; "
                                       : "",
                       sort);
  }

  /// As a value of the data.
  std::string numeral(std::int64_t value) const {
    if (system_.width_ == 0) return std::to_string(value);
    return fmt::format("({} : Bits[{}])", system_.wrapped(value), system_.width_);
  }

  /// That no other cell changes.
  std::string frame() const {
    std::vector<std::string> writes;
    for (std::size_t i = 0; i < system_.used_; ++i) writes.push_back(index(i) + " := " + next(i));
    return fmt::format("{} = {}[{}]", after("table"), before("table"), fmt::join(writes, ", "));
  }

  const std::string& name(std::size_t variable) const { return names_[variable]; }
  std::size_t roll(std::size_t sides) { return dice_.roll(sides); }

  std::string equal(const std::string& a, const std::string& b) {
    const std::size_t way = dice_.roll(8);
    if (way == 0) return fmt::format("({0} <= {1} & {0} >= {1})", a, b);
    return way < 3    ? fmt::format("{} = {}", b, a)
           : way == 3 ? fmt::format("{} - ({}) = 0", a, b)
                      : fmt::format("{} = {}", a, b);
  }

  std::string all(std::vector<std::string> parts) {
    for (std::size_t i = parts.size(); i > 1; --i) std::swap(parts[i - 1], parts[dice_.roll(i)]);
    return fmt::format("({})", fmt::join(parts, " & "));
  }

  /// Of every step. It is guarded as a whole, so that the first and the last state ask for nothing.
  std::string always(const std::string& step) const {
    constexpr std::array guards{"wX False |", "X True ->", "Y True ->", "Z False |"};
    return fmt::format("G({} {})", guards[tense_], step);
  }

  std::string update(std::size_t variable, const Update& u) {
    std::string value = numeral(u.constant);
    if (u.other_factor != 0)
      value = fmt::format("{} * {} + {}", numeral(u.other_factor), now(u.other), value);
    if (u.factor != 0 || u.other_factor != 0)
      value = fmt::format("{} * {} + {}", numeral(u.factor), now(variable), value);
    const bool bits = system_.width_ > 0;
    if (u.modulus > 0)
      value = fmt::format(fmt::runtime(bits ? "bvurem({}, {})" : "({}) mod {}"), value, u.modulus);
    if (u.slack == 0) return equal(next(variable), value);
    const std::string most = fmt::format("{} + {}", value, u.slack);
    if (!u.anywhere)
      return fmt::format("({} | {})", equal(next(variable), value), equal(next(variable), most));
    if (dice_.roll(2) == 0) {
      return bits ? fmt::format("{} - ({}) <= {}", next(variable), value, u.slack)
                  : fmt::format("({0} >= {1} & {0} <= {2})", next(variable), value, most);
    }
    return fmt::format("(exists d{} . (d >= 0 & d <= {} & {} = {} + d))",
                       bits ? fmt::format(" : Bits[{}]", system_.width_) : "", u.slack,
                       next(variable), value);
  }

  std::string in_phase(std::size_t index) {
    if (system_.has_location_) return equal(now(data + 1), std::to_string(index));
    const std::int64_t start = index == 0 ? 0 : system_.phases_[index - 1].end;
    if (index + 1 == system_.phases_.size()) return fmt::format("{} >= {}", now(data), start);
    return fmt::format("({0} >= {1} & {0} < {2})", now(data), start, system_.phases_[index].end);
  }

  /// What a step of the phase does to the clock and the location.
  std::string control(std::size_t index) {
    const auto go = [&](const std::string& clock, std::size_t phase) {
      if (!system_.has_location_) return equal(next(data), clock);
      return all({equal(next(data), clock), equal(next(data + 1), std::to_string(phase))});
    };
    const bool last = index + 1 == system_.phases_.size();
    std::string stay = go(now(data) + " + 1", index);
    if (last && !system_.cyclic_) return stay;
    const std::string ends = equal(now(data) + " + 1", std::to_string(system_.phases_[index].end));
    const std::string leave = last ? go("0", 0) : go(now(data) + " + 1", index + 1);
    if (dice_.roll(2) == 0) return fmt::format("(if {} then {} else {})", ends, leave, stay);
    return fmt::format("(({0} & {1}) | (!({0}) & {2}))", ends, leave, stay);
  }

 private:
  std::string before(const std::string& term) const {
    return tense_ < 2 ? term : fmt::format("{}prev({})", tense_ == 3 ? "w" : "", term);
  }
  std::string after(const std::string& term) const {
    return tense_ >= 2 ? term : fmt::format("{}next({})", tense_ == 0 ? "w" : "", term);
  }
  std::string now(std::size_t v) const { return before(names_[v]); }
  std::string next(std::size_t v) const { return after(names_[v]); }

  const PlantedSystem& system_;
  Dice dice_;
  std::size_t tense_;
  std::array<std::string, data + 2> names_;
};

Case PlantedSystem::text(std::uint64_t spelling, std::int64_t miss) const {
  Speller spell(*this, spelling);
  const auto is = [&](std::size_t v, std::int64_t value) {
    return spell.equal(spell.name(v), v < data ? spell.numeral(value) : std::to_string(value));
  };
  std::vector<std::string> parts{is(data, 0)};
  if (has_location_) parts.push_back(is(data + 1, 0));
  for (std::size_t i = 0; i < used_; ++i) parts.push_back(is(i, run_[0][i]));
  const bool frozen = std::ranges::all_of(phases_, [&](const Phase& phase) {
    const Update& u = phase.updates[used_ - 1];
    return u.factor == 1 && u.other_factor == 0 && u.constant == 0 && u.slack == 0 &&
           u.modulus == 0;
  });
  if (frozen) parts.push_back(spell.always(spell.update(used_ - 1, {})));
  if (index_sort_ == "Key") parts.emplace_back("k0 != k1 & k0 != k2 & k1 != k2");
  if (!index_sort_.empty() && spell.roll(3) > 0) parts.push_back(spell.always(spell.frame()));
  for (std::size_t index = 0; index < phases_.size(); ++index) {
    std::vector<std::string> step{spell.control(index)};
    for (std::size_t i = 0; i < used_; ++i)
      step.push_back(spell.update(i, phases_[index].updates[i]));
    parts.push_back(
        spell.always(fmt::format("({} -> {})", spell.in_phase(index), spell.all(step))));
  }

  // What is asked of the run is the same in every spelling.
  Dice dice(~seed_);
  const State& end = run_.back();
  const std::size_t watched = dice.roll(used_);
  const auto [least, most] =
      std::ranges::minmax(run_, {}, [&](const State& state) { return state[watched]; });
  std::vector<std::string> goal{is(0, end[0] + miss)};
  if (dice.roll(4) == 0)
    goal = {fmt::format("{} {} {}", spell.name(0),
                        miss_ > 0 ? ">=" : "<=", spell.numeral(end[0] + miss))};
  if (!index_sort_.empty() && spell.roll(2) == 0) {
    goal[0].replace(goal[0].find(spell.name(0)), spell.name(0).size(), "table[cell]");
    goal[0] =
        fmt::format("(exists cell : {} . (cell = {} & {}))", index_sort_, spell.index(0), goal[0]);
  }
  if (dice.roll(3) > 0) goal.push_back(is(data, end[data]));
  if (used_ > 1 && dice.roll(2) == 0)
    goal.push_back(
        spell.equal(spell.name(0) + " - " + spell.name(1), spell.numeral(end[0] + miss - end[1])));
  const std::string on_the_way = is(watched, run_[dice.roll(run_.size())][watched]);
  const std::size_t extra = dice.roll(10);
  if (extra == 0) parts.push_back(fmt::format("G({} <= {})", spell.name(watched), most[watched]));
  if (extra == 1) parts.push_back(fmt::format("G({} >= {})", spell.name(watched), least[watched]));
  if (extra == 2) goal.push_back("O(" + on_the_way + ")");
  if (extra == 3 && run_.size() > 2)
    parts.insert(parts.end(),
                 {"X(" + is(watched, run_[1][watched]) + ")", "X X(" + is(0, run_[2][0]) + ")"});
  if (extra != 3 && spell.roll(3) == 0) goal.emplace_back("wX False");
  const std::string reached = (spell.roll(4) == 0 ? "(True U " : "(F ") + spell.all(goal) + ")";
  parts.push_back(extra == 4 ? fmt::format("F({} & {})", on_the_way, reached) : reached);
  if (real_) parts.emplace_back("0.5 < 1");
  return {spell.declarations() + spell.all(parts), false, 0, seed_};
}

}  // namespace ltlrace::test
