// Whatever happens to a store's file, the result is a StoreFault or the right answer.
#include <catch2/catch.hpp>
#include <fstream>
#include <random>
#include <sstream>

#include "tests/store/disk/scratch_store.hpp"

namespace jertl::store::disk::testing {
namespace {

constexpr std::size_t kPageBytes = 4096;

/// A store with branch, leaf, overflow and free pages, among which are older copies of its live ones.
class Victim {
 public:
  Victim() {
    Database database(folder_, Database::IfMissing::make);
    const auto commit = [&](const Records& change) {
      commit_records(database, change);
      mirror(change, model_);
    };
    commit(numbered(0, 60, std::string(900, 'a')));
    commit(numbered(0, 36, ""));
    commit(numbered(60, 62, std::string(9000, 'b')));
    for (int round = 0; round < 3; ++round) commit(numbered(40, 44, std::string(900, static_cast<char>('c' + round))));
    std::ostringstream text;
    text << std::ifstream(file_, std::ios::binary).rdbuf();
    bytes_ = text.str();
  }

  const std::string& bytes() const { return bytes_; }

  /// Whether the store with this file is refused. If it is not, it must read right, also after a change.
  bool refuses(const std::string& bytes) const {
    std::filesystem::remove(file_);
    std::ofstream(file_, std::ios::binary) << bytes;
    try {
      Database database(folder_, Database::IfMissing::make);
      Snapshot snapshot = database.read();
      const Records found = records_in(snapshot);
      REQUIRE((found == model_));
      snapshot = Snapshot();
      rehearse_change(database);
      return false;
    } catch (const StoreFault&) {
      return true;
    }
  }

  void refuses_change_or_takes_it() const {
    try {
      Database database(folder_, Database::IfMissing::make);
      const Records change = numbered(36, 56, "");
      commit_records(database, change);
      Records expected = model_;
      mirror(change, expected);
      const Records found = records_in(folder_);
      REQUIRE((found == expected));
    } catch (const StoreFault&) {
      SUCCEED();
    }
  }

 private:
  /// Has LMDB copy, free and rebalance pages, and spares the wait for the disk.
  static void rehearse_change(Database& database) {
    Transaction transaction(database, Budget());
    const CollectionId id = only_table(transaction.snapshot()).primary;
    const auto change = [&](BlockWriter& writer) {
      write_head({}, writer);
      destroy(writer, id);
      throw LimitPassed("enough");
    };
    try {
      transaction.commit(Budget(), change);
    } catch (const LimitPassed&) {
      return;
    }
  }

  ScratchFolder scratch_;
  std::string folder_ = scratch_ / "db";
  std::string file_ = scratch_ / "db/data.mdb";
  Records model_;
  std::string bytes_;
};

std::string with_bit_flipped(std::string bytes, std::size_t bit) {
  bytes[bit / 8] = static_cast<char>(bytes[bit / 8] ^ (1 << bit % 8));
  return bytes;
}

/// The bytes that are not the filling of payloads, or far from any that is not zero: LMDB's structure and ours.
std::vector<std::size_t> structural_bytes(const std::string& bytes) {
  std::vector<std::size_t> offsets;
  for (std::size_t offset = 0; offset < bytes.size(); ++offset) {
    const std::string_view around = std::string_view(bytes).substr(offset - std::min<std::size_t>(offset, 8), 16);
    if (around.find_first_not_of(around.front()) != std::string_view::npos) offsets.push_back(offset);
  }
  return offsets;
}

}  // namespace

TEST_CASE("A store that is emptied or cut short is refused unless it has lost only free pages") {
  const Victim victim;
  REQUIRE_FALSE(victim.refuses(victim.bytes()));
  std::size_t refused = 0;
  std::size_t tried = 0;
  for (std::size_t size = 0; size < victim.bytes().size(); size += kPageBytes / 2, ++tried) {
    INFO("size " << size);
    refused += victim.refuses(victim.bytes().substr(0, size)) ? 1 : 0;
  }
  CHECK(victim.refuses(""));
  CHECK(refused > tried / 2);
}

TEST_CASE("No flipped bit of the meta pages gives a signal, a wrong answer or an older commit") {
  const Victim victim;
  std::size_t refused = 0;
  for (const std::size_t page : {0, 1}) {
    for (std::size_t byte = page * kPageBytes; byte < page * kPageBytes + kPageHeaderBytes + sizeof(Meta); ++byte) {
      for (const std::size_t bit : {0, 1, 2, 7}) {
        INFO("byte " << byte << ", bit " << bit);
        refused += victim.refuses(with_bit_flipped(victim.bytes(), byte * 8 + bit)) ? 1 : 0;
      }
    }
  }
  CHECK(refused > 100);
}

TEST_CASE("No flipped bit of a page's structure gives a signal or a wrong answer") {
  const Victim victim;
  const std::vector<std::size_t> offsets = structural_bytes(victim.bytes());
  std::mt19937 random(1);
  std::size_t refused = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    const std::size_t bit = offsets[random() % offsets.size()] * 8 + random() % 8;
    INFO("bit " << bit);
    refused += victim.refuses(with_bit_flipped(victim.bytes(), bit)) ? 1 : 0;
    if (trial % 16 == 0) victim.refuses_change_or_takes_it();
  }
  CHECK(refused > 100);
}

TEST_CASE("Every flipped bit of a store's structure is caught or harmless", "[.exhaustive]") {
  const Victim victim;
  for (const std::size_t offset : structural_bytes(victim.bytes())) {
    for (std::size_t bit = offset * 8; bit < offset * 8 + 8; ++bit) {
      INFO("bit " << bit);
      victim.refuses(with_bit_flipped(victim.bytes(), bit));
      victim.refuses_change_or_takes_it();
    }
  }
}

TEST_CASE("A page that is wiped, or overwritten with any other, gives no signal or wrong answer") {
  const Victim victim;
  const std::size_t pages = victim.bytes().size() / kPageBytes;
  std::mt19937 random(2);
  std::size_t refused = 0;
  for (std::size_t trial = 0; trial < 4 * pages; ++trial) {
    const std::size_t source = kMetaPages + random() % (pages - kMetaPages);
    const std::string page =
        trial < pages ? std::string(kPageBytes, '\0') : victim.bytes().substr(source * kPageBytes, kPageBytes);
    INFO("page " << trial % pages << " from " << source);
    refused +=
        victim.refuses(std::string(victim.bytes()).replace(trial % pages * kPageBytes, kPageBytes, page)) ? 1 : 0;
  }
  CHECK(refused > pages / 2);
}

}  // namespace jertl::store::disk::testing
