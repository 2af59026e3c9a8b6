#include "store/tables/hash_index.hpp"

#include <algorithm>

namespace jertl::store {

HashIndex::HashIndex(Pool& pool, std::vector<Path> paths)
    : pool_(pool), paths_(std::move(paths)), branches_(std::ranges::any_of(paths_, &Path::branches)) {}

std::size_t HashIndex::bytes() const {
  return heads_.bytes() + links_.size() * sizeof(Link) + owners_.size() * sizeof(Owner);
}

Value HashIndex::key_of(Value value) {
  const Value key = index_key(pool_, value);
  if (key != value && !key.is_small()) made_keys_.push_back(key);
  return key;
}

void HashIndex::hash_row(const Row& row) {
  hashes_.assign(1, 0);
  for (const Path& path : paths_) {
    if (branches_ && path.branches()) {
      found_.clear();
      values_at(pool_, path, row.value, row.key, found_);
      const std::uint32_t so_far = hashes_.front();
      hashes_.clear();
      for (const Value value : found_) hashes_.push_back(hash_of(key_of(value), so_far));
    } else if (const Value value = value_at(pool_, path, row.value, row.key); !value.is_none()) {
      const Value key = key_of(value);
      for (std::uint32_t& hash : hashes_) hash = hash_of(key, hash);
    } else {
      hashes_.clear();
    }
    if (hashes_.empty()) return;
  }
}

HashIndex::Entry HashIndex::new_entry(RowId id) {
  if (!branches_) {
    if (links_.size() <= id) links_.resize(id + 1);
    return id;
  }
  if (first_of_row_.size() <= id) first_of_row_.resize(id + 1, kEnd);
  if (free_.empty()) {
    links_.push_back({});
    owners_.push_back({});
    free_.push_back(static_cast<Entry>(links_.size() - 1));
  }
  const Entry entry = free_.back();
  free_.pop_back();
  owners_[entry] = {id, std::exchange(first_of_row_[id], entry)};
  return entry;
}

void HashIndex::insert(RowId id, std::span<const Row> rows) {
  hash_row(rows[id]);
  for (const std::uint32_t hash : hashes_) {
    // A row that holds one value twice is in its chain once.
    const auto* head = branches_ ? heads_.find(hash) : nullptr;
    if (head == nullptr || row(head->number) != id) link(new_entry(id), hash, rows);
  }
}

void HashIndex::link(Entry entry, std::uint32_t hash, std::span<const Row> rows) {
  links_[entry] = {kEnd, kEnd, hash};
  if (auto* head = heads_.find(hash)) {
    if (rows[row(head->number)].recency > rows[row(entry)].recency && disordered_.find(hash) == nullptr)
      disordered_.insert(hash, 0);
    links_[head->number].previous = entry;
    links_[entry].next = std::exchange(head->number, entry);
  } else {
    heads_.insert(hash, entry);
  }
  ++linked_;
}

void HashIndex::erase(RowId id) {
  if (!branches_) {
    if (id < links_.size() && links_[id].previous != kUnlinked) unlink(id);
  } else if (id < first_of_row_.size()) {
    for (Entry entry = std::exchange(first_of_row_[id], kEnd); entry != kEnd; entry = owners_[entry].sibling) {
      unlink(entry);
      retired_.push_back(entry);
    }
  }
}

void HashIndex::unlink(Entry entry) {
  Link& gone = links_[entry];
  if (gone.next != kEnd) links_[gone.next].previous = gone.previous;
  if (gone.previous != kEnd) {
    links_[gone.previous].next = gone.next;
  } else if (gone.next != kEnd) {
    heads_.find(gone.hash)->number = gone.next;
  } else {
    heads_.erase(heads_.find(gone.hash));
    if (auto* noted = disordered_.find(gone.hash)) disordered_.erase(noted);
  }
  gone.previous = kUnlinked;
  --linked_;
}

void HashIndex::order_by_recency(std::span<const Value> keys, std::span<const Row> rows) {
  if (disordered_.size() == 0 || disordered_.find(hash_of(keys)) == nullptr) return;
  unshare();
  disordered_.erase(disordered_.find(hash_of(keys)));
  std::vector<Entry> chain;
  for (Entry entry = first(keys); entry != kEnd; entry = next(entry)) chain.push_back(entry);
  std::ranges::stable_sort(chain, [&](Entry a, Entry b) { return rows[row(a)].recency > rows[row(b)].recency; });
  for (std::size_t at = 0; at < chain.size(); ++at) {
    links_[chain[at]].previous = at == 0 ? kEnd : chain[at - 1];
    links_[chain[at]].next = at + 1 == chain.size() ? kEnd : chain[at + 1];
  }
  heads_.find(hash_of(keys))->number = chain.front();
}

void HashIndex::end_transaction() {
  free_.append(retired_);
  retired_.clear();
}

void HashIndex::clear() {
  heads_.clear();
  links_ = {};
  owners_ = {};
  first_of_row_ = {};
  retired_.clear();
  free_ = {};
  disordered_.clear();
  linked_ = 0;
  made_keys_ = {};
}

struct HashIndex::Content {
  HashSlots heads, disordered;
  BigVector<Link> links;
  BigVector<Owner> owners;
  BigVector<Entry> first_of_row, free;
  std::size_t linked;
};

std::shared_ptr<HashIndex::Content> HashIndex::share() {
  return std::make_shared<Content>(Content{heads_.share(), disordered_.share(), links_.share(), owners_.share(),
                                           first_of_row_.share(), free_.share(), linked_});
}

void HashIndex::adopt(Content& content) {
  heads_ = content.heads.share();
  disordered_ = content.disordered.share();
  links_ = content.links.share();
  owners_ = content.owners.share();
  first_of_row_ = content.first_of_row.share();
  free_ = content.free.share();
  linked_ = content.linked;
  made_keys_ = {};
}

void HashIndex::unshare() {
  heads_.unshare();
  disordered_.unshare();
  links_.unshare();
  owners_.unshare();
  first_of_row_.unshare();
  free_.unshare();
}

}  // namespace jertl::store
