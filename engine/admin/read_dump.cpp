// Checks each line of a dump as it files it. Nothing is to be kept unless the last line's checksum passes.
#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "engine/admin/dump.hpp"
#include "engine/admin/table_builder.hpp"
#include "store/formats/json/json_stream.hpp"

namespace jertl::engine {
namespace {

class DumpReader {
 public:
  DumpReader(Pool& pool, disk::BlockWriter& blocks, Sharing sharing, std::string file)
      : pool_(pool),
        store_{.blocks = blocks, .sharing = sharing},
        file_(std::move(file)),
        encoder_(pool, sharing.budget) {}

  void take(Value line, std::size_t line_number) {
    const bool is_first = line_.is_none();
    line_ = line;
    line_number_ = line_number;
    require(!ended_, "there is more after the end of the dump");
    if (is_first) {
      take_header();
    } else if (!field("value").is_none()) {
      take_row();
    } else if (!field("first").is_none()) {
      take_group();
    } else if (field("table").is_string()) {
      take_table();
    } else {
      take_trailer();
    }
    checksum_.add(encoder_, line);
    if (table_ && !table_->holds_tuples() && pool_.worth_collecting()) pool_.release();
  }

  void finish() {
    require(ended_, "the dump is cut short");
    if (table_) table_->finish();
    store_.catalog.sort();
    disk::apply(store_.blocks, disk::kCatalogCollection, disk::Age::fresh, store_.catalog);
    disk::write_head(store_.head, store_.blocks);
  }

 private:
  static constexpr std::string_view kStrangeLine = "this is not a line that `jertl dump` writes here";
  static constexpr std::string_view kChanged = "the dump has been changed since it was written";
  static constexpr std::uint64_t kMostRecency = (std::uint64_t{1} << 56) - 1;

  void require(bool sound, std::string_view message) const {
    if (!sound) throw store::InputFault(std::string(message), file_, line_number_);
  }

  Value field(std::string_view name) const {
    return line_.is_object() ? pool_.field(line_, pool_.string(name)) : Value::none();
  }

  std::uint64_t number(std::string_view name, std::uint64_t most) const {
    const Value value = field(name);
    require(value.is_number() && !pool_.is_float(value), kStrangeLine);
    require(pool_.as_integer(value) >= 0 && pool_.as_integer(value) <= most, kStrangeLine);
    return static_cast<std::uint64_t>(pool_.as_integer(value));
  }

  std::span<const Value> elements(Value array) const {
    require(array.is_array(), kStrangeLine);
    return pool_.elements(array);
  }

  void take_header() {
    const Value version = field("jertl_dump");
    require(version.is_small(), "this is not a dump of a store; `jertl add` loads files of facts");
    store_.head.version = static_cast<std::uint64_t>(version.small());
    require(store_.head.version != 0 && store_.head.version <= disk::kFormatVersion,
            fmt::format("the dump has version {}; use a newer jertl", version.small()));
    store_.head.clock = number("clock", kMostRecency);
  }

  void take_table() {
    const std::string_view name = pool_.text(field("table"));
    require(std::exchange(last_name_, name) < name, kChanged);
    std::vector<Path> paths;
    for (const Value index : elements(field("indexes"))) {
      const std::optional<Path> path = path_from_value(pool_, index);
      require(path.has_value(), kStrangeLine);
      paths.push_back(path.value_or(Path{}));
    }
    disk::StoredTable table{.name = last_name_, .has_chunks = field("chunks") == Value::boolean(true)};
    for (const Value shape : elements(field("shapes"))) {
      const auto keys = elements(shape);
      require(std::ranges::all_of(keys, &Value::is_string), kStrangeLine);
      table.shapes.push_back(disk::code_of(pool_, pool_.shape_of(pool_.object(keys, keys))));
    }
    if (table_) table_->finish();
    table_.emplace(store_, pool_, std::move(table), paths);
  }

  void take_row() {
    require(table_ && !table_->holds_tuples(), kStrangeLine);
    Row row{.value = field("value"), .key = field("key"), .origin = field("origin")};
    row.supports = static_cast<std::uint32_t>(number("supports", std::numeric_limits<std::uint32_t>::max()));
    row.recency = number("recency", kMostRecency);
    row.set(Row::kGivenNow, field("given") == Value::boolean(true));
    require(table_->add_row(row), kChanged);
  }

  void take_group() {
    require(table_ && table_->holds_tuples(), kStrangeLine);
    require(table_->add_group(field("first"), elements(field("seconds"))), kStrangeLine);
  }

  void take_trailer() {
    require(field("checksum").is_string(), kStrangeLine);
    require(pool_.text(field("checksum")) == checksum_.text(), fmt::format("{}: it fails its checksum", kChanged));
    ended_ = true;
  }

  Pool& pool_;
  TableBuilder::Store store_;
  std::string file_;
  disk::Encoder encoder_;
  DumpChecksum checksum_;
  Value line_;
  std::size_t line_number_ = 0;
  std::string last_name_;
  std::optional<TableBuilder> table_;
  bool ended_ = false;
};

}  // namespace

void read_dump(store::TextInput& input, disk::BlockWriter& writer, store::Budget& budget, unsigned threads) {
  Pool pool;
  pool.set_max_depth(store::kDeepestValue);
  DumpReader reader(pool, writer, {budget, threads}, input.name());
  store::visit_json(
      input, {}, pool, budget, [&](Value line, std::size_t number) { reader.take(line, number); }, threads);
  reader.finish();
}

}  // namespace jertl::engine
