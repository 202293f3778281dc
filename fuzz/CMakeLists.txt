# One target for each reader of users' files. The fuzz preset links them with libFuzzer; any other
# build only defines how they are compiled, for the linter.
add_custom_target(fuzzers)

# The parts of the components that the readers need, so that no solver code is instrumented.
function(ltlrace_fuzzed_part name)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_library(fuzzed_${name} STATIC EXCLUDE_FROM_ALL ${sources})
  target_include_directories(fuzzed_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(fuzzed_${name} PUBLIC ltlrace_support ltlrace_dep::gmp ltlrace_dep::utf8proc)
endfunction()

function(ltlrace_fuzzer name)
  if(NOT LTLRACE_FUZZ)
    add_library(fuzz_${name} OBJECT EXCLUDE_FROM_ALL ${name}.cpp)
    target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR})
    return()
  endif()
  add_executable(fuzz_${name} ${name}.cpp)
  set_target_properties(fuzz_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${name})
endfunction()

if(LTLRACE_FUZZ)
  ltlrace_fuzzed_part(syntax engine/logic/*.cpp engine/syntax/*.cpp engine/syntax/*/*.cpp)
  ltlrace_fuzzed_part(witness engine/witness/*.cpp engine/witness/log/*.cpp)
  target_link_libraries(fuzzed_witness PUBLIC fuzzed_syntax nlohmann_json::nlohmann_json)
endif()

ltlrace_fuzzer(formula fuzzed_syntax)
ltlrace_fuzzer(witness fuzzed_witness)
ltlrace_fuzzer(log fuzzed_witness)
ltlrace_fuzzer(suite ltlrace_benchmarks)
ltlrace_fuzzer(csv ltlrace_results)
