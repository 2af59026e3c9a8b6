# The extension module. The build folder's python/ then holds the whole package, for the tests and for setup.py.
jertl_require_package(Python3 python3-dev 3.11 COMPONENTS Interpreter Development.Module)
jertl_require_package(pybind11 pybind11-dev 2.10 CONFIG)

set(package ${CMAKE_CURRENT_BINARY_DIR}/jertl_engine)
jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/native)
Python3_add_library(jertl_python MODULE WITH_SOABI ${sources})
jertl_own_target(jertl_python)
set_target_properties(jertl_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package}
  CXX_VISIBILITY_PRESET hidden DISABLE_PRECOMPILE_HEADERS ON)
target_link_libraries(jertl_python PRIVATE jertl fmt::fmt pybind11::headers)
# The library inside must not be taken for that of another module, which may be of another release.
target_link_options(jertl_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} jertl_engine/*.py jertl_engine/*.pyi)
file(MAKE_DIRECTORY ${package})
foreach(module IN LISTS modules)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${CMAKE_CURRENT_BINARY_DIR}/${module} SYMBOLIC)
endforeach()
