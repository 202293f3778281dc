// Each obligation is a whole script, and `(reset)` stands between them. That is the one way to ask
// two questions that z3 and cvc5 both take without an option.
#include "engine/certificate/script.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <deque>

#include "engine/formats/smtlib/term_reader.h"
#include "engine/logic/simplify.h"
#include "engine/smt/smtlib.h"
#include "engine/syntax/print.h"
#include "support/text.h"

namespace ltlrace::certificate {
namespace {

constexpr std::size_t most_explained_subformulas = 200;

constexpr std::string_view script_header =
    R"(; A certificate of ltlrace: the formula has no model if both answers below are `unsat`.
;
; The claim is that, in a model, every position satisfies `invariant` and has a successor, which
; no finite trace can do. It is proved by induction over `depth` consecutive positions.
;
;   x@2              the variable x, two positions on
;   c@               the constant or function c
;   state.exists@2   whether the trace has that position
;   formula.7@2      whether a temporal subformula holds there
;
; `ltlrace check --certificate` confirms that the assertions are those of your formula.
)";

std::string sort_text(Sort sort) {
  return smtlib_sort(sort, [](Sort declared) { return escaped(declared.name()) + "@"; });
}

std::string term_text(Term term) {
  std::map<Term, std::size_t> bound;
  const auto symbol = [&](Term named) {
    return named.is(Kind::Bound)
               ? fmt::format("bound.{}", bound.emplace(named, bound.size() + 1).first->second)
               : named.symbol().name();
  };
  return smtlib_term(term, {symbol, sort_text});
}

std::string declaration(Symbol symbol) {
  std::vector<std::string> sorts;
  for (Sort sort : symbol.parameters()) sorts.push_back(sort_text(sort));
  return fmt::format("(declare-fun {} ({}) {})\n", symbol.name(), fmt::join(sorts, " "),
                     sort_text(symbol.sort()));
}

std::vector<Sort> declared_sorts(const Problem& problem) {
  std::vector<Sort> sorts = problem.sorts;
  std::erase_if(sorts, [](Sort sort) { return sort.is_enumeration(); });
  return sorts;
}

std::string definitions(const Certificate& certificate, const std::vector<Term>& parameters) {
  std::string text =
      fmt::format("(define-fun depth () Int {})\n(define-fun invariant (", certificate.depth);
  for (Term cell : parameters)
    text += fmt::format("\n    ({} {})", cell.symbol().name(), sort_text(cell.sort()));
  return text + ") Bool\n  " + term_text(certificate.invariant) + ")\n";
}

/// `defined` is the text of the definitions, in which the invariant takes these parameters.
std::string obligations_text(Tableau& tableau, const Certificate& certificate,
                             const std::vector<Term>& parameters, const std::string& defined) {
  TermStore& store = *tableau.problem().store;
  std::vector<Sort> sorts(parameters.size());
  std::ranges::transform(parameters, sorts.begin(), &Term::sort);
  const Symbol invariant = store.declare(sorts.empty() ? Role::Constant : Role::Function,
                                         "invariant", Sort::boolean(), sorts);
  const Term applied = sorts.empty() ? store.leaf(invariant) : store.apply(invariant, parameters);
  const Obligations both = obligations(tableau, certificate.depth, [&](std::int64_t offset) {
    return tableau.shifted(applied, offset);
  });
  std::string text;
  for (const std::vector<Term>& query : both) {
    text += text.empty() ? "\n; 1. The base case: the claim fails in one of the first `depth` "
                           "positions of a model.\n"
                         : "(reset)\n\n; 2. The step: the claim fails after `depth` positions in "
                           "which it holds.\n";
    text += "(set-logic ALL)\n";
    for (Sort sort : declared_sorts(tableau.problem()))
      text += "(declare-sort " + sort_text(sort) + " 0)\n";
    for (Symbol symbol : tableau.rigid_symbols()) text += declaration(symbol);
    text += defined;
    for (Term term : subterms(query)) {
      if (tableau.is_cell(term)) text += declaration(term.symbol());
    }
    for (Term formula : query) text += "(assert " + term_text(formula) + ")\n";
    text += "(check-sat)\n";
  }
  return text;
}

bool same_expression(const SExpression& first, const SExpression& second) {
  for (std::vector<std::pair<const SExpression*, const SExpression*>> open{{&first, &second}};
       !open.empty();) {
    const auto [a, b] = open.back();
    open.pop_back();
    if (a->type != b->type || a->size() != b->size() || (!a->is_list() && a->text != b->text))
      return false;
    for (std::size_t i = 0; i < a->size(); ++i) open.emplace_back(&(*a)[i], &(*b)[i]);
  }
  return true;
}

class ScriptReader {
 public:
  ScriptReader(Tableau& tableau, const Source& source)
      : tableau_(tableau),
        store_(*tableau.problem().store),
        source_(source),
        builder_(source, store_),
        terms_(builder_),
        text_(source.text()) {}

  ScriptReading run() {
    try {
      while (const auto command = text_.next()) commands_.push_back(*command);
    } catch (const SExpressionError& error) {
      source_.fail(error.offset, error.what());
    }
    const SExpression& depth = definition("depth", "Int");
    const SExpression& invariant = definition("invariant", "Bool");
    const Number steps = Number::parse(depth[4].text).value_or(0);
    if (depth[2].size() > 0 || depth[4].type != SExpression::Type::Numeral || steps < 1 ||
        steps > max_depth) {
      source_.fail(depth[4].begin,
                   fmt::format("the depth must be a numeral from 1 to {}", max_depth));
    }
    declare_rigid_symbols();
    const smtlib::Definition read =
        terms_.read_definition(invariant[2], invariant[4], Sort::boolean());
    TermMap cells;
    std::vector<Term> parameters;
    for (std::size_t i = 0; i < read.parameters.size(); ++i) {
      const Term cell = tableau_.cell_named(std::string(invariant[2][i][0].text));
      if (!cell || cell.sort() != read.parameters[i].sort())
        return refusal(invariant[2][i], "the formula has no " + quote(invariant[2][i].text));
      cells.emplace(read.parameters[i], parameters.emplace_back(cell));
    }
    const Certificate certificate{substitute(store_, read.body, cells),
                                  steps.to_int64().value_or(1)};
    if (commands_.size() == 2) return {certificate};
    const std::string expected = obligations_text(tableau_, certificate, parameters,
                                                  fmt::format("{}{}", depth.text, invariant.text));
    SExpressionReader ours(expected);
    for (const SExpression& command : commands_) {
      const std::optional<SExpression> due = ours.next();
      if (!due || !same_expression(command, *due))
        return refusal(command,
                       quote(command.text) + " is not what this formula's obligations have there");
    }
    return ours.next() ? refusal(commands_.back(), "the obligations break off")
                       : ScriptReading{certificate};
  }

 private:
  const SExpression& definition(std::string_view name, std::string_view sort) const {
    const auto found = std::ranges::find_if(commands_, [&](const SExpression& command) {
      return command.starts_with("define-fun") && command.size() == 5 && command[1].is_symbol(name);
    });
    if (found == commands_.end())
      source_.fail(0, "this is no certificate: it does not define " + quote(name));
    if (!(*found)[2].is_list()) source_.fail((*found)[2].begin, "expected a list of parameters");
    if (!(*found)[3].is_symbol(sort))
      source_.fail((*found)[3].begin, fmt::format("the sort of {} must be {}", quote(name), sort));
    return *found;
  }

  /// The script's own declarations count for nothing.
  void declare_rigid_symbols() {
    const auto named = [&](std::string name) {
      return SExpression{.type = SExpression::Type::Symbol,
                         .text = names_.emplace_back(std::move(name)),
                         .items = {}};
    };
    for (Sort sort : declared_sorts(tableau_.problem()))
      terms_.define_sort(named(sort_text(sort)), sort);
    for (Symbol symbol : tableau_.rigid_symbols()) {
      std::vector<Term> parameters;
      for (Sort sort : symbol.parameters())
        parameters.push_back(store_.fresh(Role::Bound, "argument", sort));
      terms_.define(named(symbol.name()),
                    {parameters,
                     parameters.empty() ? store_.leaf(symbol) : store_.apply(symbol, parameters)});
    }
  }

  ScriptReading refusal(const SExpression& at, const std::string& why) const {
    return {{}, fmt::format("line {}: {}", source_.place(at.begin).line, one_line(why))};
  }

  Tableau& tableau_;
  TermStore& store_;
  const Source& source_;
  smtlib::TermBuilder builder_;
  smtlib::TermReader terms_;
  SExpressionReader text_;
  std::vector<SExpression> commands_;
  std::deque<std::string> names_;
};

}  // namespace

std::string write_script(Tableau& tableau, const Certificate& certificate,
                         const std::string& proof) {
  std::vector<Term> parameters = subterms(certificate.invariant);
  std::erase_if(parameters, [&](Term term) { return !tableau.is_cell(term); });
  std::map<std::string, Term> explained;
  for (Term cell : parameters) {
    const std::string& name = cell.symbol().name();
    if (tableau.subformula_of(cell) && explained.size() < most_explained_subformulas) {
      explained.emplace(name.substr(0, name.find('@')), tableau.subformula_of(cell));
    }
  }
  std::string text = fmt::format("{};\n; The proof: {}.\n", script_header, one_line(proof));
  for (const auto& [name, formula] : explained)
    text += fmt::format("; {} is {}\n", name, one_line(abridge(print(formula))));
  return text +
         obligations_text(tableau, certificate, parameters, definitions(certificate, parameters));
}

ScriptReading read_script(Tableau& tableau, std::string_view bytes, const std::string& name) {
  const Source source(name, bytes);
  return ScriptReader(tableau, source).run();
}

}  // namespace ltlrace::certificate
