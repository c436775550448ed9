# The dependencies for a compiler that cannot use this system's libraries. `prepare_portable` in
# scripts/common.sh gathers them in the folder BATTEN_PORTABLE: headers, and the sources of those
# that have to be compiled.

function(batten_portable_library target)
  string(REPLACE "::" "_" name ${target})
  if(ARGN)
    add_library(${name} STATIC ${ARGN})
    target_include_directories(${name} SYSTEM PUBLIC ${BATTEN_PORTABLE}/include)
  else()
    add_library(${name} INTERFACE)
    target_include_directories(${name} SYSTEM INTERFACE ${BATTEN_PORTABLE}/include)
  endif()
  add_library(${target} ALIAS ${name})
endfunction()

set(CMAKE_CXX_STANDARD 20)
batten_portable_library(nlohmann_json::nlohmann_json)
batten_portable_library(CLI11::CLI11)
batten_portable_library(FastFloat::fast_float)
batten_portable_library(fmt::fmt ${BATTEN_PORTABLE}/fmtlib/src/format.cc)
batten_portable_library(pugixml::pugixml ${BATTEN_PORTABLE}/pugixml/src/pugixml.cpp)
target_compile_definitions(pugixml_pugixml PUBLIC PUGIXML_NO_XPATH)
target_include_directories(pugixml_pugixml SYSTEM PUBLIC ${BATTEN_PORTABLE}/pugixml/src)

set(ZLIB_USE_STATIC_LIBS ON)
find_package(ZLIB QUIET GLOBAL)
if(NOT ZLIB_FOUND)
  batten_portable_library(ZLIB::ZLIB)
  target_include_directories(ZLIB_ZLIB SYSTEM INTERFACE ${CMAKE_CURRENT_LIST_DIR})
endif()

if(BATTEN_TESTS)
  set(gtest ${BATTEN_PORTABLE}/googletest/googletest)
  batten_portable_library(GTest::gtest_main ${gtest}/src/gtest-all.cc ${gtest}/src/gtest_main.cc)
  target_include_directories(GTest_gtest_main SYSTEM PUBLIC ${gtest}/include PRIVATE ${gtest})
  target_compile_options(GTest_gtest_main PRIVATE -O0)
endif()

foreach(package nlohmann_json CLI11 FastFloat fmt pugixml ZLIB GTest)
  set(${package}_FOUND TRUE)
endforeach()
