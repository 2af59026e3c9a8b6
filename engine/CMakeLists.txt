pkg_check_modules(JERTL_RE2 REQUIRED IMPORTED_TARGET GLOBAL re2)
pkg_check_modules(JERTL_UTF8PROC REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)

jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(jertl STATIC ${sources})
add_library(jertl::jertl ALIAS jertl)
jertl_own_target(jertl)
target_include_directories(jertl PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(jertl PUBLIC Boost::json
  PRIVATE jertl_lang jertl_store PkgConfig::JERTL_RE2 PkgConfig::JERTL_UTF8PROC)
