#include "engine/pddl/plan_text.h"

#include <algorithm>

#include "engine/logic/decimal.h"
#include "support/text.h"

namespace ltlrace::pddl {
namespace {

struct ScannedLine {
  std::optional<Number> number = {};
  std::vector<std::string> words = {};
  /// Where the line stops being a step or a blank.
  std::optional<std::size_t> fault = {};
};

ScannedLine scan_line(std::string_view line) {
  line = line.substr(0, line.find(';'));
  ScannedLine scanned;
  std::size_t at = 0;
  const auto skip_blanks = [&] { at = std::min(line.find_first_not_of(" \t", at), line.size()); };
  const auto accept = [&](char mark) {
    skip_blanks();
    return at < line.size() && line[at] == mark && ++at > 0;
  };
  skip_blanks();
  if (at == line.size()) return scanned;
  if (lower_case(line.substr(at, 5)) == "step ") at += 5;  // As FF prints its first.
  skip_blanks();
  if (const std::size_t size = numeral_size(line.substr(at)); size > 0) {
    scanned.number = parse_decimal(line.substr(at, size));
    at += size;
    if (!scanned.number || !accept(':')) return {.fault = at};
  }
  const bool bracketed = accept('(');
  if (!bracketed && !scanned.number) return {.fault = at};
  for (skip_blanks(); at < line.size(); skip_blanks()) {
    const std::size_t end = std::min(line.find_first_of(" \t()[", at), line.size());
    if (end == at) break;
    scanned.words.push_back(lower_case(line.substr(at, end - at)));
    at = end;
  }
  if (scanned.words.empty() || (bracketed && !accept(')'))) return {.fault = at};
  if (accept('[')) {
    at = std::min(line.find(']', at), line.size());
    if (!accept(']')) return {.fault = at};
  }
  skip_blanks();
  if (at < line.size()) scanned.fault = at;
  return scanned;
}

/// Visits each line with its offset, until `visit` returns false.
void for_each_line(std::string_view text,
                   const std::function<bool(std::string_view, std::size_t)>& visit) {
  for (std::size_t start = 0; start < text.size();) {
    std::size_t end = start;
    while (end < text.size() && text[end] != '\n' && text[end] != '\r') ++end;
    if (!visit(text.substr(start, end - start), start)) return;
    start = end + (text.substr(end).starts_with("\r\n") ? 2 : 1);
  }
}

}  // namespace

void for_each_step(const Source& plan, const std::function<bool(const PlanLine&)>& visit) {
  PlanLine step;
  std::string_view previous;
  std::optional<Number> last_number;
  for_each_line(plan.text(), [&](std::string_view line, std::size_t start) {
    // What `solve` prints is a plan too.
    if (++step.line == 1 && (line == "SAT" || line == "NOT VALID")) return true;
    if (line == previous) return step.words.empty() || visit(step);
    previous = line;
    ScannedLine scanned = scan_line(line);
    if (scanned.fault) {
      plan.fail(static_cast<Offset>(start + *scanned.fault),
                "a plan has one (action argument ...) a line, and comments after ';'");
    }
    if (scanned.number && scanned.number < last_number)
      plan.fail(static_cast<Offset>(start), "this step's time is before that of the step above");
    if (scanned.number) last_number = scanned.number;
    step.words = std::move(scanned.words);
    return step.words.empty() || visit(step);
  });
}

std::string plan_in_output(const Model& model, std::string_view output) {
  std::string plan;
  std::optional<Number> last_number;
  for_each_line(output, [&](std::string_view line, std::size_t /*start*/) {
    const ScannedLine scanned = scan_line(line);
    if (scanned.fault || scanned.words.empty() || !model.schema_ids.contains(scanned.words[0]))
      return true;
    if (scanned.number && last_number && scanned.number < last_number) plan.clear();
    last_number = scanned.number;
    char separator = '(';
    for (const std::string& word : scanned.words)
      plan.append(1, std::exchange(separator, ' ')).append(word);
    plan += ")\n";
    return true;
  });
  return plan;
}

}  // namespace ltlrace::pddl
