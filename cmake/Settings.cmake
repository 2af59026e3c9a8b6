# The options, and the compiler's settings.

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

option(JERTL_WARNINGS_AS_ERRORS "Fail the build on any compiler warning" OFF)
option(JERTL_BUILD_TESTS "Build the tests even inside another project" OFF)
option(JERTL_BUILD_PROGRAMS "Build the programs, which the tests need too" ON)
option(JERTL_PYTHON "Build the Python package, in python/ of the build folder" OFF)
option(JERTL_PLAIN_POSIX "Use nothing of the system but POSIX, even on Linux" OFF)
set(JERTL_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize=")

include(GNUInstallDirs)

include(cmake/Batches.cmake)
include(cmake/Dependencies.cmake)

# From 13, g++ suspects any reference that comes from a call with a temporary among its arguments, and when it
# moves a std::variant it warns of the alternatives that are not held.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  add_compile_options(-Wno-dangling-reference -Wno-maybe-uninitialized)
endif()

# g++ 12 fuses neighbouring fields into one wide load, which stalls when they have just been stored one by one.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>)

if(JERTL_SANITIZE)
  set(JERTL_SANITIZE_FLAGS -fsanitize=${JERTL_SANITIZE} -fno-sanitize-recover=all -g1)
  add_compile_options(${JERTL_SANITIZE_FLAGS})
  # These checks take g++ longer to compile than all others, and AddressSanitizer finds most of what they would.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-sanitize=alignment,null,object-size,pointer-overflow,vptr>)
  add_link_options(${JERTL_SANITIZE_FLAGS})
endif()

# A release is position-independent too, so that its static library can go into a shared one, as into the Python package.
if(BUILD_SHARED_LIBS OR JERTL_PYTHON OR CMAKE_POSITION_INDEPENDENT_CODE OR CMAKE_BUILD_TYPE MATCHES "Rel"
   OR NOT PROJECT_IS_TOP_LEVEL)
  add_compile_options(-fPIC -fno-semantic-interposition)
endif()

if(JERTL_PLAIN_POSIX)
  add_compile_definitions(JERTL_PLAIN_POSIX)
endif()

# Applies the project's warnings and include root to one of its own targets.
function(jertl_own_target target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  set_property(GLOBAL APPEND PROPERTY JERTL_OWN_TARGETS ${target})
  jertl_cool_batches(${target})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  # g++ 12 reports overlapping copies inside std::string where there are none, hence -Wno-restrict.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict> $<$<BOOL:${JERTL_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()
