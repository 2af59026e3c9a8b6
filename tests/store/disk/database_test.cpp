// Making, sharing, growing and copying a store, and what happens when the system refuses.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <fstream>
#include <future>

#include "tests/store/disk/scratch_store.hpp"

namespace jertl::store::disk::testing {
namespace {

using Catch::Contains;
using IfMissing = Database::IfMissing;
namespace fs = std::filesystem;

/// Whether `work` gives true in a process of its own, and no signal ends that.
bool holds_in_child(const std::function<bool()>& work) {
  const pid_t child = ::fork();
  if (child == 0) {
    std::set_terminate([] { ::_exit(2); });
    ::_exit([&]() noexcept { return work() ? 0 : 1; }());
  }
  int status = -1;
  ::waitpid(child, &status, 0);
  return status == 0;
}

bool faults_with(const std::string& words, const std::function<void()>& work) {
  try {
    work();
  } catch (const StoreFault& fault) {
    return std::string(fault.what()).find(words) != std::string::npos;
  }
  return false;
}

void set_limit(int resource, rlim_t amount) {
  rlimit limit{};
  ::getrlimit(resource, &limit);
  limit.rlim_cur = amount;
  ::setrlimit(resource, &limit);
}

void commit_to(const std::string& folder, const Records& change) {
  Database database(folder, IfMissing::make);
  commit_records(database, change);
}

}  // namespace

TEST_CASE("Neither asking a missing store nor a failed first transaction makes one") {
  const ScratchFolder scratch;
  CHECK_THROWS_WITH(Database(scratch / "db", IfMissing::refuse), Contains("there is no store"));
  Database database(scratch / "db", IfMissing::make);
  CHECK_FALSE(database.read().exists());
  const auto fail_halfway = [](BlockWriter& writer) {
    write_head({}, writer);
    throw LimitPassed("stopped");
  };
  CHECK_THROWS_AS(Transaction(database, Budget()).commit(Budget(), fail_halfway), LimitPassed);
  CHECK_FALSE(fs::exists(scratch / "db"));
}

TEST_CASE("A folder that holds something else is refused, but not what a killed first commit left") {
  const ScratchFolder scratch;
  fs::create_directory(scratch / "db");
  const std::string name = GENERATE("notes.txt", "data.mdb", "lock.mdb", "data.new", ".gitkeep");
  std::ofstream(scratch / ("db/" + name)) << std::string(10'000, 'x');
  if (name == "data.new" || name == ".gitkeep") {
    commit_to(scratch / "db", numbered(0, 3, "x"));
    CHECK(records_in(scratch / "db").size() == 3);
  } else {
    CHECK_THROWS_AS(Database(scratch / "db", IfMissing::make), StoreFault);
    CHECK(std::distance(fs::directory_iterator(scratch / "db"), {}) == 1);
  }
}

TEST_CASE("A newer format is refused by name") {
  const ScratchFolder scratch;
  Database database(scratch / "db", IfMissing::make);
  Transaction(database, Budget()).commit(Budget(), [](BlockWriter& writer) {
    ByteWriter head;
    head.raw("jertl.db");
    head.word(kFormatVersion + 1);
    writer.put(kHeadKey, head.bytes());
  });
  CHECK_THROWS_WITH(records_in(scratch / "db"),
                    Contains("format version " + std::to_string(kFormatVersion + 1)) && Contains("newer jertl"));
}

TEST_CASE("A snapshot stays as it was while another process commits, and the version tells of that") {
  const ScratchFolder scratch;
  Database database(scratch / "db", IfMissing::make);
  const Version first = commit_records(database, numbered(0, 500, "old"));
  Snapshot snapshot = database.read();
  CHECK(snapshot.version() == first);
  REQUIRE(holds_in_child([&] {
    for (int round = 0; round < 6; ++round) commit_to(scratch / "db", numbered(0, 500, "new"));
    return true;
  }));
  CHECK((records_in(snapshot) == numbered(0, 500, "old")));
  CHECK_FALSE(database.read().version() == first);
}

TEST_CASE("A forked child that has inherited a store twice keeps its place among the readers") {
  const ScratchFolder scratch;
  commit_to(scratch / "db", numbered(0, 500, "old"));
  Database one(scratch / "db", IfMissing::refuse);
  Database other(scratch / "db", IfMissing::refuse);
  CHECK(holds_in_child([&] {
    Snapshot snapshot = one.read();
    other.read();
    const bool written = holds_in_child([&] {
      for (int round = 0; round < 6; ++round) commit_to(scratch / "db", numbered(0, 500, "new"));
      return true;
    });
    return written && records_in(snapshot) == numbered(0, 500, "old");
  }));
}

TEST_CASE("A writer waits for another for as long as its budget allows, and a reader not at all") {
  const ScratchFolder scratch;
  commit_to(scratch / "db", numbered(0, 1, "x"));
  Database one(scratch / "db", IfMissing::refuse);
  Database other(scratch / "db", IfMissing::refuse);
  std::optional<Transaction> writing(std::in_place, one, Budget());
  CHECK_THROWS_AS(Transaction(other, Budget(0, std::chrono::milliseconds(5))), LimitPassed);
  CHECK(records_in(scratch / "db").size() == 1);
  auto queued = std::async(std::launch::async, [&] { return commit_records(other, numbered(1, 2, "x")); });
  writing.reset();
  CHECK(queued.get().commit == 2);
}

TEST_CASE("A store whose file is replaced is read anew, and one that is removed is not made again") {
  const ScratchFolder scratch;
  Database database(scratch / "db", IfMissing::make);
  const Version first = commit_records(database, numbered(0, 1, "old"));
  CHECK(database.read().exists());
  fs::remove_all(scratch / "db");
  commit_to(scratch / "db", numbered(0, 1, "new"));
  CHECK_FALSE(database.read().version() == first);
  fs::remove_all(scratch / "db");
  CHECK_THROWS_WITH(commit_records(database, {}), Contains("there is no store"));
  CHECK_FALSE(fs::exists(scratch / "db"));
}

TEST_CASE("Under a limit on address space the map grows, for the writer and for a reader") {
  const ScratchFolder scratch;
  CHECK(holds_in_child([&] {
    set_limit(RLIMIT_AS, rlim_t{1} << 46);
    const std::string large(100'000, 'x');
    commit_to(scratch / "db", numbered(0, 50, large));
    Database reader(scratch / "db", IfMissing::refuse);
    const bool written = holds_in_child([&] {
      commit_to(scratch / "db", numbered(50, 150, large));
      return true;
    });
    Snapshot snapshot = reader.read();
    return written && records_in(snapshot) == numbered(0, 150, large);
  }));
}

TEST_CASE("A commit that finds no room changes nothing, and the next one works") {
  const ScratchFolder scratch;
  const int stored = GENERATE(0, 10);
  if (stored > 0) commit_to(scratch / "db", numbered(0, stored, "x"));
  CHECK(holds_in_child([&] {
    std::signal(SIGXFSZ, SIG_IGN);
    set_limit(RLIMIT_FSIZE, 200'000);
    Database database(scratch / "db", IfMissing::make);
    const Records too_many = numbered(100, 1000, std::string(1000, 'x'));
    const bool refused = faults_with("cannot write the store", [&] { commit_records(database, too_many); });
    commit_records(database, numbered(stored, 20, "x"));
    return refused;
  }));
  CHECK((records_in(scratch / "db") == numbered(0, 20, "x")));
}

TEST_CASE("A read-only folder is refused in plain words") {
  const ScratchFolder scratch;
  commit_to(scratch / "db", numbered(0, 1, "x"));
  fs::permissions(scratch / ".", fs::perms::others_exec, fs::perm_options::add);
  fs::permissions(scratch / "db", fs::perms{0555});
  CHECK(holds_in_child([&] {
    constexpr uid_t kNobody = 65534;
    if (::geteuid() == 0 && ::setuid(kNobody) != 0) return false;  // permissions do not bind root
    return faults_with("permission denied", [&] { commit_to(scratch / "db", numbered(1, 2, "x")); });
  }));
  fs::permissions(scratch / "db", fs::perms::owner_all);
  CHECK(records_in(scratch / "db").size() == 1);
}

TEST_CASE("A copy is a store, and never replaces one") {
  const ScratchFolder scratch;
  Database database(scratch / "db", IfMissing::make);
  for (int round = 0; round < 3; ++round) commit_records(database, numbered(0, 900, std::to_string(round)));
  const Transaction writing(database, Budget());
  Database source(scratch / "db", IfMissing::refuse);
  source.copy_to(scratch / "copy", Budget());
  commit_to(scratch / "copy", numbered(900, 901, "2"));
  CHECK((records_in(scratch / "copy") == numbered(0, 901, "2")));
  CHECK_THROWS_WITH(source.copy_to(scratch / "copy", Budget()), Contains("already holds a store"));
}

}  // namespace jertl::store::disk::testing
