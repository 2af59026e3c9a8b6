set(grammar ${CMAKE_CURRENT_SOURCE_DIR}/parse/Jertl.g4)
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
add_custom_command(
  OUTPUT ${generated}/JertlParser.cpp ${generated}/JertlParser.h
  COMMAND ${JERTL_ANTLR} -Dlanguage=Cpp -Werror -no-visitor -no-listener -package jertl::grammar
          -Xexact-output-dir -o ${generated} ${grammar}
  DEPENDS ${grammar}
  COMMENT "Generating the parser"
  VERBATIM)
set_source_files_properties(${generated}/JertlParser.cpp PROPERTIES
  COMPILE_OPTIONS "-w;-fno-char8_t;$<$<CONFIG:Release>:${JERTL_COLD_OPTIONS}>")
# ANTLR's headers undefine EOF, so the files that include them share a translation unit with no other.
set_source_files_properties(${generated}/JertlParser.cpp parse/parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(jertl_lang STATIC ${sources} ${generated}/JertlParser.cpp)
jertl_own_target(jertl_lang)
target_include_directories(jertl_lang SYSTEM PRIVATE ${generated} ${JERTL_antlr4-runtime_HEADERS})
target_link_libraries(jertl_lang PUBLIC fmt::fmt Threads::Threads PRIVATE PkgConfig::JERTL_UTF8PROC)

# A program starts sooner with ANTLR's archive, which a shared object cannot take: it is not position-independent.
jertl_find_archive(archive antlr4-runtime)
if(archive AND NOT BUILD_SHARED_LIBS)
  target_link_libraries(jertl_lang INTERFACE
    $<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,${archive},${JERTL_antlr4-runtime_LIBRARY}>)
else()
  target_link_libraries(jertl_lang PRIVATE jertl_antlr4-runtime)
endif()
