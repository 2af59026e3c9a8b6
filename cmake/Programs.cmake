# How the programs in tools/ are built.

# Each shared library adds to a program's start-up, so programs take in those that also come as archives.
# The library itself cannot: the archives are not position-independent.
set(JERTL_ARCHIVES "")
if(NOT BUILD_SHARED_LIBS AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  foreach(name boost_container boost_json lmdb re2 utf8proc xxhash)
    find_library(JERTL_ARCHIVE_${name} lib${name}.a)
    mark_as_advanced(JERTL_ARCHIVE_${name})
    if(JERTL_ARCHIVE_${name})
      list(APPEND JERTL_ARCHIVES ${JERTL_ARCHIVE_${name}})
    endif()
  endforeach()
endif()

# Builds the sources under FOLDER into bin/NAME.
function(jertl_program target)
  cmake_parse_arguments(PARSE_ARGV 1 program "" "NAME;FOLDER" "")
  jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/${program_FOLDER})
  add_executable(${target} ${sources})
  jertl_own_target(${target})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${program_NAME} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  target_link_libraries(${target} PRIVATE jertl_console)
  if(JERTL_ARCHIVES)
    # The archives come first and whole, so that the shared libraries after them are not needed.
    list(JOIN JERTL_ARCHIVES "," archives)
    target_link_options(${target} PRIVATE "LINKER:--as-needed,--whole-archive,${archives},--no-whole-archive")
  endif()
endfunction()
