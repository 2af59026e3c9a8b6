pkg_check_modules(JERTL_UTF8PROC REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)

jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(jertl_lang STATIC ${sources})
jertl_own_target(jertl_lang)
target_link_libraries(jertl_lang PUBLIC fmt::fmt Threads::Threads PRIVATE PkgConfig::JERTL_UTF8PROC)
