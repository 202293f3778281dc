#include "benchmarks/reduce/shrink.h"

#include <compare>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <unordered_set>
#include <utility>

#include "benchmarks/run/lanes.h"
#include "results/file/record.h"

namespace ltlrace::benchmarks {
namespace {

struct EditPosition {
  std::size_t place = 0;
  std::size_t edit = 0;

  friend auto operator<=>(const EditPosition&, const EditPosition&) = default;
};

struct Candidate {
  EditPosition position;
  std::string text;
};

/// Finds the first edit from some position on after which the text still fails.
class EditSearch {
 public:
  EditSearch(const std::string& text, EditPosition start, const Shrinking& shrinking,
             std::unordered_set<std::uint64_t>& passing)
      : text_(text),
        shrinking_(shrinking),
        passing_(passing),
        edits_(shrinking.edits_of(text)),
        next_(start) {
    if (start.place < edits_->places()) at_place_ = edits_->at(start.place);
  }

  std::optional<Candidate> run(const std::vector<int>& cores, const portfolio::Stop& outer) {
    const portfolio::Stop stop(&outer);
    on_lanes(cores, 1, stop, [&](const std::vector<int>& lane) { work(lane[0], stop); });
    return std::move(found_);
  }

 private:
  void work(int core, const portfolio::Stop& stop) {
    std::unique_lock lock(mutex_);
    while (std::optional<Candidate> candidate = next_candidate(stop)) {
      const auto needless = std::make_shared<portfolio::Stop>(&stop);
      running_[candidate->position] = needless;
      lock.unlock();
      const bool fails = shrinking_.still_fails(candidate->text, core, *needless);
      lock.lock();
      running_.erase(candidate->position);
      if (needless->requested()) continue;
      if (!fails) {
        passing_.insert(results::hash_text(candidate->text));
        continue;
      }
      // An earlier edit that is still being tried may yet take its place.
      for (auto later = running_.upper_bound(candidate->position); later != running_.end(); ++later)
        later->second->request();
      found_ = std::move(candidate);
    }
  }

  std::optional<Candidate> next_candidate(const portfolio::Stop& stop) {
    while (!found_ && next_.place < edits_->places() && !stop.requested()) {
      if (next_.edit >= at_place_.size()) {
        next_ = {next_.place + 1, 0};
        if (next_.place < edits_->places()) at_place_ = edits_->at(next_.place);
        continue;
      }
      Candidate candidate = {next_, at_place_[next_.edit]()};
      ++next_.edit;
      const std::string& text = candidate.text;
      const bool smaller = text.size() != text_.size() ? text.size() < text_.size() : text < text_;
      if (smaller && !text.empty() && !passing_.contains(results::hash_text(text)))
        return candidate;
    }
    return std::nullopt;
  }

  const std::string& text_;
  const Shrinking& shrinking_;

  std::mutex mutex_;  // Guards all below.
  std::unordered_set<std::uint64_t>& passing_;
  const std::unique_ptr<Edits> edits_;
  std::vector<Edit> at_place_;
  EditPosition next_;
  std::map<EditPosition, std::shared_ptr<portfolio::Stop>> running_;
  std::optional<Candidate> found_;
};

}  // namespace

std::string shrink(std::string text, const Shrinking& shrinking, const std::vector<int>& cores,
                   const portfolio::Stop& stop) {
  std::unordered_set<std::uint64_t> passing;
  // After an edit the search goes on where it was, since what lies before has just been tried.
  for (EditPosition start; !stop.requested();) {
    std::optional<Candidate> found = EditSearch(text, start, shrinking, passing).run(cores, stop);
    if (!found && start == EditPosition()) break;
    start = found ? found->position : EditPosition();
    if (found) shrinking.on_smaller(text = std::move(found->text));
  }
  return text;
}

}  // namespace ltlrace::benchmarks
