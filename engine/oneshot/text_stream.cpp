// Holds one value at a time, and writes in large pieces, except that all is flushed before it waits for input.
#include "engine/oneshot/text_stream.hpp"

#include <ostream>

#include "engine/bridge/translate.hpp"
#include "engine/oneshot/debugger.hpp"
#include "store/formats/json/json_stream.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

constexpr std::size_t kPieceBytes = std::size_t{64} << 10;

class TextStream {
 public:
  TextStream(Workspace& workspace, Debugger* debugger, bool transforms, const TextJob& job, std::ostream& out)
      : workspace_(workspace), debugger_(debugger), transforms_(transforms), job_(job), out_(out) {
    workspace.runtime().describe_with([this] { return std::vector{"in the value at " + lang::printable(place())}; });
  }

  std::size_t matches() const { return matches_; }

  void read(const std::string& file, const store::JsonPath& path, const Options& options) {
    const auto big_integers = options.big_integers_as_text ? store::BigIntegers::text : store::BigIntegers::refuse;
    store::TextInput input(file);
    file_ = input.name();
    input.before_waiting([this] {
      write_pending();
      out_.flush();
    });
    if (job_.edit && !path.empty()) {
      store::edit_json(input, path, workspace_.pool(), workspace_.budget(), std::bind_front(&TextStream::edit, this),
                       std::bind_front(&TextStream::write, this), options.threads, big_integers);
    } else {
      store::visit_json(input, path, workspace_.pool(), workspace_.budget(), std::bind_front(&TextStream::visit, this),
                        options.threads, big_integers);
    }
  }

  void write_pending() {
    write(pending_);
    pending_.clear();
  }

 private:
  std::string place() const { return file_ + ':' + std::to_string(line_); }

  void write(std::string_view text) {
    if (!out_.write(text.data(), std::ssize(text))) throw Error("the output cannot be written");
  }

  bool first_match(Value value, std::size_t line) {
    line_ = line;
    workspace_.start(value);
    if (debugger_ != nullptr) debugger_->begin(value, place());
    const bool matched = next_match();
    if (!matched && debugger_ != nullptr) debugger_->explain_failure();
    return matched;
  }

  bool next_match() {
    const bool matched = workspace_.next(debugger_);
    matches_ += matched ? 1 : 0;
    return matched;
  }

  void append_answer(std::string& text) {
    const Value answer = transforms_ ? workspace_.filled() : workspace_.bindings();
    store::append_json(text, workspace_.pool(), answer, workspace_.budget());
  }

  void end_line() {
    pending_ += '\n';
    if (pending_.size() >= kPieceBytes) write_pending();
  }

  void visit(Value value, std::size_t line) {
    if (!first_match(value, line)) {
      if (job_.edit) {
        store::append_json(pending_, workspace_.pool(), value);
        end_line();
      }
    } else if (transforms_ || !job_.edit) {
      for (bool more = true; more; more = job_.all && next_match()) {
        append_answer(pending_);
        end_line();
      }
    }
    workspace_.tidy();
  }

  void edit(Value value, std::size_t line, std::string& text) {
    if (!first_match(value, line)) {
      store::append_json(text, workspace_.pool(), value);
    } else if (transforms_) {
      append_answer(text);
    }
    workspace_.tidy();
  }

  Workspace& workspace_;
  Debugger* debugger_;
  bool transforms_;
  const TextJob& job_;
  std::ostream& out_;
  std::string pending_;
  std::string file_;
  std::size_t line_ = 0;
  std::size_t matches_ = 0;
};

}  // namespace

std::size_t run_text_job(ProcessorState& processor, const TextJob& job, std::ostream& out) {
  const std::shared_ptr<Workshop> workshop = processor.workshop_for({});
  const Script& script = workshop->script;
  Activity activity = Activity::reading;
  try {
    const store::JsonPath path = job.at.empty() ? store::JsonPath() : store::parse_json_path(job.at);
    if (job.edit && job.all && !path.empty()) {
      throw InputError("a place in a document holds one value, so --all does not go with editing at a path");
    }
    Workspace workspace(script, processor.options(), job.trace ? Purpose::debugging : Purpose::condition);
    Debugger debugger(workspace, script, job.trace);
    TextStream stream(workspace, job.trace ? &debugger : nullptr, processor.form() == lang::Form::transform, job, out);
    activity = Activity::running;
    const Options& options = processor.options().options;
    std::exception_ptr failure;
    try {
      if (job.files.empty()) stream.read("-", path, options);
      for (const std::filesystem::path& file : job.files) stream.read(file.string(), path, options);
    } catch (...) {
      failure = std::current_exception();
    }
    processor.keep_warnings(workspace, script);
    stream.write_pending();
    if (failure) std::rethrow_exception(failure);
    return stream.matches();
  } catch (...) {
    rethrow_as_public(script.operation.files, activity);
  }
}

}  // namespace jertl::engine
