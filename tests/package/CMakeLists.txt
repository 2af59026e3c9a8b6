# A project that takes jertl from a git repository, and builds the embedding example with it.
cmake_minimum_required(VERSION 3.25)
project(fetches_jertl LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(jertl GIT_REPOSITORY ${REPOSITORY} GIT_TAG ${COMMIT} OVERRIDE_FIND_PACKAGE)
FetchContent_MakeAvailable(jertl)

add_subdirectory(${jertl_SOURCE_DIR}/examples/pricing-service service)
