// Opens a store's environment when it is needed, and again when its file has been replaced.
#include "store/disk/database.hpp"

#include <fcntl.h>

#include <filesystem>

namespace jertl::store::disk {
namespace {

/// A long-lived process may change its working directory.
std::string anchored(const std::string& folder) {
  std::error_code error;
  const std::filesystem::path whole = std::filesystem::absolute(folder, error);
  return error ? folder : whole.string();
}

}  // namespace

Database::Database(const std::string& folder, IfMissing if_missing)
    : folder_(anchored(folder)), if_missing_(if_missing) {
  connect();
}

bool Database::connect() {
  if (environment_ && environment_->is_current()) return true;
  environment_.reset();
  if (holds_store(folder_)) {
    environment_ = Environment::shared(folder_);
    if_missing_ = IfMissing::refuse;  // a store that vanishes is not quietly begun anew
    return true;
  }
  if (if_missing_ == IfMissing::make) return false;
  throw StoreFault("there is no store at " + folder_ + "; `jertl run RULES --db DIR` makes one");
}

// Through a read-only mount a reader cannot enter itself in the table of readers, so a writer would reuse its pages.
Snapshot Database::read(const Budget& budget) {
  if (!connect()) return {};
  if (!environment_->is_read_only()) return Snapshot(environment_);
  return Snapshot(environment_, std::make_unique<File>(hold_off_writers(folder_, budget)));
}

void Database::copy_to(const std::string& folder, const Budget& budget) {
  refuse_existing_store(folder);
  WriteLock lock(folder, budget);
  refuse_existing_store(folder);
  connect();
  const Snapshot keeps_writers_out = environment_->is_read_only() ? read(budget) : Snapshot();
  lock.install([&](const std::string& draft) {
    const File copy(draft, O_WRONLY | O_CREAT | O_TRUNC);
    environment_->copy_to(copy, draft);
    copy.sync();
  });
}

Transaction::Transaction(Database& database, const Budget& budget)
    : database_(database), lock_(database.folder_, budget), snapshot_(take_snapshot()) {}

Snapshot Transaction::take_snapshot() {
  if (!database_.connect()) return {};
  // A writer that is killed as it commits leaves readers one commit behind, until the next writer begins.
  read_metas(database_.environment_->file());
  database_.environment_->begin_writing();
  return Snapshot(database_.environment_);
}

Version Transaction::commit(const Budget& budget, FunctionRef<void(BlockWriter&)> write) {
  Version version = snapshot_.version();
  if (snapshot_.exists()) {
    version.commit = BlockWriter::commit(*database_.environment_, snapshot_, budget, write);
  } else {
    lock_.install([&](const std::string& file) {
      const auto draft = Environment::draft(database_.folder_, file);
      version.commit = BlockWriter::commit(*draft, snapshot_, budget, write);
      draft->file().sync();
      budget.check();
      version.file = draft->file().id();
    });
  }
  snapshot_.pause();
  return version;
}

}  // namespace jertl::store::disk
