#include "store/tables/ordered_index.hpp"

#include <utility>

namespace jertl::store {
namespace {

constexpr std::size_t kFewEntries = 64;

class Counted {
 public:
  explicit Counted(unsigned& count) : count_(++count) {}
  Counted(const Counted&) = delete;
  Counted& operator=(const Counted&) = delete;
  ~Counted() { --count_; }

 private:
  unsigned& count_;
};

}  // namespace

void OrderedIndex::Entry::sum_up(const Pool& pool, const Entry* left, const Entry* right) {
  farthest = far_end;
  if (far_end.is_none()) return;
  for (const Entry* child : {left, right}) {
    if (child == nullptr || child->farthest.is_none()) continue;
    if (std::is_gt(pool.compare(child->farthest, farthest))) farthest = child->farthest;
  }
}

void OrderedIndex::hold(Value value) {
  if (sort_bit(value) > 1 && !value.is_small()) held_.push_back(value);
}

void OrderedIndex::add(RowId row, std::span<const Value> group, Value key, Value far_end) {
  for (const Value value : group) hold(value);
  hold(key);
  hold(far_end);
  sorts_ |= sort_bit(key);
  if (first_of_row_.size() <= row) first_of_row_.resize(row + 1, kNoTreeNode);
  const std::uint32_t hash = hash_of(group);
  HashSlots::Slot* slot = roots_.find(hash);
  const TreeNode root =
      trees_.edit(slot != nullptr ? slot->number : kNoTreeNode, key, row, [&](Entry& entry, TreeNode node) {
        if (!entry.is_filed) entry = {hash, std::exchange(first_of_row_[row], node), far_end, far_end, true};
        return true;
      });
  if (slot != nullptr) {
    slot->number = root;
  } else {
    roots_.insert(hash, root);
  }
}

void OrderedIndex::erase(RowId row) {
  if (row >= first_of_row_.size()) return;
  while (first_of_row_[row] != kNoTreeNode) {
    const auto node = trees_[first_of_row_[row]];
    HashSlots::Slot* slot = roots_.find(node.payload.group);
    const TreeNode root = trees_.edit(slot->number, node.key, row, [](Entry&, TreeNode) { return false; });
    if (root == kNoTreeNode) {
      roots_.erase(slot);
    } else {
      slot->number = root;
    }
    first_of_row_[row] = node.payload.sibling;
  }
}

bool OrderedIndex::for_each(std::span<const Value> group, const Query& query, FunctionRef<bool(RowId, Value)> visit) {
  const HashSlots::Slot* slot = roots_.find(hash_of(group));
  if (slot == nullptr) return true;
  const Counted reading(readers_);
  const auto reaches = [&](Value end) { return end.is_none() || !query.far_ends.starts_after(pool_, end); };
  return trees_.walk(
      slot->number, query.range, query.descending, [&](const auto& node) { return reaches(node.payload.farthest); },
      [&](const auto& node) { return !reaches(node.payload.far_end) || visit(node.tag, node.key); });
}

RowId OrderedIndex::misfit(std::span<const Value> group, const KeyRange& range) {
  const HashSlots::Slot* slot = range.is_open() || sorts_ == range.sort() ? nullptr : roots_.find(hash_of(group));
  if (slot == nullptr) return kNoRow;
  for (const bool last : {false, true}) {
    const auto& node = trees_.outermost(slot->number, last);
    if (sort_bit(node.key) != range.sort()) return node.tag;
  }
  return kNoRow;
}

void OrderedIndex::note(RowId row) {
  if (!built_) return;
  if (readers_ == 0 && noted_.size() > first_of_row_.size() + kFewEntries) return clear();
  noted_.push_back(row);
}

void OrderedIndex::update(std::span<const Row> rows, Filer file) {
  if (readers_ > 0) return;
  // It counts as built only once it is whole, for filing may throw.
  if (!std::exchange(built_, false)) {
    clear();
    for (RowId row = 0; row < rows.size(); ++row) {
      if (rows[row].has(Row::kLinked)) file(row);
    }
    held_when_built_ = held_.size();
  }
  for (const RowId row : noted_) {
    erase(row);
    if (rows[row].has(Row::kLinked)) file(row);
  }
  noted_.clear();
  built_ = true;
}

void OrderedIndex::mark(const std::function<void(Value)>& keep) {
  if (!built_ || held_.size() > 2 * held_when_built_ + kFewEntries) return clear();
  for (const Value value : held_) keep(value);
}

void OrderedIndex::clear() {
  trees_.clear();
  roots_.clear();
  first_of_row_ = {};
  noted_ = {};
  held_ = {};
  sorts_ = 0;
  built_ = false;
}

}  // namespace jertl::store
