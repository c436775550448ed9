batten_find(GTest 1.12 google/googletest v1.14.0 REQUIRED)

add_library(batten_checks STATIC cpp/promise.cpp cpp/random_case.cpp cpp/trial.cpp)
target_link_libraries(batten_checks PUBLIC batten batten_internals)

file(GLOB test_sources CONFIGURE_DEPENDS cpp/*_test.cpp)
add_executable(batten_tests ${test_sources})
target_link_libraries(batten_tests PRIVATE batten_checks GTest::gtest_main)
target_precompile_headers(batten_tests PRIVATE <gtest/gtest.h> <batten/batten.hpp>)
target_compile_options(batten_tests PRIVATE $<$<CONFIG:Release>:-O1>)
add_test(NAME batten_tests COMMAND batten_tests)

add_executable(batten_soak cpp/soak.cpp)
target_link_libraries(batten_soak PRIVATE batten_checks)

# Reads STEP and IGES back for the Python tests.
if(BATTEN_PYTHON)
  include(${PROJECT_SOURCE_DIR}/cmake/opencascade.cmake)
  add_executable(read_cad cpp/read_cad.cpp)
  target_link_libraries(read_cad PRIVATE opencascade batten_internals)
endif()
