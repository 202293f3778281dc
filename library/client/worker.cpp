#include <dlfcn.h>

#include <climits>
#include <cstdlib>

#include "library/client/session.h"
#include "portfolio/race/member.h"

namespace ltlrace::library {
namespace {

std::string library_folder() {
  Dl_info info{};
  std::string path(PATH_MAX, '\0');
  if (dladdr(reinterpret_cast<void*>(&library_folder), &info) == 0 ||
      realpath(info.dli_fname, path.data()) == nullptr) {
    return "";
  }
  return path.substr(0, path.rfind('/'));
}

// Found on loading: the loader's path may be relative, and the program may change its directory.
const std::string loaded_from = library_folder();

}  // namespace

std::string find_worker(const std::string& chosen) {
  if (!chosen.empty()) {
    if (const auto path = portfolio::find_program(chosen)) return *path;
    throw v1::Error("the worker " + chosen + " is not a program that can be run");
  }
  return translating_errors([] {
    return portfolio::find_worker(
        {loaded_from + "/ltlrace", loaded_from + "/" LTLRACE_LIB_TO_BIN "/ltlrace"});
  });
}

}  // namespace ltlrace::library
