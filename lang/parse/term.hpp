// Syntax as it is written, before names are resolved and patterns are told from templates.
#pragma once

#include <optional>

#include "lang/parse/token.hpp"
#include "lang/syntax/source.hpp"

namespace jertl::lang {

/// Beside each shape: what its word and its parts are.
enum class Shape : std::uint8_t {
  literal,          // the word; `token` says of what type
  negative_number,  // the word, without its sign
  name,             // the word
  wildcard,
  focus,
  array,            // parts: the elements
  object,           // parts: entries and spreads
  entry,            // word: the key; part: the value
  spread,           // part: what follows the stars
  embedded,         // part: what `<< >>` holds
  parenthesized,    // part: what `( )` holds
  named,            // word: the x of `x<<p>>`; part: p
  alternatives,     // parts: the choices
  unary,            // `token` is the operator; part: the operand
  binary,           // `token` is the operator, and `[` for an index; parts: the operands
  member,           // word: the field; part: the object
  choice,           // parts: the test, then, else
  call,             // word: the function; parts: the arguments
  inline_function,  // parts: the pattern, the result
  collect,          // parts: a group, the element
  keyed,            // word: the kind of `k@kind`, or empty; part: k
  statement,        // `token` is `~`, `:=`, `:+` or `:-`; parts: a name or keyed term, the structure
  existence,        // `token` is `not` or `exists`; part: the condition
  group,            // parts: conditions or conclusions
  disjunction,      // parts: groups
  chain,            // word: the ruleset; part: the array of arguments
  clause,           // `token` is its keyword; parts: what follows that
};

/// A piece of source text, which must outlive it.
struct Word {
  std::string_view text;
  Span span;
};

struct Term {
  Shape shape = Shape::wildcard;
  TokenKind token = TokenKind::end;
  std::uint32_t height = 0;  // how deeply its parts nest
  Span span;
  Word word;
  std::vector<Term> parts;
};

/// What follows a table's name. A column is a group of the names and strings on its path.
struct TableUnit {
  std::optional<Word> policy;
  std::vector<Term> inputs, outputs;
  bool has_sheet = false;
  std::vector<Word> rows;
};

/// A declaration, or the text of an operation. It has the parts that its sort has.
struct Unit {
  std::optional<Term> parameters;
  std::vector<Term> clauses;
  std::optional<Term> pattern;
  std::optional<Term> result;
  std::vector<Term> conditions;
  std::vector<Term> conclusions;
  std::optional<TableUnit> table;
};

/// Ends the parsing of one unit.
struct SyntaxFault {
  Diagnostic diagnostic;
};

/// Makes terms, and holds them to the limit on nesting so that every later pass may recurse.
class Nesting {
 public:
  explicit Nesting(std::size_t max_depth);

  /// Sets the height of a term whose parts are in place. Throws SyntaxFault if that passes the limit.
  Term measured(Term term) const;
  [[noreturn]] void refuse(Span span) const;
  std::size_t limit() const { return limit_; }

 private:
  std::size_t limit_;
};

/// One operand of a flat run of operators, with the operators on its left.
struct Operand {
  Token infix;  // of kind `end` for the first
  std::vector<Token> prefixes;
  Term term;
};

/// Groups a run of operators by their precedence. Throws SyntaxFault.
Term apply_precedence(std::vector<Operand> operands, const Nesting& nesting);

/// Moves terms into a vector, which a braced list would copy them into.
template <class... Terms>
std::vector<Term> parts_of(Terms... terms) {
  std::vector<Term> parts;
  parts.reserve(sizeof...(terms));
  (parts.push_back(std::move(terms)), ...);
  return parts;
}

}  // namespace jertl::lang
