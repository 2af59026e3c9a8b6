// One file as an editor reads and writes it.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace jertl::http {

class TextFile {
 public:
  /// Reads it. One that cannot be read is not editable.
  explicit TextFile(std::filesystem::path path);
  TextFile(TextFile&& other) noexcept;
  TextFile& operator=(TextFile&&) = delete;
  /// Removes what was prepared and not used.
  ~TextFile();

  bool is_editable() const { return obstacle_.empty(); }
  /// Why it is not editable, as a sentence.
  const std::string& obstacle() const { return obstacle_; }
  /// With "\n" for line ends, and no byte-order mark.
  std::string text() const;
  /// Differs whenever the bytes do.
  std::string stamp() const;

  // Both throw Refusal, and then leave the file as it was.

  /// Writes `text` beside the file, with the file's own line ends, byte-order mark and permissions.
  void prepare(std::string_view text);
  /// Puts that in the file's place, in one step.
  void replace();

 private:
  std::filesystem::path path_;
  std::string bytes_;
  std::string obstacle_;
  std::string prepared_;  // its path
};

}  // namespace jertl::http
