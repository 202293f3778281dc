#include "portfolio/worker/huge_pages.h"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

#include "portfolio/process/limits.h"

namespace ltlrace::portfolio {

bool can_reserve_huge_pages() {
  rlimit space{};
  rlimit data{};
  getrlimit(RLIMIT_AS, &space);
  getrlimit(RLIMIT_DATA, &data);
  return space.rlim_cur == RLIM_INFINITY && data.rlim_cur == RLIM_INFINITY &&
         std::getenv("GLIBC_TUNABLES") == nullptr;
}

void reserve_huge_pages() {
  constexpr int reserve = 512 * megabyte;
  constexpr int largest_block = 32 * megabyte;  // glibc gives a larger one a mapping of its own.
  constexpr int usual_padding = 128 * 1024;
  mallopt(M_MMAP_THRESHOLD, largest_block);
  mallopt(M_TRIM_THRESHOLD, 2 * reserve);
  mallopt(M_TOP_PAD, reserve);
  char* const before = static_cast<char*>(sbrk(0));
  void* volatile block = std::malloc(largest_block / 2);
  char* const after = static_cast<char*>(sbrk(0));
  mallopt(M_TOP_PAD, usual_padding);
  const std::uintptr_t into_page =
      reinterpret_cast<std::uintptr_t>(before) % static_cast<std::uintptr_t>(getpagesize());
  madvise(before - into_page, static_cast<std::size_t>(after - before), MADV_HUGEPAGE);
  std::free(block);
}

}  // namespace ltlrace::portfolio
