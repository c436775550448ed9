# Compiling the sources of a folder as one unit instantiates each template once for all of them.

# Sets `result` to the names that `source` declares outside any class or function. clang-format
# starts those declarations, and no others, in the first column.
function(batten_declared_names result source)
  file(READ ${source} text)
  string(REGEX REPLACE "\\[\\[[^]]*]]|[][;]" " " text "${text}")  # These would upset a CMake list.
  string(REGEX MATCHALL "\n ?[A-Za-z][^\n=({]*[=({]" heads "${text}")
  list(FILTER heads EXCLUDE REGEX "^\n(namespace|template|static_assert|TEST)")
  list(TRANSFORM heads REPLACE " : .*| final |[ =({]+$" "")
  list(TRANSFORM heads REPLACE ".*[\n *&]" "")
  set(${result} ${heads} PARENT_SCOPE)
endfunction()

# Sets `result` to the units to compile for the sources that follow: the sources themselves without
# BATTEN_UNITY, and otherwise files that include them. Sources that declare the same name are kept
# apart, so each may name its own constants and helpers as it likes.
function(batten_units result name)
  if(NOT BATTEN_UNITY)
    set(${result} ${ARGN} PARENT_SCOPE)
    return()
  endif()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(units "")
  set(waiting ${ARGN})
  while(waiting)
    set(taken "")
    set(includes "")
    foreach(source IN LISTS waiting)
      batten_declared_names(names ${source})
      set(free ${names})
      list(REMOVE_ITEM free ${taken} "")
      if("${free}" STREQUAL "${names}" OR NOT includes)
        list(APPEND taken ${names})
        list(REMOVE_ITEM waiting ${source})
        string(APPEND includes "#include \"${source}\"  // NOLINT(bugprone-suspicious-include)\n")
      endif()
    endforeach()
    list(LENGTH units number)
    set(unit ${PROJECT_BINARY_DIR}/units/${name}_${number}.cpp)
    file(CONFIGURE OUTPUT ${unit} CONTENT "@includes@" @ONLY)
    list(APPEND units ${unit})
  endwhile()
  set(${result} ${units} PARENT_SCOPE)
endfunction()
