// Walks the tokens of documents, building only the values that a path selects.
#include "store/formats/json/json_stream.hpp"

#include "store/base/faults.hpp"
#include "store/formats/json/json_writer.hpp"
#include "store/formats/json/path_cursor.hpp"
#include "store/formats/json/read_ahead.hpp"
#include "store/formats/json/value_builder.hpp"

namespace jertl::store {
namespace {

/// Sends each selected value to `Sink::selected`, and each other token to `Sink::passed`.
template <class Sink>
class PathWalk {
 public:
  PathWalk(TextInput& input, const JsonPath& path, Pool& pool, Budget& budget, unsigned threads,
           BigIntegers big_integers, Sink& sink)
      : name_(input.name()),
        reader_(input, budget, {.max_depth = pool.max_depth(), .big_integers = big_integers}, threads),
        cursor_(path),
        builder_(pool),
        sink_(sink) {}

  /// Gives whether some document had the path.
  bool run() {
    while (const Tape* tape = reading([&] { return reader_.next(); })) {
      for (const Token* next = tape->tokens.begin(); next != tape->tokens.end();) take(*tape, next);
      sink_.tape_ended();
    }
    return cursor_.has_arrived();
  }

 private:
  void take(const Tape& tape, const Token*& next) {
    if (builder_.depth() == 0 && pass(tape, *next)) {
      ++next;
    } else if (const Value value = reading([&] { return builder_.build(tape, next); }); !value.is_none()) {
      sink_.selected(cursor_, value, builder_.start_line());
    }
  }

  /// Deals with `token`, unless it begins a selected value.
  bool pass(const Tape& tape, const Token& token) {
    if (token.kind == Token::Kind::line) {
      builder_.set_line(token.bits);
    } else if (token.kind == Token::Kind::key) {
      cursor_.set_key(tape.text(token));
    } else if (token.ends()) {
      cursor_.leave();
      sink_.passed(cursor_, tape, token);
    } else {
      if (cursor_.advance()) return false;
      sink_.passed(cursor_, tape, token);
      if (token.begins()) cursor_.enter(token.kind == Token::Kind::begin_object);
    }
    return true;
  }

  /// A limit that is passed while reading is the input's fault, unlike one that is passed in the sink.
  template <class Work>
  auto reading(Work work) {
    try {
      return work();
    } catch (...) {
      blame_input(name_, builder_.line());
    }
  }

  const std::string& name_;
  ReadAhead<Tape> reader_;
  PathCursor cursor_;
  ValueBuilder builder_;
  Sink& sink_;
};

struct VisitingSink {
  const std::function<void(Value, std::size_t)>& visit;

  void selected(PathCursor&, Value value, std::size_t line) const { visit(value, line); }
  static void passed(PathCursor&, const Tape&, const Token&) {}
  static void tape_ended() {}
};

class EditingSink {
 public:
  EditingSink(const Pool& pool, const JsonEdit& edit, const std::function<void(std::string_view)>& write)
      : pool_(pool), edit_(edit), write_(write) {}

  void selected(PathCursor& cursor, Value value, std::size_t line) {
    replacement_.clear();
    try {
      edit_(value, line, replacement_);
    } catch (...) {
      tape_ended();
      throw;
    }
    if (replacement_.empty()) return;
    begin_member(cursor);
    out_ += replacement_;
    if (cursor.innermost() == nullptr) out_ += '\n';
    if (out_.size() >= kMostHeld) tape_ended();
  }

  void passed(PathCursor& cursor, const Tape& tape, const Token& token) {
    if (!token.ends()) begin_member(cursor);
    spell(tape, token);
    if (!token.begins() && cursor.innermost() == nullptr) out_ += '\n';
  }

  void tape_ended() {
    if (!out_.empty()) write_(out_);
    out_.clear();
  }

 private:
  static constexpr std::size_t kMostHeld = std::size_t{1} << 18;

  void begin_member(PathCursor& cursor) {
    PathCursor::Level* level = cursor.innermost();
    if (level == nullptr) return;
    if (std::exchange(level->has_output, true)) out_ += ',';
    if (!level->is_object) return;
    append_json_string(out_, cursor.key());
    out_ += ':';
  }

  void spell(const Tape& tape, const Token& token) {
    switch (token.kind) {
      case Token::Kind::string: append_json_string(out_, tape.text(token)); break;
      case Token::Kind::word: append_json(out_, pool_, token.word()); break;
      case Token::Kind::number:
        token.number().kind == LargeNumber::Kind::floating ? append_json_float(out_, token.number().floating())
                                                           : append_json_integer(out_, token.number().integer());
        break;
      case Token::Kind::begin_array: out_ += '['; break;
      case Token::Kind::begin_object: out_ += '{'; break;
      case Token::Kind::end_array: out_ += ']'; break;
      case Token::Kind::end_object: out_ += '}'; break;
      case Token::Kind::line:
      case Token::Kind::key: break;
    }
  }

  const Pool& pool_;
  const JsonEdit& edit_;
  const std::function<void(std::string_view)>& write_;
  std::string out_;
  std::string replacement_;
};

}  // namespace

bool visit_json(TextInput& input, const JsonPath& path, Pool& pool, Budget& budget,
                const std::function<void(Value, std::size_t)>& visit, unsigned threads, BigIntegers big_integers) {
  VisitingSink sink{visit};
  return PathWalk(input, path, pool, budget, threads, big_integers, sink).run();
}

void edit_json(TextInput& input, const JsonPath& path, Pool& pool, Budget& budget, const JsonEdit& edit,
               const std::function<void(std::string_view)>& write, unsigned threads, BigIntegers big_integers) {
  EditingSink sink(pool, edit, write);
  PathWalk(input, path, pool, budget, threads, big_integers, sink).run();
}

}  // namespace jertl::store
