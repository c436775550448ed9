# Each dependency is the installed package if there is one, and otherwise a pinned download.
include(FetchContent)

macro(batten_require package least_version repository tag)
  find_package(${package} ${least_version} CONFIG QUIET)
  if(NOT ${package}_FOUND)
    message(STATUS "${package} is not installed; downloading ${tag}")
    FetchContent_Declare(${package} GIT_REPOSITORY ${repository} GIT_TAG ${tag} GIT_SHALLOW ON SYSTEM)
    FetchContent_MakeAvailable(${package})
  endif()
endmacro()

find_package(Threads REQUIRED)
batten_require(fmt 9 https://github.com/fmtlib/fmt.git 10.2.1)
batten_require(nlohmann_json 3.10 https://github.com/nlohmann/json.git v3.11.3)
if(BATTEN_COMMAND)
  batten_require(CLI11 2.1 https://github.com/CLIUtils/CLI11.git v2.4.2)
endif()
