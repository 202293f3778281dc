#include "results/analysis/baseline.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "results/analysis/programs.h"
#include "results/file/error.h"
#include "results/file/setup.h"
#include "results/file/verdicts.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace::results {

const std::array<Metric, 4> ratio_metrics = {{
    {"wall_s", "time", [](const Record& run) { return run.wall_s; }},
    {"effort", "effort", [](const Record& run) { return std::optional<double>(run.effort); }},
    {"terms", "terms", [](const Record& run) { return std::optional<double>(run.terms); }},
    {"peak_mb", "memory", [](const Record& run) { return run.peak_mb; }},
}};

namespace {

constexpr std::size_t most_names_shown = 10;

const Program& find_baseline(const std::vector<Program>& programs, const std::string& name,
                             const std::string& path) {
  std::vector<std::string> labels;
  std::vector<std::string> meanings;
  if (const auto exact = std::ranges::find(programs, name, &Program::label);
      exact != programs.end())
    return *exact;
  const std::string sorted = with_sorted_options(name);
  for (const Program& program : programs) {
    if (with_sorted_options(program.label) == sorted) return program;
    labels.push_back(program.label);
    if (with_sorted_options(program.first->config) == sorted ||
        program.label.starts_with(name + ':')) {
      meanings.push_back("'" + one_line(program.label) + "'");
    }
  }
  if (!meanings.empty()) {
    throw Error(fmt::format("{}: {} is not one configuration here; give --baseline one of {}", path,
                            quote(name), short_list(meanings, most_names_shown)));
  }
  throw Error(fmt::format("{}: it has no configuration {}, only {}{}", path, quote(name),
                          one_line(short_list(labels, most_names_shown)),
                          suggestion(name, labels)));
}

class BaselineAnalysis {
 public:
  BaselineAnalysis(const ResultFile& file, const Program& baseline) : baseline_(baseline) {
    std::map<std::string_view, std::string_view> digests;
    for (const Record& run : file.records) {
      if (run.digest.empty()) continue;
      if (digests.try_emplace(run.instance, run.digest).first->second != run.digest) {
        ambiguous_.insert(run.instance);
      }
    }
  }

  Standing standing_of(const Program& program) {
    Standing standing{program.label};
    std::vector<double> par2;
    std::vector<double> par2_changes;
    std::vector<Pair> both_solved;
    for (const Pair& pair : pairs_of(program)) {
      const bool solved = pair.own->mostly_solved();
      const bool baseline_solved = pair.base->mostly_solved();
      standing.solved += solved ? 1 : 0;
      if (solved && baseline_solved) both_solved.push_back(pair);
      if (solved != baseline_solved) {
        (solved ? standing.gained : standing.lost).emplace_back(pair.instance);
        if ((solved ? pair.base : pair.own)->count(Status::Skipped) > 0) {
          note(program, "Some gains or losses are runs that were skipped, not tried");
        }
      }
      par2.push_back(pair.own->par2());
      par2_changes.push_back(par2.back() - pair.base->par2());
      note_conditions(program, pair);
    }
    standing.instances = par2.size();
    standing.both_solved = both_solved.size();
    if (const auto mean = estimate_mean(par2)) standing.par2 = mean->value;
    standing.par2_change = estimate_mean(par2_changes);
    for (std::size_t i = 0; i < ratio_metrics.size(); ++i) {
      standing.ratios.at(i) = ratio(program, both_solved, ratio_metrics.at(i));
    }
    return standing;
  }

  std::vector<std::string> notes() const {
    std::vector<std::string> lines;
    if (!ambiguous_.empty()) {
      lines.push_back(fmt::format("Left out, as each name stands for several formulas: {}.",
                                  short_list({ambiguous_.begin(), ambiguous_.end()}, 3)));
    }
    for (const auto& [text, configs] : notes_) {
      lines.push_back(
          fmt::format("{} ({}).", text, short_list({configs.begin(), configs.end()}, 3)));
    }
    return lines;
  }

 private:
  struct Pair {
    std::string_view instance;
    const Sample* own;
    const Sample* base;
  };

  std::vector<Pair> pairs_of(const Program& program) {
    std::vector<Pair> pairs;
    for (const auto& [instance, sample] : program.samples) {
      const auto base = baseline_.samples.find(instance);
      if (base != baseline_.samples.end()) pairs.push_back({instance, &sample, &base->second});
    }
    if (pairs.size() < std::max(program.samples.size(), baseline_.samples.size())) {
      note(program, "Instances that only one side ran are left out");
    }
    std::erase_if(pairs, [&](const Pair& pair) { return ambiguous_.contains(pair.instance); });
    return pairs;
  }

  void note_conditions(const Program& program, const Pair& pair) {
    // Not `cores`: a race and its members hold different numbers by design.
    constexpr std::array<std::string_view, 3> conditions = {"timeout_s", "memory_limit_mb", "cpu"};
    for (const std::string& difference :
         differences(*pair.base->runs().front(), *pair.own->runs().front(), conditions)) {
      note(program, "The baseline's runs and the others differ in " + difference);
    }
  }

  std::optional<Estimate> ratio(const Program& program, const std::vector<Pair>& pairs,
                                const Metric& metric) {
    std::vector<double> ratios;
    for (const Pair& pair : pairs) {
      const std::optional<double> own = pair.own->median_cost(metric.of);
      const std::optional<double> base = pair.base->median_cost(metric.of);
      if (own && base && *own > 0 && *base > 0) ratios.push_back(*own / *base);
    }
    if (metric.key == "effort" && !ratios.empty() &&
        program.first->solver_version != baseline_.first->solver_version) {
      note(program, "Effort is not compared, as each solver and version counts in its own units");
      return std::nullopt;
    }
    return estimate_geometric_mean(ratios);
  }

  void note(const Program& program, const std::string& text) { notes_[text].insert(program.label); }

  const Program& baseline_;
  /// The instances whose name stands for several formulas.
  std::set<std::string_view> ambiguous_;
  /// The configurations that each note is about.
  std::map<std::string, std::set<std::string>> notes_;
};

// Programs are told apart already, so only their conditions can still differ.
std::vector<std::string> mixed_conditions(const std::vector<Program>& programs) {
  SetupCheck check;
  for (const Program& program : programs) {
    for (const auto& [instance, sample] : program.samples) {
      for (const Record* run : sample.runs()) {
        Record labelled = *run;
        labelled.config = program.label;
        check.add(labelled);
      }
    }
  }
  return check.warnings();
}

}  // namespace

BaselineComparison compare_to_baseline(const ResultFile& file, const std::string& baseline) {
  if (file.records.empty()) throw Error(file.path + ": it holds no runs to compare");
  std::vector<const Record*> runs;
  runs.reserve(file.records.size());
  for (const Record& run : file.records) runs.push_back(&run);
  const std::vector<Program> programs = programs_of(runs);
  const Program& base = find_baseline(programs, baseline, file.path);
  if (programs.size() == 1) {
    throw Error(
        fmt::format("{}: it has no configuration but {} to compare", file.path, quote(baseline)));
  }
  BaselineAnalysis analysis(file, base);
  BaselineComparison comparison{analysis.standing_of(base)};
  for (const Program& program : programs) {
    if (&program != &base) comparison.others.push_back(analysis.standing_of(program));
  }
  std::ranges::stable_sort(comparison.others, {}, [](const Standing& standing) {
    return standing.par2_change ? standing.par2_change->value : HUGE_VAL;
  });
  comparison.wrong = wrong_verdicts(file.records);
  comparison.faults = internal_faults(file.records);
  comparison.notes = analysis.notes();
  for (const auto& warnings : {mixed_conditions(programs), warnings_of(file)}) {
    for (const std::string& warning : warnings) {
      comparison.notes.push_back("Warning: " + warning + '.');
    }
  }
  return comparison;
}

}  // namespace ltlrace::results
