#pragma once

#include <unistd.h>

#include <span>
#include <string>
#include <string_view>
#include <utility>

#include <sdpn/budget.hpp>

// Whole files in and out. `-` is the standard stream. Failures are InputErrors that name the file.
namespace sdpn {

/// Owns a file descriptor, or -1.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }

  [[nodiscard]] int get() const { return number_; }
  /// Some file systems report a full disk only now.
  bool close() { return ::close(std::exchange(number_, -1)) == 0; }

 private:
  int number_;
};

/// How messages name the path.
std::string display_name(const std::string& path);

std::string read_bytes(const std::string& path, const Budget& budget = Budget::standard());

/// Whether the path is a standard stream, a device or a pipe, which is written to and not replaced.
bool is_stream(const std::string& path);

struct FileText {
  std::string path;
  std::string_view text;
};

/// Writes each text beside its path, and only when all are complete renames them into place.
void replace_files(std::span<const FileText> files);
void replace_file(const std::string& path, std::string_view text);

}  // namespace sdpn
