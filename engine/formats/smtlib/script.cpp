#include "engine/formats/smtlib/script.h"

#include <algorithm>
#include <array>
#include <string>

#include "engine/formats/assemble.h"
#include "engine/formats/smtlib/operators.h"
#include "support/text.h"

namespace ltlrace::smtlib {
namespace {

class ScriptReader {
 public:
  ScriptReader(TermBuilder& builder, Dialect dialect, Signature* shared)
      : builder_(builder),
        source_(builder.source()),
        store_(builder.store()),
        dialect_(dialect),
        shared_(shared),
        terms_(builder) {}

  Script read() {
    SExpressionReader reader(source_.text());
    try {
      for (auto next = reader.next(); next && !next->starts_with("exit"); next = reader.next()) {
        execute(*next);
      }
    } catch (const SExpressionError& error) {
      source_.fail(error.offset, error.what());
    }
    script_.annotations = terms_.annotations();
    return std::move(script_);
  }

 private:
  void execute(const SExpression& command) {
    if (command.size() == 0 || !command[0].is_symbol()) {
      source_.fail(command.begin, "expected a command of SMT-LIB, such as (declare-fun ...)");
    }
    const std::string_view name = command[0].text;
    if (name == "set-info") return note_status(command);
    if (name.starts_with("set-") || name.starts_with("get-") || name == "echo") return;
    if (name == "check-sat") {
      checked_ = true;
    } else if (name == "assert") {
      read_assertion(command);
    } else if (name == "declare-rel" || name == "declare-var" || name == "rule" ||
               name == "query") {
      execute_for_rules(name, command);
    } else if (name == "declare-fun") {
      expect_shape(command, "NLA", "(declare-fun inv (Int Int) Bool)");
      declare(command[1], command[2].items, terms_.read_sort(command[3]));
    } else if (name == "declare-const") {
      expect_shape(command, "NA", "(declare-const x Int)");
      declare(command[1], {}, terms_.read_sort(command[2]));
    } else if (name == "define-fun") {
      expect_shape(command, "NLAA", "(define-fun twice ((x Int)) Int (+ x x))");
      const Sort sort = terms_.read_sort(command[3]);
      define(command[1], terms_.read_definition(command[2], command[4], sort));
    } else if (name == "define-const") {
      expect_shape(command, "NAA", "(define-const n Int 3)");
      define(command[1], {{}, terms_.read(command[3], terms_.read_sort(command[2]))});
    } else if (name == "declare-sort") {
      declare_sort(command);
    } else if (name == "define-sort") {
      expect_shape(command, "NLA", "(define-sort Time () Real)");
      refuse_parameters(command[2], command[2].size() > 0);
      terms_.define_sort(command[1], terms_.read_sort(command[3]));
    } else {
      refuse_other_theory(source_, command[0]);
      source_.fail(command[0].begin, "unknown command " + quote(name));
    }
  }

  void define(const SExpression& name, Definition definition) {
    script_.defined.insert(name.text);
    if (definition.parameters.empty()) script_.named_terms.emplace_back(name.text, definition.body);
    terms_.define(name, std::move(definition));
  }

  /// Z3's own way to write Horn clauses. What follows a command's arguments only names a rule, or
  /// tells Z3 how to work.
  void execute_for_rules(std::string_view name, SExpression command) {
    if (dialect_ != Dialect::Horn)
      source_.fail(command.begin,
                   quote(name) + " belongs to Horn clauses: read them with --from horn");
    const bool declares = name.starts_with("declare");
    const std::size_t size = std::min<std::size_t>(declares ? 3 : 2, command.size());
    for (const SExpression& extra : command.items.subspan(size)) {
      if (extra.is_list()) source_.fail(extra.begin, quote(name) + " has one argument too many");
    }
    if (name == "rule" && command.size() > 3)
      source_.fail(command[3].begin, "a bound on the uses of a rule is not supported");
    command.items = command.items.first(size);
    if (name == "declare-rel") {
      expect_shape(command, "NL", "(declare-rel inv (Int Int))");
      return declare(command[1], command[2].items, Sort::boolean());
    }
    if (name == "declare-var") {
      expect_shape(command, "NA", "(declare-var x Int)");
      return terms_.define(
          command[1],
          {{}, builder_.rule_variable(one_line(command[1].text), terms_.read_sort(command[2]))});
    }
    expect_shape(command, "A", "(" + std::string(name) + " FORMULA)");
    if (name == "query") {
      checked_ = true;
      script_.assertions.push_back({builder_.make(Kind::Not, {read_query(command[1])}),
                                    command.begin, Assertion::Command::Query});
      return;
    }
    if (checked_)
      source_.fail(command.begin,
                   "incremental scripts are not supported, and this comes after a query");
    script_.assertions.push_back(
        {terms_.read(command[1], Sort::boolean()), command.begin, Assertion::Command::Rule});
  }

  /// A predicate's bare name asks whether it holds of any arguments.
  Term read_query(const SExpression& text) {
    const auto found = std::ranges::find(script_.declared, text.text, &Declared::written);
    if (!text.is_symbol() || found == script_.declared.end() || found->arity == 0)
      return terms_.read(text, Sort::boolean());
    std::vector<Term> arguments;
    for (const Sort sort : found->symbol.parameters())
      arguments.push_back(builder_.rule_variable("argument", sort));
    return store_.apply(found->symbol, arguments);
  }

  /// `shape` has a letter for each argument: N for a name, L for a list, A for anything.
  void expect_shape(const SExpression& command, std::string_view shape,
                    std::string_view example) const {
    const auto fits = [](const SExpression& item, char letter) {
      return letter == 'A' || (letter == 'N' ? item.is_symbol() : item.is_list());
    };
    if (std::ranges::equal(command.items.subspan(1), shape, fits)) return;
    source_.fail(command.begin, "expected a command of the form " + std::string(example));
  }

  void refuse_parameters(const SExpression& text, bool any) const {
    if (any) source_.fail(text.begin, "sorts with parameters are not supported");
  }

  void note_status(const SExpression& command) {
    if (command.size() != 3 || command[1].text != ":status") return;
    if (command[2].text == "sat") script_.status = Verdict::Sat;
    if (command[2].text == "unsat") script_.status = Verdict::Unsat;
  }

  void read_assertion(const SExpression& command) {
    expect_shape(command, "A", "(assert FORMULA)");
    if (checked_) {
      source_.fail(command.begin,
                   "incremental scripts are not supported, and this comes after (check-sat)");
    }
    script_.assertions.push_back({terms_.read(command[1], Sort::boolean()), command.begin});
  }

  void declare_sort(const SExpression& command) {
    expect_shape(command, command.size() == 2 ? "N" : "NA", "(declare-sort Job 0)");
    refuse_parameters(command, command.size() == 3 && command[2].text != "0");
    if (dialect_ == Dialect::Horn) {
      source_.fail(command.begin, "uninterpreted sorts are not supported in Horn clauses");
    }
    const std::string name(command[1].text);
    const bool known = shared_ && shared_->sorts.contains(name);
    script_.sorts.push_back(known ? shared_->sorts.at(name)
                                  : store_.declare_sort(sort_names_.claim(name)));
    if (shared_) shared_->sorts.emplace(name, script_.sorts.back());
    terms_.define_sort(command[1], script_.sorts.back());
  }

  void declare(const SExpression& name, std::span<const SExpression> domain, Sort sort) {
    Definition definition;
    std::vector<Sort> sorts;
    for (const SExpression& text : domain) {
      sorts.push_back(terms_.read_sort(text));
      definition.parameters.push_back(store_.fresh(Role::Bound, "argument", sorts.back()));
    }
    std::vector<Term> arguments = definition.parameters;
    if (dialect_ == Dialect::Horn && !sort.is_bool()) {
      source_.fail(name.begin,
                   "uninterpreted functions and constants are not supported in Horn "
                   "clauses, and " +
                       quote(name.text) + " is no predicate");
    }
    if (dialect_ != Dialect::Horn && !domain.empty() &&
        (sort.is_array() || std::ranges::any_of(sorts, &Sort::is_array))) {
      source_.fail(name.begin, "an uninterpreted function cannot take or give an array, as " +
                                   quote(name.text) + " does");
    }
    if (dialect_ == Dialect::Horn && domain.empty()) {
      sorts.push_back(Sort::boolean());
      arguments.push_back(store_.boolean(true));
    }
    const Role role = sorts.empty() ? Role::Variable : Role::Function;
    Symbol own;
    Symbol& symbol = shared_ ? shared_->symbols[std::string(name.text)] : own;
    if (!symbol || symbol.sort() != sort || symbol.parameters() != sorts)
      symbol = store_.declare(role, names_.claim(name.text), sort, sorts);
    definition.body = sorts.empty() ? store_.leaf(symbol) : store_.apply(symbol, arguments);
    terms_.define(name, std::move(definition));
    script_.declared.push_back({symbol, name.text, domain.size()});
  }

  TermBuilder& builder_;
  const Source& source_;
  TermStore& store_;
  Dialect dialect_;
  Signature* shared_;
  TermReader terms_;
  Names names_;
  Names sort_names_;
  Script script_;
  bool checked_ = false;
};

}  // namespace

Script read_script(TermBuilder& builder, Dialect dialect, Signature* shared) {
  return ScriptReader(builder, dialect, shared).read();
}

bool is_script(std::string_view text) {
  constexpr std::array<std::string_view, 5> commands = {"set-logic", "set-info", "set-option",
                                                        "declare-", "define-"};
  for (text = trim(text); text.starts_with(';'); text = trim(text)) {
    text.remove_prefix(std::min(text.size(), text.find_first_of("\r\n")));
  }
  if (!text.starts_with('(')) return false;
  text = trim(text.substr(1));
  return std::ranges::any_of(commands, [&](auto command) { return text.starts_with(command); });
}

bool has_command(std::string_view text, std::string_view name, bool at_any_depth) {
  if (text.find(name) == std::string_view::npos) return false;
  std::ptrdiff_t depth = 0;
  for (std::size_t at = 0; (at = text.find_first_of("();|\"", at)) < text.size(); ++at) {
    const char sign = text[at];
    if (sign == ')') {
      --depth;
    } else if (sign != '(') {
      at = std::min(sign == ';' ? text.find_first_of("\r\n", at) : text.find(sign, at + 1),
                    text.size());
    } else if (depth++ == 0 || at_any_depth) {
      const std::string_view rest =
          text.substr(std::min(text.find_first_not_of(" \t\r\n", at + 1), text.size()));
      if (rest.starts_with(name) && rest.substr(name.size(), 1).find_first_of(" \t\r\n(|") == 0)
        return true;
    }
  }
  return false;
}

}  // namespace ltlrace::smtlib
