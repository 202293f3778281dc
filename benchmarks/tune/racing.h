// Racing, as in irace: the candidates take the instances one after another, and those that fall
// behind are dropped. Runs are capped, as in SMAC. Each starts with a short time limit, which is
// raised only while the candidate might still belong to the best portfolio.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "benchmarks/tune/selection.h"
#include "benchmarks/tune/trials.h"

namespace ltlrace::benchmarks {

struct RacingOptions {
  /// How many to choose.
  std::size_t members = 1;
  /// The cores that the runs, and later the members of a race, share.
  std::size_t cores = 1;
  /// The full time limit of each instance.
  std::function<portfolio::Seconds(const TuningInstance&)> limit_of;
  /// Is given a line for each candidate that is dropped.
  std::function<void(const std::string&)> note;
};

class Racing {
 public:
  Racing(const std::vector<TuningInstance>& instances, RacingOptions options, Trials& trials,
         BenchContext& context, const portfolio::Stop& stop);

  /// Races the candidates over further instances while `go_on` holds, and there are any.
  void race(const std::vector<std::string>& candidates, const std::function<bool()>& go_on);
  /// Races these against the chosen members, over the instances that those have taken. To take a
  /// place, one must be clearly better, since among many some are faster by chance.
  void challenge(const std::vector<std::string>& challengers);

  /// The best so far, of which the first adds most. Empty until an instance is finished.
  std::vector<std::string> chosen() const;
  std::size_t instances_taken() const { return taken_; }
  /// Whether the chosen members solve any of them.
  bool solves_any() const;
  bool has_tried(const std::string& name) const;
  std::size_t candidates_tried() const { return candidates_.size(); }
  /// A line for each candidate that is ruled out for a wrong verdict.
  const std::vector<std::string>& wrong() const { return wrong_; }

 private:
  struct Candidate {
    std::string name;
    /// Its times count this much longer.
    double handicap = 1;
    bool is_wrong = false;
    /// For each instance, its latest run there, or null.
    std::vector<const results::Record*> runs = {};
  };
  /// A candidate and an instance.
  using Entry = std::pair<std::size_t, std::size_t>;

  Members add(const std::vector<std::string>& names, double handicap);
  KnownTime time_of(Entry entry) const;
  TimeTable table_of(std::size_t instances) const;
  /// Each returns false if a stop came first.
  bool run(const std::vector<Entry>& entries);
  bool check_verdicts(std::size_t instance);
  /// Makes the runs that it takes to be sure of the best members on the first instances.
  bool find_best(Members& alive, std::size_t instances, Members& best);
  std::vector<Entry> unsettled(const Members& best, const Members& alive,
                               const TimeTable& table) const;
  void drop_outclassed(Members& alive, const Members& best, const Members& spared,
                       std::size_t instances) const;
  void rule_out(std::size_t candidate, const std::string& why);

  const std::vector<TuningInstance>& instances_;
  RacingOptions options_;
  Trials& trials_;
  BenchContext& context_;
  const portfolio::Stop& stop_;
  std::vector<Candidate> candidates_;
  Members chosen_;
  std::size_t taken_ = 0;
  std::vector<std::string> wrong_;
};

}  // namespace ltlrace::benchmarks
