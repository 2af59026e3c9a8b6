// One access to a table of rows, compiled.
#pragma once

#include "engine/join/plan/context.hpp"
#include "engine/join/plan/operand.hpp"
#include "engine/join/plan/probe.hpp"

namespace jertl::engine {

class IndexSearch {
 public:
  using Visit = store::FunctionRef<bool(RowId)>;

  IndexSearch(Context& context, FactTable& rows, const AccessPath& access, const Bound& bound, const Site& site);

  /// Works out what to look for. Only after Finding::found may the searches below be made, until the next call.
  Finding prepare(Frame frame);
  /// The rows that the index cannot place, and one of those that make the guard an error, so that it is reported.
  bool for_each_stray(Visit visit);
  /// In order from the bound, if there is just one. A row comes twice only if repeats_rows().
  bool for_each(Visit visit);

  bool has_several_keys() const { return parts_ != Parts::whole; }
  bool repeats_rows() const { return has_several_keys() || range_branches_; }
  /// During a visit: the value under which the row is filed in the ranged column.
  Value visited_key() const { return visited_key_; }
  /// Null where a hash index serves.
  const store::OrderedIndex* ordered() const { return ordered_.get(); }
  /// Equal for the searches of one index.
  const std::string& name() const { return name_; }

 private:
  Finding find_keys(Frame frame);
  Finding find_range(Frame frame);
  void file(RowId row);
  void file(RowId row, Value element);

  Context* context_;
  FactTable* rows_;
  std::vector<Operand> gates_, keys_;
  std::size_t with_parts_ = 0;  // the key that has them
  Parts parts_ = Parts::whole;
  std::optional<Limit> low_, high_, far_end_;
  std::string name_;

  FactTable::Index* hashed_ = nullptr;
  std::shared_ptr<store::OrderedIndex> ordered_;
  std::vector<IndexColumn> columns_;  // the keys, then the ranged column, then the far end
  bool range_branches_ = false;
  std::optional<Path> elements_;  // set where a key and the range lie in the same element of an array

  std::vector<Value> group_, choices_, found_;
  Value visited_key_;
  store::OrderedIndex::Query query_;
  std::vector<std::vector<Value>> filed_;  // by column
};

}  // namespace jertl::engine
