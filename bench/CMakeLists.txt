include(${PROJECT_SOURCE_DIR}/cmake/opencascade.cmake)
find_library(sisl_library sisl REQUIRED)

# SISL and OpenCASCADE, for peers.py to call. Nothing of batten's is linked with them.
add_executable(bench_peers peers.cpp)
target_link_libraries(bench_peers PRIVATE opencascade ${sisl_library} batten_internals)

add_executable(bench_kernels kernels.cpp)
target_link_libraries(bench_kernels PRIVATE batten batten_internals)
