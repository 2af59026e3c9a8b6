// `collect`. One that reads facts is planned by the site; any other is a search through its conditions.
#include "engine/eval/growth.hpp"
#include "engine/eval/match/search.hpp"
#include "engine/eval/nodes/nodes.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {

Evaluator compile_collect(const lang::Collect& collect, Total total, Span span, const NodeScope& scope) {
  if (scope.site.plan_collect && lang::reads_facts(*collect.conditions)) {
    return make_node(scope, span,
                     [collector = scope.site.plan_collect(collect, total, span, scope.bound)](
                         Runtime&, Frame frame, Value focus) { return collector->evaluate(frame, focus); });
  }
  Bound bound = scope.bound;
  Program conditions(*collect.conditions, bound, scope.site);
  return make_node(scope, span,
                   [conditions = std::move(conditions), element = Evaluator(*collect.element, bound, scope.site), total,
                    span](Runtime& runtime, Frame frame, Value focus) {
                     std::vector<Value> elements;
                     for (Search search(conditions, focus, frame); search.next();) {
                       const Value value = element(frame, focus);
                       if (value.is_none()) return value;
                       extend(runtime, elements, std::span(&value, 1));
                     }
                     return total_of(runtime, total, elements, span);
                   });
}

}  // namespace jertl::engine
