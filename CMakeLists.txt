cmake_minimum_required(VERSION 3.25)
project(jertl VERSION 1.0.0 DESCRIPTION "A forward-chaining rule engine for JSON" LANGUAGES CXX)

include(cmake/Settings.cmake)

add_subdirectory(lang)
add_subdirectory(store)
add_subdirectory(engine)
add_subdirectory(tools)

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
  if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()
