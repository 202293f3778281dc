// Witnesses as JSON and as a table.
#include <algorithm>
#include <ostream>
#include <sstream>

#include "engine/formats/witness/format.h"
#include "engine/formats/witness/json.h"
#include "engine/formats/witness/segment_text.h"
#include "engine/formats/witness/value_json.h"
#include "engine/syntax/print.h"
#include "engine/witness/sentence.h"
#include "support/unicode.h"

namespace ltlrace {
namespace {

using namespace witness;

/// Helpers can be worked out from the states, but not from segments.
std::vector<Symbol> symbols_of(const Problem& problem, const Witness& witness, Role role) {
  std::vector<Symbol> symbols = problem.symbols;
  std::erase_if(symbols, [&](Symbol symbol) {
    return symbol.role() != role || (witness.can_expand() && problem.helpers.contains(symbol));
  });
  return symbols;
}

template <class Value>
const Value& find_or_empty(const std::map<Symbol, Value>& values, Symbol symbol) {
  static const Value empty{};
  const auto found = values.find(symbol);
  return found == values.end() ? empty : found->second;
}

using Counters = std::span<const Number>;

struct ShownColumn {
  Symbol variable;
  const Column& values;
  const Witness& witness;

  Value value(std::size_t row, Counters counters) const {
    return row < values.size() ? values.in_iteration(row, counters, variable.sort()) : Value();
  }
  std::string text(std::size_t row, Counters counters) const {
    return value_cell(value(row, counters), variable.sort(), witness);
  }
};

std::vector<ShownColumn> columns_of(const Problem& problem, const Witness& witness) {
  std::vector<ShownColumn> columns;
  for (Symbol variable : symbols_of(problem, witness, Role::Variable)) {
    columns.push_back({variable, find_or_empty(witness.variables, variable), witness});
  }
  return columns;
}

/// What a function gives outside its table: a value, or else a term over the parameters.
struct Default {
  std::vector<std::string> parameters;
  std::string text;
};

Default default_of(const Problem& problem, const Witness& witness, Symbol function) {
  const Interpretation& meaning = find_or_empty(witness.functions, function);
  if (!meaning.otherwise) return {{}, value_text(0, function.sort())};
  Default result;
  std::vector<Term> parameters;
  for (Sort sort : argument_sorts(problem, function)) {
    result.parameters.push_back("a" + std::to_string(parameters.size() + 1));
    parameters.push_back(
        problem.store->fresh(Role::Bound, result.parameters.back(), numbered(sort)));
  }
  const Term body = instantiate(*problem.store, meaning, parameters);
  if (const auto value = literal_value(body)) {
    return {{}, value_text(fits(*value, function.sort(), witness) ? *value : 0, function.sort())};
  }
  result.text = print_definition(body);
  return result;
}

std::vector<std::string> argument_texts(const std::vector<Value>& row,
                                        const std::vector<Sort>& sorts) {
  std::vector<std::string> texts;
  for (std::size_t i = 0; i < row.size(); ++i) texts.push_back(value_text(row[i], sorts.at(i)));
  return texts;
}

/// Nothing the first time, and a separator from then on.
class Separator {
 public:
  explicit Separator(const char* text) : text_(text) {}
  const char* operator()() { return std::exchange(used_, true) ? text_ : ""; }

 private:
  const char* text_;
  bool used_ = false;
};

class JsonWriter {
 public:
  JsonWriter(std::ostream& out, const Problem& problem, const Witness& witness)
      : out_(out), problem_(problem), witness_(witness) {}

  void write() {
    out_ << "{\"size\": " << witness_.length;
    if (witness_.can_expand()) {
      write_states();
    } else {
      write_segments_json(out_ << ", \"segments\": ", problem_, witness_);
    }
    for (Symbol constant : symbols_of(problem_, witness_, Role::Constant)) {
      member("constants", constant.name());
      out_ << value_json(find_or_empty(witness_.constants, constant), constant.sort(), witness_);
    }
    write_functions();
    for (Sort sort : problem_.sorts) {
      if (sort.kind() != SortKind::Uninterpreted) continue;
      member("domains", sort.name());
      out_ << size_of(sort, witness_).value();
    }
    out_ << (section_.empty() ? "}" : "}}");
  }

 private:
  void write_states() {
    const std::vector<ShownColumn> columns = columns_of(problem_, witness_);
    std::vector<std::string> keys;
    keys.reserve(columns.size());
    Separator comma(", ");
    for (const ShownColumn& column : columns) {
      keys.push_back(comma() + json_string(column.variable.name()) + ": ");
    }
    out_ << ", \"states\": [";
    std::string line;
    for_each_state(witness_, [&](std::size_t row, Counters counters) {
      line = line.empty() ? "\n  {" : ",\n  {";
      for (std::size_t i = 0; i < columns.size(); ++i) {
        line += keys[i];
        const Sort sort = columns[i].variable.sort();
        if (sort.is_numeric() || sort.is_bool()) {
          line.append(1, '"').append(columns[i].text(row, counters)).append(1, '"');
        } else {
          line += value_json(columns[i].value(row, counters), sort, witness_);
        }
      }
      out_ << (line += '}');
    });
    out_ << ']';
  }

  void write_functions() {
    for (const bool predicates : {false, true}) {
      for (Symbol function : symbols_of(problem_, witness_, Role::Function)) {
        if (function.sort().is_bool() != predicates) continue;
        member(predicates ? "predicates" : "functions", function.name());
        write_function(function);
      }
    }
    for (const Kind division : divisions) {
      if (!witness_.functions.contains(problem_.store->by_zero(division))) continue;
      member("by_zero", info(division).text);
      write_function(problem_.store->by_zero(division));
    }
  }

  void write_function(Symbol function) {
    const std::vector<Sort> sorts = argument_sorts(problem_, function);
    out_ << "{\"table\": [";
    Separator comma(",");
    for (const auto& [row, value] : find_or_empty(witness_.functions, function).table) {
      out_ << comma() << "\n    {\"arguments\": " << list(argument_texts(row, sorts))
           << ", \"value\": " << json_string(value_text(value, function.sort())) << '}';
    }
    const Default rest = default_of(problem_, witness_, function);
    if (rest.parameters.empty()) {
      out_ << "], \"otherwise\": ";
    } else {
      out_ << "], \"parameters\": " << list(rest.parameters) << ", \"definition\": ";
    }
    out_ << json_string(rest.text) << '}';
  }

  static std::string list(const std::vector<std::string>& texts) {
    std::string text = "[";
    Separator comma(", ");
    for (const std::string& item : texts) text += comma() + json_string(item);
    return text + "]";
  }

  /// Writes the key, and opens its section if that is new.
  void member(std::string_view section, std::string_view key) {
    if (section == section_) {
      out_ << ',';
    } else {
      out_ << (section_.empty() ? "" : "}") << ",\n \"" << section << "\": {";
    }
    section_ = section;
    out_ << "\n  " << json_string(key) << ": ";
  }

  std::ostream& out_;
  const Problem& problem_;
  const Witness& witness_;
  std::string_view section_;
};

class TableWriter {
 public:
  TableWriter(std::ostream& out, const Problem& problem, const Witness& witness)
      : out_(out), problem_(problem), witness_(witness) {}

  void write() {
    witness_.can_expand() ? write_states() : write_segments_table(out_, problem_, witness_);
    for (Symbol constant : symbols_of(problem_, witness_, Role::Constant)) {
      fact(print_name(constant.name()),
           value_cell(find_or_empty(witness_.constants, constant), constant.sort(), witness_));
    }
    for (Symbol function : symbols_of(problem_, witness_, Role::Function)) write_function(function);
    for (const Kind division : divisions) write_by_zero(division);
    for (Sort sort : problem_.sorts) {
      if (sort.kind() == SortKind::Uninterpreted) write_domain(sort);
    }
  }

 private:
  /// One long value would push a whole column off the screen, so it overflows instead.
  static constexpr std::size_t widest_scalar = 32;
  static constexpr std::size_t widest_array = 100;

  static std::size_t width_of(const std::string& text, Sort sort) {
    return sort.is_numeric() || sort.is_bool() ? text.size() : display_width(text);
  }

  std::size_t width_of(const ShownColumn& column) const {
    const std::size_t widest = column.variable.sort().is_array() ? widest_array : widest_scalar;
    std::size_t width = 0;
    for_each_state(witness_, [&](std::size_t row, Counters counters) {
      if (width >= widest) return;
      width = std::max(width, width_of(column.text(row, counters), column.variable.sort()));
    });
    return std::min(width, widest);
  }

  void write_states() {
    const std::vector<ShownColumn> columns = columns_of(problem_, witness_);
    std::vector<std::size_t> widths;
    const std::size_t first = std::max<std::size_t>(5, std::to_string(witness_.length).size());
    cell("state", 5, first);
    for (const ShownColumn& column : columns) {
      const std::string name = printable(print_name(column.variable.name()));
      widths.push_back(std::max(display_width(name), width_of(column)));
      cell(name, display_width(name), widths.back());
    }
    end_line();
    std::size_t state = 0;
    for_each_state(witness_, [&](std::size_t row, Counters counters) {
      const std::string position = std::to_string(state++);
      cell(position, position.size(), first);
      for (std::size_t i = 0; i < columns.size(); ++i) {
        const Sort sort = columns[i].variable.sort();
        std::string text = columns[i].text(row, counters);
        if (!sort.is_numeric() && !sort.is_bool()) text = printable(text);
        cell(text, width_of(text, sort), widths[i]);
      }
      end_line();
    });
  }

  void cell(const std::string& text, std::size_t used, std::size_t width) {
    line_.append(text).append(2 + width - std::min(used, width), ' ');
  }

  void end_line() {
    line_.erase(line_.find_last_not_of(' ') + 1);
    out_ << (line_ += '\n');
    line_.clear();
  }

  void write_function(Symbol function) {
    const std::vector<Sort> sorts = argument_sorts(problem_, function);
    const auto& table = find_or_empty(witness_.functions, function).table;
    for (const auto& [row, value] : table) {
      fact(call(function, argument_texts(row, sorts)), value_text(value, function.sort()));
    }
    Default rest = default_of(problem_, witness_, function);
    rest.parameters.resize(sorts.size(), "_");
    fact(call(function, rest.parameters), rest.text + (table.empty() ? "" : "  otherwise"));
  }

  std::string call(Symbol function, const std::vector<std::string>& arguments) const {
    std::string text = print_name(function.name()) + "(";
    Separator comma(", ");
    for (const std::string& argument : std::span(arguments).last(function.parameters().size())) {
      text += comma() + argument;
    }
    const bool timed = takes_state(problem_, function) && arguments.front() != "_";
    return text + (timed ? ") in state " + arguments.front() : ")");
  }

  /// Only where the witness divides by zero to some purpose.
  void write_by_zero(Kind division) {
    const Symbol function = problem_.store->by_zero(division);
    const std::string operation = " " + std::string(info(division).text) + " 0";
    for (const auto& [row, value] : find_or_empty(witness_.functions, function).table) {
      const Number& dividend = row.front().number();
      std::string name = dividend.is_integer() ? dividend.str() : '(' + dividend.str() + ')';
      fact(name.append(operation), value.number().str());
    }
    const Default rest = default_of(problem_, witness_, function);
    if (rest.text != "0") fact("a1" + operation, rest.text);
  }

  void write_domain(Sort sort) {
    constexpr std::size_t listed = 8;
    const std::size_t size = size_of(sort, witness_).value();
    std::string elements = element_name(sort, 0);
    if (size > listed) elements += ", ...";
    for (std::size_t i = size > listed ? size - 1 : 1; i < size; ++i) {
      elements += ", " + element_name(sort, i);
    }
    fact(print_name(sort.name()), "{ " + elements + " }");
  }

  void fact(const std::string& left, const std::string& right) {
    if (!std::exchange(any_fact_, true)) out_ << '\n';
    out_ << printable(left + " = " + right) << '\n';
  }

  std::ostream& out_;
  const Problem& problem_;
  const Witness& witness_;
  std::string line_;
  bool any_fact_ = false;
};

template <class Writer>
std::string written(const Problem& problem, const Witness& witness) {
  std::ostringstream out;
  out.exceptions(std::ios::badbit);  // Else a lack of memory would cut the text short in silence.
  Writer(out, problem, witness).write();
  return std::move(out).str();
}

}  // namespace

void write_witness_json(std::ostream& out, const Problem& problem, const Witness& witness) {
  JsonWriter(out, problem, witness).write();
}

std::string witness_json(const Problem& problem, const Witness& witness) {
  return written<JsonWriter>(problem, witness);
}

void write_witness_table(std::ostream& out, const Problem& problem, const Witness& witness) {
  TableWriter(out, problem, witness).write();
}

std::string witness_table(const Problem& problem, const Witness& witness) {
  return written<TableWriter>(problem, witness);
}

}  // namespace ltlrace
