#include "benchmarks/run/question.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/formats/format.h"
#include "portfolio/outside/smtlib.h"
#include "portfolio/race/outside_witness.h"
#include "portfolio/race/run.h"
#include "support/error.h"

namespace ltlrace::benchmarks {
namespace {

constexpr std::size_t short_text = 16'384;

bool is_ours(const portfolio::Member& member) { return member.outside() == nullptr; }

/// Bytes that are no text to us may suit an outside solver.
const Format& format_of_any(std::string_view bytes, const ReadOptions& options) try {
  return format_of(bytes, options);
} catch (const InputError&) {
  return formats().front();
}

}  // namespace

Question::Question(const Run& run, std::string_view text, portfolio::Setup setup)
    : run_(run),
      setup_(std::move(setup)),
      query_{.text = text, .parse = run.read_options()},
      original_{text, run.instance.file != nullptr ? run.instance.file->path : ""},
      format_(formats().front().name),
      race_(run.config->race),
      expected_(run.listed_verdict()) {
  run.instance.is_built_in() ? recall_family() : read_text();
  if (race_->has_outside_solver()) prepare_inputs();
}

std::optional<std::size_t> Question::shortest(std::string_view member) const {
  for (const portfolio::Member& known : race_.value().members) {
    if (known.name() != member || is_ours(known)) continue;
    const portfolio::Query given = query_given_to(*known.outside(), query_, setup_);
    if (given.text.data() != query_.text.data()) return std::nullopt;
  }
  return shortest_;
}

/// What a built-in family knows is of rigid functions. Flexible ones allow more models.
void Question::recall_family() {
  const Family& family = *run_.instance.family;
  query_.parse.default_sort = family.sort == "Real" ? Sort::real() : Sort::integer();
  if (query_.parse.property) return;
  if (query_.parse.flexible) {
    const auto info = inspect(query_, setup_).reply.info;
    if (!info || info->features.functions) return;
  }
  expected_ = family.verdict;
  if (family.shortest != nullptr) shortest_ = family.shortest(run_.instance.n);
}

void Question::read_text() {
  ReadOptions& options = query_.parse;
  const Format* format = &format_of_any(query_.text, options);
  const bool script = portfolio::is_smtlib_script(query_.text);
  if (script && options.from.empty() && format == &formats().front()) {
    // A generator's script has no extension by which to tell Horn clauses.
    format = &format_of_any(query_.text, {.name = ".smt2"});
    if (format != &formats().front()) options.from = format->name;
  }
  const bool plain_script = script && options.from.empty() && format == &formats().front();
  original_.inverts_verdict = inverts_verdict(*format, query_.text);
  // Solvers differ in what `sat` means for Z3's rules, so one that names a format gets plain
  // clauses.
  format_ =
      plain_script || original_.inverts_verdict != format->inverts_verdict ? "" : format->name;
  if (script && run_.instance.file == nullptr) original_.extension = ".smt2";
  if (script && (plain_script || format->inverts_verdict))
    read_script_status(original_.inverts_verdict);
  if (!plain_script) return parse_text();
  if (std::ranges::any_of(race_->members, is_ours)) {
    throw InputError(
        options.name +
        " is SMT-LIB in another logic than HORN, which only outside solvers can be given");
  }
}

void Question::read_script_status(bool inverted) {
  std::optional<Verdict> stated = portfolio::smtlib_status(query_.text);
  if (!stated || query_.parse.property) return;
  if (inverted) stated = stated == Verdict::Sat ? Verdict::Unsat : Verdict::Sat;
  if (!expected_) expected_ = stated;
  if (expected_ == stated) return;
  warnings_.push_back(fmt::format(
      "warning: the :status of {} contradicts its listed verdict, which prevails{}",
      query_.parse.name, inverted ? "; the sat of Horn clauses is listed as UNSAT" : ""));
}

/// Parses if the text may state its verdict, an outside solver needs its sort, it comes from a
/// generator, or it is short enough to be worth it for the warnings. A file that we cannot parse
/// may suit an outside solver.
void Question::parse_text() {
  const bool generated = run_.instance.file == nullptr;
  const bool needs_sort = !query_.parse.default_sort && race_->has_outside_solver();
  const bool may_expect = !expected_ && query_.text.find('#') != std::string_view::npos;
  if (!generated && !needs_sort && !may_expect && query_.text.size() > short_text) return;
  const portfolio::Reply reply = inspect(query_, setup_).reply;
  if (generated && reply.status == portfolio::Status::BadInput) {
    fail_to_generate(*run_.instance.family, run_.instance.n,
                     "its text is no formula: " + reply.detail);
  }
  if (!reply.info) return;
  warnings_.insert(warnings_.end(), reply.info->warnings.begin(), reply.info->warnings.end());
  query_.parse.default_sort = reply.info->default_sort;
  if (!expected_) expected_ = reply.info->expected;
}

/// A Horn solver's verdicts are the reverse of ours, and it cannot read our syntax.
void Question::warn_if_format_is_missing(const portfolio::OutsideSolver& solver) {
  if (!solver.format.empty()) return;
  const bool smtlib_words = answers_check_sat(solver);
  std::string problem;
  if (original_.inverts_verdict) {
    problem = smtlib_words
                  ? "is given Horn clauses, so its sat is recorded as unsat, and its unsat "
                    "as sat"
                  : "is given Horn clauses, but its verdicts are recorded as they are";
  } else if (smtlib_words && format_ == formats().front().name) {
    problem = "answers in the words of SMT-LIB, but is given formulas as they are";
  } else {
    return;
  }
  warnings_.push_back(fmt::format(
      R"(warning: {} has no format and {}; if it is a Horn solver, give it format = "horn")",
      solver.name.substr(0, solver.name.find(':')), problem));
}

void Question::prepare_inputs() {
  for (const portfolio::Member& member : race_->members) {
    if (!is_ours(member)) warn_if_format_is_missing(*member.outside());
  }
  exclusions_ = inputs_.emplace(original_, format_).prepare(query_, race_->members, setup_);
  if (race_->members.empty()) race_.reset();
}

}  // namespace ltlrace::benchmarks
