// The same promises, of this system's own calls and of the POSIX ones that stand in for them elsewhere.
#include "store/base/platform/platform.hpp"

#include <sys/resource.h>

#include <catch2/catch.hpp>
#include <cstring>
#include <new>
#include <thread>

#include "store/base/platform/posix.hpp"

namespace jertl::store::platform {
namespace {

struct Calls {
  const char* name;
  decltype(&platform::resident_memory) resident_memory;
  decltype(&platform::usable_memory) usable_memory;
  decltype(&platform::usable_cores) usable_cores;
  decltype(&platform::map_pages) map_pages;
  decltype(&platform::unmap_pages) unmap_pages;
  decltype(&platform::remap_pages) remap_pages;
  decltype(&platform::random_seed) random_seed;
};

constexpr Calls kNative{"native",  resident_memory, usable_memory, usable_cores,
                        map_pages, unmap_pages,     remap_pages,   random_seed};
constexpr Calls kPosix{"POSIX",          posix::resident_memory, posix::usable_memory, posix::usable_cores,
                       posix::map_pages, posix::unmap_pages,     posix::remap_pages,   posix::random_seed};

TEST_CASE("A mapping keeps its contents as it grows and shrinks") {
  const Calls calls = GENERATE(kNative, kPosix);
  INFO(calls.name);
  auto* pages = static_cast<char*>(calls.map_pages(kHugePage));
  CHECK(pages[kHugePage - 1] == 0);
  pages[0] = 'a';
  pages[kHugePage - 1] = 'z';
  pages = static_cast<char*>(calls.remap_pages(pages, kHugePage, 3 * kHugePage, kHugePage));
  pages[3 * kHugePage - 1] = '!';
  pages = static_cast<char*>(calls.remap_pages(pages, 3 * kHugePage, 2 * kHugePage, kHugePage));
  CHECK(pages[0] == 'a');
  CHECK(pages[kHugePage - 1] == 'z');

  CHECK_THROWS_AS(calls.remap_pages(pages, 2 * kHugePage, std::size_t{1} << 60, kHugePage), std::bad_alloc);
  CHECK(pages[0] == 'a');
  calls.unmap_pages(pages, 2 * kHugePage);
}

TEST_CASE("Resident memory rises with a mapping in use, and falls when it is given back") {
  const Calls calls = GENERATE(kNative, kPosix);
  INFO(calls.name);
  constexpr std::size_t kBytes = 32 * kHugePage;
  void* pages = calls.map_pages(kBytes);
  std::memset(pages, 1, kBytes);
  const std::size_t during = calls.resident_memory();
  calls.unmap_pages(pages, kBytes);
  CHECK(during >= kBytes);
  CHECK(calls.resident_memory() <= during - kBytes / 2);
}

TEST_CASE("Usable memory is within the process's limit on data") {
  const Calls calls = GENERATE(kNative, kPosix);
  INFO(calls.name);
  const std::size_t whole = calls.usable_memory();
  rlimit before{};
  REQUIRE(getrlimit(RLIMIT_DATA, &before) == 0);
  const rlimit halved{whole / 2, before.rlim_max};
  REQUIRE(setrlimit(RLIMIT_DATA, &halved) == 0);
  const std::size_t limited = calls.usable_memory();
  REQUIRE(setrlimit(RLIMIT_DATA, &before) == 0);
  CHECK(limited == whole / 2);
}

TEST_CASE("The estimated end of a stack is short of the true one, and leaves room to work") {
  const auto check = [] {
    CHECK(posix::end_of_stack() + 4096 >= end_of_stack());
    CHECK(reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) > posix::end_of_stack() + (1 << 20));
  };
  check();
  std::thread(check).join();
}

TEST_CASE("There is a core to run on, and seeds differ") {
  const Calls calls = GENERATE(kNative, kPosix);
  INFO(calls.name);
  CHECK(calls.usable_cores() >= 1);
  CHECK(calls.random_seed() != calls.random_seed());
}

}  // namespace
}  // namespace jertl::store::platform
