// Drives Boost.JSON's parser a line at a time, because it does not say where it is.
#include "store/formats/json/json_tokenizer.hpp"

#include <boost/json/basic_parser_impl.hpp>

#include "store/base/faults.hpp"
#include "store/formats/json/json_mistake.hpp"
#include "store/formats/json/recorder.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::store {
namespace {

boost::json::parse_options nesting_up_to(std::size_t depth) {
  boost::json::parse_options options;
  options.max_depth = depth;
  return options;
}

/// Numbers and the three constants need white space after them, or `007` would be three documents.
bool runs_together(char last, char next) {
  return !is_json_space(last) && last != ']' && last != '}' && last != '"' && next != '[' && next != '{' && next != '"';
}

}  // namespace

template <class Output>
class JsonTokenizer<Output>::State {
 public:
  State(const std::string& name, const Budget& budget, const TokenizerSettings& settings, Writer writer)
      : parser_(nesting_up_to(std::min(std::min(settings.max_depth, kDeepestValue) + settings.wrapping, kDeepestValue)),
                budget, settings.big_integers, std::move(writer)),
        name_(name),
        max_depth_(settings.max_depth),
        line_(settings.first_line) {}

  void feed(std::string_view piece, Output& output) try {
    output.input_bytes += piece.size();
    writer().write_on(output);
    if (piece.empty()) finish();
    while (!piece.empty()) {
      const std::size_t size = std::min(piece.find('\n'), piece.size() - 1) + 1;
      feed_line(piece.substr(0, size));
      piece.remove_prefix(size);
    }
  } catch (...) {
    blame_input(name_, line_);
  }

 private:
  Writer& writer() { return parser_.handler().writer(); }

  /// `text` is a line with its ending, or a part of one.
  void feed_line(std::string_view text) {
    starts_in_string_ = parser_.handler().inside_string();
    writer().begin_line(line_);
    for (std::size_t at = 0; at < text.size();) at = in_document_ ? parse(text, at) : find_document(text, at);

    std::size_t end = text.size();
    while (end > 0 && is_json_space(text[end - 1])) --end;
    if (end > 0) {
      last_mark_ = text[end - 1];
      last_marked_line_ = line_;
    }
    writer().end_line();
    last_byte_ = text.back();
    columns_before_ = last_byte_ == '\n' ? 0 : columns_before_ + count_code_points(text);
    line_ += last_byte_ == '\n' ? 1 : 0;
  }

  /// Files that were joined end to end keep their byte-order marks, and a piece may end inside one.
  std::size_t skip_mark(std::string_view text, std::size_t at) {
    if (mark_bytes_ == 0 && text[at] != kByteOrderMark.front()) return 0;
    const std::string_view wanted = kByteOrderMark.substr(mark_bytes_, text.size() - at);
    if (!text.substr(at).starts_with(wanted)) {
      if (mark_bytes_ != 0) refuse_at(text, at, "expected a value");
      return 0;
    }
    mark_bytes_ = (mark_bytes_ + wanted.size()) % kByteOrderMark.size();
    return wanted.size();
  }

  std::size_t find_document(std::string_view text, std::size_t at) {
    if (const std::size_t skipped = skip_mark(text, at); skipped != 0) return at + skipped;
    if (is_json_space(text[at])) return at + 1;
    const char before = at > 0 ? text[at - 1] : last_byte_;
    if (before != kByteOrderMark.back() && runs_together(before, text[at])) {
      writer().take_back_scalar();
      refuse_syntax(text, at);
    }
    parser_.reset();
    in_document_ = true;
    document_line_ = line_;
    return at;
  }

  std::size_t parse(std::string_view text, std::size_t at) {
    boost::system::error_code code;
    at += parser_.write_some(true, text.data() + at, text.size() - at, code);
    if (code) refuse(code, text, at);
    in_document_ = !parser_.done();
    return at;
  }

  void finish() {
    if (mark_bytes_ != 0) refuse_at({}, 0, "the text ends in the middle of a character");
    if (!in_document_) return;
    const char innermost = parser_.handler().innermost();
    if (innermost == '\0' && !parser_.handler().inside_string() && last_mark_ != '"') feed_line(" ");
    if (!in_document_) return;
    const char* what = innermost == '[' ? "an array" : (innermost == '{' ? "an object" : "a string");
    throw InputFault(std::string("the text ends before ") + what + " is closed" + since(last_marked_line_), name_,
                     last_marked_line_, columns_before_ == 0 ? 0 : columns_before_ + 1);
  }

  [[noreturn]] void refuse(const boost::system::error_code& code, std::string_view text, std::size_t at) {
    using boost::json::error;
    if (const std::string& digits = parser_.handler().refused_number(); !digits.empty()) {
      refuse_at(text, at - std::min(at, digits.size()), explain_number_range(digits));
    }
    if (code == error::syntax) refuse_syntax(text, at);
    if (code == error::too_deep) refuse_depth(max_depth_);
    if (code == error::exponent_overflow) refuse_at(text, at, "the exponent of a number is out of range");
    if (code == error::expected_hex_digit) refuse_at(text, at, "`\\u` needs four hexadecimal digits");
    if (code == error::illegal_leading_surrogate || code == error::illegal_trailing_surrogate) {
      refuse_at(text, at, kLoneSurrogate);
    }
    refuse_at(text, at, code.message());
  }

  [[noreturn]] void refuse_syntax(std::string_view text, std::size_t at) {
    const Recorder<Writer>& recorder = parser_.handler();
    const JsonMistake mistake =
        explain_syntax_error({text, at, starts_in_string_, last_mark_, recorder.innermost(), recorder.is_after_key()});
    refuse_at(text, mistake.offset, mistake.message + since(line_));
  }

  [[noreturn]] void refuse_at(std::string_view text, std::size_t at, const std::string& message) const {
    throw InputFault(message, name_, line_, columns_before_ + count_code_points(text.substr(0, at)) + 1);
  }

  /// In JSON Lines, a line that lacks its last bracket shows only on the next.
  std::string since(std::size_t line) const {
    if (!in_document_ || document_line_ == line) return {};
    return " (in the value that starts on line " + std::to_string(document_line_) + ")";
  }

  boost::json::basic_parser<Recorder<Writer>> parser_;
  const std::string& name_;
  std::size_t max_depth_;
  std::size_t line_;
  bool in_document_ = false;
  std::size_t mark_bytes_ = 0;  // of a byte-order mark that has begun

  // For messages.
  std::size_t columns_before_ = 0;
  std::size_t document_line_ = 0;
  std::size_t last_marked_line_ = 0;
  char last_byte_ = '\n';
  char last_mark_ = '\0';
  bool starts_in_string_ = false;
};

template <class Output>
JsonTokenizer<Output>::JsonTokenizer(const std::string& name, const Budget& budget, const TokenizerSettings& settings,
                                     Writer writer)
    : state_(std::make_unique<State>(name, budget, settings, std::move(writer))) {}

template <class Output>
JsonTokenizer<Output>::~JsonTokenizer() = default;

template <class Output>
void JsonTokenizer<Output>::feed(std::string_view piece, Output& output) {
  try {
    state_->feed(piece, output);
  } catch (const InputFault&) {
    output.fault = std::current_exception();
  }
}

template class JsonTokenizer<Tape>;
template class JsonTokenizer<Draft>;

}  // namespace jertl::store
