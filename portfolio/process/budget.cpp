#include "portfolio/process/budget.h"

#include <sys/mman.h>
#include <sys/shm.h>

#include <algorithm>
#include <new>

namespace ltlrace::portfolio {

std::shared_ptr<Budget> Budget::create(std::uint64_t limit, std::optional<Seconds> cpu_limit) {
  void* page =
      mmap(nullptr, sizeof(Budget), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (page == MAP_FAILED) throw std::bad_alloc();
  return {new (page) Budget(limit, cpu_limit), [](Budget* own) { munmap(own, sizeof(Budget)); }};
}

// A System V segment, since a file in memory would be subject to `ulimit -f`. Linux keeps a removed
// segment, and lets it be attached, until its last user has gone.
std::shared_ptr<Budget> Budget::create_attachable(std::uint64_t limit,
                                                  std::optional<Seconds> cpu_limit) {
  const int id = checked(shmget(IPC_PRIVATE, sizeof(Budget), 0600), "create shared memory");
  const auto remove = [](const int* segment) { shmctl(*segment, IPC_RMID, nullptr); };
  const std::unique_ptr<const int, decltype(remove)> removal(&id);
  std::shared_ptr<Budget> budget = attach(id);
  (new (budget.get()) Budget(limit, cpu_limit))->id_ = id;
  return budget;
}

std::shared_ptr<Budget> Budget::attach(int id) {
  void* page = shmat(id, nullptr, 0);
  checked(page == MAP_FAILED ? -1 : 0, "attach shared memory");
  return {static_cast<Budget*>(page), shmdt};
}

void Budget::set_memory(std::size_t member, const Resident& memory) {
  slots_[member].own = memory.own;
  slots_[member].shared = memory.shared;
  const std::uint64_t now = total();
  std::uint64_t seen = peak_;
  while (seen < now && !peak_.compare_exchange_weak(seen, now)) continue;
}

std::uint64_t Budget::total() const {
  Resident sum;
  for (const Slot& slot : slots_) sum.add({slot.own, slot.shared});
  return sum.total();
}

std::uint64_t Budget::headroom() const { return limit_ - std::min(limit_, total()); }

bool Budget::must_kill(std::size_t member) const {
  if (total() <= limit_ || slots_[member].spared) return false;
  const auto size = [](const Slot& slot) { return slot.spared ? 0 : slot.own + slot.shared; };
  return std::ranges::max_element(slots_, {}, size) == &slots_[member];
}

void Budget::set_cpu_time(std::size_t member, Seconds time) {
  slots_[member].cpu_seconds = std::max<double>(slots_[member].cpu_seconds, time.count());
}

bool Budget::is_out_of_cpu_time() const {
  if (!cpu_limit_) return false;
  double used = 0;
  for (const Slot& slot : slots_) used += slot.cpu_seconds;
  return used >= cpu_limit_->count();
}

}  // namespace ltlrace::portfolio
