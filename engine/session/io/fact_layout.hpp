// What the output formats share: one interface, and a buffer in front of the stream.
#pragma once

#include <array>
#include <cstddef>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "jertl/files.hpp"
#include "store/base/budget.hpp"
#include "store/values/pool.hpp"

namespace jertl::engine {

/// A fact on its way out: a value, or the parts of one that the pool does not hold.
struct PrintedFact {
  store::Value key;
  store::Value value;  // none() for a tuple
  std::optional<store::Shape> tuple_shape;
  std::span<const store::Value> tuple;

  /// Nothing unless it is an object.
  std::optional<store::Shape> shape(const store::Pool& pool) const {
    return value.is_object() ? pool.shape_of(value) : tuple_shape;
  }
  /// An array's elements, or an object's values.
  std::span<const store::Value> parts(const store::Pool& pool) const {
    return value.is_none() ? tuple : pool.elements(value);
  }
};

struct PrintTarget {
  const store::Pool& pool;
  store::Budget& budget;
  std::ostream& out;
};

class FactLayout {
 public:
  explicit FactLayout(const PrintTarget& target) : pool_(target.pool), budget_(target.budget), out_(target.out) {}
  FactLayout(const FactLayout&) = delete;
  FactLayout& operator=(const FactLayout&) = delete;
  virtual ~FactLayout() = default;

  virtual void begin_kind(std::string_view name, std::size_t count) = 0;
  virtual void add(const PrintedFact& fact) = 0;
  /// Writes all that is left, and flushes the stream.
  void finish();

 protected:
  virtual void end() {}

  const store::Pool& pool() const { return pool_; }
  std::string& text() { return text_; }
  void append_json(std::string& out, store::Value value) const;
  void append_json(std::string& out, const PrintedFact& fact) const;
  void write_when_full() {
    if (text_.size() >= kFullBuffer) write();
  }

 private:
  static constexpr std::size_t kFullBuffer = std::size_t{1} << 16;

  void write();
  void check_stream() const;

  const store::Pool& pool_;
  store::Budget& budget_;
  std::ostream& out_;
  std::string text_;
};

/// For jsonl, values, json and count.
std::unique_ptr<FactLayout> make_json_layout(const PrintTarget& target, Format format);
std::unique_ptr<FactLayout> make_csv_layout(const PrintTarget& target);
std::unique_ptr<FactLayout> make_table_layout(const PrintTarget& target);

}  // namespace jertl::engine
