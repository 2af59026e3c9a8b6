#include "tests/model/random/conditions.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jertl::trial {

void Conditions::join(const KindShape& kind, const std::string& fact_variable) {
  Texts fields(kind.width);
  for (std::string& field : fields) {
    const unsigned roll = dice_.below(100);
    if (roll < 12 && !bound_.empty()) {
      field = dice_.one_of({"_", "_", number()});
    } else {
      field = roll < 45 && !joins_.empty() ? term() : bound_.emplace_back(fresh());
    }
  }
  if (dice_.percent(10) && kind.style != KindShape::Style::bare && fields.back().starts_with('v')) {
    fields.back() += dice_.one_of({"<<@ > 0>>", "<<0 | 1 | 2>>", "<<@ == 1>>", "<<1 | 1>>"});
  }
  joins_.push_back(kind.condition(fields, dice_, fact_variable));
}

void Conditions::join_on(const KindShape& kind, const Texts& fields) {
  for (const std::string& field : fields) {
    if (field != "_" && std::ranges::count(bound_, field) == 0) bound_.push_back(field);
  }
  joins_.push_back(kind.condition(fields, dice_));
}

std::string Conditions::term() { return bound_.empty() || dice_.percent(5) ? number() : dice_.pick(bound_); }

std::string Conditions::computed_term() {
  if (!dice_.percent(10)) return term();
  const Texts operands = terms(2);
  return fmt::format("<<({} + {}) % {}>>", operands[0], operands[1], schema_.numbers);
}

Texts Conditions::terms(std::size_t count) {
  Texts texts(count);
  std::ranges::generate(texts, [&] { return term(); });
  return texts;
}

std::string Conditions::comparison() {
  const std::string left = term();
  const std::string right = dice_.percent(50) ? term() : number();
  return fmt::format("<<{} {} {}>>", left, dice_.one_of({"!=", "!=", "<", "<=", "==", ">="}), right);
}

/// One or two conditions that use the bound variables and locals of their own, with a guard or a `not` at times.
std::string Conditions::inner_conditions(const std::vector<KindShape>& kinds, const std::string& must_bind) {
  Texts conditions;
  for (unsigned count = dice_.percent(70) ? 1 : 2; count > 0; --count) {
    const KindShape kind = dice_.pick(kinds);
    Texts fields = terms(kind.width);
    for (std::string& field : fields) {
      if (dice_.percent(30)) field = "_";
    }
    fields[dice_.below(fields.size())] =
        kind.width == 1 && dice_.percent(50) && !conditions.empty() ? term() : must_bind;
    conditions.push_back(kind.condition(fields, dice_));
  }
  if (dice_.percent(20)) conditions.push_back(fmt::format("<<{} <= {}>>", must_bind, term()));
  if (dice_.percent(10)) conditions.push_back("not " + schema_.named("root").condition({must_bind}, dice_));
  return joined(conditions, "  ");
}

std::string Conditions::total(const std::vector<KindShape>& kinds) {
  const std::string element = fresh();
  const std::string function = dice_.one_of({"count", "count", "sum", "min", "max"});
  const std::string conditions = inner_conditions(kinds, element);
  const std::string result = dice_.percent(75) ? element : element + " + " + term();
  return fmt::format("{}(collect({} --> {}))", function, conditions, result);
}

void Conditions::refine(const std::vector<KindShape>& open, const std::vector<KindShape>& closed) {
  const std::string variable = fresh();
  switch (dice_.below(9)) {
    case 0:
    case 1: return append(comparison());
    case 2: return append(fmt::format("exists ({})", inner_conditions(open, variable)));
    case 3: return append(fmt::format("not ({})", inner_conditions(closed, variable)));
    case 4: {
      const KindShape kind = dice_.pick(closed);
      return append("not " + kind.condition(terms(kind.width), dice_));
    }
    case 5: return append(fmt::format("<<{} >= 2>>", total(closed)));
    case 6: append(fmt::format("{} := <<({} ?? 0) % {}>>", variable, total(closed), schema_.numbers)); break;
    case 7: append(fmt::format("{} := <<({} + 1) % {}>>", variable, term(), schema_.numbers)); break;
    default: {
      const std::string first = inner_conditions(open, variable);
      append(fmt::format("({}) or ({})", first, inner_conditions(open, variable)));
    }
  }
  bound_.push_back(variable);
}

Declaration Conditions::rule(const std::string& head, const Texts& conclusions) {
  const auto text = [&] {
    return fmt::format("{}: {}  {} --> {}", head, joined(joins_, "  "), joined(rest_, "  "), joined(conclusions, "  "));
  };
  Declaration declaration{text()};
  dice_.shuffle(joins_);
  declaration.reordered = text();
  return declaration;
}

}  // namespace jertl::trial
