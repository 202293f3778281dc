// Choosing among the runs of result files, and naming their configurations.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "results/analysis/cases.h"
#include "results/analysis/versions.h"

namespace ltlrace::results {

/// Whether a shell pattern matches an instance: by its name, its file's name without the folders,
/// or its family, with or without the family's parameters.
bool passes_filter(const std::vector<std::string>& patterns, const std::string& instance,
                   const std::string& family);

/// Keeps the runs that pass the filter, or all if there is no pattern. Throws Error if a pattern
/// matches nothing.
void filter_instances(std::vector<ResultFile>& files, const std::vector<std::string>& patterns);

/// Makes configurations that differ only in the option `seed` repetitions of one.
void pool_seeds(std::vector<ResultFile>& files);

struct Choice {
  /// For filter_instances.
  std::vector<std::string> filters = {};
  /// Names or patterns of the configurations to keep, in this order. Empty for all.
  std::vector<std::string> configs = {};
  /// CONFIG=TEXT.
  std::vector<std::string> names = {};
  bool pools_seeds = false;
};

/// The chosen runs. Each counts once, even if it is in several files. Its `config` is the name to
/// show: the user's, or with what tells it from other programs of that name in its version.
class ChosenRuns {
 public:
  /// Throws Error if no run is left, or the choice names what is not there.
  ChosenRuns(std::vector<ResultFile> files, const Choice& choice);
  ChosenRuns(const ChosenRuns&) = delete;
  ChosenRuns& operator=(const ChosenRuns&) = delete;

  const std::vector<ResultFile>& files() const { return files_; }
  const std::vector<Version>& versions() const { return versions_; }
  /// For each instance and configuration, the runs of the last version that has any.
  std::vector<const Record*> latest() const;
  Cases cases(const std::vector<const Record*>& runs) const;

  /// As they are shown, in the chosen order.
  const std::vector<std::string>& configs() const { return configs_; }
  /// The same with those that were not chosen, in an order that does not depend on the choice.
  const std::vector<std::string>& all_configs() const { return all_configs_; }
  /// What the files call a configuration that is shown by this name.
  const std::string& name_in_files(const std::string& config) const {
    return origins_.at(config).name;
  }
  /// The shown name of one that the user names in either way. Throws Error.
  std::string find_config(const std::string& text) const;

 private:
  struct Origin {
    std::string name;
    /// With what tells it from its namesakes.
    std::string label;
  };

  void label_programs();
  void rename(const std::vector<std::string>& names);
  void keep_configs(const std::vector<std::string>& patterns);
  std::vector<std::string> named_by(const std::string& text) const;
  [[noreturn]] void fail_to_find(const std::string& text) const;

  std::vector<ResultFile> files_;
  std::vector<Version> versions_;
  std::vector<std::string> configs_;
  std::vector<std::string> all_configs_;
  std::map<std::string, Origin> origins_;
};

}  // namespace ltlrace::results
