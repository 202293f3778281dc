// Nothing in a table says that a case has ended. So the rows are taken in blocks, and a case that
// has no row in a whole block has ended, unless a first pass saw it return after such a pause. That
// pass keeps the cases of two blocks, and all earlier ones only in a Bloom filter of a fixed size.
// A false hit merely keeps a case open for longer.
#include "engine/logs/case_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_set>

#include "engine/logs/gzip.h"
#include "support/text.h"

namespace ltlrace::logs {
namespace {

class Pauses {
 public:
  void note(const std::string& name, std::size_t block) {
    if (std::exchange(block_, block) != block) {
      if (!previous_.empty()) filter_.resize(filter_bits);
      for (const std::string& paused : std::exchange(previous_, std::exchange(current_, {}))) {
        for (const std::size_t bit : bits_of(paused)) filter_[bit] = true;
      }
    }
    if (!current_.insert(name).second || previous_.contains(name) || filter_.empty()) return;
    if (std::ranges::all_of(bits_of(name), [&](std::size_t bit) -> bool { return filter_[bit]; }))
      returns_[std::hash<std::string>()(name)] = block;
  }

  bool may_return_after(const std::string& name, std::size_t block) const {
    const auto found = returns_.find(std::hash<std::string>()(name));
    return found != returns_.end() && found->second > block;
  }

 private:
  static constexpr std::size_t filter_bits = std::size_t{1} << 25;

  static std::array<std::size_t, 3> bits_of(const std::string& name) {
    const std::size_t hash = std::hash<std::string>()(name);
    const std::size_t stride = hash / filter_bits | 1;
    return {hash % filter_bits, (hash + stride) % filter_bits, (hash + 2 * stride) % filter_bits};
  }

  std::size_t block_ = 0;
  std::unordered_set<std::string> current_;
  std::unordered_set<std::string> previous_;
  std::vector<bool> filter_;
  /// By the hash of a case's name, the last block in which it came back.
  std::unordered_map<std::size_t, std::size_t> returns_;
};

class CaseTableReader {
 public:
  CaseTableReader(const LogSource& source, const LogOptions& options, EventDecoder& decoder,
                  const CaseSink& sink, const WarningSink& warn, std::size_t block_rows)
      : source_(source),
        decoder_(decoder),
        sink_(sink),
        warn_(warn),
        block_rows_(block_rows),
        table_(options, decoder, false) {}

  void read() {
    const std::size_t rows = for_each_event([&](const CsvRow& row, std::size_t index) {
      table_.observe(row);
      pauses_.note(table_.case_of(row), index / block_rows_);
    });
    table_.require_header(source_.name);
    if (const auto warning = table_.warning(source_.name)) warn_(*warning);
    const std::size_t again = for_each_event([&](const CsvRow& row, std::size_t index) {
      const std::size_t block = index / block_rows_;
      if (index % block_rows_ == 0 && block > 1) {
        finish_cases([&](const OpenCase& open) {
          return open.block < block - 1 && !pauses_.may_return_after(open.record.name, block - 1);
        });
      }
      add(row, block);
    });
    if (again != rows) throw InputError(source_.name + ": error: the file changed as it was read");
    finish_cases([](const OpenCase& /*open*/) { return true; });
  }

 private:
  struct OpenCase {
    Case record;
    /// That of its latest row.
    std::size_t block = 0;
    /// Its latest time in a column that is not read.
    std::optional<Number> unread_time;
  };

  /// Returns their number.
  std::size_t for_each_event(const std::function<void(const CsvRow&, std::size_t)>& visit) {
    std::size_t count = 0;
    std::optional<std::size_t> unread;
    const auto take = [&](const CsvRow& row) {
      if (!table_.is_event(row)) return;
      if (count == 0) unread = table_.take_times_from(source_.rows);
      visit(row, count++);
    };
    if (source_.rows) {
      source_.rows.for_each(take, unread);
    } else {
      read_csv(unpacked(source_.open(), source_.name), source_.name, take,
               table_.expected_titles());
    }
    return count;
  }

  void add(const CsvRow& row, std::size_t block) {
    const auto [entry, is_new] = open_.try_emplace(table_.case_of(row));
    OpenCase& open = entry->second;
    if (is_new) open.record.name = entry->first;
    open.block = block;
    if (open.record.events.size() == max_case_events)
      decoder_.fail(row.number, "the case has more events than the limit of 5,000,000");
    open.record.events.push_back(table_.read(row, open.record));
    const std::optional<std::size_t> column = table_.unread_times();
    if (!column || warned_) return;
    const auto before =
        std::exchange(open.unread_time, unread_times_.read(trim(row.cells[*column])));
    if (!before || !open.unread_time || *before <= *open.unread_time) return;
    warned_ = true;
    warn_(
        fmt::format("{0}: warning: column {1} goes back in time here, but the rows are taken in "
                    "their order; to "
                    "sort them, give --time {1}",
                    decoder_.place(row.number), quote(table_.title(*column))));
  }

  /// In the order of their first rows.
  void finish_cases(const std::function<bool(const OpenCase&)>& has_ended) {
    std::vector<Case> ended;
    for (auto entry = open_.begin(); entry != open_.end();) {
      if (!has_ended(entry->second)) {
        ++entry;
        continue;
      }
      ended.push_back(std::move(entry->second.record));
      entry = open_.erase(entry);
    }
    std::vector<std::pair<std::uint64_t, std::size_t>> order;
    order.reserve(ended.size());
    for (const Case& record : ended) order.emplace_back(record.events[0].line, order.size());
    std::sort(order.begin(), order.end());
    for (const auto& entry : order) {
      sort_by_time(ended[entry.second].events);
      sink_(ended[entry.second]);
    }
  }

  void sort_by_time(std::vector<Event>& events) {
    const Number* latest = nullptr;
    const Event* early = nullptr;
    const Event* timeless = nullptr;
    for (const Event& event : events) {
      if (!event.time) timeless = &event;
      if (!event.time || early != nullptr) continue;
      if (latest != nullptr && *event.time < *latest) early = &event;
      latest = &*event.time;
    }
    if (early == nullptr) return;
    if (timeless != nullptr) {
      decoder_.fail(timeless->line,
                    "the event has no time, and its case is not in the order of its times; fill it "
                    "in, or give --time none to keep the order of the rows");
    }
    if (!std::exchange(warned_, true)) {
      warn_(decoder_.place(early->line) +
            ": note: this event is earlier than the one above it, so cases are sorted by time");
    }
    std::stable_sort(events.begin(), events.end(),
                     [](const Event& a, const Event& b) { return a.time < b.time; });
  }

  const LogSource& source_;
  EventDecoder& decoder_;
  const CaseSink& sink_;
  const WarningSink& warn_;
  std::size_t block_rows_;
  EventTable table_;
  Pauses pauses_;
  std::unordered_map<std::string, OpenCase> open_;
  TimeReader unread_times_;
  /// Of the order of the rows.
  bool warned_ = false;
};

}  // namespace

void read_case_table(const LogSource& source, const LogOptions& options, EventDecoder& decoder,
                     const CaseSink& sink, const WarningSink& warn, std::size_t block_rows) {
  CaseTableReader(source, options, decoder, sink, warn, block_rows).read();
}

}  // namespace ltlrace::logs
