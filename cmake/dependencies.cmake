# Each dependency is the installed package if there is one, and otherwise a pinned download.

# Sets <package>_FOUND. A download that fails is an error only for a REQUIRED package.
function(batten_find package least_version project tag)
  find_package(${package} ${least_version} CONFIG QUIET GLOBAL)
  set(source ${PROJECT_BINARY_DIR}/downloads/${package}-${tag})
  if(NOT ${package}_FOUND AND BATTEN_DOWNLOADS AND NOT EXISTS ${source})
    message(STATUS "${package} is not installed; downloading ${tag}")
    find_program(git git)
    execute_process(TIMEOUT 120 OUTPUT_QUIET ERROR_QUIET
      COMMAND ${git} clone --depth 1 --branch ${tag} https://github.com/${project}.git ${source})
  endif()
  if(NOT ${package}_FOUND AND EXISTS ${source}/CMakeLists.txt)
    add_subdirectory(${source} ${source}-build EXCLUDE_FROM_ALL SYSTEM)
    set(${package}_FOUND TRUE)
  endif()
  if(NOT ${package}_FOUND AND "REQUIRED" IN_LIST ARGN)
    message(FATAL_ERROR "${package} ${least_version} or later is neither installed nor downloadable")
  endif()
  set(${package}_FOUND ${${package}_FOUND} PARENT_SCOPE)
endfunction()

# pip has fetched fmt and nlohmann-json from PyPI, into folders that CMake does not look in.
if(SKBUILD)
  execute_process(COMMAND ${Python_EXECUTABLE} -c "import sys; print(*filter(None, sys.path), sep=';', end='')"
                  OUTPUT_VARIABLE python_path)
  find_path(json_headers nlohmann/json.hpp PATHS ${python_path} PATH_SUFFIXES nlohmann_json/include NO_DEFAULT_PATH)
  list(TRANSFORM python_path APPEND /cmeel.prefix)
  list(PREPEND CMAKE_PREFIX_PATH ${python_path})
endif()

find_package(Threads REQUIRED)
batten_find(fmt 9 fmtlib/fmt 10.2.1 REQUIRED)
if(json_headers)
  add_library(nlohmann_json::nlohmann_json INTERFACE IMPORTED GLOBAL)
  target_include_directories(nlohmann_json::nlohmann_json INTERFACE ${json_headers})
else()
  batten_find(nlohmann_json 3.10 nlohmann/json v3.11.3 REQUIRED)
endif()
batten_find(pugixml 1.11 zeux/pugixml v1.14)
# Only workbooks and KMZ need it, and nearly every system has it, so it is not downloaded.
find_package(ZLIB QUIET GLOBAL)
if(BATTEN_COMMAND)
  # The Python module is of use without the command.
  if(SKBUILD)
    batten_find(CLI11 2.1 CLIUtils/CLI11 v2.4.2)
  else()
    batten_find(CLI11 2.1 CLIUtils/CLI11 v2.4.2 REQUIRED)
  endif()
endif()
