// Nets for tests, and their analysis in this process.
#pragma once

#include <fmt/format.h>

#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "library/questions/soundness/decision.h"

namespace ltlrace::soundness {

inline std::string in_xml(const std::string& text) {
  std::string escaped;
  for (const char c : text)
    escaped += c == '<' ? "&lt;" : c == '&' ? "&amp;" : c == '"' ? "&quot;" : std::string(1, c);
  return escaped;
}

/// Lists of places have blanks between them.
struct Step {
  std::string id;
  std::string from;
  std::string to;
  std::string guard = {};
};

/// A net that starts with a token in `i`, and ends with one in `o`. Each variable is `TYPE NAME`.
inline std::string net_text(const std::vector<Step>& steps,
                            const std::vector<std::string>& variables = {}) {
  std::set<std::string> places{"i", "o"};
  std::string xml = "<pnml><net>";
  for (const Step& step : steps) {
    xml += fmt::format("<transition id='{}' guard=\"{}\"/>", step.id, in_xml(step.guard));
    for (const bool out : {false, true}) {
      std::istringstream list(out ? step.to : step.from);
      for (std::string place; list >> place; places.insert(place))
        xml += fmt::format("<arc source='{}' target='{}'/>", out ? step.id : place,
                           out ? place : step.id);
    }
  }
  for (const std::string& place : places) {
    xml += fmt::format("<place id='{}'>{}</place>", place,
                       place == "i"   ? "<initialMarking tokens='1'/>"
                       : place == "o" ? "<finalMarking tokens='1'/>"
                                      : "");
  }
  xml += "<variables>";
  for (const std::string& variable : variables) {
    const std::size_t blank = variable.find(' ');
    xml += fmt::format("<variable type='{}'><name>{}</name></variable>", variable.substr(0, blank),
                       variable.substr(blank + 1));
  }
  return xml + "</variables></net></pnml>";
}

inline Soundness analyzed(const std::string& text, bool initial_zero = false,
                          const Rounds& rounds = {.most = 4}) {
  pnml::NetModel model = pnml::read_net_model(Source("net", text), initial_zero);
  Soundness answer = open_questions(model);
  decide(
      model, [&](const Finding& finding) { record(answer, finding); }, rounds);
  return answer;
}

}  // namespace ltlrace::soundness
