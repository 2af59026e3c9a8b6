# Finds the libraries, and refuses one that is missing or cannot work by saying what to install.

function(jertl_refuse cause debian_package)
  message(FATAL_ERROR "${cause}\n"
    "  On Debian 12, install ${debian_package}; scripts/install-packages installs all that is needed.\n"
    "  Elsewhere, make the conda-forge environment of environment.yml. See docs/building.md.")
endfunction()

# Makes the target PkgConfig::JERTL_<name>.
macro(jertl_require_module name module debian_package)
  pkg_check_modules(JERTL_${name} QUIET IMPORTED_TARGET GLOBAL ${module})
  if(NOT JERTL_${name}_FOUND)
    jertl_refuse("pkg-config does not find ${module}." ${debian_package})
  endif()
endmacro()

# The rest of the arguments go to find_package.
macro(jertl_require_package name debian_package)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    string(JOIN " " wanted ${name} ${ARGN})
    jertl_refuse("find_package(${wanted}) finds nothing that fits." ${debian_package})
  endif()
endmacro()

# For a library that not every system describes. Makes the target jertl_<library>, and sets JERTL_<library>_HEADERS.
function(jertl_require_library library header debian_package)
  find_path(JERTL_${library}_HEADERS ${header} PATH_SUFFIXES ${library})
  find_library(JERTL_${library}_LIBRARY ${library})
  mark_as_advanced(JERTL_${library}_HEADERS JERTL_${library}_LIBRARY)
  if(NOT JERTL_${library}_HEADERS OR NOT JERTL_${library}_LIBRARY)
    jertl_refuse("The library ${library} or its header ${header} is not found." ${debian_package})
  endif()
  add_library(jertl_${library} INTERFACE IMPORTED GLOBAL)
  target_include_directories(jertl_${library} INTERFACE ${JERTL_${library}_HEADERS})
  target_link_libraries(jertl_${library} INTERFACE ${JERTL_${library}_LIBRARY})
endfunction()

# Sets `variable` to the archive of a library, or to NOTFOUND. One from elsewhere than beside the shared library may be
# of another version than the headers.
function(jertl_find_archive variable library)
  find_library(JERTL_${library}_LIBRARY ${library})
  mark_as_advanced(JERTL_${library}_LIBRARY)
  cmake_path(REPLACE_FILENAME JERTL_${library}_LIBRARY lib${library}.a OUTPUT_VARIABLE ${variable})
  if(NOT JERTL_${library}_LIBRARY OR NOT EXISTS ${${variable}})
    set(${variable} NOTFOUND)
  endif()
  return(PROPAGATE ${variable})
endfunction()

# Sets `variable` to the version that `header` gives in the macros <prefix>MAJOR, <prefix>MINOR and <prefix>PATCH.
function(jertl_read_version variable header prefix)
  file(STRINGS ${header} parts REGEX "^#define[ \t]+${prefix}(MAJOR|MINOR|PATCH)[ \t]+[0-9]+")
  list(TRANSFORM parts REPLACE "^#define[ \t]+[A-Z_]+[ \t]+([0-9]+).*" "\\1")
  list(JOIN parts . ${variable})
  return(PROPAGATE ${variable})
endfunction()

# What a program must link besides the installed static library and Boost.JSON.
set(JERTL_SYSTEM_LIBRARIES antlr4-runtime cctz expat fmt lmdb re2 utf8proc xxhash z)

find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
jertl_require_package(PkgConfig pkgconf)
jertl_require_package(Boost libboost-json1.81-dev 1.81 CONFIG COMPONENTS json)
jertl_require_package(fmt libfmt-dev 9)
if(fmt_VERSION VERSION_GREATER_EQUAL 12)
  add_compile_definitions(FMT_DEPRECATED_HEAVY_CORE)  # keeps fmt::format in fmt/core.h
endif()
jertl_require_module(EXPAT expat libexpat1-dev)
jertl_require_module(RE2 re2 libre2-dev)
jertl_require_module(SQLITE sqlite3 libsqlite3-dev)
jertl_require_module(UTF8PROC libutf8proc libutf8proc-dev)
jertl_require_module(XXHASH libxxhash>=0.8 libxxhash-dev)
jertl_require_module(ZLIB zlib zlib1g-dev)

# conda-forge has cctz only as the copy inside Abseil, which its RE2 brings.
find_library(JERTL_cctz_LIBRARY cctz)
if(NOT JERTL_cctz_LIBRARY)
  find_package(absl CONFIG QUIET GLOBAL)
endif()
if(NOT JERTL_cctz_LIBRARY AND TARGET absl::time_zone)
  foreach(header civil_time.h time_zone.h)
    file(CONFIGURE OUTPUT abseil/cctz/${header} CONTENT
      "#include <absl/time/internal/cctz/include/cctz/${header}>\nnamespace cctz = absl::time_internal::cctz;\n")
  endforeach()
  add_library(jertl_cctz INTERFACE IMPORTED GLOBAL)
  target_include_directories(jertl_cctz INTERFACE ${CMAKE_CURRENT_BINARY_DIR}/abseil)
  target_link_libraries(jertl_cctz INTERFACE absl::time_zone absl::civil_time)
  list(REMOVE_ITEM JERTL_SYSTEM_LIBRARIES cctz)
  list(APPEND JERTL_SYSTEM_LIBRARIES absl_time_zone absl_civil_time)
else()
  jertl_require_library(cctz cctz/time_zone.h libcctz-dev)
endif()

# Stores are in the page layout of LMDB 0.9, which 1.0 neither reads nor writes. Its previews are numbered 0.9.90.
jertl_require_library(lmdb lmdb.h liblmdb-dev)
jertl_read_version(lmdb_version ${JERTL_lmdb_HEADERS}/lmdb.h MDB_VERSION_)
if(lmdb_version VERSION_LESS 0.9 OR lmdb_version VERSION_GREATER_EQUAL 0.9.90)
  jertl_refuse("LMDB ${lmdb_version}, in ${JERTL_lmdb_HEADERS}, cannot open jertl's stores. They need LMDB 0.9." liblmdb-dev)
endif()

# ANTLR 4.10 changed what its tool generates for its runtime, and gave the runtime a header with its version.
jertl_require_library(antlr4-runtime antlr4-runtime.h libantlr4-runtime-dev)
find_program(JERTL_ANTLR antlr4)
if(NOT JERTL_ANTLR)
  jertl_refuse("The program antlr4 is not found." antlr4)
endif()
execute_process(COMMAND ${JERTL_ANTLR} OUTPUT_VARIABLE antlr_banner ERROR_VARIABLE antlr_banner)
if(NOT antlr_banner MATCHES "Version (4\\.[0-9]+)")
  jertl_refuse("${JERTL_ANTLR} does not run, perhaps for want of Java: ${antlr_banner}" antlr4)
endif()
set(tool_version ${CMAKE_MATCH_1})
set(runtime_version "before 4.10")
if(EXISTS ${JERTL_antlr4-runtime_HEADERS}/Version.h)
  jertl_read_version(runtime_version ${JERTL_antlr4-runtime_HEADERS}/Version.h ANTLRCPP_VERSION_)
endif()
if(NOT runtime_version MATCHES "^${tool_version}\\." AND NOT (tool_version VERSION_LESS 4.10 AND runtime_version MATCHES before))
  jertl_refuse("The tool ${JERTL_ANTLR} is ANTLR ${tool_version}, and does not fit the runtime in \
${JERTL_antlr4-runtime_HEADERS}, which is ${runtime_version}." "antlr4 and libantlr4-runtime-dev")
endif()
