// A store's file is written under another name and then renamed, so a folder holds a whole store or none.
#include "store/disk/folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <filesystem>
#include <thread>
#include <utility>

#include "store/base/budget.hpp"
#include "store/disk/damage.hpp"
#include "store/disk/lmdb/environment.hpp"

namespace jertl::store::disk {
namespace {

constexpr std::string_view kDraftFile = "data.new";

std::string inside(const std::string& folder, std::string_view name) { return folder + "/" + std::string(name); }

void wait_for_lock(File& file, File::Lock lock, const Budget& budget) {
  constexpr std::chrono::microseconds kLongestNap(4000);
  for (std::chrono::microseconds nap(50); !file.try_lock(lock); nap = std::min(2 * nap, kLongestNap)) {
    budget.check();
    std::this_thread::sleep_for(nap);
  }
}

/// Whoever is next holds the store's file as a turnstile, so that a writer that commits without pause cannot keep it
/// out.
void wait_for_folder(const std::string& path, File& folder, File::Lock lock, const Budget& budget) {
  std::optional<File> turnstile = File::open_if_there(inside(path, kDataFile));
  if (turnstile) wait_for_lock(*turnstile, File::Lock::exclusive, budget);
  wait_for_lock(folder, lock, budget);
}

/// The name of something in the folder that a store not yet made would not have, or nothing.
std::string stranger_in(const std::string& folder) {
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
    std::string name = entry->path().filename();
    if (!name.starts_with('.') && name != kDraftFile && name != "lost+found") return name;
  }
  if (error == std::errc::not_a_directory) throw StoreFault(folder + " is not a store: a store is a folder");
  if (error && error != std::errc::no_such_file_or_directory) throw_cannot("open the store", folder, error.value());
  return {};
}

}  // namespace

bool holds_store(const std::string& folder) {
  if (folder.empty()) throw StoreFault("the name of the store's folder is empty");
  if (identify(inside(folder, kDataFile))) return true;
  const std::string stranger = stranger_in(folder);
  if (stranger.empty()) return false;
  if (identify(inside(folder, kDataFile))) return true;  // another process has just made it
  require_sound(stranger != kLockFile, "its file data.mdb is missing");
  throw StoreFault(fmt::format("{} is not a store: it holds other files; name an empty or new folder", folder));
}

void refuse_existing_store(const std::string& folder) {
  if (holds_store(folder)) throw StoreFault(folder + " already holds a store; name an empty or new folder");
}

File hold_off_writers(const std::string& folder, const Budget& budget) {
  File lock(folder, O_RDONLY);
  wait_for_folder(folder, lock, File::Lock::shared, budget);
  return lock;
}

WriteLock::WriteLock(std::string folder, const Budget& budget) : folder_(std::move(folder)) {
  while (!try_to_take(budget)) lock_.reset();
}

bool WriteLock::try_to_take(const Budget& budget) {
  if (!holds_store(folder_)) {
    std::error_code error;
    made_folder_ = std::filesystem::create_directories(folder_, error);
    if (error) throw_cannot("make the store", folder_, error.value());
  }
  std::optional<File> folder = File::open_if_there(folder_);
  if (!folder) return false;
  if (::access(folder_.c_str(), W_OK) != 0 && errno != ENOENT) throw_cannot("write the store", folder_, errno);
  wait_for_folder(folder_, lock_.emplace(std::move(*folder)), File::Lock::exclusive, budget);
  return identify(folder_) == lock_->id();  // the last holder may have removed the folder
}

WriteLock::~WriteLock() {
  if (made_folder_) ::rmdir(folder_.c_str());
}

void WriteLock::install(FunctionRef<void(const std::string& draft)> fill) {
  const std::string draft = inside(folder_, kDraftFile);
  try {
    fill(draft);
    if (::rename(draft.c_str(), inside(folder_, kDataFile).c_str()) != 0)
      throw_cannot("make the store", folder_, errno);
  } catch (...) {
    ::unlink(draft.c_str());
    throw;
  }
  lock_->sync();
  if (std::exchange(made_folder_, false)) File(inside(folder_, ".."), O_RDONLY).sync();
}

}  // namespace jertl::store::disk
