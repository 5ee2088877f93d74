pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)

file(GLOB SUPPORT CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${SUPPORT})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC RINGTREE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC ringtree_core PkgConfig::CHECK)

file(GLOB UNIT_TESTS CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${UNIT_TESTS})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

# These drive build/ringtree, or $RINGTREE: SimGrid's context switches do not suit ASan.
file(GLOB END_TO_END_TESTS CONFIGURE_DEPENDS e2e/test_*.py)
foreach(script ${END_TO_END_TESTS})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME e2e_${name} COMMAND python3 -B -m unittest -v ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
endforeach()

# Only tests/fuzz/run links this. Compiling it here keeps it linted and in step.
add_library(fuzz_target OBJECT fuzz/target.c)
target_link_libraries(fuzz_target PRIVATE test_support)
