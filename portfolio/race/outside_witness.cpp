#include "portfolio/race/outside_witness.h"

#include <fmt/format.h>

#include <utility>

#include "portfolio/race/run.h"

namespace ltlrace::portfolio {

Query query_given_to(const OutsideSolver& solver, const Query& query, const Setup& setup) {
  const auto input = setup.inputs.find(solver.format);
  if (input == setup.inputs.end() || input->second.text.data() == query.text.data()) return query;
  const ReadOptions& options = query.parse;
  // A model of a translation is none of the formula, so it is not shown.
  return {input->second.text,
          {options.name, options.default_sort, options.flexible, solver.format}};
}

void check_outside_witness(const OutsideSolver& solver, const RaceContext& context,
                           MemberResult& result) {
  Reply& reply = result.reply;
  if (reply.status != Status::Sat) return;
  if (!solver.prints_witness) {
    reply.detail = solver.name + " gives no model";
    return;
  }
  const auto refuse = [&](Status status, std::string_view why) {
    reply = {status, fmt::format("{} says sat, but {}", solver.name, why)};
    result.stated_verdict.reset();  // It contradicts nobody, since it is not believed.
  };
  if (reply.witness.empty()) return refuse(Status::Error, "prints no JSON model");
  Reply check = check_model(query_given_to(solver, context.query, context.setup), reply.witness,
                            context.setup.generous());
  if (check.status == Status::Wrong) {
    refuse(Status::Wrong, "its model is false: " + check.detail);
  } else if (check.status == Status::BadInput) {
    refuse(Status::Error,
           "its model cannot be checked: " + check.detail.substr(0, check.detail.find('\n')));
  } else {
    if (check.status != Status::Cancelled) check.status = Status::Sat;
    check.provisional = check.status == Status::Sat && !check.witness_checked;
    reply = std::move(check);
  }
}

}  // namespace ltlrace::portfolio
