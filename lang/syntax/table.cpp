#include "lang/syntax/table.hpp"

#include <algorithm>
#include <set>

namespace jertl::lang {

std::string Table::Row::text() const {
  std::string line = "|";
  for (const Test& test : tests) line.append(" ").append(test.text.empty() ? "-" : test.text).append(" |");
  for (const Output& output : outputs) line.append(" ").append(output.text).append(" |");
  std::ranges::replace(line, '\n', ' ');
  return line;
}

const char* name_of(Table::Policy policy) {
  if (policy == Table::Policy::unique) return "unique";
  return policy == Table::Policy::first ? "first" : "collect";
}

void walk(const Table& table, const Visitor& visitor) {
  for (const Table::Row& row : table.rows) {
    for (const Table::Test& test : row.tests) {
      for (const Expression& guard : test.guards) walk(guard, visitor);
    }
    for (const Table::Output& output : row.outputs) walk(output.value, visitor);
  }
}

template <class Node>
std::vector<std::size_t> tables_called_by(const Node& node, const Module& module) {
  if (std::ranges::none_of(module.functions, [](const Function& each) { return each.table != nullptr; })) return {};
  std::set<std::size_t> seen;
  std::vector<std::size_t> unread;
  const auto note = [&](std::size_t function) {
    if (seen.insert(function).second) unread.push_back(function);
  };
  const auto in_pattern = [&](const Pattern& pattern) {
    if (const auto* matcher = std::get_if<MatcherPattern>(&pattern.node)) note(matcher->function);
  };
  const auto in_expression = [&](const Expression& expression) {
    const auto* call = std::get_if<Call>(&expression.node);
    const auto* name = call != nullptr ? &call->function : std::get_if<FunctionName>(&expression.node);
    if (name != nullptr && name->callee == Callee::declared) note(name->function);
  };
  const Visitor visitor{.pattern = in_pattern, .expression = in_expression};
  walk(node, visitor);
  while (!unread.empty()) {
    const Function& function = module.functions[unread.back()];
    unread.pop_back();
    if (function.table) walk(*function.table, visitor);
    for (const Function::Clause& clause : function.clauses) {
      walk(clause.pattern, visitor);
      if (clause.result) walk(*clause.result, visitor);
    }
  }
  std::erase_if(seen, [&](std::size_t function) { return !module.functions[function].table; });
  return {seen.begin(), seen.end()};
}

template std::vector<std::size_t> tables_called_by(const Rule&, const Module&);
template std::vector<std::size_t> tables_called_by(const Condition&, const Module&);
template std::vector<std::size_t> tables_called_by(const Expression&, const Module&);

}  // namespace jertl::lang
