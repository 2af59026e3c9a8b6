#include "tools/http/web/listing.hpp"

#include <fmt/core.h>

#include <ostream>
#include <streambuf>

#include "tools/http/web/answers.hpp"

namespace jertl::http {
namespace {

class BoundedText final : public std::streambuf {
 public:
  BoundedText(std::string& text, std::size_t max_bytes) : text_(text), max_bytes_(max_bytes) {}

 private:
  std::streamsize xsputn(const char* bytes, std::streamsize count) override {
    if (text_.size() + static_cast<std::size_t>(count) > max_bytes_) return 0;
    text_.append(bytes, static_cast<std::size_t>(count));
    return count;
  }

  std::string& text_;
  std::size_t max_bytes_;
};

}  // namespace

Listing::Listing(const Session& session, const std::string& kind, std::size_t max_bytes) {
  BoundedText buffer(text_, max_bytes);
  std::ostream out(&buffer);
  try {
    session.write(out, Format::values, {kind});
  } catch (const Error&) {
    if (out) throw;
    throw Refusal(422, fmt::format("the facts of `{}` are more than {} bytes of JSON; --max-memory raises the limit",
                                   kind, max_bytes));
  }
  for (std::size_t end = text_.find('\n'); end != std::string::npos; end = text_.find('\n', end + 1))
    starts_.push_back(end + 1);
}

}  // namespace jertl::http
