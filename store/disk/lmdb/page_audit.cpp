// Walks LMDB's two trees with plain reads, which fail with an error where a read through the map would be a signal.
#include "store/disk/lmdb/page_audit.hpp"

#include <algorithm>
#include <cstring>

#include "store/disk/damage.hpp"

namespace jertl::store::disk {
namespace {

constexpr std::string_view kStrayPointer = "a page of its file points to the wrong place";
constexpr std::string_view kBadFreeList = "its list of free pages is wrong";

}  // namespace

PageAudit::PageAudit(const File& file, const Meta& meta, const Meta& other)
    : file_(file),
      meta_(meta),
      other_(other),
      file_pages_(file.size() / meta.page_size()),
      is_free_(meta.last_page + 1),
      buffer_(meta.page_size()) {
  std::vector<PageNumber> own_pages;
  if (meta.free.root != kNoPage) walk_free(root_of(meta.free), own_pages);
  for (const PageNumber page : own_pages) check_in_use(page, 1);
  check_totals();
}

void PageAudit::before_seek(BlockKey key) {
  const PageNode* node = seek(root_of(meta_.main), key);
  if (node != nullptr && node->page != kNoPage) check_in_use(node->page, pages_for(node->size));
}

void PageAudit::before_change(BlockKey key) {
  const PageNode* node = seek(root_of(meta_.main), key);
  if (node != nullptr && node->key == key) check_data_header(*node);
}

void PageAudit::before_rebalancing() { walk_main(root_of(meta_.main), false); }

void PageAudit::everything() { walk_main(root_of(meta_.main), true); }

PageAudit::Place PageAudit::root_of(const TreeRoot& tree) {
  constexpr unsigned kDeepest = 32;
  require_sound(tree.depth >= 1 && tree.depth <= kDeepest, kStrayPointer);
  return {tree.root, tree.depth, {}, std::nullopt};
}

PageAudit::Place PageAudit::Place::child(const std::vector<PageNode>& nodes, std::size_t index) const {
  return {nodes[index].page, height - 1, index == 0 ? low : nodes[index].key,
          index + 1 < nodes.size() ? nodes[index + 1].key : end};
}

std::vector<PageNode> PageAudit::read_nodes(const Place& place, Tree tree) {
  check_in_use(place.page, 1);
  file_.read_at(std::uint64_t{place.page} * buffer_.size(), buffer_);
  const bool is_leaf = place.height == 1;
  std::vector<PageNode> nodes = parse_tree_page(buffer_, place.page, tree, is_leaf);
  const std::size_t first_keyed = is_leaf ? 0 : 1;
  require_sound(first_keyed == nodes.size() ||
                    (place.low <= nodes[first_keyed].key && (!place.end || nodes.back().key < *place.end)),
                kStrayPointer);
  return nodes;
}

const std::vector<PageNode>& PageAudit::main_nodes(const Place& place) {
  auto known = checked_.find(place.page);
  if (known == checked_.end()) known = checked_.try_emplace(place.page, place, read_nodes(place, Tree::main)).first;
  const Place& first_reached = known->second.first;
  require_sound(first_reached.low == place.low && first_reached.height == place.height, kStrayPointer);
  return known->second.second;
}

const PageNode* PageAudit::seek(const Place& place, BlockKey key) {
  const std::vector<PageNode>& nodes = main_nodes(place);
  if (place.height == 1) {
    const auto found = std::ranges::lower_bound(nodes, key, {}, &PageNode::key);
    return found == nodes.end() ? nullptr : &*found;
  }
  const auto after = std::ranges::upper_bound(nodes.begin() + 1, nodes.end(), key, {}, &PageNode::key);
  for (auto index = static_cast<std::size_t>(after - nodes.begin()) - 1; index < nodes.size(); ++index) {
    if (const PageNode* found = seek(place.child(nodes, index), key)) return found;
  }
  return nullptr;
}

void PageAudit::walk_main(const Place& place, bool with_data) {
  const std::vector<PageNode> nodes = read_nodes(place, Tree::main);
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    if (place.height > 1) {
      walk_main(place.child(nodes, index), with_data);
    } else if (with_data) {
      check_data_header(nodes[index]);
    }
  }
}

void PageAudit::walk_free(const Place& place, std::vector<PageNumber>& own_pages) {
  own_pages.push_back(place.page);
  const std::vector<PageNode> nodes = read_nodes(place, Tree::free);
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    if (place.height > 1) {
      walk_free(place.child(nodes, index), own_pages);
    } else {
      take_free_record(place.page, nodes[index], own_pages);
    }
  }
}

/// A record is a count, and then the pages that one transaction freed, in descending order.
void PageAudit::take_free_record(PageNumber leaf, const PageNode& node, std::vector<PageNumber>& own_pages) {
  require_sound(node.key.high >= 1 && node.key.high <= meta_.transaction && node.size >= sizeof(PageNumber) &&
                    node.size % sizeof(PageNumber) == 0,
                kBadFreeList);
  std::uint64_t offset = std::uint64_t{leaf} * buffer_.size() + node.offset;
  if (node.page != kNoPage) {
    const std::size_t length = run_length(node.page);
    require_sound(length >= pages_for(node.size), kBadFreeList);
    for (std::size_t page = 0; page < length; ++page) own_pages.push_back(node.page + page);
    offset = std::uint64_t{node.page} * buffer_.size() + kPageHeaderBytes;
  }
  std::vector<PageNumber> record(node.size / sizeof(PageNumber));
  file_.read_at(offset, {reinterpret_cast<char*>(record.data()), node.size});
  require_sound(record.front() < record.size(), kBadFreeList);

  PageNumber above = meta_.last_page + 1;
  for (const PageNumber page : std::span(record).subspan(1, record.front())) {
    require_sound(page >= kMetaPages && page < above && !is_free_[page], kBadFreeList);
    is_free_[page] = true;
    above = page;
    freed_other_root_ = freed_other_root_ || (node.key.high == meta_.transaction && page == other_.main.root);
  }
  free_count_ += record.front();
}

void PageAudit::check_totals() const {
  for (PageNumber page = file_pages_; page <= meta_.last_page; ++page) {
    require_sound(is_free_[page], "its file is cut short");
  }
  std::size_t total = kMetaPages + free_count_;
  for (const TreeRoot& tree : {meta_.free, meta_.main}) {
    total += tree.branch_pages + tree.leaf_pages + tree.overflow_pages;
  }
  require_sound(total <= meta_.last_page + 1 && (meta_.free.root != kNoPage || meta_.free.depth == 0), kBadFreeList);

  // A wrong transaction number can make the older meta page pass for the newer, which would lose the last commit.
  const bool is_first = meta_.transaction == 1 && other_.main.root == kNoPage;
  const bool is_followed = other_.transaction == meta_.transaction + 1;
  require_sound(is_first || is_followed || (other_.transaction + 1 == meta_.transaction && freed_other_root_),
                "its last two commits do not follow each other");
}

void PageAudit::check_in_use(PageNumber first, std::size_t count) const {
  require_sound(first >= kMetaPages && first <= meta_.last_page && count <= meta_.last_page + 1 - first, kStrayPointer);
  require_sound(first + count <= file_pages_, "its file is cut short");
  for (PageNumber page = first; page < first + count; ++page) require_sound(!is_free_[page], kStrayPointer);
}

void PageAudit::check_data_header(const PageNode& node) const {
  if (node.page != kNoPage) require_sound(run_length(node.page) == pages_for(node.size), kStrayPointer);
}

std::size_t PageAudit::pages_for(std::size_t data_size) const {
  return (kPageHeaderBytes + data_size - 1) / buffer_.size() + 1;
}

std::size_t PageAudit::run_length(PageNumber first) const {
  check_in_use(first, 1);
  std::array<char, kPageHeaderBytes> header{};
  file_.read_at(std::uint64_t{first} * buffer_.size(), header);
  const std::size_t length = parse_overflow_header(header, first);
  check_in_use(first, length);
  return length;
}

}  // namespace jertl::store::disk
