# How the programs in tools/ are built.

# Each shared library adds to a program's start-up, so programs take in those that also come as archives.
# The library itself cannot: the archives are not position-independent.
function(jertl_take_in target)
  if(BUILD_SHARED_LIBS OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
    return()
  endif()
  foreach(name IN LISTS ARGN)
    jertl_find_archive(archive ${name})
    if(archive)
      # The archives come first and whole, so that the shared libraries after them are not needed.
      target_link_options(${target} PRIVATE
        "LINKER:--as-needed,--whole-archive,${archive},--no-whole-archive")
    endif()
  endforeach()
endfunction()

# Builds the sources under each FOLDER into bin/NAME.
function(jertl_program target)
  cmake_parse_arguments(PARSE_ARGV 1 program "" "NAME" "FOLDER")
  add_executable(${target})
  foreach(folder IN LISTS program_FOLDER)
    jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
    target_sources(${target} PRIVATE ${sources})
  endforeach()
  jertl_own_target(${target})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${program_NAME} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  target_link_libraries(${target} PRIVATE jertl_console)
  jertl_take_in(${target} boost_container boost_json expat lmdb re2 utf8proc xxhash z)
endfunction()

# Builds the files that follow into `target`, where `function` of tools/http/web/assets.hpp lists them.
function(jertl_embed target function)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  set(script ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
  add_custom_command(OUTPUT ${source} DEPENDS ${script} ${ARGN} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${source} -DFUNCTION=${function} "-DFILES=${ARGN}" -P ${script})
  target_sources(${target} PRIVATE ${source})
endfunction()

# libedit and what it needs are four more shared libraries, for one command. So a program takes archives where it can.
function(jertl_link_libedit target)
  jertl_require_module(EDIT libedit libedit-dev)
  set(archives "")
  set(names ${JERTL_EDIT_STATIC_LIBRARIES})
  if(bsd IN_LIST names)
    list(APPEND names md)  # libbsd needs it, and libedit.pc does not say so
  endif()
  foreach(name IN LISTS names)
    jertl_find_archive(archive ${name})
    list(APPEND archives ${archive})
  endforeach()
  if(NOT BUILD_SHARED_LIBS AND NOT archives MATCHES NOTFOUND)
    target_include_directories(${target} SYSTEM PRIVATE ${JERTL_EDIT_INCLUDE_DIRS})
    target_link_libraries(${target} PRIVATE ${archives})
  else()
    target_link_libraries(${target} PRIVATE PkgConfig::JERTL_EDIT)
  endif()
endfunction()
