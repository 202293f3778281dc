#include "engine/formats/witness/segment_text.h"

#include <algorithm>
#include <numeric>
#include <ostream>

#include "engine/formats/witness/json.h"
#include "engine/formats/witness/value_json.h"
#include "engine/logic/traverse.h"
#include "engine/syntax/parse.h"
#include "engine/syntax/print.h"
#include "engine/witness/structure.h"
#include "support/error.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::witness {
namespace {

std::vector<Symbol> variables_of(const Problem& problem) {
  std::vector<Symbol> variables = problem.symbols;
  std::erase_if(variables, [](Symbol symbol) { return symbol.role() != Role::Variable; });
  return variables;
}

/// By depth: i, j, k and so on, with a number where the formula has the name.
std::vector<std::string> counter_names(const Problem& problem) {
  std::vector<std::string> names;
  for (std::size_t depth = 0; depth < max_loop_nesting; ++depth) {
    const std::string letter(1, static_cast<char>('i' + depth));
    std::string& name = names.emplace_back(letter);
    for (int n = 1; std::ranges::count(problem.symbols, name, &Symbol::name) > 0; ++n)
      name = letter + std::to_string(n);
  }
  return names;
}

Value value_in(const Witness& witness, const Segment& state, Symbol variable) {
  const auto found = witness.variables.find(variable);
  return found == witness.variables.end() ? Value() : found->second.at(state.row);
}

bool has_form(const Witness& witness, const Segment& state, Symbol variable) {
  const auto found = witness.variables.find(variable);
  return variable.sort().is_numeric() ||
         (found != witness.variables.end() && found->second.varying().contains(state.row));
}

std::string form_text(const Witness& witness, const Segment& state, Symbol variable,
                      const std::vector<std::string>& counters) {
  if (!has_form(witness, state, variable))
    return value_cell(value_in(witness, state, variable), variable.sort(), witness);
  const auto found = witness.variables.find(variable);
  return (found == witness.variables.end() ? ClosedForm() : found->second.form(state.row))
      .str(counters);
}

std::optional<ClosedForm> form_of(Term term, const std::vector<ClosedForm>& operands) {
  if (term.is(Kind::Numeral)) return term.number();
  if (operands.empty()) return std::nullopt;
  const ClosedForm& a = operands.front();
  const ClosedForm& b = operands.back();
  const Number divisor = b.constant().value_or(0);
  switch (term.kind()) {
    case Kind::ToReal: return a;
    case Kind::Negate: return ClosedForm() - a;
    case Kind::Add: return std::accumulate(operands.begin(), operands.end(), ClosedForm());
    case Kind::Subtract: return a - b;
    case Kind::Multiply:
      return a.degree() + b.degree() > ClosedForm::max_degree ? std::nullopt : std::optional(a * b);
    case Kind::Divide: return divisor.is_zero() ? std::nullopt : std::optional(a * (1 / divisor));
    case Kind::IntDivide:
    case Kind::Modulo:
    case Kind::ToInt:
    case LTLRACE_LEAF_KINDS:
    case Kind::Apply:
    case LTLRACE_SHIFT_KINDS:
    case Kind::Ite:
    case LTLRACE_BIT_KINDS:
    case LTLRACE_ARRAY_KINDS:
    case LTLRACE_COMPARISON_KINDS:
    case LTLRACE_FORMULA_KINDS: break;
  }
  return std::nullopt;
}

}  // namespace

void write_segments_json(std::ostream& out, const Problem& problem, const Witness& witness) {
  const std::vector<Segment>& segments = witness.segments;
  const auto loops = enclosing_loops(segments);
  const std::vector<std::string> counters = counter_names(problem);
  bool in_states = false;
  out << '[';
  for (std::size_t at = 0; at < segments.size(); ++at) {
    const std::size_t depth = loops[at].size();
    const std::string indent = "\n" + std::string(2 * depth + 2, ' ');
    if (at > 0 && !segments[at - 1].is_loop()) out << ',';
    if (segments[at].is_loop()) {
      out << indent << R"({"loop": ")" << counters[depth] << R"(", "count": )" << segments[at].count
          << R"(, "segments": [)";
      continue;
    }
    if (!in_states) out << indent << R"({"states": [)";
    out << indent << "  {";
    const char* separator = "";
    for (Symbol variable : variables_of(problem)) {
      out << std::exchange(separator, ", ") << json_string(variable.name()) << ": "
          << (variable.sort().is_array()
                  ? value_json(value_in(witness, segments[at], variable), variable.sort(), witness)
                  : json_string(form_text(witness, segments[at], variable, counters)));
    }
    out << '}';
    const bool last = at + 1 == segments.size();
    const std::size_t next_depth = last ? 0 : loops[at + 1].size();
    in_states = !last && !segments[at + 1].is_loop() && next_depth == depth;
    for (std::size_t open = depth + (in_states ? 0 : 1); open > next_depth; --open) out << "]}";
  }
  out << ']';
}

void write_segments_table(std::ostream& out, const Problem& problem, const Witness& witness) {
  const std::vector<Segment>& segments = witness.segments;
  const auto loops = enclosing_loops(segments);
  const std::vector<std::string> counters = counter_names(problem);
  const std::vector<ClosedForm> positions = segment_positions(segments);
  std::vector<std::vector<std::string>> lines{{"state"}};
  for (Symbol variable : variables_of(problem))
    lines[0].push_back(printable(print_name(variable.name())));
  std::vector<std::size_t> widths(lines[0].size());
  for (std::size_t at = 0; at < segments.size(); ++at) {
    std::vector<std::string>& cells = lines.emplace_back(1, std::string(2 * loops[at].size(), ' '));
    if (segments[at].is_loop()) {
      cells[0] += "for " + counters[loops[at].size()] + " from 0 to " +
                  std::to_string(segments[at].count - 1) + ":";
      continue;
    }
    cells[0] += positions[at].str(counters);
    for (Symbol variable : variables_of(problem))
      cells.push_back(printable(form_text(witness, segments[at], variable, counters)));
  }
  for (const std::vector<std::string>& cells : lines) {
    for (std::size_t i = 0; i + 1 < cells.size(); ++i)
      widths[i] = std::max(widths[i], display_width(cells[i]));
  }
  for (const std::vector<std::string>& cells : lines) {
    for (std::size_t i = 0; i + 1 < cells.size(); ++i) {
      out << cells[i] << std::string(widths[i] + 2 - display_width(cells[i]), ' ');
    }
    out << cells.back() << '\n';
  }
}

ClosedForm read_closed_form(std::string_view text, const std::string& name, TermStore& store,
                            const std::vector<std::string>& counters) {
  std::vector<std::pair<std::string, Term>> names;
  std::unordered_map<Term, ClosedForm> forms;
  for (const std::string& counter : counters) {
    const Term leaf = store.fresh(Role::Bound, counter, Sort::real());
    forms.emplace(leaf, ClosedForm::counter(names.size()));
    names.emplace_back(counter, leaf);
  }
  const Term root = parse_definition(text, name, store, names, Sort::real());
  post_order(
      root, [&](Term term) { return forms.contains(term); },
      [&](Term term) {
        std::vector<ClosedForm> operands;
        for (Term child : term.children()) operands.push_back(forms.at(child));
        const std::optional<ClosedForm> form = form_of(term, operands);
        if (!form) {
          throw InputError(name + ": error: " + quote(text) +
                           " is no polynomial in the counters of degree at most " +
                           std::to_string(ClosedForm::max_degree));
        }
        forms.emplace(term, *form);
      });
  return forms.at(root);
}

}  // namespace ltlrace::witness
