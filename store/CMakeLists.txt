jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(jertl_store STATIC ${sources})
jertl_own_target(jertl_store)
target_link_libraries(jertl_store PUBLIC fmt::fmt Threads::Threads)

pkg_check_modules(JERTL_LMDB REQUIRED IMPORTED_TARGET GLOBAL lmdb)
pkg_check_modules(JERTL_XXHASH REQUIRED IMPORTED_TARGET GLOBAL libxxhash)
target_link_libraries(jertl_store PUBLIC Boost::json PRIVATE PkgConfig::JERTL_LMDB PkgConfig::JERTL_XXHASH)
