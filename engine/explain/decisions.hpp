// Finds which rows of decision tables decided in a match, and which came nearest.
#pragma once

#include <functional>

#include "engine/eval/tables/table_watch.hpp"
#include "engine/explain/quoter.hpp"
#include "jertl/explanation.hpp"

namespace jertl::engine::explain {

class Decisions {
 public:
  Decisions(RuleProgram& program, const Quoter& quoter) : program_(program), quoter_(quoter) {}

  /// The distinct calls that `conditions` and then `result`, which may be null, make for one match. The conditions and
  /// the result must outlive this. `facts`, if there are any, are those of the match.
  std::vector<TableCall> calls_in(std::span<const lang::Condition> conditions, const lang::Expression* result,
                                  const Bindings& bindings, const std::vector<FactRef>& facts = {});
  Proof::Decision describe(const TableCall& call) const;

  /// Adds a cause for each call. It names the nearest row under which `succeeds` is true, with the cells that fail;
  /// where there is none, the row that decided, or else the nearest of all. Gives whether any row would have helped.
  bool explain(const std::vector<TableCall>& calls, const std::function<bool()>& succeeds,
               std::vector<Obstacle>& causes);

  bool calls_table(const lang::Condition& condition);

 private:
  struct Miss {
    std::uint32_t row;
    std::vector<std::size_t> inputs;  // whose cells fail
    double gap = 0;                   // from the numbers to their ranges
  };

  void match_again(const lang::Condition& condition, const Bindings& bindings, const std::vector<FactRef>& facts);
  std::vector<Miss> misses_of(const TableCall& call, const std::vector<Value>& inputs);
  std::vector<Value> inputs_of(const TableCall& call) const;
  bool explain(const TableCall& call, const std::function<bool()>& succeeds, Obstacle& cause);
  std::string place_of(const TableCall& call, std::uint32_t row) const;

  RuleProgram& program_;
  const Quoter& quoter_;
  std::map<Span, bool> calls_table_;                     // by the place of a condition or a result
  std::map<std::pair<Span, Bound>, Inquiry> inquiries_;  // likewise
};

}  // namespace jertl::engine::explain
