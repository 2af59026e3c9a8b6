include(${PROJECT_SOURCE_DIR}/cmake/Programs.cmake)

jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/console)
add_library(jertl_console STATIC ${sources})
jertl_own_target(jertl_console)
target_link_libraries(jertl_console PUBLIC jertl::jertl fmt::fmt PRIVATE CLI11::CLI11)
# Optimising CLI11 fully takes long. With -O0, the linker would give the whole program this file's slow std::string.
set_source_files_properties(console/parser.cpp PROPERTIES COMPILE_OPTIONS "${JERTL_COLD_OPTIONS}" SKIP_UNITY_BUILD_INCLUSION ON)

# All of the `jertl` command but the work that it hands over to jertl-nats and jertl-http.
jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/cli)
add_library(jertl_commands STATIC ${sources})
jertl_own_target(jertl_commands)
target_link_libraries(jertl_commands PRIVATE jertl_console jertl::sqlite)
jertl_link_libedit(jertl_commands)

jertl_program(jertl_cli NAME jertl FOLDER cluster/handover http/handover)
target_link_libraries(jertl_cli PRIVATE jertl_commands)
jertl_take_in(jertl_cli sqlite3)
add_executable(jertl::cli ALIAS jertl_cli)
set_target_properties(jertl_cli PROPERTIES EXPORT_NAME cli)
foreach(form man bash zsh)
  add_custom_command(OUTPUT jertl.${form} COMMAND jertl_cli generate ${form} > jertl.${form} DEPENDS jertl_cli)
endforeach()

# `http` and `workbench`, whose server and page no other command needs to load.
jertl_program(jertl_http NAME jertl-http FOLDER http/transport http/web http/service http/workbench cluster/handover)
target_link_libraries(jertl_http PRIVATE jertl_commands)
jertl_embed(jertl_http service_assets ${CMAKE_CURRENT_SOURCE_DIR}/http/service/openapi.json)
find_path(JERTL_CODEMIRROR lib/codemirror.js PATH_SUFFIXES share/javascript/codemirror DOC "The folder of CodeMirror 5")
set(page "")
if(JERTL_CODEMIRROR)
  file(GLOB page CONFIGURE_DEPENDS http/workbench/page/*.html http/workbench/page/*.css http/workbench/page/*.js)
  foreach(part lib/codemirror.js lib/codemirror.css addon/edit/matchbrackets.js addon/mode/simple.js)
    list(APPEND page ${JERTL_CODEMIRROR}/${part})
  endforeach()
else()
  message(WARNING "CodeMirror 5 is not found, so `jertl workbench` is left out. JERTL_CODEMIRROR names its folder.")
endif()
jertl_embed(jertl_http workbench_assets ${page})

jertl_program(ancestors NAME ancestors FOLDER ancestors)
set(ruleset_file ${PROJECT_SOURCE_DIR}/examples/family/ancestors.jertl)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ruleset_file})
file(READ ${ruleset_file} ruleset)
configure_file(ancestors/ruleset.cpp.in ancestors_ruleset.cpp @ONLY)
target_sources(ancestors PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/ancestors_ruleset.cpp)
target_link_libraries(ancestors PRIVATE PkgConfig::JERTL_UTF8PROC Iconv::Iconv)

# A benchmark, which is not installed.
jertl_program(decide NAME decide FOLDER decide)

# All that is installed beside the library.
add_custom_target(jertl_programs ALL DEPENDS jertl_cli jertl_http ancestors jertl.man jertl.bash jertl.zsh)

# libnats and OpenSSL would slow the start of every command, so only this second program links them.
pkg_check_modules(JERTL_NATS IMPORTED_TARGET libnats>=3.4)
if(JERTL_NATS_FOUND)
  jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/cluster/jetstream)
  add_library(jertl_jetstream STATIC ${sources})
  jertl_own_target(jertl_jetstream)
  target_link_libraries(jertl_jetstream PUBLIC jertl_console PkgConfig::JERTL_NATS)

  jertl_program(jertl_nats NAME jertl-nats FOLDER cluster/nats http/handover)
  target_link_libraries(jertl_nats PRIVATE jertl_commands jertl_jetstream)
  add_dependencies(jertl_programs jertl_nats)

  # The yardstick of bench/cluster, which is not installed.
  jertl_program(drain NAME drain FOLDER cluster/drain)
  target_link_libraries(drain PRIVATE jertl_jetstream)
endif()
