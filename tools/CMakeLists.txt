find_package(CLI11 REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/Programs.cmake)

jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/console)
add_library(jertl_console STATIC ${sources})
jertl_own_target(jertl_console)
target_link_libraries(jertl_console PUBLIC jertl::jertl fmt::fmt PRIVATE CLI11::CLI11)
# It runs once, for microseconds, and optimising CLI11 takes long.
set_source_files_properties(console/parser.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)

jertl_program(jertl_cli NAME jertl FOLDER cli)
set_source_files_properties(cli/help/overview.cpp PROPERTIES COMPILE_DEFINITIONS JERTL_VERSION="${PROJECT_VERSION}")
