// The layouts here are LMDB's, in the machine's own byte order and word size.
#include "store/disk/lmdb/pages.hpp"

#include <lmdb.h>

#include <bit>
#include <boost/endian/conversion.hpp>
#include <cstring>

#include "store/disk/damage.hpp"

namespace jertl::store::disk {
namespace {

enum PageFlags : std::uint16_t { kBranchPage = 1, kLeafPage = 2, kOverflowPage = 4, kMetaPage = 8 };

constexpr std::uint32_t kLmdbMagic = 0xBEEFC0DE;
constexpr std::uint16_t kDataOverflows = 1;
constexpr std::string_view kMalformedPage = "a page of its file is malformed";

struct PageHeader {
  PageNumber number;
  std::uint16_t unused;
  std::uint16_t flags;
  std::uint16_t lower;  // where the nodes' offsets end
  std::uint16_t upper;  // where the nodes begin
};

struct NodeHeader {
  std::uint32_t low;    // a leaf's data size, or the low half of a branch's child
  std::uint16_t flags;  // a leaf's flags, or the high half of a branch's child
  std::uint16_t key_size;
};

template <class Plain>
Plain plain_at(std::span<const char> bytes, std::size_t offset) {
  require_sound(offset + sizeof(Plain) <= bytes.size(), kMalformedPage);
  Plain plain{};
  std::memcpy(&plain, bytes.data() + offset, sizeof plain);
  return plain;
}

Meta read_meta(const File& file, std::uint64_t offset) {
  std::array<char, kPageHeaderBytes + sizeof(Meta)> bytes{};
  file.read_at(offset, bytes);
  const auto meta = plain_at<Meta>(bytes, kPageHeaderBytes);
  constexpr std::uint16_t kTreeFlags = 0x7E;
  constexpr std::size_t kSmallestPage = 512;
  constexpr std::size_t kLargestPage = 32768;
  require_sound(plain_at<PageHeader>(bytes, 0).flags == kMetaPage && meta.magic == kLmdbMagic && meta.version == 1 &&
                    std::has_single_bit(meta.page_size()) && meta.page_size() >= kSmallestPage &&
                    meta.page_size() <= kLargestPage && (meta.free.flags & kTreeFlags) == MDB_INTEGERKEY &&
                    meta.main.flags == 0,
                "data.mdb does not start as a store's file does");
  return meta;
}

std::array<Meta, kMetaPages> read_metas_once(const File& file) {
  const Meta first = read_meta(file, 0);
  return {first, read_meta(file, first.page_size())};
}

/// Parses the node at `offset`, and adds its size to `filled`.
PageNode parse_node(std::span<const char> page, std::size_t offset, Tree tree, bool is_leaf, bool needs_key,
                    std::size_t& filled) {
  const auto header = plain_at<NodeHeader>(page, offset);
  const std::size_t key_at = offset + sizeof header;
  const std::size_t key_size = tree == Tree::main ? BlockKey::kBytes : sizeof(std::size_t);
  require_sound(header.key_size == key_size || (!needs_key && header.key_size == 0), kMalformedPage);

  PageNode node;
  if (needs_key && tree == Tree::free) node.key.high = plain_at<std::size_t>(page, key_at);
  if (needs_key && tree == Tree::main) {
    node.key = BlockKey::from_bytes(plain_at<std::array<char, BlockKey::kBytes>>(page, key_at).data());
  }
  std::size_t end = key_at + header.key_size;
  if (is_leaf) {
    require_sound(header.flags == 0 || header.flags == kDataOverflows, kMalformedPage);
    node.size = header.low;
    node.offset = end;
    if (header.flags == kDataOverflows) node.page = plain_at<PageNumber>(page, end);
    require_sound(header.flags == 0 || node.page != kNoPage, kMalformedPage);
    end += header.flags == kDataOverflows ? sizeof(PageNumber) : node.size;
  } else {
    node.page = static_cast<PageNumber>(std::uint64_t{header.flags} << 32 | header.low);
  }
  require_sound(end <= page.size(), kMalformedPage);
  filled += end - offset + end % 2;
  return node;
}

}  // namespace

BlockKey BlockKey::from_bytes(const char* bytes) {
  std::array<std::uint64_t, 2> words{};
  std::memcpy(words.data(), bytes, kBytes);
  return {boost::endian::big_to_native(words[0]), boost::endian::big_to_native(words[1])};
}

std::array<char, BlockKey::kBytes> BlockKey::to_bytes() const {
  return std::bit_cast<std::array<char, kBytes>>(
      std::array{boost::endian::native_to_big(collection), boost::endian::native_to_big(high)});
}

std::array<Meta, kMetaPages> read_metas(const File& file) {
  require_sound(file.size() > 0, "its file is empty");
  // Another process may be writing one of them.
  auto metas = read_metas_once(file);
  for (auto again = read_metas_once(file); again != metas; again = read_metas_once(file)) metas = again;

  const std::size_t pages = file.size() / metas[0].page_size();
  require_sound(metas[0].page_size() == metas[1].page_size(), kMalformedPage);
  // The last pages may be free and unwritten, but they are few. PageAudit makes the exact check.
  constexpr std::size_t kMostUnwritten = std::size_t{1} << 17;
  require_sound(pages >= kMetaPages && std::max(metas[0].last_page, metas[1].last_page) < pages + kMostUnwritten,
                "its file is cut short");
  return metas;
}

std::vector<PageNode> parse_tree_page(std::span<const char> page, PageNumber number, Tree tree, bool is_leaf) {
  const auto header = plain_at<PageHeader>(page, 0);
  const std::size_t fewest = is_leaf || tree == Tree::free ? 1 : 2;
  require_sound(header.number == number && header.flags == (is_leaf ? kLeafPage : kBranchPage) &&
                    header.lower >= kPageHeaderBytes + fewest * sizeof(std::uint16_t) && header.lower % 2 == 0 &&
                    header.lower <= header.upper,
                kMalformedPage);

  std::vector<PageNode> nodes;
  nodes.reserve((header.lower - kPageHeaderBytes) / sizeof(std::uint16_t));
  std::size_t filled = 0;
  for (std::size_t at = kPageHeaderBytes; at < header.lower; at += sizeof(std::uint16_t)) {
    const auto offset = plain_at<std::uint16_t>(page, at);
    require_sound(offset >= header.upper && offset % 2 == 0, kMalformedPage);
    const PageNode node = parse_node(page, offset, tree, is_leaf, is_leaf || !nodes.empty(), filled);
    require_sound(nodes.empty() || nodes.back().key < node.key, "the keys of a page are out of order");
    nodes.push_back(node);
  }
  require_sound(header.upper + filled == page.size(), kMalformedPage);
  return nodes;
}

std::size_t parse_overflow_header(std::span<const char, kPageHeaderBytes> header, PageNumber number) {
  const auto start = plain_at<PageHeader>(header, 0);
  require_sound(start.number == number && start.flags == kOverflowPage, kMalformedPage);
  return plain_at<std::uint32_t>(header, offsetof(PageHeader, lower));
}

}  // namespace jertl::store::disk
