jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(jertl_lang STATIC ${sources})
jertl_own_target(jertl_lang)
target_link_libraries(jertl_lang PUBLIC fmt::fmt Threads::Threads)
