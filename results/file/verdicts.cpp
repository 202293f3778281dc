#include "results/file/verdicts.h"

#include <fmt/format.h>

#include <algorithm>

namespace ltlrace::results {
namespace {

std::string formula_key(const Record& record) { return record.instance + '\0' + record.digest; }

bool has_part(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

// Only a model that ltlrace has read has a length.
bool is_checked(const Record& record) {
  if (record.status == Status::Unsat) return record.certified == "yes";
  return record.length && !has_part(record.detail, "the witness is unchecked");
}

// Of one remark in `detail`. A member that runs out of memory has no fault, and neither has an
// outside solver that refuses the formula. Only our own configurations have a `/` in their names.
bool tells_of_fault(std::string_view remark) {
  if (remark.starts_with("internal fault") || has_part(remark, ": internal fault")) return true;
  const std::size_t end_of_name = remark.find(" dropped out: ");
  if (end_of_name == std::string_view::npos) return has_part(remark, ": crashed with signal");
  const bool refused =
      has_part(remark, ": no verdict, and") && !has_part(remark.substr(0, end_of_name), "/");
  constexpr std::array exhaustion = {"out of memory", "allocate memory", "bad_alloc"};
  return !refused &&
         std::ranges::none_of(exhaustion, [&](const char* sign) { return has_part(remark, sign); });
}

}  // namespace

std::optional<std::string> fault_of(const Record& record) {
  for (std::string_view rest = record.detail; !rest.empty();) {
    const std::string_view remark = rest.substr(0, rest.find("; "));
    if (tells_of_fault(remark)) return std::string(remark);
    rest.remove_prefix(std::min(rest.size(), remark.size() + 2));
  }
  return std::nullopt;
}

void VerdictCheck::add(const Record& record) {
  if (!solved(record.status) || is_wrong(record)) return;
  std::array<Side, 2>& sides = formulas_[formula_key(record)];
  Side& side = sides.at(record.status == Status::Sat ? 0 : 1);
  if (side.config.empty() || (is_checked(record) && !side.checked))
    side = {record.config, is_checked(record)};
  found_contradiction_ |= !sides[0].config.empty() && !sides[1].config.empty();
}

void VerdictCheck::judge(Record& record) const {
  if (is_disputed(record)) {
    const std::size_t start = record.detail.find(dispute_remark);
    record.detail.erase(start < 2 ? 0 : start - 2);
  }
  if (!found_contradiction_ || !solved(record.status) || is_wrong(record)) return;
  const auto sides = formulas_.find(formula_key(record));
  if (sides == formulas_.end()) return;
  const bool sat = record.status == Status::Sat;
  const Side& own = sides->second.at(sat ? 0 : 1);
  const Side& other = sides->second.at(sat ? 1 : 0);
  if (other.config.empty() || (own.checked && !other.checked)) return;
  const std::string_view opposite = name(sat ? Status::Unsat : Status::Sat);
  if (!record.detail.empty()) record.detail += "; ";
  if (own.checked == other.checked) {
    record.detail += fmt::format("{}{}, but {} says {}", dispute_remark, name(record.status),
                                 other.config, opposite);
    return;
  }
  record.detail +=
      fmt::format("{} says {}, but {} says {}, with a checked {}", record.config,
                  name(record.status), other.config, opposite, sat ? "certificate" : "witness");
  record.status = Status::Wrong;
}

std::optional<std::string> VerdictCheck::objection(Record record) const {
  judge(record);
  if (!is_wrong(record) && !is_disputed(record)) return std::nullopt;
  return record.detail.empty() ? "contradicts the known verdict" : record.detail;
}

void settle_verdicts(std::span<ResultFile> files) {
  VerdictCheck check;
  for (const ResultFile& file : files) {
    for (const Record& record : file.records) check.add(record);
  }
  for (ResultFile& file : files) {
    for (Record& record : file.records) {
      check.judge(record);
      if (!solved(record.status) || !is_wrong(record)) continue;
      record.detail = fmt::format("{}, but known to be {}{}{}", name(record.status),
                                  name(record.expected.value_or(Status::Unknown)),
                                  record.detail.empty() ? "" : "; ", record.detail);
      record.status = Status::Wrong;
    }
  }
}

std::string run_label(const Record& record) {
  return fmt::format("{} on {}, repetition {}", record.instance, record.config, record.repetition);
}

std::vector<std::string> wrong_verdicts(const std::vector<Record>& records) {
  VerdictCheck check;
  for (const Record& record : records) check.add(record);
  std::vector<std::string> wrong;
  for (const Record& record : records) {
    if (const auto why = check.objection(record)) wrong.push_back(run_label(record) + ": " + *why);
  }
  return wrong;
}

std::vector<std::string> internal_faults(const std::vector<Record>& records) {
  std::vector<std::string> faults;
  for (const Record& record : records) {
    if (const auto fault = fault_of(record)) faults.push_back(run_label(record) + ": " + *fault);
  }
  return faults;
}

}  // namespace ltlrace::results
