# Writes NOTICES into the build folder: the copyright and licence texts of the libraries that jertl's programs and
# packages may have built in. They are those of the very packages that the build uses, Debian's or conda's.

# Each library with its Debian package and its conda package. Boost asks for no notice in compiled code.
set(libraries
  "ANTLR runtime,libantlr4-runtime-dev,antlr-cpp-runtime"
  "cctz,libcctz-dev,cctz"
  "CLI11,libcli11-dev,cli11"
  "CodeMirror,libjs-codemirror,codemirror"
  "Expat,libexpat1-dev,libexpat"
  "fmt,libfmt-dev,fmt"
  "libbsd,libbsd-dev,libbsd"
  "libedit,libedit-dev,libedit"
  "libmd,libmd-dev,libmd"
  "LMDB,liblmdb-dev,lmdb"
  "NATS client,libnats-dev,cnats"
  "ncurses,libncurses-dev,ncurses"
  "pybind11,pybind11-dev,pybind11"
  "RE2,libre2-dev,re2"
  "SQLite,libsqlite3-dev,libsqlite"
  "utf8proc,libutf8proc-dev,libutf8proc"
  "xxHash,libxxhash-dev,xxhash"
  "zlib,zlib1g-dev,libzlib")

# Sets `variable` to the licence files of one library, if it is installed.
function(jertl_licence_files variable debian conda)
  set(files "")
  if(DEFINED ENV{CONDA_PREFIX})
    file(GLOB records $ENV{CONDA_PREFIX}/conda-meta/${conda}-[0-9]*.json)
    foreach(record IN LISTS records)
      file(READ ${record} json)
      string(JSON folder ERROR_VARIABLE ignored GET "${json}" link source)
      file(GLOB_RECURSE files ${folder}/info/licenses/*)
    endforeach()
  endif()
  if(NOT files AND EXISTS /usr/share/doc/${debian}/copyright)
    set(files /usr/share/doc/${debian}/copyright)
    # Debian keeps this licence apart, and it asks to be passed on whole.
    file(STRINGS ${files} mentions REGEX "common-licenses/Apache-2.0" LIMIT_COUNT 1)
    if(mentions)
      list(APPEND files /usr/share/common-licenses/Apache-2.0)
    endif()
  endif()
  set(${variable} ${files} PARENT_SCOPE)
endfunction()

set(notices "The notices of the libraries that jertl is built with. They say nothing of jertl's own terms.\n")
set(absent "")
foreach(library IN LISTS libraries)
  string(REPLACE "," ";" names "${library}")
  list(POP_FRONT names title)
  jertl_licence_files(files ${names})
  if(NOT files)
    list(APPEND absent ${title})
  endif()
  foreach(file IN LISTS files)
    file(READ ${file} text)
    string(APPEND notices "\n======== ${title} ========\n\n${text}")
  endforeach()
endforeach()
if(absent)
  list(JOIN absent ", " absent)
  string(APPEND notices "\nNo notice was found for these, so add it if this build uses one: ${absent}.\n")
endif()
file(WRITE ${PROJECT_BINARY_DIR}/NOTICES "${notices}")
