#include "engine/session/stream_line.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/memory/headroom.hpp"
#include "engine/session/io/filing.hpp"
#include "store/base/faults.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

struct LinePart {
  std::string_view name;
  Staging::Verb verb;
  bool holds_calls;
};

constexpr std::array<LinePart, 4> kLineParts{{{"remove", Staging::Verb::remove, false},
                                              {"drop", Staging::Verb::remove, true},
                                              {"add", Staging::Verb::add, false},
                                              {"call", Staging::Verb::add, true}}};

class LineReader {
 public:
  LineReader(Staging::Batch& batch, Attachments& attachments, const Pool& pool, const Location& place)
      : batch_(batch), attachments_(attachments), pool_(pool), place_(place) {}

  void read(Value line) {
    constexpr const char* kParts = R"("remove", "drop", "add", "call" and "refresh")";
    if (!line.is_object()) refuse(fmt::format("a line is an object with any of {}", kParts), line);
    for (const Value key : pool_.keys(pool_.shape_of(line))) {
      if (pool_.text(key) != "refresh" && std::ranges::count(kLineParts, pool_.text(key), &LinePart::name) == 0) {
        refuse(fmt::format("the keys of a line are {}", kParts), key);
      }
    }
    for (const LinePart& part : kLineParts) {
      const Value list = member(line, part.name);
      if (list.is_none()) continue;
      if (!list.is_array()) refuse(fmt::format("\"{}\" holds an array", part.name), list);
      for (const Value item : pool_.elements(list)) part.holds_calls ? read_call(part, item) : read_fact(part, item);
    }
    if (const Value names = member(line, "refresh"); !names.is_none()) read_refresh(names);
  }

 private:
  Value member(Value object, std::string_view name) const {
    const Value key = pool_.find_string(name);
    return key.is_none() || !object.is_object() ? Value::none() : pool_.field(object, key);
  }

  void read_fact(const LinePart& part, Value item) {
    const std::optional<Record> record = open_envelope(pool_, item, place_.line);
    if (!record) refuse(R"(a fact is {"kind": K, "value": V} with an optional "key")", item);
    batch_.fact(part.verb, batch_.kind_named(pool_.text(record->kind), place_.line), record->value, record->key,
                place_.line);
  }

  void read_call(const LinePart& part, Value item) {
    const Value ruleset = member(item, "ruleset");
    const Value arguments = member(item, "args");
    if (!ruleset.is_string() || !arguments.is_array() || pool_.elements(item).size() != 2) {
      refuse(R"(a call is {"ruleset": R, "args": [...]})", item);
    }
    batch_.call(part.verb, pool_.text(ruleset), arguments, place_.line);
  }

  /// Comes last, because the batch cannot take it back.
  void read_refresh(Value names) {
    constexpr const char* kExpected = R"("refresh" holds an array of the names of attached sources)";
    if (!names.is_array()) refuse(kExpected, names);
    for (const Value name : pool_.elements(names)) {
      if (!name.is_string() || !attachments_.has(pool_.text(name))) refuse(kExpected, name);
    }
    for (const Value name : pool_.elements(names)) attachments_.refresh(pool_.text(name));
  }

  [[noreturn]] void refuse(const std::string& expected, Value found) const {
    throw store::InputFault(fmt::format("{}, not {}", expected, store::brief_json(pool_, found)), place_.file,
                            place_.line);
  }

  Staging::Batch& batch_;
  Attachments& attachments_;
  const Pool& pool_;
  const Location& place_;
};

}  // namespace

void stage_line(SessionState& state, RuleProgram& program, std::string_view text, const Location& place) {
  constexpr std::size_t kLevelsAroundAFact = 3;
  const std::size_t max_depth = state.options.limits.max_depth + kLevelsAroundAFact;
  const Headroom headroom(state.pool);
  const Value line = parse_value(state.pool, state.budget, text, place, max_depth, state.options);
  Staging::Batch batch(state.staging, program, place.file);
  LineReader(batch, state.attachments, state.pool, place).read(line);
  batch.keep();
}

}  // namespace jertl::engine
