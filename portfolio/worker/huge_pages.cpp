#include "portfolio/worker/huge_pages.h"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

#include "portfolio/worker/protocol.h"

namespace ltlrace::portfolio {
namespace {

constexpr std::size_t huge_page = 2 * megabyte;
/// What glibc adds when it grows the heap. A larger block comes from the top, unless some as large
/// has been freed.
constexpr int usual_padding = 128 * 1024;

/// Never freed, and never written to. Gives its address.
std::uintptr_t set_aside(std::size_t size) {
  [[maybe_unused]] static void* volatile block = nullptr;
  block = std::malloc(size);
  return reinterpret_cast<std::uintptr_t>(block);
}

}  // namespace

bool can_reserve_huge_pages() {
  rlimit space{};
  rlimit data{};
  getrlimit(RLIMIT_AS, &space);
  getrlimit(RLIMIT_DATA, &data);
  const char* tunables = std::getenv("GLIBC_TUNABLES");
  return space.rlim_cur == RLIM_INFINITY && data.rlim_cur == RLIM_INFINITY &&
         (tunables == nullptr || worker_tunables.substr(worker_tunables.find('=') + 1) == tunables);
}

void reserve_huge_pages() {
  constexpr int reserve = 512 * megabyte;
  constexpr int largest_block = 32 * megabyte;  // glibc gives a larger one a mapping of its own.
  if (!can_reserve_huge_pages()) return;
  mallopt(M_MMAP_THRESHOLD, largest_block);
  mallopt(M_TRIM_THRESHOLD, 2 * reserve);
  mallopt(M_TOP_PAD, reserve);
  char* const before = static_cast<char*>(sbrk(0));
  void* volatile more_than_is_left = std::malloc(mallinfo2().keepcost + usual_padding);
  char* const after = static_cast<char*>(sbrk(0));
  mallopt(M_TOP_PAD, usual_padding);
  const std::uintptr_t into_page =
      reinterpret_cast<std::uintptr_t>(before) % static_cast<std::uintptr_t>(getpagesize());
  madvise(before - into_page, static_cast<std::size_t>(after - before), MADV_HUGEPAGE);
  std::free(more_than_is_left);
}

void leave_shared_page() {
  if (!can_reserve_huge_pages()) return;
  const std::uintptr_t top = set_aside(usual_padding) + usual_padding;
  set_aside(huge_page - top % huge_page);
}

}  // namespace ltlrace::portfolio
