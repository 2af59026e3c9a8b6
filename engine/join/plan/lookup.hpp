// Finds the candidates of a fact goal by more than one probe of a hash index: a range, a view, or a union of probes.
//
// Like any index it may give rows that do not match, and the goal's guards run all the same.
#pragma once

#include "engine/join/plan/index_search.hpp"

namespace jertl::engine {

class Lookup {
 public:
  using Visit = IndexSearch::Visit;
  /// Visits the rows that the goal's plain probe gives.
  using Plain = store::FunctionRef<bool(Visit)>;

  Lookup(Context& context, FactTable& rows, const Probe& probe, const Bound& bound, const Site& site);

  /// Whether to use it in place of the plain probe, whose rows `count` counts up to a most. An index is built only
  /// when doing without has cost about as much.
  bool pays(store::FunctionRef<std::size_t(std::size_t most)> count);
  /// Visits each candidate once, until `visit` gives false.
  bool for_each(Frame frame, Moment moment, Visit visit, Plain plain);

  /// Whether it looks for values that come from the match so far.
  bool joins() const { return joins_; }
  /// If the row being visited is one of a range, whose rows come in order from its bound: its place in that. Else
  /// none().
  Value place_in_order() const { return in_order_ ? searches_.front().visited_key() : Value::none(); }
  /// Its columns, in words.
  std::string describe() const;

 private:
  FactTable& rows_;
  std::vector<IndexSearch> searches_;
  bool joins_;
  bool in_order_ = false;
  std::size_t* rent_;
};

}  // namespace jertl::engine
