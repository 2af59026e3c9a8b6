# Each numbered folder holds a program and command lines that were written against that release, and never change.
jertl_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/1/api)
add_executable(test_release_1 ${sources})
jertl_own_target(test_release_1)
target_compile_options(test_release_1 PRIVATE -O0)
target_link_libraries(test_release_1 PRIVATE jertl jertl::sqlite PkgConfig::JERTL_SQLITE)
add_test(NAME "A program written against release 1 still works"
  COMMAND test_release_1 ${CMAKE_CURRENT_BINARY_DIR}/scratch)

jertl_program_test("The commands and flags of release 1 are still accepted"
  ${Python3_EXECUTABLE} tests/compatibility/1/flags_test.py)
