cmake_minimum_required(VERSION 3.18)
project(ringtree VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "Simulator of DST, Chord, Kademlia and GossipSub overlay networks on SimGrid")

option(RINGTREE_TESTS "Build the tests" OFF)
option(RINGTREE_WERROR "Treat warnings as errors" OFF)
option(RINGTREE_SANITIZE "Build with ASan and UBSan" OFF)
option(RINGTREE_UNTESTED_SIMGRID "Accept a SimGrid that is newer than those tested" OFF)

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  message(FATAL_ERROR "ringtree needs Linux, and this build is for ${CMAKE_SYSTEM_NAME}. Use a "
                      "Linux container or virtual machine.")
endif()

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# Assertions stay on: a run that stops is better than a wrong count.
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
# Inlining across files saves a large run about a tenth of its time, but each link takes long.
if(NOT RINGTREE_TESTS AND NOT DEFINED CMAKE_INTERPROCEDURAL_OPTIMIZATION)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBS REQUIRED IMPORTED_TARGET glib-2.0>=2.72 jansson>=2.13 libxml-2.0>=2.9
                  libcrypto>=1.1)
pkg_check_modules(SIMGRID IMPORTED_TARGET simgrid)
if(NOT SIMGRID_FOUND)
  message(FATAL_ERROR "SimGrid was not found. Install libsimgrid-dev, or name the folder where "
                      "SimGrid is installed with -DCMAKE_PREFIX_PATH=FOLDER.")
elseif(SIMGRID_VERSION VERSION_LESS 3.32)
  message(FATAL_ERROR "SimGrid ${SIMGRID_VERSION} is too old: ringtree needs 3.32 to 4.1. Name "
                      "the folder of such a version with -DCMAKE_PREFIX_PATH=FOLDER.")
elseif(SIMGRID_VERSION VERSION_GREATER 4.1 AND NOT RINGTREE_UNTESTED_SIMGRID)
  message(FATAL_ERROR "SimGrid ${SIMGRID_VERSION} is untested: ringtree needs 3.32 to 4.1. To try "
                      "it, add -DRINGTREE_UNTESTED_SIMGRID=ON, and run the tests before you trust "
                      "a result.")
endif()

add_compile_options(-Wall -Wextra $<$<BOOL:${RINGTREE_WERROR}>:-Werror>)
if(RINGTREE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g)
  add_link_options(-fsanitize=address,undefined)
endif()
set(STRICT_WARNINGS -Wconversion -Wshadow -Wformat=2
    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes;-Wwrite-strings;-Wvla>")

file(GLOB_RECURSE SOURCES CONFIGURE_DEPENDS src/*.c src/*.cpp)
list(FILTER SOURCES EXCLUDE REGEX "/src/cli/main\\.c$")
add_library(ringtree_core STATIC ${SOURCES})
target_include_directories(ringtree_core PUBLIC include src src/overlays)
target_compile_definitions(ringtree_core PUBLIC _GNU_SOURCE RINGTREE_VERSION="${PROJECT_VERSION}")
# SimGrid stops an actor by throwing through its C frames.
target_compile_options(ringtree_core PRIVATE ${STRICT_WARNINGS} -fexceptions)
target_link_libraries(ringtree_core PUBLIC PkgConfig::LIBS PkgConfig::SIMGRID m ${CMAKE_DL_LIBS})
include(src/assets.cmake)
add_custom_target(commit BYPRODUCTS commit.c VERBATIM
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${PROJECT_BINARY_DIR}/commit.c
          -P ${PROJECT_SOURCE_DIR}/packaging/commit.cmake)
target_sources(ringtree_core PRIVATE ${PROJECT_BINARY_DIR}/commit.c)
add_dependencies(ringtree_core commit)

add_executable(ringtree src/cli/main.c)
target_compile_options(ringtree PRIVATE ${STRICT_WARNINGS})
target_link_libraries(ringtree PRIVATE ringtree_core)

include(packaging/packaging.cmake)

if(RINGTREE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

add_executable(relay EXCLUDE_FROM_ALL tests/bench/relay.c)
target_link_libraries(relay PRIVATE PkgConfig::LIBS PkgConfig::SIMGRID)
