# Gives the libraries jertl::jertl and jertl::sqlite, the command as jertl::cli, and the function jertl_add_rules.
include(CMakeFindDependencyMacro)
find_dependency(Boost 1.81 CONFIG COMPONENTS json)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/jertlTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/jertlRules.cmake)
