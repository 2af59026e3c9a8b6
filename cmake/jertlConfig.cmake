# Gives the library jertl::jertl, and the command as jertl::cli.
include(CMakeFindDependencyMacro)
find_dependency(Boost 1.81 CONFIG COMPONENTS json)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/jertlTargets.cmake)
