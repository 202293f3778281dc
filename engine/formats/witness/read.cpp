// Reads a witness back from JSON. The members of an object may come in any order, since editors and
// tools sort them.
#include <algorithm>
#include <set>
#include <unordered_map>

#include "engine/formats/witness/format.h"
#include "engine/formats/witness/json.h"
#include "engine/formats/witness/segment_reader.h"
#include "engine/formats/witness/value_json.h"
#include "engine/syntax/parse.h"
#include "engine/witness/structure.h"
#include "support/error.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace {
namespace {

using namespace witness;

constexpr std::array<std::string_view, 8> sections = {
    "size", "states", "segments", "constants", "functions", "predicates", "by_zero", "domains"};

/// A function as it was written, until the whole of it has been read.
struct Draft {
  struct Row {
    std::vector<Value> arguments;
    std::optional<Value> value;
  };
  std::string place;
  std::vector<Sort> sorts;
  std::vector<Row> rows;
  std::optional<Value> otherwise;
  std::vector<std::string> parameters;
  std::optional<std::string> definition;
};

/// An array whose members are being visited.
struct OpenArray {
  JsonArray reader;
  Value* slot;
  std::size_t depth;  // The length of its path.
  std::string place;
};

class Reader {
 public:
  Reader(const std::string& name, Problem& problem)
      : name_(name), problem_(problem), segments_(name, problem) {
    for (Symbol symbol : problem.symbols) symbols_.emplace(symbol.name(), symbol);
    symbols_.insert(problem.aliases.begin(), problem.aliases.end());
  }

  Witness read(std::string_view json) {
    walk_json(json, name_, [&](JsonPath path, JsonKind kind, std::string_view text) {
      path_ = path;
      kind_ = kind;
      text_ = text;
      if (array_ && path.size() > array_->depth) return visit_array(*array_);
      close_array();
      visit(path);
    });
    close_array();
    path_ = {};
    finish_states();
    for (auto& [function, draft] : drafts_) finish_function(function, draft);
    require_all_symbols();
    if (const auto defect = find_defect(problem_, witness_)) fail(*defect);
    return std::move(witness_);
  }

 private:
  void visit(JsonPath path) {
    if (path.empty()) return expect(JsonKind::Object);
    if (path[0].key == "model") {
      if (path.size() > 1) return visit_model(path.subspan(1));
      if (kind_ != JsonKind::Null) expect(JsonKind::Object);
    } else if (std::ranges::find(sections, path[0].key) != sections.end()) {
      visit_model(path);
    }
  }

  void visit_model(JsonPath path) {
    const std::string& section = path[0].key;
    if (section == "states") return visit_states(path.subspan(1));
    if (section == "segments") {
      segments_.visit(path_, path_.size() - path.size(), kind_, text_,
                      [&] { return segment_cell(); });
    } else if (section == "size") {
      size_ = count();
    } else if (std::ranges::find(sections, section) == sections.end()) {
      fail("a model has no such member" + suggestion(section, sections));
    } else if (path.size() == 1) {
      expect(JsonKind::Object);
    } else if (section == "constants") {
      const Symbol constant = symbol(path[1].key, Role::Constant);
      once(!witness_.constants.contains(constant));
      read_into(witness_.constants[constant], constant.sort());
    } else if (section == "domains") {
      once(witness_.domains.emplace(uninterpreted_sort(path[1].key), count()).second);
    } else {
      const std::string& key = path[1].key;
      visit_function(section == "by_zero" ? by_zero(key) : symbol(key, Role::Function),
                     path.subspan(2));
    }
  }

  void visit_states(JsonPath path) {
    if (path.empty()) {
      once(!std::exchange(has_states_, true));
      return expect(JsonKind::Array);
    }
    if (path.size() == 1) {
      ++witness_.length;
      return expect(JsonKind::Object);
    }
    const Symbol variable = symbol(path[1].key, Role::Variable);
    std::vector<Value>& values = witness_.variables[variable];
    if (values.size() < path[0].index) fail_as_missing(variable, values.size());
    once(values.size() == path[0].index);
    read_into(values.emplace_back(), variable.sort());
  }

  SegmentReader::Cell segment_cell() {
    const Symbol variable = symbol(path_.back().key, Role::Variable);
    if (variable.sort().is_numeric()) return {variable, Number::parse(scalar())};
    if (variable.sort().is_bits() && !Number::parse(scalar()) &&
        !parse_json_scalar(text_, variable.sort(), *problem_.store))
      return {variable, std::nullopt};  // A closed form.
    if (!variable.sort().is_array()) return {variable, value(variable.sort()).number()};
    read_into(arrays_in_segments_[variable].emplace_back(), variable.sort());
    return {variable, 0};
  }

  void visit_function(Symbol function, JsonPath path) {
    if (path.empty()) {
      once(!drafts_.contains(function));
      drafts_[function].place = path_text(path_);
      drafts_[function].sorts = argument_sorts(problem_, function);
      return expect(JsonKind::Object);
    }
    Draft& draft = drafts_[function];
    const std::string& key = path[0].key;
    if ((key == "table" || key == "parameters") && path.size() == 1) return expect(JsonKind::Array);
    if (key == "table") return visit_row(function, draft, path.subspan(2));
    if (key == "parameters") {
      draft.parameters.emplace_back(scalar());
    } else if (key == "otherwise") {
      once(!std::exchange(draft.otherwise, value(function.sort())));
    } else if (key == "definition") {
      once(!std::exchange(draft.definition, scalar()));
    } else {
      fail("a function has only 'table', 'otherwise', 'parameters' and 'definition'");
    }
  }

  void visit_row(Symbol function, Draft& draft, JsonPath path) {
    if (path.empty()) {
      draft.rows.emplace_back();
      return expect(JsonKind::Object);
    }
    Draft::Row& row = draft.rows.back();
    if (path[0].key == "value") return once(!std::exchange(row.value, value(function.sort())));
    if (path[0].key != "arguments") fail("a row has only 'arguments' and 'value'");
    if (path.size() == 1) return expect(JsonKind::Array);
    if (row.arguments.size() == draft.sorts.size()) fail(arity_message(draft));
    row.arguments.push_back(value(draft.sorts[row.arguments.size()]));
  }

  void finish_states() {
    if (segments_.used()) {
      if (has_states_) fail("a model has either 'states' or 'segments'");
      std::optional<Witness> word = segments_.finish();
      if (!word) fail("the model has more than " + std::to_string(max_witness_states) + " states");
      witness_.length = word->length;
      witness_.variables = std::move(word->variables);
      for (auto& [array, rows] : arrays_in_segments_) witness_.variables[array] = std::move(rows);
      witness_.segments = std::move(word->segments);
    } else if (!has_states_) {
      fail("there is no model here: only a SAT or NOT VALID answer has one");
    }
    if (size_ && size_ != witness_.length) {
      fail("'size' is " + std::to_string(*size_) + ", but " +
           (has_states_ ? "'states'" : "'segments'") + " holds " + std::to_string(witness_.length));
    }
  }

  void finish_function(Symbol function, Draft& draft) {
    Interpretation& meaning = witness_.functions[function];
    for (std::size_t i = 0; i < draft.rows.size(); ++i) {
      Draft::Row& row = draft.rows[i];
      const auto place = [&] { return draft.place + ".table[" + std::to_string(i) + "]: "; };
      if (row.arguments.size() != draft.sorts.size()) fail(place() + arity_message(draft));
      if (!row.value) fail(place() + "the row has no 'value'");
      if (meaning.table.emplace(std::move(row.arguments), *row.value).first->second != *row.value) {
        fail(place() + "an earlier row has another value for these arguments");
      }
    }
    if (draft.otherwise.has_value() == draft.definition.has_value()) {
      fail(draft.place + ": give either 'otherwise' or 'definition'");
    }
    if (draft.definition) return define(function, draft, meaning);
    if (!fits(*draft.otherwise, function.sort(), witness_)) {
      fail(draft.place + ": 'otherwise' lies outside its domain");
    }
    meaning.otherwise = literal(*problem_.store, *draft.otherwise, function.sort());
  }

  void define(Symbol function, const Draft& draft, Interpretation& meaning) {
    const std::set<std::string> distinct(draft.parameters.begin(), draft.parameters.end());
    if (distinct.size() != draft.sorts.size() || distinct.size() != draft.parameters.size()) {
      fail(draft.place + ".parameters: " + arity_message(draft) + ", each with its own name");
    }
    TermStore& store = *problem_.store;
    std::vector<std::pair<std::string, Term>> names;
    for (const std::string& name : draft.parameters) {
      meaning.parameters.push_back(
          store.fresh(Role::Bound, name, numbered(draft.sorts[names.size()])));
      names.emplace_back(name, meaning.parameters.back());
    }
    meaning.otherwise = parse_definition(draft.definition.value_or(""), name_ + ": " + draft.place,
                                         store, names, numbered(function.sort()));
  }

  void require_all_symbols() {
    for (Symbol symbol : problem_.symbols) {
      if (problem_.helpers.contains(symbol) && !segments_.used()) continue;
      if (symbol.role() == Role::Variable) {
        if (segments_.used()) continue;
        const std::size_t given = witness_.variables[symbol].size();
        if (given < witness_.length) fail_as_missing(symbol, given);
      } else if (!witness_.constants.contains(symbol) && !witness_.functions.contains(symbol)) {
        fail("the model has no value for " + quote(symbol.name()));
      }
    }
    for (Sort sort : problem_.sorts) {
      if (sort.kind() == SortKind::Uninterpreted && !witness_.domains.contains(sort)) {
        fail("'domains' does not say how many elements " + quote(sort.name()) + " has");
      }
    }
  }

  Symbol symbol(const std::string& key, Role role) const {
    const auto found = symbols_.find(key);
    if (found != symbols_.end() && found->second.role() == role) return found->second;
    std::vector<std::string_view> names;
    for (Symbol other : problem_.symbols) {
      if (other.role() == role) names.push_back(other.name());
    }
    const std::string what = role == Role::Variable   ? "variable "
                             : role == Role::Constant ? "constant "
                                                      : "function or predicate ";
    fail("the formula has no " + what + quote(key) + suggestion(key, names));
  }

  Symbol by_zero(const std::string& key) const {
    for (const Kind division : divisions) {
      if (info(division).text == key) return problem_.store->by_zero(division);
    }
    fail("expected '/', 'div' or 'mod'");
  }

  Sort uninterpreted_sort(const std::string& key) const {
    const auto found = std::ranges::find(problem_.sorts, key, &Sort::name);
    if (found != problem_.sorts.end() && found->kind() == SortKind::Uninterpreted) return *found;
    fail("the formula declares no uninterpreted sort " + quote(key));
  }

  Value value(Sort sort) {
    if (auto found = parse_json_scalar(scalar(), sort, *problem_.store)) return *std::move(found);
    fail(quote(text_) + " " +
         (sort.is_bits() ? why_no_bits(sort) : "is not a value of sort " + abridge(sort.name())));
  }

  /// An array gets to its slot only when the walk has left it.
  void read_into(Value& slot, Sort sort) {
    if (!sort.is_array()) {
      slot = value(sort);
      return;
    }
    array_.emplace(OpenArray{{sort, *problem_.store}, &slot, path_.size(), path_text(path_)});
    visit_array(*array_);
  }

  void visit_array(OpenArray& array) try {
    array.reader.visit(path_.subspan(array.depth), kind_, text_);
  } catch (const ArrayError& error) {
    fail(error.what());
  }

  void close_array() {
    if (!array_) return;
    try {
      *array_->slot = array_->reader.finish();
    } catch (const ArrayError& error) {
      path_ = {};
      fail(array_->place + ": " + error.what());
    }
    array_.reset();
  }

  std::size_t count() const {
    const auto value = parse_json_number(scalar(), *problem_.store);
    if (!value || value->to_int64().value_or(-1) < 0) fail(quote(text_) + " is not a count");
    return static_cast<std::size_t>(value->to_int64().value());
  }

  std::string_view scalar() const {
    expect(JsonKind::Scalar);
    return text_;
  }

  void expect(JsonKind kind) const {
    if (kind_ == kind) return;
    fail(kind == JsonKind::Scalar  ? "expected a value in quotation marks"
         : kind == JsonKind::Array ? "expected an array"
                                   : "expected an object");
  }

  void once(bool is_first) const {
    if (!is_first) fail("this is given twice");
  }

  std::string arity_message(const Draft& draft) const {
    return "expected " + std::to_string(draft.sorts.size()) +
           (draft.sorts.size() == 1 ? " argument" : " arguments") +
           (problem_.flexible ? " (with --flexible, a function takes the state first)" : "");
  }

  [[noreturn]] void fail_as_missing(Symbol variable, std::size_t state) {
    path_ = {};
    fail("state " + std::to_string(state) + " has no value for " + quote(variable.name()));
  }

  [[noreturn]] void fail(const std::string& message) const {
    throw InputError(name_ + ": error: " + path_text(path_) + (path_.empty() ? "" : ": ") +
                     message);
  }

  const std::string& name_;
  Problem& problem_;
  std::unordered_map<std::string_view, Symbol> symbols_;
  SegmentReader segments_;
  Witness witness_;
  std::map<Symbol, Draft> drafts_;
  std::optional<std::size_t> size_;
  bool has_states_ = false;
  std::optional<OpenArray> array_;
  /// No closed form is an array, so these are kept apart, with a value for each row.
  std::map<Symbol, std::vector<Value>> arrays_in_segments_;
  // The value being visited.
  JsonPath path_;
  JsonKind kind_ = JsonKind::Null;
  std::string_view text_;
};

}  // namespace

AnswerHeader read_answer_header(std::string_view json, const std::string& name) {
  AnswerHeader header;
  walk_json(json, name, [&](JsonPath path, JsonKind /*kind*/, std::string_view text) {
    if (path.size() != 1) return;
    if (path[0].key == "result") header.result = text;
    if (path[0].key == "flexible") header.flexible = text == "true";
    if (path[0].key == "from") header.from = text;
    if (path[0].key == "property") header.property = text;
    if (path[0].key == "partial") header.partial = text == "true";
    if (path[0].key == "initial") header.initial_zero = text == "zero";
    if (path[0].key != "sort") return;
    if (text != "Int" && text != "Real") {
      throw InputError(name + ": error: sort: expected 'Int' or 'Real'");
    }
    header.default_sort = text == "Int" ? Sort::integer() : Sort::real();
  });
  return header;
}

Witness read_witness(std::string_view json, const std::string& name, Problem& problem) {
  return Reader(name, problem).read(json);
}

}  // namespace ltlrace
