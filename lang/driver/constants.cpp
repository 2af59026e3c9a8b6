#include "lang/driver/constants.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace jertl::lang {
namespace {

/// Each level takes some of the stack. Constants that are declared before their use take none.
constexpr std::size_t kLongestWait = 256;

}  // namespace

Constants::Constants(Module& module, Environment& environment, std::function<void(const Passage&)> compile)
    : module_(module), environment_(environment), compile_(std::move(compile)) {
  environment.constant_value = [this](std::size_t constant, Span span) { return use(constant, span); };
}

void Constants::declare(const Word& name, const Passage& declaration) {
  if (!environment_.constant_numbers.emplace(name.text, constants_.size()).second) return;
  constants_.push_back({name.text, {&declaration}});
  module_.constants.push_back({std::string(name.text), name.span});
}

void Constants::declare_function(std::size_t function, const Passage& declaration) {
  functions_[function].name = declaration.word_of(declaration.tokens[1]).text;
  functions_[function].declarations.push_back(&declaration);
}

void Constants::work_out() {
  for (std::size_t constant = 0; constant < constants_.size() && !environment_.report.is_full(); ++constant) {
    settle(constant, module_.constants[constant].span);
  }
}

Literal Constants::use(std::size_t constant, Span span) {
  module_.constant_uses.emplace(span, constant);
  settle(constant, span);
  if (constants_[constant].state != Item::State::sound) ++failed_uses_;
  return module_.constants[constant].value;
}

void Constants::settle(std::size_t constant, Span span) {
  Item& item = constants_[constant];
  if (!can_open(item, span)) return;
  item.state = Item::State::open;
  open_.push_back(&item);
  const bool sound =
      compile(item) && compile_callees(item, module_.constants[constant].span) && evaluate(module_.constants[constant]);
  open_.pop_back();
  item.state = sound ? Item::State::sound : Item::State::failed;
}

bool Constants::can_open(const Item& item, Span span) {
  if (item.state == Item::State::open) {
    std::string cycle;
    for (auto each = std::ranges::find(open_, &item); each != open_.end(); ++each) {
      cycle += fmt::format("{} -> ", (*each)->name);
    }
    environment_.report.error(span, fmt::format("`{}` depends on itself, by way of a constant", item.name),
                              {fmt::format("the cycle is {}{}", cycle, item.name)});
  } else if (item.state == Item::State::waiting && open_.size() >= kLongestWait) {
    environment_.report.error(span, fmt::format("more than {} constants wait for one another here", kLongestWait),
                              {"declare each constant before those that use it"});
    return false;
  }
  return item.state == Item::State::waiting;
}

/// The constants that its text names are settled first, so that their turn does not come deep inside an expression.
bool Constants::compile(Item& item) {
  const auto troubles = [this] { return environment_.report.errors() + failed_uses_; };
  const std::size_t troubles_before = troubles();
  std::vector<std::size_t> around = std::exchange(environment_.named_functions, {});
  for (const Passage* declaration : item.declarations) {
    const std::span<const Token> tokens = declaration->tokens;
    for (std::size_t at = 2; at < tokens.size() && open_.size() < kLongestWait; ++at) {
      const bool is_call = at + 1 < tokens.size() && tokens[at + 1].kind == TokenKind::open_paren;
      if (tokens[at].kind != TokenKind::name || tokens[at - 1].kind == TokenKind::dot || is_call) continue;
      const Word word = declaration->word_of(tokens[at]);
      const auto found = environment_.constant_numbers.find(word.text);
      if (found == environment_.constant_numbers.end()) continue;
      if (constants_[found->second].state == Item::State::waiting) settle(found->second, word.span);
    }
    compiled_.insert(declaration);
    compile_(*declaration);
  }
  item.callees = std::exchange(environment_.named_functions, std::move(around));
  return troubles() == troubles_before && !environment_.report.is_full();
}

bool Constants::compile_callees(const Item& constant, Span span) {
  std::vector<std::size_t> unread = constant.callees;
  for (std::set<std::size_t> seen; !unread.empty();) {
    const std::size_t number = unread.back();
    unread.pop_back();
    if (!seen.insert(number).second) continue;
    Item& function = functions_[number];
    if (can_open(function, span)) {
      function.state = Item::State::open;
      open_.push_back(&function);
      const bool sound = compile(function);
      open_.pop_back();
      function.state = sound ? Item::State::sound : Item::State::failed;
    }
    if (function.state != Item::State::sound) return false;
    unread.insert(unread.end(), function.callees.begin(), function.callees.end());
  }
  return true;
}

bool Constants::evaluate(Constant& constant) {
  const Settings& settings = environment_.settings;
  Report& report = environment_.report;
  Evaluated result;
  if (const auto* literal = std::get_if<Literal>(&constant.definition->node)) {
    result.value = *literal;
  } else if (settings.evaluate) {
    result = settings.evaluate(constant, module_);
  } else {
    result.diagnostics.push_back({Severity::error, constant.span, "here, a constant is a single literal"});
  }
  for (auto& [severity, span, message, hints] : result.diagnostics) {
    hints.push_back(fmt::format("in working out the constant `{}`", constant.name));
    if (severity == Severity::error) {
      report.error(span, std::move(message), std::move(hints));
      return false;
    }
    if (!report.has_warned_of(span)) report.warn(span, std::move(message), std::move(hints));
  }
  constant.value = std::move(result.value);
  constant.signature = signature_of(constant.value);
  return true;
}

}  // namespace jertl::lang
