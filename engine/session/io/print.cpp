// Hands facts to the layout of the chosen format, and its text to the stream.
#include "engine/session/io/print.hpp"

#include <cerrno>
#include <ostream>
#include <system_error>

#include "engine/bridge/translate.hpp"
#include "engine/session/io/fact_layout.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {

void FactLayout::append_json(std::string& out, store::Value value) const {
  store::append_json(out, pool_, value, budget_);
}

void FactLayout::append_json(std::string& out, const PrintedFact& fact) const {
  if (!fact.value.is_none()) return append_json(out, fact.value);
  out += fact.tuple_shape ? '{' : '[';
  for (std::size_t at = 0; at < fact.tuple.size(); ++at) {
    if (at != 0) out += ',';
    if (fact.tuple_shape) {
      append_json(out, pool_.keys(*fact.tuple_shape)[at]);
      out += ':';
    }
    append_json(out, fact.tuple[at]);
  }
  out += fact.tuple_shape ? '}' : ']';
}

void FactLayout::finish() {
  end();
  write();
  out_.flush();
  check_stream();
}

void FactLayout::write() {
  errno = 0;
  out_.write(text_.data(), static_cast<std::streamsize>(text_.size()));
  text_.clear();
  check_stream();
}

void FactLayout::check_stream() const {
  if (out_) return;
  const std::string cause = errno != 0 ? ": " + std::generic_category().message(errno) : "";
  throw Error({make_diagnostic(true, "cannot write the output" + cause)});
}

FactPrinter::FactPrinter(const store::Pool& pool, store::Budget& budget, std::ostream& out, Format format) {
  const PrintTarget target{pool, budget, out};
  if (format == Format::csv) {
    layout_ = make_csv_layout(target);
  } else if (format == Format::table) {
    layout_ = make_table_layout(target);
  } else {
    layout_ = make_json_layout(target, format);
  }
}

FactPrinter::~FactPrinter() = default;

void FactPrinter::begin_kind(std::string_view name, std::size_t count) { layout_->begin_kind(name, count); }

void FactPrinter::fact(store::Value value, store::Value key) { layout_->add({key, value}); }

void FactPrinter::tuple_fact(std::optional<store::Shape> shape, std::span<const store::Value> parts) {
  layout_->add({store::Value::none(), store::Value::none(), shape, parts});
}

void FactPrinter::finish() { layout_->finish(); }

}  // namespace jertl::engine
