#include "formats/io/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstddef>
#include <filesystem>
#include <list>
#include <system_error>

#include <sdpn/error.hpp>

namespace sdpn {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::string_view action, const std::string& name, int code = errno) {
  throw InputError(fmt::format("cannot {}: {}", action, std::generic_category().message(code)), {name});
}

void write_all(int descriptor, std::string_view text, const std::string& name) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) fail("write", name);
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
}

bool is_standard_output(const std::string& path) {
  return path == "-" || path == "/dev/stdout" || path == "/dev/fd/1";
}

void write_stream(const FileText& file) {
  if (is_standard_output(file.path)) {
    write_all(STDOUT_FILENO, file.text, "<stdout>");
    return;
  }
  const Descriptor stream(open(file.path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  if (stream.get() < 0) fail("write", file.path);
  write_all(stream.get(), file.text, file.path);
}

// A link stays, and the file that it leads to is replaced, even if that does not exist yet.
fs::path behind_links(const std::string& name) {
  constexpr int kMostLinks = 40;
  fs::path path = name;
  std::error_code ignored;
  for (int links = 0; fs::is_symlink(path, ignored); ++links) {
    if (links == kMostLinks) fail("write", name, ELOOP);
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return path;
}

// The new content of a file, under a temporary name in the same folder.
class Staged {
 public:
  explicit Staged(const std::string& name) : name_(name), target_(behind_links(name)) {}
  Staged(const Staged&) = delete;
  Staged& operator=(const Staged&) = delete;
  ~Staged() {
    if (!temporary_.empty()) unlink(temporary_.c_str());
  }

  void write(std::string_view text) {
    struct stat old {};
    const bool exists = stat(target_.c_str(), &old) == 0;
    if (exists && S_ISDIR(old.st_mode)) fail("write", name_, EISDIR);
    if (exists && access(target_.c_str(), W_OK) != 0) fail("write", name_);
    Descriptor file(create_temporary());
    write_all(file.get(), text, name_);
    if (exists) fchmod(file.get(), old.st_mode & 07777U);
    if (!file.close()) fail("write", name_);
  }

  void commit() {
    if (rename(temporary_.c_str(), target_.c_str()) != 0) fail("write", name_);
    temporary_.clear();
  }

 private:
  int create_temporary() {
    static std::atomic<unsigned> serial = 0;
    while (true) {
      const fs::path candidate = target_.parent_path() / fmt::format(".sdpn-{}-{}.tmp", getpid(), serial++);
      const int descriptor = open(candidate.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
      if (descriptor < 0 && errno != EEXIST) fail("write", name_);
      if (descriptor < 0) continue;
      temporary_ = candidate;
      return descriptor;
    }
  }

  std::string name_;
  fs::path target_;
  fs::path temporary_;
};

// Holds back every signal that can be held, so that none leaves a temporary file or half of a set of files.
class Undisturbed {
 public:
  Undisturbed() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  Undisturbed(const Undisturbed&) = delete;
  Undisturbed& operator=(const Undisturbed&) = delete;
  ~Undisturbed() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace

std::string display_name(const std::string& path) { return path == "-" ? "<stdin>" : path; }

std::string read_bytes(const std::string& path, const Budget& budget) {
  const Descriptor file(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (file.get() < 0 || fstat(file.get(), &status) != 0) fail("read", display_name(path));
  budget.require_bytes(static_cast<double>(status.st_size), "the input");

  std::string bytes;
  bytes.reserve(static_cast<std::size_t>(status.st_size));
  std::array<char, 1U << 16U> chunk;  // NOLINT(*-member-init): read() fills it
  while (true) {
    budget.check();
    const ssize_t count = ::read(file.get(), chunk.data(), chunk.size());
    if (count == 0) return bytes;
    if (count < 0 && errno != EINTR) fail("read", display_name(path));
    if (count > 0) bytes.append(chunk.data(), static_cast<std::size_t>(count));
  }
}

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return is_standard_output(path) || path == "/dev/stderr" || path.starts_with("/dev/fd/") ||
         path.starts_with("/proc/self/fd/") || fs::is_other(path, ignored);
}

void replace_files(std::span<const FileText> files) {
  for (const FileText& file : files) {
    if (is_stream(file.path)) write_stream(file);
  }
  const Undisturbed undisturbed;
  std::list<Staged> staged;
  for (const FileText& file : files) {
    if (!is_stream(file.path)) staged.emplace_back(file.path).write(file.text);
  }
  for (Staged& file : staged) file.commit();
}

void replace_file(const std::string& path, std::string_view text) {
  replace_files(std::array{FileText{path, text}});
}

}  // namespace sdpn
