// Only commands of the SMT-LIB 2.6 standard are used, and each solver is a process of its own.
#include "engine/smt/piped/piped_solver.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/smt/implementations.h"
#include "engine/smt/piped/piped_model.h"
#include "engine/smt/smtlib.h"
#include "support/error.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace {
namespace {

constexpr std::uint64_t piped_brief_budget = 100'000;
constexpr std::uint64_t greatest_budget = 2'000'000'000;

/// Those that we set, or that change what a response means or where it goes.
constexpr std::array piped_reserved{"print-success",
                                    "produce-models",
                                    "produce-unsat-assumptions",
                                    "reproducible-resource-limit",
                                    "regular-output-channel",
                                    "global-declarations",
                                    "global-negate"};

/// The value in the response to `get-info`, or nothing.
std::string info_text(Session& session, const char* keyword) {
  const Response response = session.try_asking(fmt::format("(get-info {})", keyword));
  if (response.is_refusal() || response->size() != 2) return {};
  return abridge(printable((*response)[1].text));
}

void apply_settings(Session& session, const SolverSettings& settings) {
  const auto set = [&](std::string_view option, const auto& value) {
    session.tell(fmt::format("(set-option :{} {})", option, value));
  };
  if (settings.seed) {
    // Z3 accepts the standard's option and ignores it, and cvc5 refuses it.
    const std::string solver = lower_case(info_text(session, ":name"));
    if (solver == "z3") {
      for (const char* option : z3_seed_options) set(option, *settings.seed);
    } else if (solver == "cvc5") {
      for (const char* option : cvc5_seed_options) set(option, *settings.seed);
    } else {
      set("random-seed", *settings.seed);
    }
  }
  for (const auto& [option, value] : settings.options) set(option, value);
}

/// Z3's, cvc5's or CVC4's count of resource units. The standard names none.
std::optional<std::uint64_t> resource_count(const SExpression& statistics) {
  for (std::vector<const SExpression*> lists{&statistics}; !lists.empty();) {
    const SExpression& list = *lists.back();
    lists.pop_back();
    for (std::size_t i = 0; i < list.size(); ++i) {
      lists.push_back(&list[i]);
      const std::string_view key = i == 0 ? "" : list[i - 1].text;
      if (key != ":rlimit-count" && !key.ends_with("::resourceUnitsUsed")) continue;
      // Past 32 bits Z3 writes the count as a decimal.
      const auto count = Number::parse(list[i].text.substr(0, list[i].text.find('.')));
      if (count >= Number(0) && count->to_int64()) return count->to_int64();
    }
  }
  return std::nullopt;
}

class PipedSolver final : public Solver {
 public:
  PipedSolver(const SolverProgram& program, const ChannelOpener& open, TermStore& store,
              Effort& effort, const SolverOptions& options, const SolverSettings& settings)
      : name_(program.name),
        store_(store),
        effort_(effort),
        options_(options),
        session_(program, open) {
    apply_settings(session_, settings);
    session_.tell("(set-option :produce-models true)");
    if (options.cores) session_.tell("(set-option :produce-unsat-assumptions true)");
    const std::string logic = smtlib_logic(options.features);
    if (!session_.offer("(set-logic " + logic + ")") && !session_.offer("(set-logic ALL)")) {
      throw Unsupported(fmt::format("{} supports neither the logic {} nor ALL", name_, logic));
    }
  }

  ~PipedSolver() override {
    if (!checked_) return;
    std::optional<std::uint64_t> count;
    try {
      count = resource_count(*session_.try_asking("(get-info :all-statistics)"));
    } catch (const std::exception&) {
      // Its answers stand. Only its work is unknown.
    }
    effort_.units += count.value_or(0);
    effort_.units_missing |= !count;
  }

  void add(Term formula) override {
    model_.reset();
    session_.tell("(assert " + declarations_.write(formula) + ")");
  }
  void push() override {
    model_.reset();
    session_.tell("(push 1)");
    declarations_.push();
  }
  void pop() override {
    model_.reset();
    session_.tell("(pop 1)");
    declarations_.pop();
  }

  Verdict check(std::span<const Term> assumptions) override {
    return check_within(options_.budget, assumptions);
  }
  Verdict check_briefly() override {
    const bool unbounded = options_.features.incomplete() && options_.budget == 0;
    return check_within(unbounded ? piped_brief_budget : options_.budget, {});
  }

  std::string reason_unknown() override {
    return name_ + " gave up" + (reason_.empty() ? "" : ": " + reason_);
  }

  std::vector<Term> core() override {
    if (assumptions_.empty()) return {};
    const char* command = "(get-unsat-assumptions)";
    const Response response = session_.ask(command);
    if (!response->is_list()) session_.reject(command, *response);
    std::set<std::string> needed;
    for (const SExpression& literal : response->items) {
      const bool negated = literal.starts_with("not") && literal.size() == 2;
      needed.insert(negated ? fmt::format("(not {})", literal[1].text) : std::string(literal.text));
    }
    std::vector<Term> core;
    for (std::size_t i = 0; i < assumptions_.size(); ++i) {
      if (needed.erase(literals_[i]) > 0) core.push_back(assumptions_[i]);
    }
    if (!needed.empty()) session_.reject(command, *response);
    return core;
  }

  Number value(Term term) override { return model().value(term); }

  Interpretation interpretation(Symbol function) override {
    Interpretation result = declarations_.applications().tabulate(function, *this);
    if (declarations_.applications().quantified(function)) model().define(function, result);
    return result;
  }

  std::size_t domain_size(Sort sort) override {
    return model().domain_size(sort, options_.features.quantified_sorts);
  }

 private:
  Verdict check_within(std::uint64_t budget, std::span<const Term> assumptions) {
    model_.reset();
    assumptions_.assign(assumptions.begin(), assumptions.end());
    literals_.clear();
    for (Term assumption : assumptions) literals_.push_back(literal_for(assumption));
    const std::string command =
        literals_.empty() ? "(check-sat)"
                          : fmt::format("(check-sat-assuming ({}))", fmt::join(literals_, " "));
    const bool limited = budget > 0 && set_budget(std::min(budget, greatest_budget));
    const Response answer = session_.ask(command);
    checked_ = true;
    ++effort_.solver_calls;
    const bool decided = answer->is_symbol("sat") || answer->is_symbol("unsat");
    if (!decided && !answer->is_symbol("unknown")) session_.reject(command, *answer);
    if (!decided) reason_ = info_text(session_, ":reason-unknown");
    // Z3 would apply the budget to `push` too, and report an error on reaching it.
    if (limited) set_budget(0);
    if (!decided) return Verdict::Unknown;
    return answer->is_symbol("sat") ? Verdict::Sat : Verdict::Unsat;
  }

  /// A solver that has no such limit is held only by the run's time limit.
  bool set_budget(std::uint64_t budget) {
    const std::string command = fmt::format("(set-option :reproducible-resource-limit {})", budget);
    if (!takes_budget_) {
      takes_budget_ = session_.offer(command);
    } else if (*takes_budget_) {
      session_.tell(command);
    }
    return *takes_budget_;
  }

  /// The standard assumes only literals, so any other formula gets a constant that implies it.
  std::string literal_for(Term formula) {
    if (is_literal(formula)) return declarations_.write(formula);
    Term& proxy = proxies_[formula];
    if (!proxy) proxy = store_.fresh(Role::Constant, "assumed", Sort::boolean());
    if (!declarations_.knows(proxy)) add(store_.make(Kind::Implies, {proxy, formula}));
    return Declarations::write_declared(proxy);
  }

  PipedModel& model() {
    if (!model_) model_.emplace(store_, session_, declarations_);
    return *model_;
  }

  std::string name_;
  TermStore& store_;
  Effort& effort_;
  SolverOptions options_;
  Session session_;
  Declarations declarations_{store_, session_};
  TermMap proxies_;
  std::optional<bool> takes_budget_;
  bool checked_ = false;
  // Of the last check.
  std::vector<Term> assumptions_;
  std::vector<std::string> literals_;
  std::string reason_;
  std::optional<PipedModel> model_;
};

class PipedFactory final : public SolverFactory {
 public:
  PipedFactory(SolverProgram program, ChannelOpener open, TermStore& store, Effort& effort,
               const SolverSettings& settings)
      : program_(std::move(program)),
        open_(std::move(open)),
        store_(store),
        effort_(effort),
        settings_(settings) {}

  std::unique_ptr<Solver> make(const SolverOptions& options) override {
    return std::make_unique<PipedSolver>(program_, open_, store_, effort_, options, settings_);
  }

 private:
  SolverProgram program_;
  ChannelOpener open_;
  TermStore& store_;
  Effort& effort_;
  const SolverSettings& settings_;
};

bool is_token(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           std::string_view("_.+-/").find(c) != std::string_view::npos;
  });
}

}  // namespace

std::unique_ptr<SolverFactory> piped_factory(const SolverProgram& program,
                                             const ChannelOpener& open, TermStore& store,
                                             Effort& effort, const SolverSettings& settings) {
  return std::make_unique<PipedFactory>(program, open, store, effort, settings);
}

void validate_piped_option(const std::string& option, const std::string& value) {
  if (!is_token(option) || !is_token(value)) {
    throw InputError(
        fmt::format("the solver option {} = {} may hold only letters, digits and _.+-/",
                    quote(option), quote(value)));
  }
  if (std::ranges::count(piped_reserved, option) > 0) refuse_reserved(option);
}

std::string identify(const SolverProgram& program, const ChannelOpener& open,
                     const SolverSettings& settings) {
  Session session(program, open);
  apply_settings(session, settings);
  const std::string name = info_text(session, ":name");
  return std::string(trim(name + " " + info_text(session, ":version")));
}

}  // namespace ltlrace
