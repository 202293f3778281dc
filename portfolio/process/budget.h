// The memory and CPU time that the members of one race use, in a page that all their supervisors
// share.
#pragma once

#include <sys/types.h>

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "portfolio/process/limits.h"
#include "portfolio/process/procfs.h"

namespace ltlrace::portfolio {

inline constexpr std::size_t max_members = 64;
/// The slot of the process that prepares a race and forks its members.
inline constexpr std::size_t preparer_slot = max_members;

class Budget {
 public:
  struct Slot {
    std::atomic<std::uint64_t> own;
    std::atomic<std::uint64_t> shared;
    std::atomic<double> cpu_seconds;
    /// The member's first process, which leads its process group.
    std::atomic<pid_t> pid;
    /// Why its program could not be started: an errno.
    std::atomic<int> start_error;
    /// Only of a member that the preparer has forked.
    std::atomic<pid_t> supervisor;
    /// Its memory counts, but it is never the one that is killed for it.
    std::atomic<bool> spared;
  };

  /// In memory that stays shared after `fork`.
  static std::shared_ptr<Budget> create(std::uint64_t limit, std::optional<Seconds> cpu_limit = {});
  /// The same, but a program that we start can `attach` to it too, by its `id`.
  static std::shared_ptr<Budget> create_attachable(std::uint64_t limit,
                                                   std::optional<Seconds> cpu_limit);
  static std::shared_ptr<Budget> attach(int id);
  int id() const { return id_; }

  Slot& slot(std::size_t member) { return slots_.at(member); }
  void set_memory(std::size_t member, const Resident& memory);
  /// How much the race may still grow.
  std::uint64_t headroom() const;
  /// Whether the race is over its limit and this member is the largest, which must then be killed.
  bool must_kill(std::size_t member) const;
  std::uint64_t limit() const { return limit_; }
  /// The greatest total so far.
  std::uint64_t peak() const { return peak_; }

  const std::optional<Seconds>& cpu_limit() const { return cpu_limit_; }
  /// Never lowers the member's figure.
  void set_cpu_time(std::size_t member, Seconds time);
  /// Whether the members together have reached the limit, which ends them all.
  bool is_out_of_cpu_time() const;

 private:
  Budget(std::uint64_t limit, std::optional<Seconds> cpu_limit)
      : limit_(limit), cpu_limit_(cpu_limit) {}
  std::uint64_t total() const;

  std::uint64_t limit_;
  std::optional<Seconds> cpu_limit_;
  std::atomic<std::uint64_t> peak_;
  std::array<Slot, max_members + 1> slots_;
  int id_ = -1;
};

}  // namespace ltlrace::portfolio
