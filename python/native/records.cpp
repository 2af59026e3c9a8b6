#include "python/native/records.hpp"

#include <pybind11/stl.h>

#include <string>

#include "python/native/values.hpp"

namespace jertl::python {
namespace {

py::object record_class(const char* name) { return package_member("records", name); }

py::object fact_of(const py::object& fact_class, const Fact& fact) {
  return fact_class(fact.kind, python_of(fact.value), fact.key ? python_of(*fact.key) : py::none());
}

py::list texts_of(const std::vector<std::string>& texts) {
  py::list list;
  for (const std::string& text : texts) list.append(lenient_text(text));
  return list;
}

/// Sets `field` from an attribute, unless that is None.
template <class Field>
void take(const py::handle& from, const char* name, Field& field) {
  const py::object value = from.attr(name);
  try {
    if (!value.is_none()) field = value.cast<Field>();
  } catch (const py::cast_error&) {
    throw py::value_error(py::str("{} cannot be {!r}").format(name, value));
  }
}

HostFunction host_function_of(const py::handle& name, const py::handle& function) {
  HostFunction made{.name = py::str(name)};
  take(function, "arity", made.arity);
  take(function, "version", made.version);
  made.call = [call = share(function.attr("call"))](std::span<const boost::json::value> arguments) {
    return locked([&] { return json_of(call_back(*call, python_of(arguments))); });
  };
  return made;
}

}  // namespace

py::object record_of(const Location& location) {
  return record_class("Location")(lenient_text(location.file), location.line, location.column);
}

py::object record_of(const Diagnostic& diagnostic) {
  return record_class("Diagnostic")(diagnostic.is_error, lenient_text(diagnostic.message), texts_of(diagnostic.hints),
                                    record_of(diagnostic.location), record_of(diagnostic.end),
                                    lenient_text(diagnostic.text));
}

py::list records_of(const std::vector<Fact>& facts) {
  const py::object fact_class = record_class("Fact");
  py::list records;
  for (const Fact& fact : facts) records.append(fact_of(fact_class, fact));
  return records;
}

py::object record_of(const Firing& firing) {
  return record_class("Firing")(firing.rule, record_of(firing.location), records_of(firing.matched),
                                records_of(firing.added), records_of(firing.removed));
}

py::object record_of(const Progress& progress) { return record_class("Progress")(progress.facts, progress.steps); }

py::object record_of(const RuleProfile& profile) {
  return record_class("RuleProfile")(profile.rule, profile.seconds, profile.rows_tried, profile.rows_kept);
}

py::object record_of(const Obstacle& obstacle) {
  py::list evidence;
  for (const auto& [fact, differences] : obstacle.evidence) {
    evidence.append(record_class("Evidence")(fact_of(record_class("Fact"), fact), texts_of(differences)));
  }
  return record_class("Obstacle")(obstacle.rule, record_of(obstacle.location), obstacle.text,
                                  python_of(obstacle.bindings), obstacle.reason, evidence, records_of(obstacle.causes),
                                  py::cast(obstacle));
}

// A proof may be deeper than any recursion could go, so the steps are made first and linked afterwards.
py::object record_of(const Proof& proof) {
  const py::object step_class = record_class("Step");
  const py::object fact_class = record_class("Fact");
  std::vector<py::object> steps;
  for (const Proof::Step& step : proof.steps) {
    py::list absences;
    for (const auto& [condition, bindings] : step.absences) {
      absences.append(record_class("Absence")(condition, python_of(bindings)));
    }
    steps.push_back(
        step_class(fact_of(fact_class, step.fact), step.given, step.rule, record_of(step.location), absences));
  }

  const auto picked = [](const std::vector<py::object>& from, const std::vector<std::size_t>& numbers) {
    py::list list;
    for (const std::size_t number : numbers) list.append(from[number]);
    return list;
  };
  std::vector<py::object> totals;
  for (const Proof::Total& total : proof.totals) {
    py::list parts;
    for (const auto& [value, facts] : total.parts) parts.append(py::make_tuple(python_of(value), picked(steps, facts)));
    totals.push_back(record_class("Total")(total.expression, python_of(total.value), parts));
  }
  for (std::size_t at = 0; at < steps.size(); ++at) {
    steps[at].attr("premises") = picked(steps, proof.steps[at].premises);
    steps[at].attr("totals") = picked(totals, proof.steps[at].totals);
  }
  return picked(steps, proof.asked);
}

Options options_of(const py::handle& options) {
  Options made;
  take(options, "max_depth", made.limits.max_depth);
  take(options, "max_steps", made.limits.max_steps);
  take(options, "max_memory", made.limits.max_memory);
  take(options, "max_facts", made.limits.max_facts);
  take(options, "strict", made.strict);
  take(options, "threads", made.threads);
  take(options, "big_integers_as_text", made.big_integers_as_text);
  std::string warnings = "once";
  take(options, "warnings", warnings);
  if (warnings != "once" && warnings != "each" && warnings != "error")
    throw py::value_error(R"(warnings must be "once", "each" or "error")");
  if (warnings != "once") made.warnings = warnings == "each" ? WarningMode::each : WarningMode::error;
  std::optional<double> seconds;
  take(options, "timeout", seconds);
  if (seconds) made.limits.timeout.emplace(*seconds);
  return made;
}

RulesOptions rules_options_of(const py::handle& options) {
  RulesOptions made;
  for (const auto& [name, function] : py::dict(options.attr("functions"))) {
    made.functions.push_back(host_function_of(name, function));
  }
  std::string import_root;
  take(options, "import_root", import_root);
  made.import_root = import_root;
  take(options, "allow_imports", made.allow_imports);
  take(options, "max_depth", made.max_depth);
  return made;
}

FactFile fact_file_of(const py::handle& file) {
  FactFile made{.path = file.attr("path").cast<std::string>()};
  take(file, "kind", made.kind);
  const py::object options = file.attr("options");
  take(options, "separator", made.table.separator);
  take(options, "decimal", made.table.decimal);
  take(options, "header_line", made.table.header_line);
  take(options, "nulls", made.table.nulls);
  take(options, "text_columns", made.table.text_columns);
  take(options, "columns", made.table.columns);
  take(options, "sheet", made.table.sheet);
  take(options, "at", made.at);
  return made;
}

}  // namespace jertl::python
