# The tests that drive the built programs: tests/cli, the examples in the manual, and the `test` blocks of examples/.
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)

# Adds a test that runs the rest of the arguments as a command, with the built programs on its PATH.
function(jertl_program_test name)
  add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "PYTHONDONTWRITEBYTECODE=1;JERTL_SANITIZE=${JERTL_SANITIZE}"
    ENVIRONMENT_MODIFICATION PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin)
endfunction()

file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} cli/*_test.py)
foreach(suite IN LISTS suites)
  cmake_path(GET suite FILENAME file)
  jertl_program_test(${suite} ${Python3_EXECUTABLE} -m unittest discover -s tests/cli -p ${file})
endforeach()

file(GLOB_RECURSE pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/examples/*.md)
# The embedding guide needs an installed library, so tests/package/check runs it.
list(REMOVE_ITEM pages docs/embedding.md)
foreach(page IN ITEMS README.md ${pages})
  file(STRINGS ${PROJECT_SOURCE_DIR}/${page} examples REGEX "^ *```+console$")
  if(examples)
    set(name "The examples in ${page} print what it shows")
    jertl_program_test(${name} ${Python3_EXECUTABLE} tests/docs/run_page.py ${page})
    set_tests_properties(${name} PROPERTIES LABELS manual)
  endif()
endforeach()

jertl_program_test("Each link in the manual leads somewhere" ${Python3_EXECUTABLE} tests/docs/check_links.py)

file(GLOB_RECURSE rulesets CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/examples/*.jertl)
foreach(ruleset IN LISTS rulesets)
  # Rules that call functions of their host are checked through NAME_test.jertl, which imports them and stands in for those.
  string(REGEX REPLACE "\\.jertl$" "_test.jertl" importer ${ruleset})
  if(importer IN_LIST rulesets)
    continue()
  endif()
  file(STRINGS ${PROJECT_SOURCE_DIR}/${ruleset} blocks REGEX "^ *test ")
  if(blocks)
    jertl_program_test("The tests in ${ruleset} pass" jertl_cli test ${ruleset})
  endif()
  jertl_program_test("${ruleset} compiles without a warning" jertl_cli check --strict ${ruleset})
endforeach()

if(JERTL_PYTHON)
  file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} python/*_test.py)
  foreach(suite IN LISTS suites)
    jertl_program_test(${suite} env PYTHONPATH=${PROJECT_BINARY_DIR}/python ${Python3_EXECUTABLE} -m unittest ${suite})
    set_tests_properties(${suite} PROPERTIES LABELS python)
  endforeach()
endif()
