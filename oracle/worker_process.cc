#include "oracle/worker_process.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "checker/concat.h"
#include "oracle/sandbox.h"
#include "wire/text.h"

namespace certiblock {
namespace {

constexpr std::chrono::seconds kStartLimit{120};
constexpr int kPollMilliseconds = 50;
constexpr size_t kMaxReplyBytes = size_t{16} << 20;
constexpr size_t kMaxCauseBytes = 300;

absl::Status CannotStart(const std::string& cause) {
  return absl::FailedPreconditionError(Concat("cannot start the oracle's worker: ", cause));
}

absl::Status CannotStartFromErrno() { return CannotStart(std::generic_category().message(errno)); }

[[noreturn]] void GiveUp(std::string_view cause) {
  _exit(write(STDERR_FILENO, cause.data(), cause.size()) < 0 ? 126 : 127);
}

// Runs in the child, where only async-signal-safe calls are allowed.
[[noreturn]] void BecomeWorker(const char* const* arguments, int socket, int errors,
                               uint64_t memory_bytes) {
  // Either may be a standard descriptor, if the parent was started with those closed.
  socket = fcntl(socket, F_DUPFD, STDERR_FILENO + 1);
  errors = fcntl(errors, F_DUPFD, STDERR_FILENO + 1);
  dup2(socket, STDIN_FILENO);
  dup2(socket, STDOUT_FILENO);
  dup2(errors, STDERR_FILENO);
  closefrom(STDERR_FILENO + 1);
  // Ctrl-C is for the parent, which may still want this worker while it drains.
  setpgid(0, 0);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);

  if (!EnterSandbox(memory_bytes)) GiveUp("Error: this system does not allow its seccomp sandbox");
  const std::array<const char*, 2> environment = {"TZ=UTC", nullptr};
  execve(arguments[0], const_cast<char* const*>(arguments),
         const_cast<char* const*>(environment.data()));
  GiveUp("Error: Node.js cannot be run");
}

bool WouldBlock() { return errno == EAGAIN || errno == EINTR; }

}  // namespace

absl::StatusOr<std::unique_ptr<WorkerProcess>> WorkerProcess::Start(const WorkerProgram& program,
                                                                    int memory_mib) {
  std::unique_ptr<WorkerProcess> worker(new WorkerProcess);
  worker->errors_ = memfd_create("worker-errors", MFD_CLOEXEC);
  // A socket, unlike a pipe, can be written to without a signal once its reader has died.
  std::array<int, 2> ends{};
  if (worker->errors_ < 0 || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    return CannotStartFromErrno();
  }
  worker->socket_ = ends[0];

  const std::string heap = Concat("--max-old-space-size=", memory_mib / 4 * 3);
  const std::array<const char*, 4> arguments = {program.node.c_str(), heap.c_str(),
                                                program.script.c_str(), nullptr};
  worker->pid_ = fork();
  if (worker->pid_ == 0) {
    BecomeWorker(arguments.data(), ends[1], worker->errors_,
                 static_cast<uint64_t>(memory_mib) << 20);
  }
  const absl::Status status = worker->pid_ < 0 ? CannotStartFromErrno() : absl::OkStatus();
  close(ends[1]);
  if (!status.ok()) return status;
  return worker;
}

WorkerProcess::~WorkerProcess() {
  if (pid_ > 0) {
    kill(pid_, SIGKILL);
    while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
  if (socket_ >= 0) close(socket_);
  if (errors_ >= 0) close(errors_);
}

bool WorkerProcess::alive() const {
  pollfd watched{socket_, POLLRDHUP, 0};
  return poll(&watched, 1, 0) <= 0;
}

absl::Status WorkerProcess::AwaitReady(const CallContext& context) {
  if (ready_) return absl::OkStatus();
  const absl::StatusOr<std::string> greeting = Exchange("", kStartLimit, context);
  if (absl::IsAborted(greeting.status())) {
    return CannotStart(std::string(greeting.status().message()));
  }
  if (!greeting.ok()) return greeting.status();
  ready_ = absl::StartsWith(*greeting, R"({"ready":true)");
  return ready_ ? absl::OkStatus() : CannotStart("it does not speak the worker's protocol");
}

absl::StatusOr<std::string> WorkerProcess::Ask(std::string_view line, std::chrono::seconds limit,
                                               const CallContext& context) {
  if (absl::Status ready = AwaitReady(context); !ready.ok()) return ready;
  ++answers_;
  return Exchange(line, limit, context);
}

absl::StatusOr<std::string> WorkerProcess::Exchange(std::string_view unsent,
                                                    std::chrono::seconds limit,
                                                    const CallContext& context) {
  const auto deadline = CallContext::Clock::now() + limit;
  std::string reply;
  std::array<char, 4096> buffer{};
  while (!reply.ends_with('\n')) {
    if (absl::Status wanted = context.Wanted(); !wanted.ok()) return wanted;
    if (CallContext::Clock::now() > deadline) {
      return absl::AbortedError(Concat("out of time after ", limit.count(), " s"));
    }
    pollfd watched{socket_, static_cast<short>(unsent.empty() ? POLLIN : POLLIN | POLLOUT), 0};
    if (poll(&watched, 1, kPollMilliseconds) <= 0) continue;

    if ((watched.revents & ~POLLOUT) == 0) {
      const ssize_t sent = send(socket_, unsent.data(), unsent.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
      if (sent < 0 && !WouldBlock()) return CauseOfDeath();
      if (sent > 0) unsent.remove_prefix(sent);
      continue;
    }
    const ssize_t received = recv(socket_, buffer.data(), buffer.size(), MSG_DONTWAIT);
    if (received == 0 || (received < 0 && !WouldBlock())) return CauseOfDeath();
    if (received > 0) reply.append(buffer.data(), received);
    if (!unsent.empty() || reply.size() > kMaxReplyBytes) {
      return absl::AbortedError("the worker answered out of turn");
    }
  }
  return reply;
}

absl::Status WorkerProcess::CauseOfDeath() const {
  std::string errors(size_t{16} << 10, '\0');
  errors.resize(std::max<ssize_t>(pread(errors_, errors.data(), errors.size(), 0), 0));
  for (const char* sign : {"out of memory", "allocation failed", "bad_alloc", "OOM"}) {
    if (absl::StrContains(errors, sign)) return absl::AbortedError("the worker ran out of memory");
  }
  for (const absl::string_view line : absl::StrSplit(errors, '\n')) {
    // Node prints the line of source that threw, indented, before the error itself.
    if (absl::StrContains(line, "Error") && !absl::StartsWith(line, " ")) {
      return absl::AbortedError(
          Concat("the worker died (", Clipped(FromAbsl(line), kMaxCauseBytes), ")"));
    }
  }
  return absl::AbortedError("the worker died");
}

}  // namespace certiblock
