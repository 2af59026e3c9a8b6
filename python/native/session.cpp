// The calls of a session. Each converts its arguments before it takes its turn, since converting may run Python.
#include <pybind11/stl.h>

#include <sstream>

#include "python/native/bindings.hpp"
#include "python/native/guarded_session.hpp"
#include "python/native/python_source.hpp"
#include "python/native/records.hpp"
#include "python/native/values.hpp"

namespace jertl::python {
namespace {

using SessionClass = py::class_<GuardedSession>;
using Text = std::string_view;
using Any = const py::object&;

template <class Event>
std::function<void(const Event&)> listener_of(Any listener) {
  if (listener.is_none()) return {};
  return [call = share(listener)](const Event& event) {
    locked([&] { call_back(*call, py::make_tuple(record_of(event))); });
  };
}

template <auto kMethod>
auto plain_call(GuardedSession& self) {
  return self.use([](Session& session) { return (session.*kMethod)(); });
}

template <auto kMethod, auto kConvert>
void stage(GuardedSession& self, Text name, Any value) {
  const auto converted = kConvert(value);
  self.use([&](Session& session) { (session.*kMethod)(name, converted); });
}

template <auto kMethod>
RecordCounts stage_file(GuardedSession& self, Any file) {
  const FactFile fact_file = fact_file_of(file);
  return self.use_unlocked([&](Session& session) { return (session.*kMethod)(fact_file); });
}

template <auto kMethod>
auto ask(GuardedSession& self, Text conditions, Any supplied) {
  const boost::json::object values = json_object_of(supplied);
  return self.use_unlocked([&](Session& session) { return (session.*kMethod)(conditions, values); });
}

template <auto kMethod>
std::string written(GuardedSession& self, int format, const std::vector<std::string>& kinds) {
  return self.use_unlocked([&](Session& session) {
    std::ostringstream out;
    (session.*kMethod)(out, static_cast<Format>(format), kinds);
    return std::move(out).str();
  });
}

void bind_staging(SessionClass& bound) {
  bound.def("remove", stage<&Session::remove, json_of>)
      .def("remove_key", stage<&Session::remove_key, json_of>)
      .def("call", stage<&Session::call, json_array_of>)
      .def("drop", stage<&Session::drop, json_array_of>)
      .def("add_file", stage_file<&Session::add_file>)
      .def("remove_file", stage_file<&Session::remove_file>)
      .def("discard", plain_call<&Session::discard>);
  bound.def("put", [](GuardedSession& self, Text kind, Any key, Any value) {
    const boost::json::value json_key = json_of(key);
    const boost::json::value json_value = json_of(value);
    self.use([&](Session& session) { session.put(kind, json_key, json_value); });
  });
  bound.def("call_file", [](GuardedSession& self, Text ruleset, const std::string& path) {
    return self.use_unlocked([&](Session& session) { return session.call_file(ruleset, path); });
  });
  bound.def("stage_json",
            [](GuardedSession& self, Text text) { self.use([&](Session& session) { session.stage_json(text); }); });
  bound.def("replace_rules", [](GuardedSession& self, const Rules& rules) {
    self.use([&](Session& session) { session.replace_rules(rules); });
  });
  bound.def("attach", [](GuardedSession& self, Text name, Any source) {
    self.use([&](Session& session) { session.attach(name, std::make_shared<PythonSource>(source)); });
  });
  bound.def("refresh",
            [](GuardedSession& self, Text name) { self.use([&](Session& session) { session.refresh(name); }); });
}

void bind_running(SessionClass& bound) {
  bound.def("cancel", &GuardedSession::cancel)
      .def("close", &GuardedSession::close)
      .def("checkpoint", plain_call<&Session::checkpoint>)
      .def("start_profile", plain_call<&Session::start_profile>);
  bound.def("reload", [](GuardedSession& self, const Rules& rules) {
    return receipt_of(self.commit([&](Session& session) { return session.reload(rules); }));
  });
  bound.def("fork", [](GuardedSession& self, Any options) {
    const auto made = options.is_none() ? std::nullopt : std::optional(options_of(options));
    return GuardedSession(
        self.use_unlocked([&](Session& session) { return made ? session.fork(*made) : session.fork(); }));
  });
  bound.def("on_firing", [](GuardedSession& self, Any listener) {
    self.use([&](Session& session) { session.on_firing(listener_of<Firing>(listener)); });
  });
  bound.def("on_progress", [](GuardedSession& self, Any listener) {
    self.use([&](Session& session) { session.on_progress(listener_of<Progress>(listener)); });
  });
}

void bind_reading(SessionClass& bound) {
  bound.def("kinds", plain_call<&Session::kinds>)
      .def("rules", plain_call<&Session::rules>)
      .def("why", ask<&Session::why>)
      .def("why_not", [](GuardedSession& self, Text text,
                         Any supplied) { return record_of(ask<&Session::why_not>(self, text, supplied)); })
      .def("why_not_rule", [](GuardedSession& self, Text rule,
                              Any supplied) { return record_of(ask<&Session::why_not_rule>(self, rule, supplied)); })
      .def("profile", [](GuardedSession& self) { return records_of(plain_call<&Session::profile>(self)); });
  bound.def("plan", [](GuardedSession& self) {
    return lenient_text(self.use_unlocked([](Session& session) { return session.plan(); }));
  });
  bound.def("get", [](GuardedSession& self, Text kind, Any key, Any otherwise) {
    const boost::json::value json_key = json_of(key);
    const auto found = self.use([&](Session& session) { return session.get(kind, json_key); });
    return found ? python_of(*found) : otherwise;
  });
  bound.def("count", [](GuardedSession& self, Text kind) {
    return self.use([&](Session& session) { return session.count(kind); });
  });
  bound.def("query", [](GuardedSession& self, Text conditions, Any supplied) {
    py::list matches;
    for (const auto& bindings : ask<&Session::query>(self, conditions, supplied)) matches.append(python_of(bindings));
    return matches;
  });
  bound.def("write", written<&Session::write>).def("write_given", written<&Session::write_given>);
}

}  // namespace

void bind_session(py::module_& module) {
  SessionClass bound(module, "Session");
  bind_decision(bound);
  bind_staging(bound);
  bind_running(bound);
  bind_reading(bound);

  module.def("start", [](const Rules& rules, const std::optional<std::string>& store, Any options) {
    const Options made = options_of(options);
    return GuardedSession(unlocked([&] { return store ? Session(rules, *store, made) : Session(rules, made); }));
  });
  module.def("open", [](const std::string& store, Any options, Any rules_options) {
    const Options made = options_of(options);
    const RulesOptions made_for_rules = rules_options_of(rules_options);
    return GuardedSession(unlocked([&] { return Session::open(store, made, made_for_rules); }));
  });
}

}  // namespace jertl::python
