// Only commands of the SMT-LIB 2.6 standard are used, and each solver is a process of its own.
#include "engine/smt/piped/piped_solver.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <utility>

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

/// What a program has turned out to take. All the solvers of one run share it.
struct Abilities {
  std::optional<bool> assumes;
  /// `div` and `mod` in a linear logic, where the standard has neither.
  std::optional<bool> divides;
};

/// How to start a program.
struct PipedProgram {
  SolverProgram program;
  ChannelOpener open;
  const SolverSettings& settings;
  Abilities abilities = {};

  /// It is asked in a process of its own, since a strict solver exits on an error.
  bool divides_in(const std::string& logic) {
    if (abilities.divides) return *abilities.divides;
    try {
      Session trial(program, open);
      trial.tell("(set-logic " + logic + ")");
      trial.tell("(declare-fun x () Int)");
      abilities.divides = trial.offer("(assert (= (div x 2) (mod x 2)))");
    } catch (const SolverFailure&) {
      abilities.divides = false;
    } catch (const Unsupported&) {
      abilities.divides = false;
    }
    return *abilities.divides;
  }
};

/// Our names are made of ids, so these can only be the operators.
bool has_integer_division(std::string_view text) {
  return text.find("(div ") != std::string_view::npos ||
         text.find("(mod ") != std::string_view::npos;
}

class PipedSolver final : public Solver {
 public:
  PipedSolver(PipedProgram& program, TermStore& store, Effort& effort, const SolverOptions& options)
      : program_(program),
        name_(program.program.name),
        store_(store),
        effort_(effort),
        options_(options) {
    start(options.features);
  }

  ~PipedSolver() override { charge_work(); }

  void add(Term formula) override {
    leave_check();
    assert_formula(formula);
  }
  void push() override {
    leave_check();
    open_scope();
  }
  void pop() override {
    leave_check();
    close_scope();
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
    if (!gives_cores_ || assumed_in_scope_) return assumptions_;
    const char* command = "(get-unsat-assumptions)";
    const Response response = session_->ask(command);
    if (!response->is_list()) session_->reject(command, *response);
    std::set<std::string> needed;
    for (const SExpression& literal : response->items) {
      const bool negated = literal.starts_with("not") && literal.size() == 2;
      needed.insert(negated ? fmt::format("(not {})", literal[1].text) : std::string(literal.text));
    }
    std::vector<Term> core;
    for (std::size_t i = 0; i < assumptions_.size(); ++i) {
      if (needed.erase(literals_[i]) > 0) core.push_back(assumptions_[i]);
    }
    if (!needed.empty()) session_->reject(command, *response);
    return core;
  }

  Value value(Term term) override { return model().value(term); }

  Interpretation interpretation(Symbol function) override {
    Interpretation result = declarations_->applications().tabulate(function, *this);
    if (declarations_->applications().quantified(function)) model().define(function, result);
    return result;
  }

  std::size_t domain_size(Sort sort) override {
    return model().domain_size(sort,
                               options_.features.quantified_sorts || options_.features.arrays);
  }

 private:
  void start(const Features& features) {
    declarations_.reset();
    session_.emplace(program_.program, program_.open);
    declarations_.emplace(store_, *session_);
    takes_budget_.reset();
    apply_settings(*session_, program_.settings);
    session_->tell("(set-option :produce-models true)");
    gives_cores_ =
        options_.cores && session_->offer("(set-option :produce-unsat-assumptions true)");
    const std::string logic = smtlib_logic(features);
    const bool narrow = session_->offer("(set-logic " + logic + ")");
    if (!narrow && !session_->offer("(set-logic ALL)")) {
      throw Unsupported(fmt::format("{} supports neither the logic {} nor ALL", name_, logic));
    }
    linear_logic_ = narrow && !features.nonlinear ? logic : "";
  }

  /// A logic cannot be changed, so a new process is told all that the old one holds.
  void restart_as_nonlinear() {
    charge_work();
    Features features = options_.features;
    features.integers = features.nonlinear = true;
    start(features);
    for (Term formula : asserted_) {
      session_->tell(formula ? "(assert " + declarations_->write(formula) + ")" : "(push 1)");
      if (!formula) declarations_->push();
    }
  }

  void assert_formula(Term formula) {
    const std::string text = declarations_->write(formula);
    asserted_.push_back(formula);
    if (!linear_logic_.empty() && has_integer_division(text) &&
        !program_.divides_in(linear_logic_)) {
      return restart_as_nonlinear();
    }
    if (text.find("(as const ") == std::string::npos)
      return session_->tell("(assert " + text + ")");
    // The standard has no constant arrays, and cvc5 has them only of a literal.
    if (!session_->offer("(assert " + text + ")"))
      throw Unsupported(name_ + " refuses an assertion that holds a constant array");
  }

  void open_scope() {
    session_->tell("(push 1)");
    declarations_->push();
    asserted_.emplace_back();
  }

  void close_scope() {
    session_->tell("(pop 1)");
    declarations_->pop();
    while (asserted_.back()) asserted_.pop_back();
    asserted_.pop_back();
  }

  void leave_check() {
    model_.reset();
    if (std::exchange(assumed_in_scope_, false)) close_scope();
  }

  void charge_work() {
    if (!std::exchange(checked_, false)) return;
    std::optional<std::uint64_t> count;
    try {
      count = resource_count(*session_->try_asking("(get-info :all-statistics)"));
    } catch (const std::exception&) {
      // Its answers stand. Only its work is unknown.
    }
    effort_.units += count.value_or(0);
    effort_.units_missing |= !count;
  }

  /// Nothing if the solver turns out to lack `check-sat-assuming`.
  std::optional<Response> ask_assuming(const std::string& command) {
    std::optional<bool>& assumes = program_.abilities.assumes;
    if (assumes) return session_->ask(command);
    Response answer = session_->try_asking(command, /*may_not_know=*/true);
    assumes = !answer.is_refusal();
    return *assumes ? std::optional(std::move(answer)) : std::nullopt;
  }

  Verdict check_within(std::uint64_t budget, std::span<const Term> assumptions) {
    leave_check();
    assumptions_.assign(assumptions.begin(), assumptions.end());
    std::vector<Term> literals;
    literals.reserve(assumptions.size());
    for (Term assumption : assumptions) literals.push_back(literal_for(assumption));
    literals_.clear();
    for (Term literal : literals) literals_.push_back(declarations_->write(literal));
    const auto set_limit = [&] {
      return budget > 0 && set_budget(std::min(budget, greatest_budget));
    };
    bool limited = false;
    std::string command = fmt::format("(check-sat-assuming ({}))", fmt::join(literals_, " "));
    std::optional<Response> response;
    if (!literals.empty() && program_.abilities.assumes.value_or(true)) {
      limited = set_limit();
      response = ask_assuming(command);
      if (!response && limited) set_budget(0);
    }
    if (!response) {
      // The assumptions hold in a scope of their own, which stays while the model is read.
      assumed_in_scope_ = !literals.empty();
      if (assumed_in_scope_) open_scope();
      for (Term literal : literals) assert_formula(literal);
      limited = set_limit();
      response = session_->ask(command = "(check-sat)");
    }
    const Response& answer = *response;
    checked_ = true;
    ++effort_.solver_calls;
    const bool decided = answer->is_symbol("sat") || answer->is_symbol("unsat");
    if (!decided && !answer->is_symbol("unknown")) session_->reject(command, *answer);
    if (!decided) reason_ = info_text(*session_, ":reason-unknown");
    // Z3 would apply the budget to `push` too, and report an error on reaching it.
    if (limited) set_budget(0);
    if (!decided) return Verdict::Unknown;
    return answer->is_symbol("sat") ? Verdict::Sat : Verdict::Unsat;
  }

  /// A solver that has no such limit is held only by the run's time limit.
  bool set_budget(std::uint64_t budget) {
    const std::string command = fmt::format("(set-option :reproducible-resource-limit {})", budget);
    if (!takes_budget_) {
      takes_budget_ = session_->offer(command);
    } else if (*takes_budget_) {
      session_->tell(command);
    }
    return *takes_budget_;
  }

  /// The standard assumes only literals, so any other formula gets a constant that implies it.
  Term literal_for(Term formula) {
    if (is_literal(formula)) return formula;
    Term& proxy = proxies_[formula];
    if (!proxy) proxy = store_.fresh(Role::Constant, "assumed", Sort::boolean());
    if (!declarations_->knows(proxy)) assert_formula(store_.make(Kind::Implies, {proxy, formula}));
    return proxy;
  }

  PipedModel& model() {
    if (!model_) model_.emplace(store_, *session_, *declarations_);
    return *model_;
  }

  PipedProgram& program_;
  std::string name_;
  TermStore& store_;
  Effort& effort_;
  SolverOptions options_;
  std::optional<Session> session_;
  std::optional<Declarations> declarations_;
  std::string linear_logic_;    // Empty unless the solver has taken such a one.
  std::vector<Term> asserted_;  // With a null term for each `push`.
  bool gives_cores_ = false;
  TermMap proxies_;
  std::optional<bool> takes_budget_;
  bool checked_ = false;
  // Of the last check.
  bool assumed_in_scope_ = false;
  std::vector<Term> assumptions_;
  std::vector<std::string> literals_;
  std::string reason_;
  std::optional<PipedModel> model_;
};

class PipedFactory final : public SolverFactory {
 public:
  PipedFactory(SolverProgram program, ChannelOpener open, TermStore& store, Effort& effort,
               const SolverSettings& settings)
      : program_{std::move(program), std::move(open), settings}, store_(store), effort_(effort) {}

  std::unique_ptr<Solver> make(const SolverOptions& options) override {
    return std::make_unique<PipedSolver>(program_, store_, effort_, options);
  }

 private:
  PipedProgram program_;
  TermStore& store_;
  Effort& effort_;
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
