#include "tools/http/service/decision_log.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <ctime>
#include <system_error>
#include <utility>

#include "tools/http/web/answers.hpp"

namespace jertl::http {
namespace {

std::string present_time() {
  using std::chrono::system_clock;
  const auto now = std::chrono::time_point_cast<std::chrono::milliseconds>(system_clock::now());
  const std::time_t seconds = system_clock::to_time_t(now);
  std::tm parts{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%FT%T", gmtime_r(&seconds, &parts));
  return fmt::format("{}.{:03}Z", text.data(), now.time_since_epoch().count() % 1000);
}

[[noreturn]] void refuse_log(const std::string& path, int error) {
  throw Refusal(503, fmt::format("cannot write the log {}: {}", path, std::generic_category().message(error)));
}

/// Takes back the start of a line, where the file allows it.
bool cut_off(int descriptor, std::size_t bytes) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 && ftruncate(descriptor, status.st_size - static_cast<off_t>(bytes)) == 0;
}

}  // namespace

DecisionLog::DecisionLog(std::string path) : path_(std::move(path)) {
  try {
    reopen();
  } catch (const Refusal& failure) {
    throw InputError(failure.what());
  }
}

DecisionLog::~DecisionLog() { close(descriptor_); }

void DecisionLog::reopen() {
  const int opened = open(path_.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (opened < 0) refuse_log(path_, errno);
  const std::lock_guard lock(mutex_);
  if (descriptor_ >= 0) close(descriptor_);
  descriptor_ = opened;
}

void DecisionLog::write(const Edition& edition, const Question& question, std::string_view answer) {
  const std::string line = fmt::format(R"({{"time":"{}","rules":"{}","commit":{},"show":{},"input":{},"answer":{}}})"
                                       "\n",
                                       present_time(), edition.fingerprint, edition.commit,
                                       json_text(boost::json::array(question.shown.begin(), question.shown.end())),
                                       json_text(question.bundle), answer);
  const std::lock_guard lock(mutex_);
  for (std::size_t done = 0; done < line.size();) {
    const ssize_t written = ::write(descriptor_, line.data() + done, line.size() - done);
    if (written >= 0) {
      done += static_cast<std::size_t>(written);
    } else if (const int error = errno; error != EINTR) {
      if (done > 0) cut_off(descriptor_, done);
      refuse_log(path_, error);
    }
  }
}

}  // namespace jertl::http
