#include "portfolio/race/outside_inputs.h"

#include <fmt/format.h>

#include "engine/formats/format.h"
#include "portfolio/race/run.h"
#include "support/error.h"

namespace ltlrace::portfolio {

std::vector<std::string> OutsideInputs::prepare(const Query& query, Plan& members, Setup& setup) {
  std::vector<std::string> exclusions;
  std::erase_if(members, [&](const Member& member) {
    if (member.outside() == nullptr) return false;
    const std::string obstacle = prepare_format(member.outside()->format, query, setup);
    if (obstacle.empty()) return false;
    exclusions.push_back(
        fmt::format("{} cannot be given this formula: {}", member.name(), obstacle));
    return true;
  });
  return exclusions;
}

/// Returns why there can be no input in this format, or nothing.
std::string OutsideInputs::prepare_format(const std::string& format, const Query& query,
                                          Setup& setup) {
  if (setup.inputs.contains(format)) return {};
  const bool as_written =
      !query.parse.property && !query.parse.partial && !query.parse.initial_zero && !query.negate;
  if (format.empty() && !as_written) {
    return "the file alone asks another question, so the solver needs a format";
  }
  if (format.empty() || (format == format_ && as_written)) {
    setup.inputs.emplace(format, original_);
    return {};
  }
  if (format_named(format).write == nullptr) {
    return format == format_ ? "the file alone asks another question"
                             : "nothing is translated into " + format;
  }
  Reply reply = translate(query, format, setup.generous());
  if (reply.status == Status::BadInput) throw InputError(reply.detail);
  if (reply.status != Status::Unknown) {
    throw InputError(fmt::format("the translation into {} failed: {}", format, reply.detail));
  }
  if (reply.witness.empty()) return reply.detail;
  const Format& target = format_named(format);
  setup.inputs[format] = {
      .text = translations_.emplace_back(std::move(reply.witness)),
      .extension = std::string(target.extensions.empty() ? "" : target.extensions[0]),
      .inverts_verdict = target.inverts_verdict};
  return {};
}

}  // namespace ltlrace::portfolio
