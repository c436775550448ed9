# One libFuzzer target for each parser.
foreach(parser table airfoil esri_grid geojson dxf svg gcode stored)
  add_executable(fuzz_${parser} fuzz.cpp)
  target_compile_definitions(fuzz_${parser} PRIVATE BATTEN_PARSER="${parser}")
  target_link_libraries(fuzz_${parser} PRIVATE batten batten_internals)
  target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
endforeach()
