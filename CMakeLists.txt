cmake_minimum_required(VERSION 3.25)
project(batten VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "The smallest B-spline that provably stays within a tolerance")

option(BATTEN_COMMAND "Build the batten command" ${PROJECT_IS_TOP_LEVEL})
option(BATTEN_DOWNLOADS "Download the dependencies that are not installed" ON)
option(BATTEN_PYTHON "Build the Python module" OFF)
option(BATTEN_TESTS "Build the tests" OFF)
option(BATTEN_FUZZERS "Build the fuzzers, which need Clang" OFF)
option(BATTEN_BENCHMARKS "Build the benchmarks" OFF)
option(BATTEN_UNITY "Compile the sources of each folder together, which is quicker from cold" ON)
option(BATTEN_WARNINGS_AS_ERRORS "Fail the build on a warning" OFF)
set(BATTEN_PORTABLE "" CACHE PATH "Dependencies for another system; see cmake/portable")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
if(NOT EMSCRIPTEN)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/unity.cmake)

# What every target of this project is compiled with, and none of its users.
add_library(batten_internals INTERFACE)
target_compile_features(batten_internals INTERFACE cxx_std_20)
target_include_directories(batten_internals INTERFACE src .)
target_link_libraries(batten_internals INTERFACE fmt::fmt Threads::Threads)
target_compile_definitions(batten_internals INTERFACE BATTEN_VERSION="${PROJECT_VERSION}")
target_compile_options(batten_internals INTERFACE
  # No fused multiply-add, so that every instruction set gives the same bits.
  -ffp-contract=off -fno-math-errno
  # Without it GCC inlines little in position-independent code.
  $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>
  # GCC would collect its garbage many times in each unit, to save a few hundred megabytes.
  $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=800000>
  # On Windows, GCC does not align the stack for AVX2 but spills to it as if it did.
  $<$<AND:$<CXX_COMPILER_ID:GNU>,$<PLATFORM_ID:Windows>>:-Wa,-muse-unaligned-vector-move>
  -Wall -Wextra -Wpedantic -Wconversion -Wno-psabi
  # In a unit, a variable would shadow the constants of other sources.
  $<$<NOT:$<BOOL:${BATTEN_UNITY}>>:-Wshadow>
  # GCC cannot see that a loop over a run-time dimension fills what a later loop reads.
  $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-restrict -Wno-stringop-overflow -Wno-array-bounds>
  $<$<BOOL:${BATTEN_WARNINGS_AS_ERRORS}>:-Werror>)

# Windows would give each thread a quarter of the stack that other systems do.
target_link_options(batten_internals INTERFACE $<$<BOOL:${MINGW}>:LINKER:--stack,8388608>)

add_library(batten STATIC)
add_library(batten::batten ALIAS batten)
target_compile_features(batten PUBLIC cxx_std_20)
target_include_directories(batten PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(batten PRIVATE Threads::Threads
  "$<BUILD_INTERFACE:batten_internals;nlohmann_json::nlohmann_json>" $<INSTALL_INTERFACE:fmt::fmt>)
target_precompile_headers(batten PRIVATE <algorithm> <array> <cmath> <filesystem> <functional> <mutex>
  <numeric> <optional> <span> <string> <thread> <vector> <fmt/format.h>)

# These spend their time in the fits, in fmt and in the XML parser, so optimising them more would
# only cost time. The exceptions work through millions of rows or moves.
file(GLOB_RECURSE light_sources CONFIGURE_DEPENDS
  src/read/*.cpp src/rewrite/drawing/*.cpp src/study/*.cpp src/write/*.cpp)
list(FILTER light_sources EXCLUDE REGEX
  "/read/(cells|numbers|table|text|gcode/(block|machine))\\.cpp$|/write/(decimals|gcode_words|output)\\.cpp$")
batten_units(units light ${light_sources})
target_sources(batten PRIVATE ${units})
# GCC crashes on a header that was precompiled at another level.
set_source_files_properties(${units} PROPERTIES
  COMPILE_OPTIONS $<$<CONFIG:Release>:-O1> SKIP_PRECOMPILE_HEADERS ON)

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/src src/*)
foreach(folder IN LISTS folders)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${folder}/*.cpp)
  list(REMOVE_ITEM sources ${light_sources})
  batten_units(units ${folder} ${sources})
  target_sources(batten PRIVATE ${units})
  if(NOT folder MATCHES "^(patch|surface)$" AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # Except for surfaces, the long loops are written in lanes. The others run over a few
    # coordinates, where setting up a vector loop costs more than it saves, and is slow to compile.
    set_source_files_properties(${units} PROPERTIES
      COMPILE_OPTIONS "-fno-tree-vectorize;-ftree-slp-vectorize")
  endif()
endforeach()

if(BATTEN_LIBCXX)
  target_link_libraries(batten PRIVATE $<BUILD_INTERFACE:FastFloat::fast_float>)
endif()
if(pugixml_FOUND)
  target_link_libraries(batten PRIVATE $<BUILD_INTERFACE:pugixml::pugixml> $<INSTALL_INTERFACE:pugixml::pugixml>)
else()
  message(STATUS "Without pugixml, this build cannot read SVG, GPX, KML or workbooks")
  target_compile_definitions(batten PRIVATE BATTEN_WITHOUT_SVG)
endif()
if(ZLIB_FOUND)
  target_link_libraries(batten PRIVATE ZLIB::ZLIB)
else()
  message(STATUS "Without zlib, this build cannot read workbooks or KMZ")
  target_compile_definitions(batten PRIVATE BATTEN_WITHOUT_ZLIB)
endif()

# The HTML report carries its style and its script within it.
foreach(asset report.css plot.js panels.js report.js patch_view.js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS src/write/${asset})
  file(READ src/write/${asset} ${asset})
endforeach()
configure_file(cmake/report_assets.hpp.in generated/report_assets.hpp @ONLY)
target_include_directories(batten PRIVATE ${PROJECT_BINARY_DIR}/generated)

if(BATTEN_COMMAND AND CLI11_FOUND)
  add_subdirectory(cli)
endif()
if(EMSCRIPTEN)
  add_subdirectory(page)
endif()
if(BATTEN_PYTHON)
  add_subdirectory(python)
endif()
if(BATTEN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(BATTEN_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()
if(BATTEN_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(NOT SKBUILD AND NOT BATTEN_PORTABLE)
  include(cmake/install.cmake)
endif()
