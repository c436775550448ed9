# One libFuzzer target for each parser.
foreach(parser table airfoil esri_grid geojson dxf svg gcode
               rewritten_gcode gpx kml wkt ibl lengths npy archive workbook
               obj stl ply stored)
  add_executable(fuzz_${parser} fuzz.cpp)
  target_compile_definitions(fuzz_${parser} PRIVATE BATTEN_PARSER="${parser}")
  target_link_libraries(fuzz_${parser} PRIVATE batten batten_internals ZLIB::ZLIB)
  target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
endforeach()
