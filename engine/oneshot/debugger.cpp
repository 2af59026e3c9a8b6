// The best attempt is the first of those that held for the most steps.
#include "engine/oneshot/debugger.hpp"

#include <fmt/core.h>

#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {

std::string Debugger::shown(Value value) const {
  constexpr std::size_t kWidth = 72;
  return store::brief_json(workspace_.pool(), value, kWidth);
}

std::string Debugger::source_of(Span span) const {
  const std::string text = files_[span.file].text.substr(span.begin, span.end - span.begin);
  return lang::printable(text.substr(0, text.find('\n')));
}

void Debugger::begin(Value subject, const std::string& place) {
  best_.reset();
  tell_(fmt::format("{}: matching {}", lang::printable(place), shown(subject)));
}

std::string Debugger::effect_of(const Instruction& instruction, Value focus) const {
  switch (instruction.opcode) {
    case Opcode::bind_variable:
    case Opcode::build_slice:
    case Opcode::bind_rest:
      return fmt::format("{} = {}", workspace_.clause().variables[instruction.operand].name,
                         shown(workspace_.binding(instruction.operand)));
    case Opcode::bind_varargs: return "starts empty";
    case Opcode::take_varargs: return "takes all that it must";
    case Opcode::yield_bindings: return "a match: " + shown(workspace_.bindings());
    default: return shown(focus);
  }
}

std::string Debugger::reason_for(const Instruction& instruction, Value focus) const {
  const std::string found = shown(focus);
  const std::string source = source_of(instruction.span);
  const auto bound_value = [&] { return shown(workspace_.binding(instruction.operand)); };
  switch (instruction.opcode) {
    case Opcode::match_value: return fmt::format("{} is not {}", found, shown(instruction.key.key()));
    case Opcode::match_variable: return fmt::format("{} is not {}, which is bound by now", found, bound_value());
    case Opcode::match_varargs: return fmt::format("the elements of {} do not stand here", bound_value());
    case Opcode::match_rest: return fmt::format("the other keys do not make {}", bound_value());
    case Opcode::mask_if_dict: return found + " is not an object";
    case Opcode::mask_if_list:
      if (!focus.is_array()) return found + " is not an array";
      return fmt::format("the length of {} is not {}{}", found, instruction.reserve,
                         instruction.exact ? "" : " or more");
    case Opcode::focus_on_key: return fmt::format("{} has no key {}", found, shown(instruction.key.key()));
    case Opcode::guard: return fmt::format("`{}` does not hold for {}", source, found);
    case Opcode::call_matcher: return fmt::format("{} does not match `{}`", found, source);
    default: return fmt::format("every end of `{}` from here on has failed before", source);
  }
}

void Debugger::stepped(std::uint32_t address, Value focus, bool held) {
  const Bytecode& code = workspace_.code();
  const Instruction& instruction = code.instructions[address];
  const std::string outcome = held ? effect_of(instruction, focus) : reason_for(instruction, focus);
  tell_(fmt::format("{:4}  {:<28} {}{}", address, disassemble(code, address, workspace_.clause().variables),
                    held ? "" : "fails: ", outcome));

  if (address == 0) progress_ = 0;
  progress_at_.resize(code.instructions.size());
  if (held) {
    progress_at_[address] = ++progress_;
  } else if (!best_ || progress_ > best_->progress) {
    best_ = Failure{progress_, instruction.span, outcome};
  }
}

void Debugger::resumed(std::uint32_t address, std::size_t width) {
  const Instruction& instruction = workspace_.code().instructions[address];
  progress_ = progress_at_[address];
  tell_(fmt::format("      back to {}: {}", address,
                    instruction.opcode == Opcode::choose
                        ? "the next alternative"
                        : fmt::format("`{}` widens to {}", source_of(instruction.span), width)));
}

void Debugger::explain_failure() const {
  if (!best_) return;
  const lang::SourceFile& file = files_[best_->span.file];
  const auto [line, column] = lang::position_of(file, best_->span.begin);
  tell_(fmt::format("no match; the best attempt failed at {}:{}:{}", lang::printable(file.name), line, column));

  const std::string rendered = lang::render({lang::Severity::warning, best_->span, {}, {best_->reason}}, files_);
  for (std::size_t end = rendered.find('\n'); end != std::string::npos;) {
    const std::size_t start = end + 1;
    end = rendered.find('\n', start);
    tell_(std::string_view(rendered).substr(start, end - start));
  }
}

}  // namespace jertl::engine
