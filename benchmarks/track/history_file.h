// The result file of `track`, and its rows for the commits and the cases at hand.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "benchmarks/suite/suite.h"
#include "benchmarks/track/repository.h"
#include "results/analysis/steps.h"
#include "results/file/writer.h"

namespace ltlrace::benchmarks {

/// What `{checkout}` stands for in a suite that is read before any commit is built.
inline constexpr const char* any_checkout = "/{checkout}";

/// Commits are given by their position. The file's other rows stay in it, and are not judged.
class HistoryFile {
 public:
  /// Locks the file, and reads it. Throws results::Error.
  HistoryFile(const std::string& path, results::IfExists if_exists,
              const std::vector<Commit>& commits, const Suite& suite);

  /// `partner` is the hash of the commit with which it took turns, or empty.
  void append(std::size_t commit, results::Record record, const std::string& partner);

  const std::vector<const results::Record*>& rows_of(std::size_t commit) const {
    return versions_[commit].runs;
  }
  /// Whether it has all the runs that the suite asks for.
  bool is_complete(std::size_t commit) const;
  const results::CaseSeries& case_of(const results::Step& step) const;

  std::vector<results::Step> steps(const results::CompareOptions& options) const;
  std::vector<results::Step> steps(const results::CaseSeries& series,
                                   const results::CompareOptions& options) const;

  std::size_t rows() const { return rows_; }
  bool dropped_partial_row() const { return writer_.dropped_partial_row(); }
  /// How the suite has changed since some row was written, or empty if no solver's setup has.
  const std::string& changed_setup() const { return changed_setup_; }

 private:
  void plan(const Group& group, const Suite& suite);
  void compare_setup(const results::Record& record);
  void keep(std::size_t commit, results::Record record);

  results::Writer writer_;
  const std::vector<Commit>& commits_;
  std::deque<results::Record> records_;
  std::vector<results::Version> versions_;
  std::vector<results::CaseSeries> cases_;
  /// For each case, how often the suite repeats it.
  std::vector<std::size_t> repeats_;
  /// By instance and configuration.
  std::map<std::pair<std::string, std::string>, std::size_t> positions_;
  /// Of each configuration that uses the checkout, as a row has it before the hash of the build.
  std::map<std::string, std::string> setups_;
  std::string changed_setup_;
  std::size_t rows_ = 0;
};

}  // namespace ltlrace::benchmarks
