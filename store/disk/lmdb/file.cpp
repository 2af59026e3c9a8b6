// POSIX file calls, with their failures put in plain words.
#include "store/disk/lmdb/file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <lmdb.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "store/base/platform/platform.hpp"
#include "store/disk/damage.hpp"

namespace jertl::store::disk {
namespace {

std::string meaning_of(int error) {
  switch (error) {
    case ENOSPC: return "the disk is full";
    case EIO: return "the disk is full or failing";  // LMDB's word for a short write
    case EFBIG: return "the file would pass the limit on a file's size";
    case EROFS: return "the file system is read-only";
    case EACCES: return "permission denied (the folder and its files must be writable, even for reading)";
    case ENOMEM: return "there is not enough memory or address space for it (see `ulimit -v`)";
    case MDB_READERS_FULL: return "too many are reading it at once";
    default: return error > 0 ? std::generic_category().message(error) : mdb_strerror(error);
  }
}

int open_descriptor(const std::string& path, int flags) {
  constexpr mode_t kAsTheUmaskAllows = 0666;
  // Without O_NONBLOCK, a pipe in the place of a store's file would never open.
  return ::open(path.c_str(), flags | O_CLOEXEC | O_NONBLOCK, kAsTheUmaskAllows);
}

struct stat status_of(int descriptor, const std::string& path) {
  struct stat status {};
  if (::fstat(descriptor, &status) != 0) throw_cannot("read", path, errno);
  return status;
}

}  // namespace

void throw_cannot(std::string_view verb, const std::string& path, int error) {
  throw StoreFault(fmt::format("cannot {} {}: {}", verb, path, meaning_of(error)));
}

std::optional<FileId> identify(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) == 0) return FileId{status.st_dev, status.st_ino};
  if (errno != ENOENT && errno != ENOTDIR) throw_cannot("open", path, errno);
  return std::nullopt;
}

File::File(std::string path, int flags) : descriptor_(open_descriptor(path, flags)), path_(std::move(path)) {
  if (descriptor_ < 0) throw_cannot("open", path_, errno);
}

File::File(int descriptor, std::string path) : descriptor_(descriptor), path_(std::move(path)) {}

std::optional<File> File::open_if_there(std::string path) {
  const int descriptor = open_descriptor(path, O_RDONLY);
  if (descriptor >= 0) return File(descriptor, std::move(path));
  if (errno != ENOENT) throw_cannot("open", path, errno);
  return std::nullopt;
}

File::File(File&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)),
      locked_(std::exchange(other.locked_, false)),
      path_(std::move(other.path_)) {}

File::~File() {
  if (locked_) ::flock(descriptor_, LOCK_UN);  // a forked child may keep the descriptor open
  if (descriptor_ >= 0) ::close(descriptor_);
}

FileId File::id() const {
  const struct stat status = status_of(descriptor_, path_);
  return {status.st_dev, status.st_ino};
}

std::uint64_t File::size() const { return static_cast<std::uint64_t>(status_of(descriptor_, path_).st_size); }

void File::read_at(std::uint64_t offset, std::span<char> into) const {
  while (!into.empty()) {
    const ssize_t count = ::pread(descriptor_, into.data(), into.size(), static_cast<off_t>(offset));
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) throw_cannot("read", path_, errno);
    require_sound(count > 0, "its file is cut short");
    offset += static_cast<std::uint64_t>(count);
    into = into.subspan(static_cast<std::size_t>(count));
  }
}

void File::write_at(std::uint64_t offset, std::span<const char> bytes) const {
  const ssize_t count = ::pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
  if (count != std::ssize(bytes)) throw_cannot("write", path_, count < 0 ? errno : EIO);
}

void File::allocate(std::uint64_t size) const {
  if (const int error = ::posix_fallocate(descriptor_, 0, static_cast<off_t>(size)))
    throw_cannot("write", path_, error);
}

void File::sync() const {
  if (::fsync(descriptor_) != 0 && errno != EINVAL) throw_cannot("write", path_, errno);
}

void File::start_sync() const { platform::start_writing(descriptor_); }

bool File::try_lock(Lock lock) {
  locked_ = ::flock(descriptor_, (lock == Lock::shared ? LOCK_SH : LOCK_EX) | LOCK_NB) == 0;
  if (!locked_ && errno != EWOULDBLOCK && errno != EINTR) throw_cannot("lock", path_, errno);
  return locked_;
}

}  // namespace jertl::store::disk
