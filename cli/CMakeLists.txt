file(GLOB command_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER command_sources EXCLUDE REGEX "/main\\.cpp$")
batten_units(command_units cli ${command_sources})
add_library(batten_commands STATIC ${command_units})
target_link_libraries(batten_commands PUBLIC batten batten_internals PRIVATE CLI11::CLI11)
# The commands only hand work to the library, and take longer to optimise than to run.
target_compile_options(batten_commands PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(batten_main main.cpp)
target_link_libraries(batten_main PRIVATE batten_commands)
set_target_properties(batten_main PROPERTIES
  OUTPUT_NAME batten RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(MINGW)
  target_link_options(batten_main PRIVATE -municode)
endif()
