cmake_minimum_required(VERSION 3.25)
project(jertl VERSION 1.0.0 DESCRIPTION "A forward-chaining rule engine for JSON" LANGUAGES CXX)

include(cmake/Settings.cmake)

add_subdirectory(lang)
add_subdirectory(store)
add_subdirectory(engine)

# A project that takes jertl in builds the programs only if it asks for them, and needs CLI11 only then.
if(PROJECT_IS_TOP_LEVEL OR JERTL_BUILD_TESTS)
  find_package(CLI11 REQUIRED)
else()
  find_package(CLI11 QUIET)
endif()
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(tools)
  include(cmake/Install.cmake)
elseif(CLI11_FOUND)
  add_subdirectory(tools EXCLUDE_FROM_ALL)
endif()

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
endif()
if((PROJECT_IS_TOP_LEVEL AND BUILD_TESTING) OR JERTL_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
