# What makes a first build quick. Most of a compiler's time goes on headers and on the templates in them, so sources are
# compiled in batches, and the headers that all of them use are precompiled.

option(JERTL_UNITY_BUILD "Compile the sources of each folder together, which makes a first build much quicker" ON)
if(NOT JERTL_UNITY_BUILD OR CMAKE_DISABLE_PRECOMPILE_HEADERS)
  set(wide_by_default OFF)
else()
  set(wide_by_default ON)
endif()
option(JERTL_WIDE_BATCHES "Compile related folders together too, which is quicker still" ${wide_by_default})
# The engine takes the least processor time in two batches. But the larger needs 3 GB, and many cores would wait for it.
cmake_host_system_information(RESULT machine QUERY NUMBER_OF_LOGICAL_CORES TOTAL_PHYSICAL_MEMORY)
list(POP_FRONT machine cores megabytes)
set(halves_by_default OFF)
if(cores LESS_EQUAL 4 AND megabytes GREATER 7000)
  set(halves_by_default ON)
endif()
option(JERTL_ENGINE_IN_HALVES "With wide batches, compile the engine in two" ${halves_by_default})

# The parts of the engine whose work is mostly done once for a rule or a question, and not for each fact.
set(cold_engine
  admin explain join/normal session/diagnose derive/strata
  "api/(drafts|error|explanation|extending|rule_kinds|rules|session_explaining|store|testing|tooling|trial_plan)"
  "bridge/(compiled_rules|packed_rules|sheets|translate|warning_mode)"
  "derive/bulk/(indexed_reads|pattern_check|relational_form|rule_writer|strategy)"
  "eval/(constants|declared|match/(array_compiler|assembler|compiler|disassembler))"
  "join/(bulk/plan_writer|delta/(moving_uses|relevance))"
  "join/plan/(access|filters|lowering|nested_reads|ordering|planner|terms|ways)"
  "oneshot/(debugger|script)"
  "session/(fingerprints|held_types|install|join_paths|plan_text|rule_book|rule_keeper|rule_program)"
  "session/io/(csv_layout|fact_grid|shown_text|table_layout)")
list(TRANSFORM cold_engine PREPEND cold_engine=engine/)
if(JERTL_ENGINE_IN_HALVES)
  set(engine_batches ${cold_engine} engine=engine)
else()
  set(engine_batches
    eval=engine/eval
    "join=engine/join/(aggregate|batch|delta|normal|plan)"
    "derive=engine/(derive|join/bulk|memory)"
    "explain=engine/(admin|explain)"
    "api=engine/(api|bridge|oneshot|worker)"
    diagnose=engine/session/diagnose
    session=engine/session)
endif()
# NAME=PATTERN, for files and for folders with all under them. The first that fits counts. Any other folder is a batch.
set(JERTL_BATCHES
  lang=lang
  formats=store/formats
  disk=store/disk
  "tables=store/(tables|values)"
  sqlite=engine/sqlite
  long_decimal=engine/eval/numbers/long_decimal  # Boost.Multiprecision makes any batch take half as long again
  ${engine_batches}
  cli=tools/cli
  "http=tools/http/(service|web|workbench)")

# Workloads spend little time in these, so they get few passes, which take two thirds of the time. They still inline,
# since the linker may give the whole program their copies of inline functions.
set(JERTL_COLD_BATCHES lang cold_engine long_decimal diagnose explain sqlite cli console handover nats ancestors)
set(JERTL_COLD_OPTIONS -O1)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND JERTL_COLD_OPTIONS -fno-dse -fno-ipa-modref -fno-move-loop-invariants -fno-thread-jumps
    -fno-tree-dominator-opts -fno-tree-dse -fno-tree-loop-optimize -fno-tree-pta -Wno-maybe-uninitialized)
endif()
# From 13, g++ takes a precompiled header only at the level that it was made with.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  set(JERTL_COLD_BATCHES "")
endif()

if(JERTL_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
  # In a batch every source is an included file, which g++ takes for a header.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  # g++ would spend a fifth of its time collecting its own garbage. This puts that off until it holds 1.2 GB.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=600000>)
endif()

# With these settings ccache takes precompiled headers, and serves one checkout or build folder from another.
find_program(JERTL_CCACHE ccache)
if(JERTL_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1
    CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_ctime,include_file_mtime ${JERTL_CCACHE})
endif()

function(jertl_batch_of variable source)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME ${variable})
  cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
  if(JERTL_WIDE_BATCHES)
    foreach(entry IN LISTS JERTL_BATCHES)
      string(REGEX MATCH "^(.*)=(.*)$" entry ${entry})
      set(name ${CMAKE_MATCH_1})
      if(source MATCHES "^${CMAKE_MATCH_2}[/.]")
        set(${variable} ${name})
        break()
      endif()
    endforeach()
  endif()
  return(PROPAGATE ${variable})
endfunction()

# Sets `variable` to every source file under `folder`, and puts each in its batch. The cold ones come last, since the
# linker keeps the first copy of an inline function.
function(jertl_sources variable folder)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${folder}/*.cpp)
  set(hot "")
  set(cold "")
  foreach(source IN LISTS found)
    jertl_batch_of(batch ${source})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${batch})
    if(batch IN_LIST JERTL_COLD_BATCHES)
      list(APPEND cold ${source})
    else()
      list(APPEND hot ${source})
    endif()
  endforeach()
  set(${variable} ${hot} ${cold} PARENT_SCOPE)
endfunction()

# A source with options of its own would leave its batch, so the option goes on the file that CMake makes of the batch.
function(jertl_cool_batches target)
  if(CMAKE_CURRENT_SOURCE_DIR STREQUAL ${PROJECT_SOURCE_DIR}/tests)
    return()
  endif()
  foreach(batch IN LISTS JERTL_COLD_BATCHES)
    set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${batch}_cxx.cxx
      PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:Release>:${JERTL_COLD_OPTIONS}>")
  endforeach()
endfunction()

# Makes a target that holds the common headers precompiled, with those that follow.
function(jertl_header_holder holder)
  file(CONFIGURE OUTPUT ${holder}.cpp CONTENT "")
  add_library(${holder} OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${holder}.cpp)
  set_target_properties(${holder} PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
  target_link_libraries(${holder} PRIVATE Boost::json fmt::fmt Threads::Threads)
  target_compile_options(${holder} PRIVATE -pthread "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
  target_precompile_headers(${holder} PRIVATE <algorithm> <array> <atomic> <charconv> <chrono> <cmath> <deque>
    <filesystem> <functional> <map> <memory> <mutex> <optional> <set> <span> <string> <thread> <unordered_map>
    <unordered_set> <variant> <vector> <fmt/format.h> <boost/container/small_vector.hpp> <boost/json/value.hpp> ${ARGN})
endfunction()

function(jertl_use_headers target holder)
  target_precompile_headers(${target} REUSE_FROM ${holder})
  target_compile_options(${target} PRIVATE -pthread -Wno-error=invalid-pch)
  target_compile_definitions(${target} PRIVATE $<TARGET_PROPERTY:${holder},COMPILE_DEFINITIONS>)
  target_include_directories(${target} SYSTEM PRIVATE $<TARGET_PROPERTY:${holder},INCLUDE_DIRECTORIES>)
  get_target_property(folder ${target} SOURCE_DIR)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${folder})
    get_source_file_property(options ${source} TARGET_DIRECTORY ${target} COMPILE_OPTIONS)
    if(options)
      set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    endif()
  endforeach()
endfunction()

# Call it when all targets are made. A precompiled header serves only what is compiled with the same options, so there
# is one for the product and one for the tests, which are not optimised.
function(jertl_precompile_headers)
  if(CMAKE_DISABLE_PRECOMPILE_HEADERS)
    return()
  endif()
  jertl_header_holder(jertl_headers)
  get_property(targets GLOBAL PROPERTY JERTL_OWN_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(options ${target} COMPILE_OPTIONS)
    get_target_property(libraries ${target} LINK_LIBRARIES)
    if(libraries MATCHES Catch2)
      if(NOT TARGET jertl_test_headers)
        jertl_header_holder(jertl_test_headers <boost/json.hpp> <catch2/catch.hpp> <fstream> <future> <random>)
        target_compile_options(jertl_test_headers PRIVATE -O0)
        target_compile_definitions(jertl_test_headers PRIVATE CATCH_CONFIG_FAST_COMPILE)
        target_link_libraries(jertl_test_headers PRIVATE Catch2::Catch2)
      endif()
      jertl_use_headers(${target} jertl_test_headers)
    elseif(NOT options MATCHES "(^|;)-O")
      jertl_use_headers(${target} jertl_headers)
    endif()
  endforeach()
endfunction()
