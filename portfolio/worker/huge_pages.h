// Most of the time in which Z3 starts goes to page faults, which huge pages spare.
// `worker_tunables` asks glibc for them, but only in a program that is started anew, and not for a
// whole large block.
#pragma once

namespace ltlrace::portfolio {

/// False if the user has set GLIBC_TUNABLES, or limited the address space.
bool can_reserve_huge_pages();

/// If so, grows the heap by address space that the kernel backs with huge pages once it is used.
void reserve_huge_pages();

/// For a fork after that. What it allocates then comes from a huge page of its own, where the rest
/// of its parent's would be copied in small ones.
void leave_shared_page();

}  // namespace ltlrace::portfolio
