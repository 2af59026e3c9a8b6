// Checks each page of one snapshot before LMDB touches it, so that damage is a StoreFault and never a signal.
//
// Checksums show a block that has changed, but not a pointer that has come to lead to an older copy of a page, which
// is sound in itself. Every such copy is in the free list, so no page that the tree leads to may be.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "store/disk/lmdb/pages.hpp"

namespace jertl::store::disk {

class PageAudit {
 public:
  /// Checks the free list, the file's length, and that `meta` really follows `other`.
  PageAudit(const File& file, const Meta& meta, const Meta& other);

  /// The pages that a search for the first key from `key` on reads, and where that key's data lies.
  void before_seek(BlockKey key);
  /// The pages that a put or delete of `key` copies or frees, if no page is rebalanced.
  void before_change(BlockKey key);
  /// Every branch and leaf, since rebalancing reaches sideways.
  void before_rebalancing();
  /// All of that, and the start of every block's pages.
  void everything();

 private:
  /// A page, and what its parent says of it.
  struct Place {
    PageNumber page;
    unsigned height;  // 1 for a leaf
    BlockKey low;
    std::optional<BlockKey> end;

    Place child(const std::vector<PageNode>& nodes, std::size_t index) const;
  };

  std::vector<PageNode> read_nodes(const Place& place, Tree tree);
  const std::vector<PageNode>& main_nodes(const Place& place);
  const PageNode* seek(const Place& place, BlockKey key);
  void walk_main(const Place& place, bool with_data);
  void walk_free(const Place& place, std::vector<PageNumber>& own_pages);
  void take_free_record(PageNumber leaf, const PageNode& node, std::vector<PageNumber>& own_pages);
  void check_totals() const;
  void check_in_use(PageNumber first, std::size_t count) const;
  void check_data_header(const PageNode& node) const;
  std::size_t pages_for(std::size_t data_size) const;
  std::size_t run_length(PageNumber first) const;
  static Place root_of(const TreeRoot& tree);

  const File& file_;
  Meta meta_;
  Meta other_;
  std::size_t file_pages_;
  std::vector<bool> is_free_;
  std::size_t free_count_ = 0;
  bool freed_other_root_ = false;
  std::unordered_map<PageNumber, std::pair<Place, std::vector<PageNode>>> checked_;
  std::vector<char> buffer_;
};

}  // namespace jertl::store::disk
