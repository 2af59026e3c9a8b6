// An open file or folder, and the system calls that the store makes on one.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace jertl::store::disk {

/// Throws StoreFault: "cannot `verb` `path`: ", and what `error`, of the system or of LMDB, means.
[[noreturn]] void throw_cannot(std::string_view verb, const std::string& path, int error);

/// Tells a file from one that has taken its name.
struct FileId {
  std::uint64_t device = 0;
  std::uint64_t inode = 0;

  friend auto operator<=>(const FileId&, const FileId&) = default;
};

/// Nothing when there is no such file.
std::optional<FileId> identify(const std::string& path);

/// Every failure is a StoreFault. Closing it gives up its lock.
class File {
 public:
  /// `flags` are those of open(2).
  File(std::string path, int flags);
  /// Nothing when there is no such file.
  static std::optional<File> open_if_there(std::string path);
  File(File&& other) noexcept;
  File& operator=(File&&) = delete;
  ~File();

  int descriptor() const { return descriptor_; }
  FileId id() const;
  std::uint64_t size() const;
  /// A file that ends too soon is a damaged store.
  void read_at(std::uint64_t offset, std::span<char> into) const;
  /// For a few bytes within the file.
  void write_at(std::uint64_t offset, std::span<const char> bytes) const;
  /// Claims the disk space for at least `size` bytes.
  void allocate(std::uint64_t size) const;
  void sync() const;
  /// Sets the disk to work on what has been written, so that sync() has less to wait for.
  void start_sync() const;
  enum class Lock : std::uint8_t { exclusive, shared };
  /// Excludes every other File on the same file, in this process too, unless both locks are shared.
  bool try_lock(Lock lock = Lock::exclusive);

 private:
  File(int descriptor, std::string path);

  int descriptor_;
  bool locked_ = false;
  std::string path_;
};

}  // namespace jertl::store::disk
