// The flat form that the derived facts of a kind share, so that they can be held as tuples of their parts.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/bridge/names.hpp"
#include "store/tables/path.hpp"
#include "store/tables/tuples/tuple_table.hpp"

namespace jertl::engine {

struct TupleForm {
  /// A `value` is its own one column.
  enum class Sort : std::uint8_t { value, array, object };

  /// What follows the kind's name in the name of its table.
  std::string suffix() const;
  /// Nothing for the suffix of any other table.
  static std::optional<TupleForm> from_suffix(std::string_view suffix);

  friend bool operator==(const TupleForm&, const TupleForm&) = default;

  Sort sort = Sort::value;
  unsigned width = 1;
  /// Of an object, in code point order, which is the order of the columns.
  std::vector<std::string> keys;
};

/// Facts that are held as tuples, and exist as values only when something asks for one.
class TupleFacts {
 public:
  TupleFacts(Pool& pool, store::Domain& domain, TupleForm form)
      : table(domain, form.width), pool_(pool), form_(std::move(form)) {}

  const TupleForm& form() const { return form_; }
  Value pack(const Value* tuple);
  /// False if the fact is of another form.
  bool unpack(Value fact, Value* tuple);
  /// Of objects: their shape, and the values of a tuple in its order.
  store::Shape arrange(const Value* tuple, Value* values);

  /// The column to which the whole of `path` leads, if there is one.
  std::optional<unsigned> column_at(const store::Path& path) const;

  store::TupleTable table;

 private:
  void find_shape();

  Pool& pool_;
  TupleForm form_;
  store::Shape shape_{};
  std::vector<unsigned> places_;  // of each column in `shape_`; empty until that is known
};

}  // namespace jertl::engine
