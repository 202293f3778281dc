# Two builds of the program that are slower on purpose, for scripts/measure-gate. The linker puts
# NAME.cpp's function around the engine's `solve`; everything else is the program's own objects.
set(solve _ZN7ltlrace5solveERNS_7ProblemERKNS_6ConfigERKNS_12SolveOptionsE)
get_target_property(libraries ltlrace LINK_LIBRARIES)

foreach(name costlier slower)
  add_executable(ltlrace_${name} EXCLUDE_FROM_ALL ${name}.cpp $<TARGET_OBJECTS:ltlrace>)
  add_dependencies(ltlrace_${name} ltlrace)
  target_compile_definitions(ltlrace_${name} PRIVATE LTLRACE_SOLVE="${solve}")
  target_link_libraries(ltlrace_${name} PRIVATE ${libraries})
  target_link_options(ltlrace_${name} PRIVATE LINKER:--wrap=${solve})
  set_target_properties(ltlrace_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()
