// LMDB's own pages (its data version 1), parsed with every offset checked. LMDB trusts them blindly.
#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "store/disk/lmdb/file.hpp"

namespace jertl::store::disk {

/// The only sort of key in the store. LMDB sees two big-endian words.
struct BlockKey {
  std::uint64_t collection = 0;
  std::uint64_t high = 0;

  static constexpr std::size_t kBytes = 16;
  static BlockKey from_bytes(const char* bytes);
  std::array<char, kBytes> to_bytes() const;

  friend auto operator<=>(const BlockKey&, const BlockKey&) = default;
};

using PageNumber = std::size_t;
inline constexpr PageNumber kNoPage = std::numeric_limits<PageNumber>::max();
inline constexpr PageNumber kMetaPages = 2;
inline constexpr std::size_t kPageHeaderBytes = sizeof(PageNumber) + 8;

struct TreeRoot {
  std::uint32_t page_size;  // in the free tree only
  std::uint16_t flags;
  std::uint16_t depth;
  std::size_t branch_pages;
  std::size_t leaf_pages;
  std::size_t overflow_pages;
  std::size_t entries;
  PageNumber root;

  friend bool operator==(const TreeRoot&, const TreeRoot&) = default;
};

/// One of the two pages that say where a transaction's trees are. Transaction `n` writes the one at `n % 2`.
struct Meta {
  std::uint32_t magic;
  std::uint32_t version;
  std::size_t address;
  std::size_t map_size;
  TreeRoot free;
  TreeRoot main;
  PageNumber last_page;
  std::size_t transaction;

  std::size_t page_size() const { return free.page_size; }
  friend bool operator==(const Meta&, const Meta&) = default;
};

/// Both meta pages, as they were at one moment. Throws StoreFault unless LMDB can safely open a file that has them.
std::array<Meta, kMetaPages> read_metas(const File& file);

/// The free tree's keys are transactions, which stand in BlockKey::high.
enum class Tree : std::uint8_t { free, main };

struct PageNode {
  BlockKey key;
  PageNumber page = kNoPage;  // a branch's child, or where a leaf's data overflows to
  std::size_t offset = 0;     // of a leaf's data within the leaf, if it does not overflow
  std::size_t size = 0;       // of a leaf's data
};

/// The nodes of a branch or leaf, which fill the page exactly and ascend. A branch's first key means nothing.
std::vector<PageNode> parse_tree_page(std::span<const char> page, PageNumber number, Tree tree, bool is_leaf);

/// The number of pages in the run that starts with this header.
std::size_t parse_overflow_header(std::span<const char, kPageHeaderBytes> header, PageNumber number);

}  // namespace jertl::store::disk
