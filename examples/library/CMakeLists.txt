# A project that uses the ltlrace library: an installed one, or with -DLTLRACE_GIT=URL its source.
cmake_minimum_required(VERSION 3.25)
project(ltlrace_example LANGUAGES CXX)

set(LTLRACE_GIT "" CACHE STRING "Fetch ltlrace from this git URL")
set(LTLRACE_TAG main CACHE STRING "The branch, tag or commit to fetch")

if(LTLRACE_GIT)
  include(FetchContent)
  FetchContent_Declare(ltlrace GIT_REPOSITORY ${LTLRACE_GIT} GIT_TAG ${LTLRACE_TAG})
  FetchContent_MakeAvailable(ltlrace)
else()
  find_package(ltlrace 0.1 REQUIRED)
endif()

add_executable(example main.cpp)
target_link_libraries(example PRIVATE ltlrace::ltlrace)
