// Finds the formula files in a folder, and what an expected.tsv beside them says of each.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/logic/symbol.h"
#include "engine/verdict.h"

namespace ltlrace::benchmarks {

struct FormulaFile {
  /// The path as the user wrote it, without `./` and doubled slashes.
  std::string name = {};
  std::string path = {};
  std::optional<Verdict> expected = {};
  std::optional<Sort> sort = {};
  /// For a problem in PDDL, the path of its domain.
  std::string domain = {};
};

/// Whether it has a `*`, `?` or `[`, as in a shell. `**` stands for any number of folders.
bool is_pattern(const std::string& target);

class FileFinder {
 public:
  /// Relative paths start from `base`.
  explicit FileFinder(std::string base = {}) : base_(std::move(base)) {}

  /// Appends the file, or in order of name all the formulas under the folder: the files that have a
  /// format's extension, and those that are listed. A file is listed by an expected.tsv in its
  /// folder or any above; the nearest counts. If nothing has the name, it may be a pattern, and
  /// stands for all that matches. Throws InputError if there is no formula.
  void add(const std::string& target, std::vector<FormulaFile>& files);

  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  /// By path from the list's folder.
  using Listing = std::map<std::string, FormulaFile>;

  void add_path(const std::string& target, std::vector<FormulaFile>& files);
  const FormulaFile* listed(const std::string& path);
  const Listing& listing_in(const std::string& folder);
  FormulaFile describe(const std::string& name, const std::string& path);

  std::string base_;
  std::map<std::string, Listing> listings_;
  std::vector<std::string> warnings_;
};

}  // namespace ltlrace::benchmarks
