# jertl_add_rules(TARGET MODULE.jertl...)
#
# Builds each module into TARGET, whose sources can then include "MODULE.jertl.hpp". An error in a module, or in a file
# that it imports, fails the build at its line. TARGET must link jertl::jertl, and be of the calling directory.
cmake_policy(PUSH)
cmake_policy(VERSION 3.21...3.25)

function(jertl_add_rules target)
  if(NOT TARGET jertl::cli)
    message(FATAL_ERROR "jertl_add_rules needs the jertl command, which is built only where CLI11 is installed")
  endif()
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${target}.jertl)
  foreach(module IN LISTS ARGN)
    cmake_path(ABSOLUTE_PATH module NORMALIZE)
    cmake_path(GET module STEM LAST_ONLY stem)
    set(base ${folder}/${stem}.jertl)
    add_custom_command(
      OUTPUT ${base}.hpp ${base}.cpp
      COMMAND jertl::cli compile ${module} -o ${folder} --depfile ${base}.d
      DEPENDS jertl::cli ${module}
      DEPFILE ${base}.d
      COMMENT "Compiling the rules ${stem}"
      VERBATIM)
    target_sources(${target} PRIVATE ${base}.hpp ${base}.cpp)
  endforeach()
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${folder}>)
endfunction()

cmake_policy(POP)
