#include "engine/sqlite/selects.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace jertl::sqlite {
namespace {

/// A bare name in quotes would be taken for a string once its column is dropped.
std::string qualified(const Column& column) { return "t." + identifier(column.name); }

std::string select_sql(const Layout& layout) {
  std::string list;
  for (const Column& column : layout.columns) list += (list.empty() ? "" : ", ") + qualified(column);
  return fmt::format("SELECT {} FROM {} AS t", list, identifier(layout.table));
}

/// The fewer tables it scans and the more columns of indexes it uses, the less.
int cost_of(const Connection& connection, const std::string& sql) {
  constexpr int kScan = 1000;
  constexpr int kDetail = 3;
  Statement plan(connection, "EXPLAIN QUERY PLAN " + sql);
  int cost = 0;
  plan.for_each_row([&] {
    const std::string_view step = plan.text(kDetail);
    cost += step.starts_with("SCAN") ? kScan : -static_cast<int>(std::ranges::count(step, '?'));
  });
  return cost;
}

}  // namespace

// An index serves only a comparison in its own collation. Equal texts are equal in each, so the planner may choose.
std::string lookup_sql(const Connection& connection, const Layout& layout) {
  constexpr std::array kCollations{"", " COLLATE BINARY", " COLLATE NOCASE", " COLLATE RTRIM"};
  std::string sql = select_sql(layout);
  for (const int place : layout.key) {
    const auto with = [&](const char* collation) {
      return fmt::format("{} {} {}{} IN (?, ?)", sql, place == layout.key.front() ? "WHERE" : "AND",
                         qualified(layout.columns[place]), collation);
    };
    sql = with(
        std::ranges::min(kCollations, {}, [&](const char* collation) { return cost_of(connection, with(collation)); }));
  }
  return sql;
}

std::string scan_sql(const Layout& layout) {
  return select_sql(layout) + (layout.is_view ? " ORDER BY 1 COLLATE BINARY" : "");
}

}  // namespace jertl::sqlite
