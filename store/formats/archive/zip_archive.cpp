// Walks the central directory of the ZIP format; the numbers added to an offset are the places of its fields.
// libzip would do this too, but it brings OpenSSL into the start-up of every command.
#include "store/formats/archive/zip_archive.hpp"

#include <fmt/format.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>

#include "store/base/faults.hpp"
#include "store/formats/archive/inflater.hpp"

namespace jertl::store {
namespace {

constexpr std::string_view kMemberMark = "PK\3\4";
constexpr std::string_view kEntryMark = "PK\1\2";
constexpr std::string_view kEndMark = "PK\5\6";
constexpr std::string_view kZip64LocatorMark = "PK\6\7";
constexpr std::size_t kMemberHeaderSize = 30;
constexpr std::size_t kEntrySize = 46;
constexpr std::size_t kZip64LocatorSize = 20;
constexpr std::uint64_t kZip64Field = 1;
constexpr std::uint64_t kSeeZip64Field = 0xFFFFFFFF;
constexpr std::uint64_t kEncrypted = 1;
constexpr std::uint64_t kStored = 0;
constexpr std::uint64_t kDeflated = 8;

/// A sheet packs to a tenth or a fiftieth of its size, and a bomb to a thousandth.
constexpr std::uint64_t kMostPlausibleRatio = 200;
constexpr std::uint64_t kHarmlessSize = std::uint64_t{32} << 20;

char plain_name_byte(char byte) {
  if (byte == '\\') return '/';
  return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
}

}  // namespace

ZipArchive::ZipArchive(std::string_view bytes, const std::string& file, const Budget& budget)
    : bytes_(bytes), file_(file), budget_(budget) {
  const std::size_t end = bytes.rfind(kEndMark);
  if (end == std::string_view::npos) refuse("it is cut short");
  entries_ = number(end + 10, 2);
  directory_ = number(end + 16, 4);
  if (end >= kZip64LocatorSize && slice(end - kZip64LocatorSize, 4) == kZip64LocatorMark) {
    const std::uint64_t wide_end = number(end - kZip64LocatorSize + 8, 8);
    entries_ = number(wide_end + 32, 8);
    directory_ = number(wide_end + 48, 8);
  }
}

std::optional<ZipArchive::Member> ZipArchive::find(std::string_view name) const {
  std::uint64_t entry = directory_;
  for (std::uint64_t left = entries_; left > 0; --left) {
    if (slice(entry, 4) != kEntryMark) refuse("its directory cannot be read");
    const std::string_view entry_name = slice(entry + kEntrySize, number(entry + 28, 2));
    if (std::ranges::equal(entry_name, name, {}, plain_name_byte, plain_name_byte)) return member_at(entry);
    entry += kEntrySize + entry_name.size() + number(entry + 30, 2) + number(entry + 32, 2);
  }
  return std::nullopt;
}

ZipArchive::Member ZipArchive::member_at(std::uint64_t entry) const {
  Member member{number(entry + 8, 2),  number(entry + 10, 2), number(entry + 16, 4),
                number(entry + 20, 4), number(entry + 24, 4), number(entry + 42, 4)};
  std::uint64_t field = entry + kEntrySize + number(entry + 28, 2);
  const std::uint64_t fields_end = field + number(entry + 30, 2);
  while (field + 4 <= fields_end && number(field, 2) != kZip64Field) field += 4 + number(field + 2, 2);
  if (field + 4 > fields_end) return member;
  field += 4;
  for (std::uint64_t* narrow : {&member.size, &member.packed_size, &member.offset}) {
    if (*narrow != kSeeZip64Field) continue;
    *narrow = number(field, 8);
    field += 8;
  }
  return member;
}

void ZipArchive::check_readable(const Member& member, std::string_view name) const {
  if ((member.flags & kEncrypted) != 0) throw InputFault("the archive has a password; save it without one", file_);
  if (member.method != kStored && member.method != kDeflated) {
    throw InputFault(fmt::format("{} is packed by a method other than deflate; save the file again", name), file_);
  }
  if (member.size > budget_.max_memory()) {
    throw InputFault(fmt::format("{} unpacks to {} bytes, which is more than --max-memory", name, member.size), file_);
  }
  if (member.size > kHarmlessSize && member.size / kMostPlausibleRatio > member.packed_size) {
    throw InputFault(fmt::format("{} unpacks from {} bytes to {}, as only a zip bomb does; if it is real data, save "
                                 "it as CSV",
                                 name, member.packed_size, member.size),
                     file_);
  }
}

void ZipArchive::read(std::string_view name, const std::function<void(std::string_view)>& take) const {
  const std::optional<Member> member = find(name);
  if (!member) refuse(fmt::format("it lacks {}", name));
  check_readable(*member, name);
  if (slice(member->offset, 4) != kMemberMark) refuse(fmt::format("{} is not where its directory says", name));
  const std::uint64_t header = kMemberHeaderSize + number(member->offset + 26, 2) + number(member->offset + 28, 2);
  std::string_view packed = slice(member->offset + header, member->packed_size);

  constexpr std::size_t kStoredPiece = std::size_t{1} << 16;
  Inflater inflater(Inflater::Framing::bare, file_);
  std::string piece;
  std::uint64_t size = 0;
  uLong checksum = 0;
  while (true) {
    if (member->method == kDeflated) {
      inflater.inflate(packed, piece);
    } else {
      piece = packed.substr(0, kStoredPiece);
      packed.remove_prefix(piece.size());
    }
    size += piece.size();
    if (piece.empty() || size > member->size) break;
    checksum = crc32(checksum, reinterpret_cast<const Bytef*>(piece.data()), static_cast<uInt>(piece.size()));
    if (size > piece.size()) budget_.check();
    take(piece);
  }
  if (size != member->size) refuse(fmt::format("{} has another size than its directory says", name));
  if (checksum != member->checksum) refuse(fmt::format("{} fails its checksum", name));
}

std::string_view ZipArchive::slice(std::uint64_t offset, std::uint64_t size) const {
  if (offset > bytes_.size() || size > bytes_.size() - offset) refuse("it is cut short");
  return bytes_.substr(offset, size);
}

std::uint64_t ZipArchive::number(std::uint64_t offset, std::size_t size) const {
  const std::string_view digits = slice(offset, size);
  std::uint64_t value = 0;
  for (std::size_t at = size; at-- > 0;) value = value << 8 | static_cast<unsigned char>(digits[at]);
  return value;
}

void ZipArchive::refuse(std::string_view cause) const {
  throw InputFault(fmt::format("the archive is damaged: {}", cause), file_);
}

}  // namespace jertl::store
