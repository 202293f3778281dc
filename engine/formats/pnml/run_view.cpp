#include "engine/formats/pnml/run_view.h"

#include <iomanip>
#include <map>
#include <sstream>

#include "engine/formats/assemble.h"
#include "engine/formats/process/builder.h"
#include "engine/formats/process/decimal.h"

namespace ltlrace::pnml {
namespace {

/// Finds a string for each integer: the file's own, or else one that the file does not name.
class StringSpeller {
 public:
  explicit StringSpeller(const std::vector<std::string>& named)
      : taken_(named.begin(), named.end()) {
    for (const std::string& text : named) spelt_.emplace(std::ssize(spelt_), text);
  }

  std::string quoted(const Number& code) {
    while (!spelt_.contains(code)) {
      const std::string fresh = "other " + std::to_string(++invented_);
      if (!taken_.contains(fresh)) spelt_.emplace(code, fresh);
    }
    std::ostringstream out;
    out << std::quoted(spelt_.at(code));
    return out.str();
  }

 private:
  std::set<std::string> taken_;
  std::map<Number, std::string> spelt_;
  std::size_t invented_ = 0;
};

std::string marking_text(const std::vector<Symbol>& places, const Witness& witness,
                         std::size_t state) {
  std::vector<std::string> marked;
  for (const Symbol place : places) {
    const Number tokens = value_at(witness, place, state);
    if (tokens.is_zero()) continue;
    marked.push_back(tokens == 1 ? place.name() : place.name() + " (" + tokens.str() + ")");
  }
  return marked.empty() ? "(empty)" : process::comma_list(marked);
}

}  // namespace

std::string RunView::operator()(const Witness& witness) const {
  StringSpeller speller(strings);
  std::vector<std::vector<std::string>> rows{{"step", "transition", "marking"}};
  if (!variables.empty()) rows[0].emplace_back("values written");
  const auto add_row = [&](std::size_t state, const Step& step) {
    std::vector<std::string> values;
    for (const std::size_t index : step.written) {
      const auto [symbol, is_string] = variables[index];
      const Number value = value_at(witness, symbol, state);
      values.push_back(symbol.name() + " = " +
                       (is_string                 ? speller.quoted(value)
                        : symbol.sort().is_bool() ? text_at(witness, symbol, state)
                                                  : process::decimal_text(value)));
    }
    rows.push_back({std::to_string(state), step.caption, marking_text(places, witness, state),
                    process::comma_list(values)});
  };

  Step start{{}, "(start)", {}};
  for (std::size_t i = 0; i < variables.size(); ++i) start.written.insert(i);
  add_row(0, start);
  for (std::size_t state = 1; state < witness.length; ++state) {
    for (const Step& step : transitions) {
      if (!value_at(witness, step.fires, state - 1).is_zero()) add_row(state, step);
    }
  }
  return align_columns(rows);
}

}  // namespace ltlrace::pnml
