// Runs a builder over all of a file or a text.
#include "store/formats/json/json_documents.hpp"

#include "store/base/faults.hpp"
#include "store/formats/json/draft_builder.hpp"
#include "store/formats/json/json_stream.hpp"
#include "store/formats/json/read_ahead.hpp"
#include "store/formats/json/value_builder.hpp"

namespace jertl::store {
namespace {

/// Leaves the limit on depth to the tokenizer, which knows the line and what is mere wrapping.
class DepthUnchecked {
 public:
  explicit DepthUnchecked(Pool& pool) : pool_(pool), max_depth_(pool.max_depth()) {
    pool.set_max_depth(std::string::npos);
  }
  DepthUnchecked(const DepthUnchecked&) = delete;
  DepthUnchecked& operator=(const DepthUnchecked&) = delete;
  ~DepthUnchecked() { pool_.set_max_depth(max_depth_); }

 private:
  Pool& pool_;
  std::size_t max_depth_;
};

}  // namespace

void read_documents(TextInput& input, Pool& pool, Budget& budget, const DocumentOptions& options,
                    const KeepDocument& keep) {
  const DepthUnchecked unchecked(pool);
  ReadAhead<Draft> reader(input, budget, {options.max_depth, options.wrapping, 1, options.big_integers},
                          options.threads, Draft::Writer(options.element_lines != nullptr));
  DraftBuilder builder(pool, keep, options.element_lines);
  std::size_t line = 0;
  try {
    while (const Draft* draft = reader.next()) {
      line = std::max(line, draft->last_line);
      builder.build(*draft);
    }
  } catch (...) {
    blame_input(input.name(), line);
  }
}

Value read_document(std::string_view text, const std::string& name, std::size_t line, Pool& pool, Budget& budget,
                    const DocumentOptions& options) try {
  constexpr std::size_t kSlice = std::size_t{1} << 16;
  const DepthUnchecked unchecked(pool);
  JsonTokenizer<Tape> tokenizer(name, budget, {options.max_depth, options.wrapping, line, options.big_integers});
  ValueBuilder builder(pool);
  Tape tape;
  tape.tokens.reserve(std::min(text.size(), kSlice) / 4);
  Value document;
  do {
    tape.clear();
    tokenizer.feed(text.substr(0, kSlice), tape);
    text.remove_prefix(tape.input_bytes);
    for (const Token* next = tape.tokens.begin(); next != tape.tokens.end();) {
      const Value value = builder.build(tape, next);
      if (value.is_none()) break;
      if (!document.is_none()) throw InputFault("expected one JSON value, found more", name, builder.start_line());
      document = value;
    }
    if (tape.fault) std::rethrow_exception(tape.fault);
    budget.tick(tape.tokens.size());
  } while (tape.input_bytes != 0);
  if (document.is_none()) throw InputFault("expected a JSON value, found nothing", name, line);
  return document;
} catch (...) {
  blame_input(name, line);
}

Value parse_json(std::string_view text, const std::string& name, std::size_t line, Pool& pool, Budget& budget) {
  return read_document(text, name, line, pool, budget, {pool.max_depth()});
}

}  // namespace jertl::store
