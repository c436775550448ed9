file(GLOB command_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER command_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(batten_commands STATIC ${command_sources})
target_link_libraries(batten_commands PUBLIC batten batten_internals PRIVATE CLI11::CLI11)
# Parsing the command line takes no time to run, but a long time to optimise.
set_source_files_properties(parser.cpp options.cpp PROPERTIES COMPILE_OPTIONS -O1)

add_executable(batten_main main.cpp)
target_link_libraries(batten_main PRIVATE batten_commands)
set_target_properties(batten_main PROPERTIES
  OUTPUT_NAME batten RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
