# Compiler settings and the dependencies that several rooms share.

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_program(JERTL_CCACHE ccache)
if(JERTL_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${JERTL_CCACHE})
endif()

option(JERTL_WARNINGS_AS_ERRORS "Fail the build on any compiler warning" OFF)
option(JERTL_UNITY_BUILD "Compile the sources of each folder together, which makes a first build much quicker" ON)
option(JERTL_BUILD_TESTS "Build the tests even inside another project" OFF)
set(JERTL_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize=")

include(GNUInstallDirs)

if(JERTL_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
  # In a batch every source is an included file, which g++ takes for a header.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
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

if(BUILD_SHARED_LIBS)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Boost 1.81 CONFIG REQUIRED COMPONENTS json)
find_package(fmt REQUIRED)

# What a program must link besides the installed static library and Boost.JSON.
set(JERTL_SYSTEM_LIBRARIES antlr4-runtime cctz expat fmt lmdb re2 utf8proc xxhash z)

# Applies the project's warnings and include root to one of its own targets.
function(jertl_own_target target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  # g++ 12 reports overlapping copies inside std::string where there are none, hence -Wno-restrict.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict> $<$<BOOL:${JERTL_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# Sets `variable` to every source file under `folder`, and makes one batch of each folder's.
function(jertl_sources variable folder)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${folder}/*.cpp)
  foreach(source IN LISTS found)
    cmake_path(GET source PARENT_PATH parent)
    cmake_path(GET parent FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set(${variable} ${found} PARENT_SCOPE)
endfunction()
