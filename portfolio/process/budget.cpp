#include "portfolio/process/budget.h"

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace ltlrace::portfolio {

void Ledger::Unmap::operator()(Ledger* ledger) const { munmap(ledger, sizeof(Ledger)); }

std::unique_ptr<Ledger, Ledger::Unmap> Ledger::create(std::uint64_t limit) {
  void* page =
      mmap(nullptr, sizeof(Ledger), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (page == MAP_FAILED) throw std::bad_alloc();
  return std::unique_ptr<Ledger, Unmap>(new (page) Ledger(limit));
}

void Ledger::post(std::size_t member, const Resident& memory) {
  accounts_[member].own = memory.own;
  accounts_[member].shared = memory.shared;
  const std::uint64_t now = total();
  std::uint64_t seen = peak_;
  while (seen < now && !peak_.compare_exchange_weak(seen, now)) continue;
}

std::uint64_t Ledger::total() const {
  Resident sum;
  for (const Account& account : accounts_) sum.add({account.own, account.shared});
  return sum.total();
}

std::uint64_t Ledger::headroom() const { return limit_ - std::min(limit_, total()); }

bool Ledger::evicts(std::size_t member) const {
  if (total() <= limit_) return false;
  const auto size = [](const Account& account) { return account.own + account.shared; };
  return std::ranges::max_element(accounts_, {}, size) == &accounts_[member];
}

}  // namespace ltlrace::portfolio
