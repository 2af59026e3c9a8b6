# What `cmake --install` and CPack put on a machine.
include(CMakePackageConfigHelpers)

install(TARGETS jertl jertl_sqlite EXPORT jertl INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY engine/include/jertl TYPE INCLUDE)
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS)
include(${CMAKE_CURRENT_LIST_DIR}/Notices.cmake)
install(FILES README.md ${PROJECT_BINARY_DIR}/NOTICES TYPE DOC)
install(DIRECTORY editors DESTINATION ${CMAKE_INSTALL_DATADIR}/jertl)

if(TARGET jertl_cli)
  set(other_programs ancestors jertl_http)
  if(TARGET jertl_nats)
    list(APPEND other_programs jertl_nats)
  endif()
  if(BUILD_SHARED_LIBS)
    file(RELATIVE_PATH to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(jertl_cli ${other_programs} PROPERTIES INSTALL_RPATH $ORIGIN/${to_library})
  endif()
  install(TARGETS jertl_cli EXPORT jertl)
  install(TARGETS ${other_programs})
  install(FILES ${PROJECT_BINARY_DIR}/tools/jertl.man DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 RENAME jertl.1)
  install(FILES ${PROJECT_BINARY_DIR}/tools/jertl.bash
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME jertl)
  install(FILES ${PROJECT_BINARY_DIR}/tools/jertl.zsh
    DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions RENAME _jertl)
endif()

# find_package(jertl)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/jertl)
install(EXPORT jertl NAMESPACE jertl:: FILE jertlTargets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(jertlConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/jertlConfig.cmake cmake/jertlRules.cmake ${PROJECT_BINARY_DIR}/jertlConfigVersion.cmake
  DESTINATION ${package_folder})

# pkg-config. The file finds the prefix from its own place, so the installation can be moved.
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(private_flags "")
if(NOT BUILD_SHARED_LIBS)
  list(TRANSFORM JERTL_SYSTEM_LIBRARIES PREPEND -l OUTPUT_VARIABLE private_flags)
  list(JOIN private_flags " " private_flags)
endif()
foreach(name jertl jertl-sqlite)
  configure_file(cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

# The Debian package. It depends on the -dev packages that a program needs in order to link the library.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The jertl project")
set(CPACK_PACKAGE_DESCRIPTION "The jertl command, the ancestors demo, and the C++ library with its headers.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libboost-json1.81-dev, tzdata")
if(NOT BUILD_SHARED_LIBS)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
    ", libantlr4-runtime-dev, libfmt-dev, liblmdb-dev, libre2-dev, libsqlite3-dev, libutf8proc-dev, libxxhash-dev"
    ", libcctz-dev, libexpat1-dev, zlib1g-dev")
endif()
set(CPACK_DEBIAN_PACKAGE_SUGGESTS nats-server)
include(CPack)
