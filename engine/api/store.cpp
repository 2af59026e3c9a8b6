// The public functions that look after a store.
#include "jertl/store.hpp"

#include "engine/admin/derivation_check.hpp"
#include "engine/admin/dump.hpp"
#include "engine/admin/table_check.hpp"
#include "engine/bridge/translate.hpp"
#include "store/disk/catalog.hpp"
#include "store/disk/database.hpp"

namespace jertl {
namespace {

using store::disk::Database;

void look_after_store(const Options& options, store::FunctionRef<void(store::Budget&)> work) {
  try {
    store::Budget budget(options.limits.max_memory.value_or(0), options.limits.timeout);
    work(budget);
  } catch (...) {
    engine::rethrow_as_public({}, engine::Activity::running);
  }
}

}  // namespace

void verify_store(const std::filesystem::path& store, const Options& options, const RulesOptions& rules_options) {
  look_after_store(options, [&](store::Budget& budget) {
    store::disk::Snapshot snapshot = Database(store, Database::IfMissing::refuse).read(budget);
    store::disk::check_blocks(snapshot, budget);
    engine::check_tables(snapshot, budget);
  });
  engine::check_derivation(store, options, rules_options);
}

void backup_store(const std::filesystem::path& store, const std::filesystem::path& copy, const Options& options) {
  look_after_store(options, [&](store::Budget& budget) {
    Database database(store, Database::IfMissing::refuse);
    {
      store::disk::Snapshot snapshot = database.read(budget);
      store::disk::check_blocks(snapshot, budget);
    }
    database.copy_to(copy, budget);
  });
}

void dump_store(const std::filesystem::path& store, std::ostream& out, const Options& options) {
  look_after_store(options, [&](store::Budget& budget) {
    store::disk::Snapshot snapshot = Database(store, Database::IfMissing::refuse).read(budget);
    engine::write_dump(snapshot, out, budget);
  });
}

void restore_store(const std::filesystem::path& store, const std::filesystem::path& dump, const Options& options) {
  look_after_store(options, [&](store::Budget& budget) {
    store::disk::refuse_existing_store(store);
    store::TextInput input(dump);
    Database database(store, Database::IfMissing::make);
    store::disk::Transaction transaction(database, budget);
    store::disk::refuse_existing_store(store);  // that another process has made meanwhile
    transaction.commit(
        budget, [&](store::disk::BlockWriter& writer) { engine::read_dump(input, writer, budget, options.threads); });
  });
}

}  // namespace jertl
