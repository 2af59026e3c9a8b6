// The order of precedence: a kind that the caller names, then envelopes, then a bundle, then the file's stem.
#include "engine/session/io/filing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "engine/bridge/translate.hpp"
#include "store/base/faults.hpp"
#include "store/formats/csv/table_reader.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::engine {
namespace {

using store::Value;

/// Whether a kind may have this name at all. `/` and `$` are kept for hidden kinds.
bool is_fit_for_a_kind(std::string_view name) {
  const auto is_barred = [](unsigned char byte) { return byte == '/' || byte == '$' || byte < ' ' || byte == 0x7F; };
  return !name.empty() && std::ranges::none_of(name, is_barred) && store::is_valid_utf8(name);
}

class RecordFiler {
 public:
  RecordFiler(store::Pool& pool, const store::ElementLines* lines, Loaded& loaded)
      : pool_(pool), lines_(lines), loaded_(loaded), records_(loaded.records) {}

  void file(const FactFile& file) {
    const Value document = lines_ != nullptr && records_.size() == 1 ? records_[0].value : Value::none();
    if (document.is_array()) {
      records_.clear();
      add_elements(Value::none(), document);
    }
    if (!file.kind.empty()) {
      if (!is_kind_name(file.kind)) refuse_name(file.kind, 0);
      file_all_under(pool_.string(file.kind));
    } else if (is_bundle(document)) {
      open_bundle(document);
    } else if (!open_envelopes()) {
      file_under_stem(file.path);
    }
  }

 private:
  bool is_bundle(Value document) const {
    return document.is_object() &&
           std::ranges::all_of(pool_.elements(document), [](Value part) { return part.is_array(); });
  }

  void open_bundle(Value bundle) {
    records_.clear();
    const std::span<const Value> arrays = pool_.elements(bundle);
    for (std::size_t at = 0; at < arrays.size(); ++at) {
      const Value kind = pool_.keys(pool_.shape_of(bundle))[at];
      check_name(pool_.text(kind), 0);
      add_elements(kind, arrays[at]);
      if (pool_.elements(arrays[at]).empty()) loaded_.empty_kinds.push_back(kind);
    }
  }

  void add_elements(Value kind, Value array) {
    const std::vector<std::size_t>& lines = lines_->at(array);
    const std::span<const Value> elements = pool_.elements(array);
    for (std::size_t at = 0; at < elements.size(); ++at)
      records_.push_back({kind, Value::none(), elements[at], lines[at]});
  }

  /// False, with nothing changed, unless there are records and all are envelopes.
  bool open_envelopes() {
    const auto opened = [&](const Record& record) { return open_envelope(pool_, record.value, record.line); };
    const auto stray = std::ranges::find_if(records_, [&](const Record& record) { return !opened(record); });
    if (stray != records_.begin() && stray != records_.end() && !loaded_.is_table) {
      warn("this record is no envelope, so those before it are not read as envelopes either", stray->line,
           R"(an envelope has "kind", "value", perhaps "key", and nothing else)");
    }
    if (records_.empty() || stray != records_.end()) return false;
    std::unordered_set<Value, store::ValueHash> checked;
    for (Record& record : records_) {
      record = opened(record).value_or(record);
      if (checked.insert(record.kind).second) check_name(pool_.text(record.kind), record.line);
    }
    return true;
  }

  void file_under_stem(const std::filesystem::path& path) {
    const std::string stem = stem_of(path);
    if (records_.empty() && !is_kind_name(stem)) return;
    if (path == "-") {
      throw store::InputFault("these records are not envelopes, so they need a kind; give one as KIND=-", loaded_.name);
    }
    check_name(stem, 0);
    file_all_under(pool_.string(stem));
  }

  void file_all_under(Value kind) {
    for (Record& record : records_) record.kind = kind;
    if (records_.empty()) loaded_.empty_kinds.push_back(kind);
  }

  void check_name(std::string_view name, std::size_t line) {
    if (!is_fit_for_a_kind(name)) refuse_name(name, line);
    if (is_kind_name(name)) return;
    warn(fmt::format("no rule can read the kind {}, because that is not a name", store::quote_cell(name)), line,
         "KIND=FILE puts all of a file's records under a kind of your choice");
  }

  [[noreturn]] void refuse_name(std::string_view name, std::size_t line) const {
    throw store::InputFault(
        fmt::format("{} cannot be a kind, whose name is letters, digits and `_`; give one as KIND=FILE",
                    store::quote_cell(name)),
        loaded_.name, line);
  }

  void warn(std::string message, std::size_t line, std::string hint) {
    loaded_.warnings.push_back(
        make_diagnostic(false, std::move(message), Location{loaded_.name, line}, {std::move(hint)}));
  }

  store::Pool& pool_;
  const store::ElementLines* lines_;
  Loaded& loaded_;
  store::BigVector<Record>& records_;
};

}  // namespace

std::optional<Record> open_envelope(const store::Pool& pool, Value value, std::size_t line) {
  if (!value.is_object()) return std::nullopt;
  const std::span<const Value> keys = pool.keys(pool.shape_of(value));
  Record record{Value::none(), Value::none(), Value::none(), line};
  for (std::size_t at = 0; at < keys.size(); ++at) {
    const std::string_view key = pool.text(keys[at]);
    if (key != "kind" && key != "key" && key != "value") return std::nullopt;
    (key == "kind" ? record.kind : (key == "key" ? record.key : record.value)) = pool.elements(value)[at];
  }
  if (keys.size() < 2 || !record.kind.is_string()) return std::nullopt;
  return record;
}

void file_records(store::Pool& pool, const FactFile& file, const store::ElementLines* lines, Loaded& loaded) {
  RecordFiler(pool, lines, loaded).file(file);
}

}  // namespace jertl::engine
