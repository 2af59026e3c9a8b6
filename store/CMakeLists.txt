jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(jertl_store STATIC ${sources})
jertl_own_target(jertl_store)
target_link_libraries(jertl_store PUBLIC fmt::fmt Threads::Threads)

target_link_libraries(jertl_store PUBLIC Boost::json PRIVATE jertl_lmdb PkgConfig::JERTL_XXHASH)
target_link_libraries(jertl_store PRIVATE PkgConfig::JERTL_EXPAT PkgConfig::JERTL_ZLIB)
