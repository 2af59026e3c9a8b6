// Tables that have the same rows in the same memory, until one of them changes.
#include <map>
#include <mutex>
#include <string>

#include "store/tables/fact_table.hpp"

namespace jertl::store {

/// The hash indexes that any of the tables has built. It is all that they may write to, on their several threads.
class FactTable::SharedIndexes {
 public:
  /// Null while no table has built it. The words of a path may differ from pool to pool, so it goes by its text.
  std::shared_ptr<HashIndex::Content>& content_for(const HashIndex& index, const Pool& pool) {
    std::vector<std::string> names;
    for (const Path& path : index.paths()) names.push_back(path.to_string(pool));
    return contents_[names];
  }

  std::mutex mutex;

 private:
  std::map<std::vector<std::string>, std::shared_ptr<HashIndex::Content>> contents_;
};

void FactTable::share_with(FactTable& fork) {
  is_shared_ = fork.is_shared_ = true;
  if (!shared_indexes_) {
    shared_indexes_ = std::make_shared<SharedIndexes>();
    for (const auto& index : indexes_) {
      if (index->built && !index->chains.fragile())
        shared_indexes_->content_for(index->chains, pool_) = index->chains.share();
    }
  }
  fork.shared_indexes_ = shared_indexes_;
  fork.rows_ = rows_.share();
  fork.free_ = free_.share();
  fork.by_identity_ = by_identity_.share();
  fork.size_ = fork.committed_size_ = size_;
  fork.keyed_ = fork.committed_keyed_ = keyed_;
  fork.newest_ = newest_;
}

void FactTable::take_or_fill(Index& index, bool must) {
  const std::scoped_lock lock(shared_indexes_->mutex);
  std::shared_ptr<HashIndex::Content>& content = shared_indexes_->content_for(index.chains, pool_);
  if (content) {
    index.chains.adopt(*content);
    index.built = true;
  } else if (must) {
    fill(index);
    if (!index.chains.fragile()) content = index.chains.share();
  }
}

void FactTable::unshare() {
  shared_indexes_.reset();
  rows_.unshare();
  free_.unshare();
  by_identity_.unshare();
  for (const auto& index : indexes_) index->chains.unshare();
  is_shared_ = false;
}

}  // namespace jertl::store
