// Runs a session's transactions on a Database, and decides when its tables can no longer be trusted or afforded.
#include "engine/persist/persistence.hpp"

#include <optional>
#include <thread>
#include <utility>

#include "engine/persist/backed_kind.hpp"
#include "store/disk/database.hpp"

namespace jertl::engine {
namespace {

class DiskPersistence : public Persistence {
 public:
  DiskPersistence(const std::string& folder, disk::Database::IfMissing if_missing, Memory& memory,
                  store::Budget& budget, unsigned threads)
      : database_(folder, if_missing),
        memory_(memory),
        loader_(memory.pool(), budget),
        threads_(threads != 0 ? threads : std::thread::hardware_concurrency()) {}

  bool begin(Purpose purpose) override {
    end();
    try {
      disk::Snapshot& snapshot = purpose == Purpose::write ? writing_.emplace(database_, loader_.budget).snapshot()
                                                           : reading_.emplace(database_.read(loader_.budget));
      loader_.read_from(&snapshot);
      if (snapshot.version() == version_ && !cache_is_too_large()) return false;
      reset_tables(snapshot);
      return true;
    } catch (...) {
      end();
      throw;
    }
  }

  void commit(bool reindex) override {
    if (!writing_) throw std::logic_error("a store was committed to outside a transaction");
    disk::Changeset changeset({memory_.clock, head_.next_collection});
    TableChanges changes(memory_.pool(), writing_->snapshot(), changeset, {loader_.budget, threads_});
    std::vector<std::pair<BackedKind*, BackedKind::Entry>> entries;
    const auto prepare = [&](Kind& kind) {
      BackedKind& table = backed(kind);
      if (auto entry = table.prepare(reindex, changes, changeset)) entries.emplace_back(&table, std::move(*entry));
    };
    if (reindex) {
      for (Kind& kind : memory_.kinds()) prepare(kind);
    } else {
      for (Kind* kind : memory_.changed_in_transaction()) prepare(*kind);
    }

    if (!changeset.empty() || !writing_->snapshot().exists()) {
      version_ = changeset.commit(*writing_, loader_.budget);
      head_ = changeset.head();
      for (auto& [table, entry] : entries) table->adopt(std::move(entry));
      has_committed_ = true;
    }
    end();
  }

  void end() noexcept override {
    loader_.read_from(nullptr);
    writing_.reset();
    reading_.reset();
  }

 private:
  BackedKind& backed(Kind& kind) {
    if (backed_.size() <= kind.number) backed_.resize(kind.number + 1);
    if (!backed_[kind.number]) backed_[kind.number] = std::make_unique<BackedKind>(kind, loader_);
    return *backed_[kind.number];
  }

  /// Measuring visits every table, so it waits until as much has happened as there are tables.
  bool cache_is_too_large() {
    constexpr std::size_t kShareOfMemory = 3;
    constexpr std::size_t kBytesWorthATable = 256;
    constexpr std::size_t kBytesWorthACommit = 64 * kBytesWorthATable;
    if (std::exchange(has_committed_, false)) loader_.bytes += kBytesWorthACommit;
    if (loader_.bytes <= memory_.kinds().size() * kBytesWorthATable) return false;
    loader_.bytes = 0;
    return memory_.bytes() > loader_.budget.max_memory() / kShareOfMemory;
  }

  void reset_tables(disk::Snapshot& snapshot) {
    memory_.settle();
    version_.reset();  // should this fail halfway, the next transaction starts it again
    head_ = disk::read_head(snapshot);
    std::vector<disk::StoredTable> tables = disk::read_tables(snapshot);
    for (Kind& kind : memory_.kinds()) backed(kind).reset(std::nullopt);
    for (disk::StoredTable& table : tables) {
      Kind& kind = memory_.kind(table.name);
      backed(kind).reset(std::move(table));
    }
    memory_.clock = head_.clock;
    memory_.begin_era();
    version_ = snapshot.version();
  }

  disk::Database database_;
  Memory& memory_;
  Loader loader_;
  unsigned threads_;
  std::optional<disk::Transaction> writing_;
  std::optional<disk::Snapshot> reading_;

  std::optional<disk::Version> version_;  // that the tables stand for
  disk::Head head_;
  std::vector<std::unique_ptr<BackedKind>> backed_;  // by Kind::number
  bool has_committed_ = false;
};

}  // namespace

std::unique_ptr<Persistence> Persistence::open(const std::filesystem::path& folder, Missing missing, Memory& memory,
                                               store::Budget& budget, unsigned threads) {
  using IfMissing = disk::Database::IfMissing;
  return std::make_unique<DiskPersistence>(
      folder.string(), missing == Missing::make ? IfMissing::make : IfMissing::refuse, memory, budget, threads);
}

}  // namespace jertl::engine
