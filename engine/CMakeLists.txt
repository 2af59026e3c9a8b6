jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
jertl_sources(sqlite_sources ${CMAKE_CURRENT_SOURCE_DIR}/sqlite)
list(REMOVE_ITEM sources ${sqlite_sources})
# The library holds the objects of the other rooms too, so that it is the only one to link.
add_library(jertl ${sources} $<TARGET_OBJECTS:jertl_lang> $<TARGET_OBJECTS:jertl_store>)
add_library(jertl::jertl ALIAS jertl)
jertl_own_target(jertl)
set_target_properties(jertl PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_compile_features(jertl PUBLIC cxx_std_20)
target_compile_options(jertl INTERFACE ${JERTL_SANITIZE_FLAGS})
target_link_options(jertl INTERFACE ${JERTL_SANITIZE_FLAGS})
target_include_directories(jertl PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(jertl PUBLIC Boost::json Threads::Threads)

foreach(target jertl_lang jertl_store PkgConfig::JERTL_RE2 PkgConfig::JERTL_UTF8PROC jertl_cctz)
  target_link_libraries(jertl PRIVATE $<BUILD_INTERFACE:${target}>)
endforeach()
foreach(name IN LISTS JERTL_SYSTEM_LIBRARIES)
  target_link_libraries(jertl PRIVATE $<INSTALL_INTERFACE:${name}>)
endforeach()

# The SQLite source is a library of its own, so that only the programs that use it link SQLite.
add_library(jertl_sqlite ${sqlite_sources})
add_library(jertl::sqlite ALIAS jertl_sqlite)
jertl_own_target(jertl_sqlite)
set_target_properties(jertl_sqlite PROPERTIES
  EXPORT_NAME sqlite VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} INSTALL_RPATH $ORIGIN)
target_link_libraries(jertl_sqlite PUBLIC jertl
  PRIVATE $<BUILD_INTERFACE:fmt::fmt> $<BUILD_INTERFACE:PkgConfig::JERTL_SQLITE> $<INSTALL_INTERFACE:sqlite3>)
