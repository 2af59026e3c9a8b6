// Reads the members of a zip archive that lies in memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "store/base/budget.hpp"

namespace jertl::store {

/// Stored and deflated members, with or without Zip64. Every call throws InputFault for an archive that is damaged or
/// too large, and LimitPassed from the budget.
class ZipArchive {
 public:
  /// All three must outlive the archive. `file` is for messages.
  ZipArchive(std::string_view bytes, const std::string& file, const Budget& budget);

  const std::string& file() const { return file_; }
  /// Names are compared without regard to letter case, or to which way a slash leans.
  bool has(std::string_view name) const { return find(name).has_value(); }
  /// Passes the content of the member `name` to `take`, in pieces. A member that would unpack to more than the budget's
  /// memory, or to hundreds of times its size, is refused before any of it is unpacked.
  void read(std::string_view name, const std::function<void(std::string_view)>& take) const;

 private:
  struct Member {
    std::uint64_t flags, method, checksum, packed_size, size, offset;
  };

  std::optional<Member> find(std::string_view name) const;
  Member member_at(std::uint64_t entry) const;
  void check_readable(const Member& member, std::string_view name) const;
  std::string_view slice(std::uint64_t offset, std::uint64_t size) const;
  /// The little-endian number of `size` bytes at `offset`.
  std::uint64_t number(std::uint64_t offset, std::size_t size) const;
  [[noreturn]] void refuse(std::string_view cause) const;

  std::string_view bytes_;
  const std::string& file_;
  const Budget& budget_;
  std::uint64_t directory_ = 0;  // where the first entry stands
  std::uint64_t entries_ = 0;
};

}  // namespace jertl::store
