// Compiles the text of a one-shot operation or a query. A declaration that it names is checked afresh from its own
// text, because the names that the caller supplies change what is bound in it.
#include <fmt/core.h>

#include <algorithm>

#include "lang/check/resolver.hpp"
#include "lang/check/sources.hpp"
#include "lang/check/unused.hpp"
#include "lang/driver/compile.hpp"

namespace jertl::lang {
namespace {

Goal goal_of(Form form) {
  switch (form) {
    case Form::pattern:
    case Form::filling: return Goal::structure;
    case Form::transform: return Goal::transform;
    case Form::inference: return Goal::rule;
    default: return Goal::conditions;
  }
}

class OperationCompiler {
 public:
  OperationCompiler(Form form, const std::vector<std::string>& supplied, const Module& module, const Settings& settings)
      : form_(form),
        supplied_(supplied),
        module_(module),
        report_(settings.mentions),
        environment_{settings, module.functions, report_},
        parser_(settings.max_depth) {
    for (const Function& function : module.functions) {
      environment_.function_numbers.emplace(function.name, environment_.function_numbers.size());
    }
    for (const Constant& constant : module.constants) {
      environment_.constant_numbers.emplace(constant.name, environment_.constant_numbers.size());
    }
    environment_.constant_value = [&module](std::size_t number, Span /*use*/) {
      return module.constants[number].value;
    };
  }

  Operation run(SourceFile text) && {
    operation_.files = module_.files;
    if (admit_source(std::move(text), operation_.files, report_)) compile_text();
    if (form_ == Form::query && !operation_.clauses.empty() && !has_errors(report_.diagnostics())) {
      const Operation::Clause& query = operation_.clauses.front();
      warn_of_unused_supplies(query.conditions, query.variables, supplied_.size(), report_);
    }
    operation_.diagnostics = report_.finish();
    return std::move(operation_);
  }

 private:
  bool takes_conditions() const { return goal_of(form_) == Goal::conditions; }
  bool is_supplied(std::string_view name) const { return std::ranges::find(supplied_, name) != supplied_.end(); }

  void compile_text() {
    const std::string& text = operation_.files.back().text;
    const bool has_statements = takes_conditions() || form_ == Form::inference;
    const std::vector<Token> tokens = tokenize(text, 0, has_statements ? Outermost::statements : Outermost::structure);
    const Passage passage{static_cast<std::uint32_t>(operation_.files.size() - 1), text, tokens};
    whole_ = passage.span();
    const bool is_name = tokens.size() == 1 && tokens.front().kind == TokenKind::name;
    if (!is_name || !compile_named(passage.word_of(tokens.front()))) add_clause(goal_of(form_), passage);
  }

  /// The declarations that may stand for the whole operation, each with the places of its clauses.
  std::map<std::string, std::vector<Span>, std::less<>> nameable() const {
    std::map<std::string, std::vector<Span>, std::less<>> found;
    if (takes_conditions()) {
      for (const Collate& collate : module_.collates) found[collate.name] = {collate.whole};
      return found;
    }
    for (const Function& function : module_.functions) {
      if (form_ != (function.is_matcher ? Form::pattern : Form::transform)) continue;
      if (function.is_table) found[function.name];
      for (const Function::Clause& clause : function.clauses) found[function.name].push_back(clause.whole);
    }
    return found;
  }

  /// Gives false if the name is to be read as plain text.
  bool compile_named(const Word& name) {
    const auto candidates = nameable();
    const auto found = candidates.find(name.text);
    if (found != candidates.end()) {
      if (found->second.empty()) add_table_call(name);
      for (const Span clause : found->second) add_declared_clause(clause);
      std::erase_if(report_.diagnostics(), [](const Diagnostic& each) { return each.severity == Severity::warning; });
      return true;  // the module has given those warnings already
    }
    if (candidates.empty() || form_ == Form::pattern) return false;
    report_.error(name.span,
                  fmt::format("there is no {} `{}`", takes_conditions() ? "collate" : "transform", name.text),
                  report_.suggest(name.text, [&] {
                    std::vector<std::string> names;
                    for (const auto& [known, clauses] : candidates) names.push_back(known);
                    return names;
                  }));
    return true;
  }

  /// As `x --> <<name(x)>>`, with a variable that nobody can name and that is not among the bindings.
  void add_table_call(const Word& name) {
    const Term argument{Shape::name, TokenKind::name, 0, name.span, {"the input", name.span}};
    Resolver resolver(environment_, Place::one_shot);
    for (const std::string& supplied : supplied_) resolver.supply({supplied, whole_});
    Operation::Clause& clause = operation_.clauses.emplace_back();
    clause.pattern = share(resolver.pattern(argument));
    clause.result = share(resolver.expression({Shape::call, TokenKind::name, 1, name.span, name, {argument}}));
    clause.variables = resolver.finish();
    clause.variables.back().outer = false;
  }

  void add_declared_clause(Span whole) {
    const std::string_view text = std::string_view(operation_.files[whole.file].text).substr(0, whole.end);
    const std::vector<Token> tokens = tokenize(text, whole.begin, Outermost::declarations);
    add_clause(Goal::declaration, {whole.file, text, tokens});
  }

  void add_clause(Goal goal, const Passage& passage) {
    const std::optional<Unit> unit = parser_.parse(goal, passage, report_.diagnostics());
    if (!unit || (unit->parameters && !has_every_parameter(*unit->parameters))) return;
    Resolver resolver(environment_, form_ == Form::query ? Place::query : Place::one_shot);
    for (const std::string& name : supplied_) resolver.supply({name, whole_});
    Operation::Clause& clause = operation_.clauses.emplace_back();
    if (unit->pattern && form_ == Form::filling) {
      clause.result = share(resolver.filling(*unit->pattern));
    } else if (unit->pattern) {
      clause.pattern = share(resolver.pattern(*unit->pattern));
    }
    if (unit->result) clause.result = share(resolver.filling(*unit->result));
    clause.conditions = resolver.conditions(unit->conditions);
    clause.setters = resolver.conclusions(unit->conclusions, clause.conditions);
    clause.variables = resolver.finish();
  }

  bool has_every_parameter(const Term& parameters) {
    bool complete = true;
    for (const Term& parameter : parameters.parts) {
      if (is_supplied(parameter.word.text)) continue;
      report_.error(parameter.span, fmt::format("the parameter `{}` is not bound", parameter.word.text),
                    {fmt::format("supply it, as `--set {}=JSON` does", parameter.word.text)});
      complete = false;
    }
    return complete;
  }

  Form form_;
  const std::vector<std::string>& supplied_;
  const Module& module_;
  Report report_;
  Environment environment_;
  Parser parser_;
  Operation operation_;
  Span whole_;
};

}  // namespace

Operation compile_operation(Form form, SourceFile text, const std::vector<std::string>& supplied, const Module& module,
                            const Settings& settings) {
  return OperationCompiler(form, supplied, module, settings).run(std::move(text));
}

}  // namespace jertl::lang
