# OpenCASCADE is an oracle for the tests and a peer in the benchmarks. Its own package file asks for
# graphics libraries that neither needs.
if(NOT TARGET opencascade)
  add_library(opencascade INTERFACE IMPORTED GLOBAL)
  find_path(opencascade_headers Geom_BSplineCurve.hxx PATH_SUFFIXES opencascade REQUIRED)
  target_include_directories(opencascade INTERFACE ${opencascade_headers})
  foreach(part TKernel TKMath TKG3d TKGeomBase TKGeomAlgo TKBRep TKTopAlgo TKPrim TKBO TKOffset
               TKMesh TKXSBase TKSTEP TKIGES)
    string(REGEX REPLACE "TK(STEP|IGES)" "TKDE\\1" newer_name ${part})
    find_library(${part}_library NAMES ${part} ${newer_name} REQUIRED)
    target_link_libraries(opencascade INTERFACE ${${part}_library})
  endforeach()
endif()
