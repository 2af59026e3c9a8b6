#include "engine/eval/tables/table_watch.hpp"

#include "engine/eval/declared.hpp"

namespace jertl::engine {

TableWatch::TableWatch(Runtime& runtime, std::function<void(const TableCall&)> listener)
    : runtime_(runtime), listener_(std::move(listener)), former_(runtime.functions().watch_tables(this)) {}

TableWatch::~TableWatch() { runtime_.functions().watch_tables(former_); }

const TableCall* TableWatch::supposed(std::size_t function, Value argument) const {
  const bool applies = supposed_ && supposed_->function == function && supposed_->argument == argument;
  return applies ? &*supposed_ : nullptr;
}

}  // namespace jertl::engine
