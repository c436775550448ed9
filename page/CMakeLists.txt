# The page: the command as WebAssembly, in one HTML file with all that it needs.
include(standins/standins.cmake)

add_executable(engine ${PROJECT_SOURCE_DIR}/cli/main.cpp)
target_link_libraries(engine PRIVATE batten_commands)
target_link_options(engine PRIVATE
  # More would run Binaryen over code that Clang has optimised already.
  -O1 -sASSERTIONS=0 -sWASM_BIGINT
  -sENVIRONMENT=worker -sMODULARIZE -sEXPORT_NAME=createEngine -sDYNAMIC_EXECUTION=0
  # worker.js calls main, many times.
  -sINVOKE_RUN=0 -sEXPORTED_RUNTIME_METHODS=FS,allocateUTF8OnStack,stackAlloc,stackSave,stackRestore
  # The stack is that of a native thread.
  -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=32MB -sTOTAL_STACK=8MB)
