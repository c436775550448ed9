batten_find(GTest 1.12 google/googletest v1.14.0 REQUIRED)

# Every source here that is neither a test nor a program is shared by the tests and the soak.
file(GLOB check_sources CONFIGURE_DEPENDS cpp/*.cpp)
list(FILTER check_sources EXCLUDE REGEX "(_test|/soak|/read_cad)\\.cpp$")
batten_units(check_units checks ${check_sources})
add_library(batten_checks STATIC ${check_units})
target_link_libraries(batten_checks PUBLIC batten batten_internals)

file(GLOB test_sources CONFIGURE_DEPENDS cpp/*_test.cpp)
batten_units(test_units tests ${test_sources})
add_executable(batten_tests ${test_units})
target_link_libraries(batten_tests PRIVATE batten_checks GTest::gtest_main)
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
