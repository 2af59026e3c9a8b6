// The checked syntax of a decision table.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "lang/syntax/module.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::lang {

struct Table {
  enum class Policy { unique, first, collect };
  /// What a column's cells compare with, besides null and booleans.
  enum class Sort { neither, numbers, text };

  struct Input {
    std::string name;  // as a sheet's header has it
    std::vector<std::string> path;
    Span span;
    std::optional<Slot> slot;  // if a formula can name it
    Sort sort = Sort::neither;
  };

  /// It has an end, and is not empty. Its ends are both numbers or both strings.
  struct Range {
    struct End {
      Literal value;
      bool inclusive;
    };
    std::optional<End> low, high;
  };

  /// An input cell. It passes what any of its parts does, or if negated what none does. With no parts, anything.
  struct Test {
    std::string text;
    Span span;
    bool negated = false;
    std::vector<Literal> values;  // never a Compound
    std::vector<Range> ranges;
    std::vector<Expression> guards;  // `@` is the input

    bool passes_anything() const { return values.empty() && ranges.empty() && guards.empty(); }
  };

  struct Output {
    std::string text;
    Expression value;
  };

  struct Row {
    Span span;
    std::vector<Test> tests;      // by input
    std::vector<Output> outputs;  // by output

    /// As it would be written inline.
    std::string text() const;
  };

  Policy policy = Policy::unique;
  Span whole;                 // of the declaration
  std::optional<Span> sheet;  // all of that file
  std::vector<Input> inputs;
  std::vector<std::string> outputs;
  std::vector<Row> rows;
  std::size_t slots = 0;  // of all its formulas

  /// The engine's index of the rows, which it makes once for all the sessions that share the module.
  mutable std::mutex indexing;
  mutable std::shared_ptr<const void> index;
};

const char* name_of(Table::Policy policy);

/// Each row's guards and outputs.
void walk(const Table& table, const Visitor& visitor);

/// The numbers of the tables that `node` calls, through other functions too: distinct and ascending.
/// `Node` is a Rule, a Condition or an Expression.
template <class Node>
std::vector<std::size_t> tables_called_by(const Node& node, const Module& module);

}  // namespace jertl::lang
