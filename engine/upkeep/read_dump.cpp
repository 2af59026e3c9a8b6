// Checks each line of a dump as it files it. Nothing is to be kept unless the last line's checksum passes.
#include <fmt/core.h>

#include <limits>

#include "engine/persist/records.hpp"
#include "engine/upkeep/dump.hpp"
#include "store/json/json_stream.hpp"

namespace jertl::engine {
namespace {

class DumpReader {
 public:
  DumpReader(Memory& memory, std::string file)
      : memory_(memory), pool_(memory.pool()), file_(std::move(file)), checksum_(pool_) {}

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
    checksum_.add(line);
  }

  void finish() const { require(ended_, "the dump is cut short"); }

 private:
  static constexpr std::string_view kStrangeLine = "this is not a line that `jertl dump` writes here";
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

  void take_header() {
    require(field("jertl_dump").is_small(), "this is not a dump of a store; `jertl add` loads files of facts");
    require(field("jertl_dump").small() == kDumpVersion,
            fmt::format("the dump has version {}; use a newer jertl", field("jertl_dump").small()));
    memory_.clock = number("clock", kMostRecency);
  }

  void take_table() {
    table_ = &memory_.kind(pool_.text(field("table")));
    require(!table_->in_transaction && field("indexes").is_array(), kStrangeLine);
    memory_.change(*table_);
    for (const Value index : pool_.elements(field("indexes"))) {
      const std::optional<Path> path = path_from_value(pool_, index);
      require(path.has_value(), kStrangeLine);
      table_->join_paths.push_back(path.value_or(Path{}));
    }
  }

  void take_row() {
    require(table_ != nullptr && !table_->pairs, kStrangeLine);
    Row row{.value = field("value"), .key = field("key"), .origin = field("origin")};
    row.supports = static_cast<std::uint32_t>(number("supports", std::numeric_limits<std::uint32_t>::max()));
    row.recency = number("recency", kMostRecency);
    row.set(Row::kGivenNow, field("given") == Value::boolean(true));
    FactTable& rows = table_->rows;
    require(rows.size() == 0 || rows.keyed() != row.key.is_none(), kStrangeLine);
    require(rows.find(row.identity()) == kNoRow, "this fact is in the dump twice");
    rows.insert(row);
  }

  void take_group() {
    require(table_ != nullptr && table_->pairs && field("seconds").is_array(), kStrangeLine);
    const Value first = field("first");
    for (const Value second : pool_.elements(field("seconds"))) table_->pairs->table.insert(first, second);
  }

  void take_trailer() {
    require(field("checksum").is_string(), kStrangeLine);
    require(pool_.text(field("checksum")) == checksum_.text(),
            "the dump fails its checksum: it has been changed since it was written");
    ended_ = true;
  }

  Memory& memory_;
  Pool& pool_;
  std::string file_;
  DumpChecksum checksum_;
  Value line_;
  std::size_t line_number_ = 0;
  Kind* table_ = nullptr;
  bool ended_ = false;
};

}  // namespace

void read_dump(store::TextInput& input, Memory& memory, store::Watch& watch) {
  DumpReader reader(memory, input.name());
  store::visit_json(input, {}, memory.pool(), watch,
                    [&](Value line, std::size_t number) { reader.take(line, number); });
  reader.finish();
  memory.end_step();
}

}  // namespace jertl::engine
