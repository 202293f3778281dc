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
};

class FileFinder {
 public:
  /// Relative paths start from `base`.
  explicit FileFinder(std::string base = {}) : base_(std::move(base)) {}

  /// Appends the file, or in order of name all the formulas under the folder: the files that end in
  /// .ltlfmt, .ltlf, .ltl or .pltl, and those that are listed. A file is listed by an expected.tsv
  /// in its folder or any above; the nearest counts. Throws InputError if there is no formula.
  void add(const std::string& target, std::vector<FormulaFile>& files);

 private:
  /// By path from the list's folder.
  using Listing = std::map<std::string, FormulaFile>;

  const FormulaFile* listed(const std::string& path);
  const Listing& listing_in(const std::string& folder);
  FormulaFile describe(const std::string& name, const std::string& path);

  std::string base_;
  std::map<std::string, Listing> listings_;
};

}  // namespace ltlrace::benchmarks
