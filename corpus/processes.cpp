#include "corpus/processes.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <iterator>
#include <list>
#include <optional>
#include <string_view>
#include <system_error>
#include <thread>
#include <utility>

#include <sdpn/error.hpp>

#include "formats/io/files.hpp"
#include "formats/io/strings.hpp"

namespace sdpn::corpus {
namespace {

using Clock = std::chrono::steady_clock;

std::string last_error() { return std::generic_category().message(errno); }

// The environment must not tell where the process comes from.
void enter(const std::string& folder) {
  if (chdir(folder.c_str()) != 0) throw InputError("cannot enter the scratch folder: " + last_error());
  setenv("PWD", folder.c_str(), 1);
  unsetenv("OLDPWD");
}

[[noreturn]] void run_as_child(const std::function<std::string()>& work) {
  try {
    replace_file("-", work());
    _exit(0);
  } catch (const std::exception& error) {
    const auto* placed = dynamic_cast<const InputError*>(&error);
    const bool has_line = placed != nullptr && placed->location().line > 0;
    const std::string text = has_line ? fmt::format("line {}: {}\n", placed->location().line, error.what())
                                      : fmt::format("{}\n", error.what());
    [[maybe_unused]] const ssize_t ignored = ::write(STDERR_FILENO, text.data(), text.size());
    _exit(1);
  }
}

// A child in a process group of its own, whose output goes into anonymous files. It dies with its parent.
class Child {
 public:
  Child(std::size_t index, double grace, const std::function<std::string()>& work)
      : index_(index), grace_(grace) {
    const pid_t parent = getpid();
    if (output_.get() >= 0 && errors_.get() >= 0) id_ = fork();
    if (id_ < 0) throw LimitError("cannot start a process: " + last_error());
    setpgid(id_, id_);
    if (id_ > 0) return;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(1);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(output_.get(), STDOUT_FILENO);
    dup2(errors_.get(), STDERR_FILENO);
    run_as_child(work);
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (id_ <= 0) return;
    tell_to_stop();
    while (!has_ended() && seconds() < deadline_) std::this_thread::sleep_for(std::chrono::milliseconds(2));
    reap();
  }

  [[nodiscard]] std::size_t index() const { return index_; }

  void tell_to_stop() {
    if (id_ <= 0 || deadline_) return;
    kill(-id_, SIGTERM);
    deadline_ = seconds() + grace_;
  }

  std::optional<JobResult> poll(double limit) {
    const bool ended = has_ended();
    JobResult result;
    result.seconds = seconds();
    if (!ended && result.seconds < limit) return std::nullopt;
    rusage usage{};
    const int status = reap(&usage);
    for (const timeval& time : {usage.ru_utime, usage.ru_stime})
      result.processor_seconds += static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
    result.end = !ended              ? JobResult::End::timed_out
                 : WIFEXITED(status) ? JobResult::End::exited
                                     : JobResult::End::crashed;
    result.status = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
    result.output = read_bytes(fmt::format("/proc/self/fd/{}", output_.get()));
    result.errors = read_bytes(fmt::format("/proc/self/fd/{}", errors_.get()));
    return result;
  }

 private:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  // Without reaping, so that the group's number cannot pass to another process before it is killed.
  [[nodiscard]] bool has_ended() const {
    siginfo_t info{};
    return waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid != 0;
  }

  int reap(rusage* usage = nullptr) {
    kill(-id_, SIGKILL);
    int status = 0;
    while (wait4(id_, &status, 0, usage) < 0 && errno == EINTR) {
    }
    id_ = -1;
    return status;
  }

  std::size_t index_;
  double grace_;
  std::optional<double> deadline_;  // once it is told to stop
  Descriptor output_{memfd_create("output", MFD_CLOEXEC)};
  Descriptor errors_{memfd_create("errors", MFD_CLOEXEC)};
  Clock::time_point start_ = Clock::now();
  pid_t id_ = -1;
};

}  // namespace

std::string JobResult::describe() const {
  constexpr std::size_t kLongest = 300;
  if (end == End::timed_out) return "the time limit was reached";
  const std::string_view text = trimmed(errors);
  const std::string line(text.substr(text.rfind('\n') + 1, kLongest));
  if (end == End::crashed)
    return fmt::format("it was ended by signal {} ({}){}{}", status, strsignal(status),
                       line.empty() ? "" : ": ", line);
  return line.empty() ? fmt::format("it exited with status {}", status) : line;
}

void run_jobs(std::size_t count, const Pool& pool, double seconds_each,
              const std::function<std::string(std::size_t)>& work,
              const std::function<void(std::size_t, JobResult)>& receive) {
  std::list<Child> running;
  for (std::size_t next = 0; next < count || !running.empty();) {
    if (pool.budget.exhausted()) {
      for (Child& child : running) child.tell_to_stop();  // so that their times of grace overlap
    }
    pool.budget.check();
    for (; next < count && running.size() < pool.jobs; ++next)
      running.emplace_back(next, pool.grace, [&] { return work(next); });
    std::this_thread::sleep_for(std::chrono::microseconds(500));
    for (auto child = running.begin(); child != running.end();) {
      std::optional<JobResult> result = child->poll(seconds_each);
      if (result) receive(child->index(), std::move(*result));
      child = result ? running.erase(child) : std::next(child);
      if (result && pool.progress) pool.progress(next - running.size(), count);
    }
  }
}

JobResult run_program(const std::vector<std::string>& arguments, const ProgramLimits& limits,
                      const Budget& budget, const std::string& folder) {
  const auto execute = [&](std::size_t /*index*/) -> std::string {
    constexpr rlim_t kMostOutput = rlim_t{1} << 30U;
    for (const auto& [resource, most] :
         {std::pair(RLIMIT_AS, limits.memory_bytes), std::pair(RLIMIT_FSIZE, kMostOutput),
          std::pair(RLIMIT_CORE, rlim_t{0})}) {
      const rlimit limit = {most, most};
      setrlimit(resource, &limit);
    }
    if (limits.counts_processor_time) {
      const auto whole = static_cast<rlim_t>(std::ceil(std::min(limits.seconds, 1e9)));
      const rlimit limit = {whole, whole};  // so that it is killed, and not sent a signal that it can catch
      setrlimit(RLIMIT_CPU, &limit);
    }
    static_cast<void>(std::signal(SIGXFSZ, SIG_DFL));
    if (!folder.empty()) enter(folder);
    std::vector<std::string> words = arguments;
    std::vector<char*> pointers;
    for (std::string& word : words) pointers.push_back(word.data());
    pointers.push_back(nullptr);
    execvp(pointers.front(), pointers.data());
    throw InputError(fmt::format("cannot run {}: {}", words.front(), last_error()));
  };
  JobResult result;
  constexpr double kProgramsGrace = 0.1;
  run_jobs(1, {1, budget, {}, kProgramsGrace}, limits.seconds_on_clock(), execute,
           [&](std::size_t /*index*/, JobResult own) { result = std::move(own); });
  if (!limits.counts_processor_time) return result;
  result.seconds = result.processor_seconds;
  // The kernel's limit counts ticks, and can strike a little early.
  const bool is_killed = result.end == JobResult::End::crashed && result.status == SIGKILL;
  if (result.seconds >= limits.seconds * (is_killed ? 0.8 : 1)) result.end = JobResult::End::timed_out;
  return result;
}

}  // namespace sdpn::corpus
