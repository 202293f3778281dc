#include "engine/smt/linked/cvc5_library.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <sstream>
#include <vector>

#include "engine/smt/implementations.h"
#include "support/suggestion.h"

namespace ltlrace {
namespace {

/// Those that we set, that change what an answer means, or that are for cvc5's own program, and
/// print, open files or exit.
constexpr std::array cvc5_reserved{"incremental",
                                   "produce-models",
                                   "produce-unsat-assumptions",
                                   "rlimit-per",
                                   "reproducible-resource-limit",
                                   "force-logic",
                                   "global-negate",
                                   "preprocess-only",
                                   "parse-only",
                                   "compute-partitions",
                                   "help",
                                   "help-regular",
                                   "help-option-categories",
                                   "version",
                                   "copyright",
                                   "show-config",
                                   "show-debug-tags",
                                   "show-trace-tags",
                                   "in",
                                   "out",
                                   "err",
                                   "regular-output-channel",
                                   "diagnostic-output-channel",
                                   "write-partitions-to",
                                   "partitions-out",
                                   "output",
                                   "tlimit"};

/// A shared CaDiCaL takes the place of some functions of cvc5's own, which may be of another
/// version. cvc5 then gives wrong answers over bit-vectors, unless it uses another SAT solver.
#ifdef LTLRACE_SHARED_CADICAL
constexpr bool cvc5_lacks_cadical = true;
#else
constexpr bool cvc5_lacks_cadical = false;
#endif
constexpr std::array cvc5_choosing_cadical{"bv-solver", "bv-sat-solver", "bitblast", "sat-solver"};

}  // namespace

void configure_cvc5(cvc5::Solver& solver, const SolverSettings& settings) {
  if (cvc5_lacks_cadical) solver.setOption("bv-solver", "bitblast-internal");
  if (settings.seed) {
    for (const char* name : cvc5_seed_options) {
      solver.setOption(name, std::to_string(*settings.seed));
    }
  }
  for (const auto& [name, value] : settings.options) solver.setOption(name, value);
}

std::optional<cvc5::Kind> cvc5_operator(Kind kind) {
  switch (kind) {
    case Kind::Negate: return cvc5::Kind::NEG;
    case Kind::Add: return cvc5::Kind::ADD;
    case Kind::Subtract: return cvc5::Kind::SUB;
    case Kind::Multiply: return cvc5::Kind::MULT;
    case Kind::Divide: return cvc5::Kind::DIVISION;
    case Kind::IntDivide: return cvc5::Kind::INTS_DIVISION;
    case Kind::Modulo: return cvc5::Kind::INTS_MODULUS;
    case Kind::ToInt: return cvc5::Kind::TO_INTEGER;
    case Kind::ToReal: return cvc5::Kind::TO_REAL;
    case Kind::BvNot: return cvc5::Kind::BITVECTOR_NOT;
    case Kind::BvNeg: return cvc5::Kind::BITVECTOR_NEG;
    case Kind::BvAnd: return cvc5::Kind::BITVECTOR_AND;
    case Kind::BvOr: return cvc5::Kind::BITVECTOR_OR;
    case Kind::BvXor: return cvc5::Kind::BITVECTOR_XOR;
    case Kind::BvAdd: return cvc5::Kind::BITVECTOR_ADD;
    case Kind::BvSub: return cvc5::Kind::BITVECTOR_SUB;
    case Kind::BvMul: return cvc5::Kind::BITVECTOR_MULT;
    case Kind::BvUdiv: return cvc5::Kind::BITVECTOR_UDIV;
    case Kind::BvUrem: return cvc5::Kind::BITVECTOR_UREM;
    case Kind::BvSdiv: return cvc5::Kind::BITVECTOR_SDIV;
    case Kind::BvSrem: return cvc5::Kind::BITVECTOR_SREM;
    case Kind::BvSmod: return cvc5::Kind::BITVECTOR_SMOD;
    case Kind::BvShl: return cvc5::Kind::BITVECTOR_SHL;
    case Kind::BvLshr: return cvc5::Kind::BITVECTOR_LSHR;
    case Kind::BvAshr: return cvc5::Kind::BITVECTOR_ASHR;
    case Kind::Concat: return cvc5::Kind::BITVECTOR_CONCAT;
    case Kind::Extract: return cvc5::Kind::BITVECTOR_EXTRACT;
    case Kind::ZeroExtend: return cvc5::Kind::BITVECTOR_ZERO_EXTEND;
    case Kind::SignExtend: return cvc5::Kind::BITVECTOR_SIGN_EXTEND;
    case Kind::BvToInt: return cvc5::Kind::BITVECTOR_TO_NAT;
    case Kind::BvUlt: return cvc5::Kind::BITVECTOR_ULT;
    case Kind::BvUle: return cvc5::Kind::BITVECTOR_ULE;
    case Kind::BvSlt: return cvc5::Kind::BITVECTOR_SLT;
    case Kind::BvSle: return cvc5::Kind::BITVECTOR_SLE;
    case Kind::IntToBv: return cvc5::Kind::INT_TO_BITVECTOR;
    case Kind::Select: return cvc5::Kind::SELECT;
    case Kind::Store: return cvc5::Kind::STORE;
    case Kind::Ite: return cvc5::Kind::ITE;
    case Kind::Equal: return cvc5::Kind::EQUAL;
    case Kind::Distinct: return cvc5::Kind::DISTINCT;
    case Kind::Less: return cvc5::Kind::LT;
    case Kind::LessEqual: return cvc5::Kind::LEQ;
    case Kind::Greater: return cvc5::Kind::GT;
    case Kind::GreaterEqual: return cvc5::Kind::GEQ;
    case Kind::Not: return cvc5::Kind::NOT;
    case Kind::And: return cvc5::Kind::AND;
    case Kind::Or: return cvc5::Kind::OR;
    case Kind::Implies: return cvc5::Kind::IMPLIES;
    case Kind::Iff: return cvc5::Kind::EQUAL;
    case Kind::Exists: return cvc5::Kind::EXISTS;
    case Kind::Forall: return cvc5::Kind::FORALL;
    case Kind::Apply: return cvc5::Kind::APPLY_UF;
    case Kind::ConstArray:
    case LTLRACE_LEAF_KINDS:
    case LTLRACE_SHIFT_KINDS:
    case LTLRACE_TEMPORAL_KINDS: break;
  }
  return std::nullopt;
}

std::string operator_name(const cvc5::Term& term) {
  // Each version has another function for this, but all have the stream operator.
  std::ostringstream text;
  text << term.getKind();
  return text.str();
}

void validate_cvc5_option(const std::string& option, const std::string& value) {
  Cvc5Instance trial;
  const std::vector<std::string> names = trial.solver.getOptionNames();
  if (std::ranges::count(names, option) == 0) {
    refuse_option(Backend::Cvc5, option, suggestion(option, names));
  }
  if (std::ranges::count(cvc5_reserved, option) > 0) refuse_reserved(option);
  if (cvc5_lacks_cadical && std::ranges::count(cvc5_choosing_cadical, option) > 0) {
    refuse_value(Backend::Cvc5, option, value,
                 "this ltlrace is linked with a shared CaDiCaL, which breaks cvc5's own");
  }
  // For this value cvc5 would print the choices and end the process.
  if (value == "help") refuse_value(Backend::Cvc5, option, value, "ask the cvc5 program for help");
  try {
    trial.solver.setOption("incremental", "true");
    trial.solver.setOption("produce-models", "true");
    trial.solver.setOption(option, value);
    // Only now does it object to an option that rules out those two.
    trial.solver.setLogic("QF_UFLIRA");
    trial.solver.checkSat();
  } catch (const cvc5::CVC5ApiException& error) {
    std::string reason = error.getMessage();
    const cvc5::OptionInfo info = trial.solver.getOptionInfo(option);
    if (const auto* choice = std::get_if<cvc5::OptionInfo::ModeInfo>(&info.valueInfo);
        choice != nullptr && std::ranges::count(choice->modes, value) == 0) {
      reason = fmt::format("it takes {}{}", fmt::join(choice->modes, ", "),
                           suggestion(value, choice->modes));
    }
    refuse_value(Backend::Cvc5, option, value, reason);
  }
}

std::string cvc5_version() {
  std::string quoted = Cvc5Instance().solver.getInfo("version");
  std::erase(quoted, '"');
  return quoted;
}

}  // namespace ltlrace
