// The map is far larger than the file where address space is free, so that it seldom moves, and snug where it is not.
#include "store/disk/lmdb/environment.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <lmdb.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <chrono>
#include <map>
#include <utility>

#include "store/disk/damage.hpp"
#include "store/disk/lmdb/pages.hpp"

namespace jertl::store::disk {
namespace {

constexpr unsigned kMostReaders = 1022;
constexpr std::size_t kLockFileBytes = std::size_t{64} << 10;  // enough for that many
constexpr std::size_t kMebibyte = std::size_t{1} << 20;

std::size_t snug_map_size(std::size_t least) { return ((least + least / 8) / kMebibyte + 4) * kMebibyte; }

std::size_t roomy_map_size(std::size_t least) {
  rlimit limit{};
  if (sizeof(std::size_t) < 8 || ::getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) {
    return snug_map_size(least);
  }
  return snug_map_size(std::max(2 * least, kMebibyte * 4095) * 2);
}

std::size_t size_in_use(const File& file) {
  const auto metas = read_metas(file);
  return (std::max(metas[0].last_page, metas[1].last_page) + 1) * metas[0].page_size();
}

/// When LMDB fails to write a meta page, it leaves the new trees there under the old number. That is just how a later
/// commit with a damaged number looks, so the old trees are put back.
void mend_metas(const std::string& folder, const std::array<Meta, kMetaPages>& before) {
  const File file(folder + "/" + std::string(kDataFile), O_RDWR);
  const auto after = read_metas(file);
  for (PageNumber page = 0; page < kMetaPages; ++page) {
    const Meta& meta = before.at(page);
    if (after.at(page) == meta || after.at(page).transaction != meta.transaction) continue;
    file.write_at(page * meta.page_size() + kPageHeaderBytes, std::bit_cast<std::array<char, sizeof(Meta)>>(meta));
    file.sync();
  }
}

/// The environments that are open. It is global because LMDB's locks belong to the process.
struct OpenEnvironments {
  struct Entry {
    std::unique_ptr<Environment> environment;
    std::size_t holders = 0;
  };

  std::mutex mutex;
  std::map<std::pair<int, FileId>, Entry> entries;  // by process too, as a forked child must open its own
};

}  // namespace

std::shared_ptr<Environment> Environment::shared(const std::string& folder) {
  static const auto open = std::make_shared<OpenEnvironments>();
  File file(folder + "/" + std::string(kDataFile), O_RDONLY);
  const std::pair key(::getpid(), file.id());

  std::unique_lock lock(open->mutex);
  auto found = open->entries.find(key);
  if (found == open->entries.end()) {
    const bool read_only = ::access(folder.c_str(), W_OK) != 0 && errno == EROFS;
    std::unique_ptr<Environment> made(new Environment(folder, std::move(file), folder, read_only ? MDB_RDONLY : 0));
    made->remap(0);
    found = open->entries.try_emplace(key, OpenEnvironments::Entry{std::move(made)}).first;
  }
  ++found->second.holders;
  lock.unlock();
  // Closing happens under the mutex too, or it could drop the locks of an environment that is being opened.
  return {found->second.environment.get(), [registry = open, found](Environment* /*environment*/) {
            const std::lock_guard closing(registry->mutex);
            if (--found->second.holders == 0) registry->entries.erase(found);
          }};
}

std::unique_ptr<Environment> Environment::draft(const std::string& folder, const std::string& file) {
  std::unique_ptr<Environment> made(
      new Environment(folder, File(file, O_RDWR | O_CREAT | O_TRUNC), file, MDB_NOSUBDIR | MDB_NOLOCK | MDB_NOSYNC));
  made->check(made->open(roomy_map_size(0)), "make");
  return made;
}

Environment::Environment(std::string folder, File file, std::string path, unsigned flags)
    : folder_(std::move(folder)),
      file_(std::move(file)),
      file_id_(file_.id()),
      process_(::getpid()),
      path_(std::move(path)),
      flags_(flags | MDB_NOTLS) {}

// Closing any descriptor of the lock file drops all of the process's locks on it. So a forked child leaves open what it
// has inherited, or it would lose the locks of the environment that it has opened for itself.
Environment::~Environment() {
  if (!is_inherited()) mdb_env_close(env_);
}

bool Environment::is_inherited() const { return process_ != ::getpid(); }

bool Environment::is_read_only() const { return (flags_ & MDB_RDONLY) != 0; }

bool Environment::is_current() const {
  return !is_inherited() && identify(folder_ + "/" + std::string(kDataFile)) == file_id_;
}

void Environment::check(int result, std::string_view verb) {
  if (result == MDB_SUCCESS) return;
  if (result == MDB_CORRUPTED || result == MDB_PAGE_NOTFOUND) throw_damaged("a page of its file is missing");
  throw_cannot(std::string(verb) + " the store", folder_, result);
}

int Environment::open(std::size_t map_size) {
  mdb_env_close(std::exchange(env_, nullptr));
  if ((flags_ & (MDB_RDONLY | MDB_NOLOCK)) == 0) {
    // LMDB would leave this file sparse, and then a full disk is a signal.
    File(folder_ + "/" + std::string(kLockFile), O_RDWR | O_CREAT).allocate(kLockFileBytes);
  }
  constexpr mdb_mode_t kAsTheUmaskAllows = 0666;
  int result = mdb_env_create(&env_);
  if (result == MDB_SUCCESS) result = mdb_env_set_maxreaders(env_, kMostReaders);
  if (result == MDB_SUCCESS) result = mdb_env_set_mapsize(env_, map_size);
  if (result == MDB_SUCCESS) result = mdb_env_open(env_, path_.c_str(), flags_, kAsTheUmaskAllows);
  must_reopen_ = result != MDB_SUCCESS;
  if (result == MDB_SUCCESS) map_size_ = map_size;
  return result;
}

/// Opens the environment anew. Unlike mdb_env_set_mapsize, that leaves nothing half mapped when it fails.
void Environment::remap(std::size_t least_size) {
  std::unique_lock lock(mutex_);
  if (!idle_.wait_for(lock, std::chrono::minutes(1), [this] { return users_ == 0; })) {
    throw StoreFault("cannot grow the store " + folder_ + " while other sessions of this process keep reading it");
  }
  const std::size_t least = std::max(least_size, size_in_use(file_));
  int result = open(roomy_map_size(least));
  if (result == ENOMEM) result = open(snug_map_size(least));
  check(result, "open");
}

void Environment::grow() {
  std::unique_lock lock(mutex_);
  const std::size_t larger = map_size_ + map_size_ / 4;
  lock.unlock();
  remap(larger);
}

void Environment::make_room(std::size_t bytes) {
  const std::size_t least = file_.size() + bytes;
  std::unique_lock lock(mutex_);
  const bool fits = least <= map_size_;
  lock.unlock();
  if (!fits) remap(least);
}

void Environment::enter() {
  std::unique_lock lock(mutex_);
  while (must_reopen_) {
    lock.unlock();
    remap(0);
    lock.lock();
  }
  ++users_;
}

void Environment::leave() {
  const std::lock_guard lock(mutex_);
  if (--users_ == 0) idle_.notify_all();
}

void Environment::Abort::operator()(MDB_txn* transaction) const {
  if (environment->is_inherited()) return;  // its place among the readers is the parent's
  mdb_txn_abort(transaction);
  environment->leave();
}

Environment::Handle Environment::begin(unsigned flags) {
  for (bool cleared = false;;) {
    enter();
    MDB_txn* transaction = nullptr;
    int dead = 0;
    if (flags == 0 || cleared) mdb_reader_check(env_, &dead);
    const int result = mdb_txn_begin(env_, nullptr, flags, &transaction);
    if (result == MDB_SUCCESS) return Handle(transaction, Abort{this});
    leave();
    if (result == MDB_MAP_RESIZED || result == MDB_PANIC) {
      remap(0);
    } else if (result == EAGAIN) {  // LMDB locks the byte of the lock file at the reader's process id
      throw StoreFault(fmt::format(
          "cannot use the store {}: a process in another container has it open under the same process id, {}; let the "
          "containers share their process ids, or start this one under another",
          folder_, process_));
    } else if (result != MDB_READERS_FULL || std::exchange(cleared, true)) {
      check(result, flags == 0 ? "write" : "read");
    }
  }
}

Environment::Handle Environment::begin_reading() { return begin(MDB_RDONLY); }

Environment::Handle Environment::begin_writing() { return begin(0); }

bool Environment::commit(Handle transaction) {
  const auto metas = read_metas(file_);
  const int result = mdb_txn_commit(transaction.release());
  leave();
  if (result == MDB_MAP_FULL) return false;
  if (result != MDB_SUCCESS && (flags_ & MDB_NOLOCK) == 0) mend_metas(folder_, metas);
  check(result, "write");
  return true;
}

void Environment::copy_to(const File& copy, const std::string& name) {
  int result = MDB_MAP_RESIZED;
  while (result == MDB_MAP_RESIZED) {
    const Handle keeps_the_map = begin_reading();
    result = mdb_env_copyfd(env_, copy.descriptor());
  }
  if (result != MDB_SUCCESS) throw_cannot("write", name, result);
}

}  // namespace jertl::store::disk
