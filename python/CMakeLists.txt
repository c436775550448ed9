find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB binding_sources CONFIGURE_DEPENDS bindings/*.cpp)
batten_units(binding_units bindings ${binding_sources})
nanobind_add_module(_core NB_STATIC NB_SUPPRESS_WARNINGS ${binding_units})
target_link_libraries(_core PRIVATE batten batten_internals)
# Exported, the library's functions would call each other through a table.
target_link_options(_core PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
if(TARGET batten_commands)
  target_link_libraries(_core PRIVATE batten_commands)
  target_compile_definitions(_core PRIVATE BATTEN_WITH_COMMAND)
endif()
if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION batten)
  # A shared fmt may be there only for the build, so the wheel takes a copy.
  get_target_property(fmt_type fmt::fmt TYPE)
  if(fmt_type STREQUAL SHARED_LIBRARY)
    install(IMPORTED_RUNTIME_ARTIFACTS fmt::fmt LIBRARY DESTINATION batten RUNTIME DESTINATION batten)
    set_target_properties(_core PROPERTIES INSTALL_RPATH $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>)
  endif()
  return()
endif()

# Without pip, the build folder gets a package that Python can import in place.
set(package ${CMAKE_CURRENT_BINARY_DIR}/batten)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/batten batten/*.py*)
foreach(module ${modules})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/batten/${module} ${package}/${module} SYMBOLIC)
endforeach()
