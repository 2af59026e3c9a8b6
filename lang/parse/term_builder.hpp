// Turns ANTLR's contexts into terms. It is a header so that one translation unit alone pays for ANTLR's.
#pragma once

#include <JertlParser.h>

#include "lang/parse/token_feed.hpp"

namespace jertl::lang {

class TermBuilder {
  using Grammar = grammar::JertlParser;
  using Node = antlr4::ParserRuleContext;

 public:
  TermBuilder(const Passage& passage, const Nesting& nesting) : passage_(passage), nesting_(nesting) {}

  /// Takes whichever parts the start rule has.
  template <class Start>
  Unit unit(const Start* node) const {
    Unit unit;
    if constexpr (requires { node->parameters; }) {
      if (node->parameters) unit.parameters = build(node->parameters);
      unit.clauses = node->kindClauses.empty() ? build(node->ruleClauses) : build(node->kindClauses);
      if (!node->inputs.empty()) unit.table = table(node);
    }
    if constexpr (requires { node->pattern; }) {
      if (node->pattern) unit.pattern = build(node->pattern);
    }
    if constexpr (requires { node->result; }) {
      if (node->result) unit.result = build(node->result);
    }
    if constexpr (requires { node->when; }) {
      if (node->when) unit.conditions = build(node->when->items);
    }
    if constexpr (requires { node->then; }) {
      if (node->then) unit.conclusions = build(node->then->items);
    }
    return unit;
  }

 private:
  static TokenKind kind_of(const antlr4::Token* token) { return FedToken::unwrap(token).kind; }

  Span span_of(const Node* node) const {
    return {passage_.file, FedToken::unwrap(node->start).begin, FedToken::unwrap(node->stop).end};
  }

  /// `word` gives the term its word and its token, and may be null.
  Term make(Shape shape, const Node* node, const antlr4::Token* word, std::vector<Term> parts) const {
    Term term{.shape = shape, .span = span_of(node), .parts = std::move(parts)};
    if (word != nullptr) {
      term.token = kind_of(word);
      term.word = passage_.word_of(FedToken::unwrap(word));
    }
    return nesting_.measured(std::move(term));
  }

  template <class... Parts>
  Term join(Shape shape, const Node* node, const antlr4::Token* word, const Parts*... parts) const {
    return make(shape, node, word, parts_of(build(parts)...));
  }

  template <class Item>
  std::vector<Term> build(const std::vector<Item*>& items) const {
    std::vector<Term> terms;
    terms.reserve(items.size());
    for (const Item* item : items) terms.push_back(build(item));
    return terms;
  }

  Term build(const antlr4::Token* token) const {
    const Word word = passage_.word_of(FedToken::unwrap(token));
    Shape shape = kind_of(token) == TokenKind::at ? Shape::focus : Shape::literal;
    if (kind_of(token) == TokenKind::name) shape = word.text == "_" ? Shape::wildcard : Shape::name;
    return {.shape = shape, .token = kind_of(token), .span = word.span, .word = word};
  }

  TableUnit table(const Grammar::DeclarationContext* node) const {
    TableUnit table{std::nullopt, build(node->inputs), build(node->outputs), node->sheet != nullptr};
    if (node->policy != nullptr) table.policy = passage_.word_of(FedToken::unwrap(node->policy));
    for (const antlr4::Token* row : node->rows) table.rows.push_back(passage_.word_of(FedToken::unwrap(row)));
    return table;
  }

  Term build(const Grammar::ColumnContext* node) const { return make(Shape::group, node, nullptr, build(node->steps)); }

  Term build(const Grammar::KindClauseContext* node) const {
    if (node->pattern != nullptr) return join(Shape::clause, node, node->start, node->pattern);
    return make(Shape::clause, node, node->extreme != nullptr ? node->extreme : node->start, build(node->fields));
  }

  Term build(const Grammar::RuleClauseContext* node) const {
    if (node->number != nullptr) return join(Shape::clause, node, node->start, node->number);
    if (node->order != nullptr) return join(Shape::clause, node, node->start, node->order->inner);
    return join(Shape::clause, node, node->start);
  }

  Term build(const Grammar::ConditionContext* node) const {
    if (node->subject != nullptr) return join(Shape::statement, node, node->verb, node->subject, node->value);
    if (node->guard != nullptr) return build(node->guard);
    if (node->inner != nullptr) return join(Shape::existence, node, node->verb, node->inner);
    return make(Shape::disjunction, node, nullptr, build(node->branches));
  }

  Term build(const Grammar::GroupContext* node) const {
    return make(Shape::group, node, nullptr, build(node->inner->items));
  }

  Term build(const Grammar::ConclusionContext* node) const {
    if (node->subject != nullptr) return join(Shape::statement, node, node->verb, node->subject, node->value);
    return join(Shape::chain, node, node->ruleset, node->arguments);
  }

  Term build(const Grammar::TargetContext* node) const {
    return node->at == nullptr ? build(node->start) : join(Shape::keyed, node, node->kind, node->start);
  }

  Term build(const Grammar::StructureContext* node) const {
    if (node->others.empty()) return build(node->first);
    std::vector<Term> choices = parts_of(build(node->first));
    for (const Grammar::ChoiceContext* other : node->others) choices.push_back(build(other));
    return make(Shape::alternatives, node, nullptr, std::move(choices));
  }

  Term build(const Grammar::ChoiceContext* node) const {
    if (node->filter != nullptr) return join(Shape::named, node, node->start, node->filter);
    if (node->list != nullptr) return build(node->list);
    if (node->record != nullptr) return make(Shape::object, node, nullptr, build(node->record->items));
    return node->guard != nullptr ? build(node->guard) : build(node->start);
  }

  Term build(const Grammar::ArrayContext* node) const { return make(Shape::array, node, nullptr, build(node->items)); }
  Term build(const Grammar::EmbeddedContext* node) const { return join(Shape::embedded, node, nullptr, node->inner); }
  Term build(const Grammar::ElementContext* node) const { return element(node); }
  Term build(const Grammar::ComputedElementContext* node) const { return element(node); }
  Term build(const Grammar::EntryContext* node) const { return entry(node); }
  Term build(const Grammar::ComputedEntryContext* node) const { return entry(node); }

  template <class Element>
  Term element(const Element* node) const {
    return kind_of(node->start) == TokenKind::star ? join(Shape::spread, node, nullptr, node->value)
                                                   : build(node->value);
  }

  template <class Entry>
  Term entry(const Entry* node) const {
    return join(kind_of(node->start) == TokenKind::stars ? Shape::spread : Shape::entry, node, node->start,
                node->value);
  }

  Term build(const Grammar::ExpressionContext* node) const {
    if (node->test != nullptr) return join(Shape::choice, node, nullptr, node->test, node->then, node->otherwise);
    if (node->operators.empty() && node->operands.front()->prefixes.empty())
      return with_suffixes(node->operands.front());
    std::vector<Operand> operands(node->operands.size());
    for (std::size_t i = 0; i < operands.size(); ++i) {
      if (i > 0) operands[i].infix = FedToken::unwrap(node->operators[i - 1]);
      for (const auto* prefix : node->operands[i]->prefixes) operands[i].prefixes.push_back(FedToken::unwrap(prefix));
      operands[i].term = with_suffixes(node->operands[i]);
    }
    return apply_precedence(std::move(operands), nesting_);
  }

  Term with_suffixes(const Grammar::OperandContext* node) const {
    Term term = build(node->value);
    for (const Grammar::SuffixContext* suffix : node->suffixes) {
      term = suffix->field != nullptr
                 ? make(Shape::member, suffix, suffix->field, parts_of(std::move(term)))
                 : make(Shape::binary, suffix, suffix->start, parts_of(std::move(term), build(suffix->index)));
      term.span.begin = term.parts.front().span.begin;
    }
    return term;
  }

  Term build(const Grammar::PrimaryContext* node) const {
    if (node->filter != nullptr) return join(Shape::named, node, node->start, node->filter);
    if (node->call != nullptr) return make(Shape::call, node, node->start, build(node->arguments));
    switch (kind_of(node->start)) {
      case TokenKind::open_bracket: return make(Shape::array, node, nullptr, build(node->elements));
      case TokenKind::open_brace: return make(Shape::object, node, nullptr, build(node->entries));
      case TokenKind::open_paren: return join(Shape::parenthesized, node, nullptr, node->inner);
      case TokenKind::open_angles: return join(Shape::embedded, node, nullptr, node->inner);
      case TokenKind::collect:
        return make(Shape::collect, node, node->start,
                    parts_of(make(Shape::group, node, nullptr, build(node->when->items)), build(node->inner)));
      default: return build(node->start);
    }
  }

  Term build(const Grammar::ArgumentContext* node) const {
    if (node->result == nullptr) return build(node->value);
    return join(Shape::inline_function, node, nullptr, node->value, node->result);
  }

  const Passage& passage_;
  const Nesting& nesting_;
};

}  // namespace jertl::lang
