// Huge pages for a worker that is a fork of the program. One that is started anew gets them from
// `worker_tunables`, which glibc reads only when a program is loaded.
#pragma once

namespace ltlrace::portfolio {

/// False if the user has set GLIBC_TUNABLES, or limited the address space.
bool can_reserve_huge_pages();

/// Grows the heap by address space that the kernel backs with huge pages once it is used.
void reserve_huge_pages();

}  // namespace ltlrace::portfolio
