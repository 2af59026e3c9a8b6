// Lists fact conditions. A walk meets a node before its parts, and a part lies within its node's span.
#include "lang/analyze/reads.hpp"

#include "lang/syntax/walk.hpp"

namespace jertl::lang {
namespace {

template <class Node>
std::vector<Read> gather_reads(const Node& node) {
  std::vector<Read> reads;
  Span barrier;
  Through latest = Through::nothing;
  const auto through = [&](Span span) {
    return span.begin >= barrier.begin && span.end <= barrier.end ? latest : Through::nothing;
  };
  const auto enter = [&](Through sort, Span span) {
    if (through(span) != Through::nothing) return;
    latest = sort;
    barrier = span;
  };
  walk(node, {.expression =
                  [&](const Expression& expression) {
                    if (std::holds_alternative<Collect>(expression.node)) enter(Through::collection, expression.span);
                  },
              .condition =
                  [&](const Condition& condition) {
                    const auto* existence = std::get_if<Existence>(&condition.node);
                    if (existence != nullptr && existence->negated) enter(Through::negation, condition.span);
                    if (const auto* fact = std::get_if<FactCondition>(&condition.node)) {
                      reads.push_back({fact, condition.span, through(condition.span)});
                    }
                  }});
  return reads;
}

}  // namespace

std::vector<Read> reads_of(const Conditions& conditions) { return gather_reads(conditions); }
std::vector<Read> reads_of(const Conclusion& conclusion) { return gather_reads(conclusion); }
std::vector<Read> reads_of(const Rule& rule) { return gather_reads(rule); }

const std::string& kind_of(const Conclusion& conclusion) {
  return std::visit([](const auto& node) -> const std::string& { return node.kind; }, conclusion.node);
}

std::vector<std::string> kinds_written(const Conclusion& conclusion, const std::vector<Read>& reads) {
  const auto* action = std::get_if<Action>(&conclusion.node);
  if (action == nullptr || !action->variable) return {kind_of(conclusion)};
  std::vector<std::string> kinds;
  for (const Read& read : reads) {
    if (read.through == Through::nothing && fact_variable(*read.condition) == action->variable)
      kinds.push_back(read.condition->kind);
  }
  return kinds;
}

}  // namespace jertl::lang
