#include "server/runtime/pollers.h"

#include <chrono>
#include <system_error>
#include <utility>

#include "checker/concat.h"
#include "server/runtime/log.h"

namespace certiblock {
namespace {

constexpr std::chrono::milliseconds kWatchEvery{5};
const std::thread::id kNobody;

}  // namespace

Pollers::Pollers(std::unique_ptr<grpc::ServerCompletionQueue> queue)
    : queue_(std::move(queue)), cores_(std::thread::hardware_concurrency()) {}

void Pollers::Start() {
  const std::lock_guard lock(mutex_);
  StartThread();
}

void Pollers::Stop() {
  queue_->Shutdown();
  for (std::thread& thread : threads_) thread.join();
}

void Pollers::StepAside(bool only_computes) {
  std::unique_lock lock(mutex_);
  reader_ = kNobody;
  ++steps_aside_;
  if (++working_ == threads_.size()) AddThread();
  urgent_ = !only_computes || working_ < cores_;
  if (idle_.empty() || (!urgent_ && on_watch_)) return;
  // The thread that worked last still has its memory in the processor's caches.
  std::condition_variable& wanted = *(urgent_ ? idle_.back() : idle_.front());
  lock.unlock();
  wanted.notify_one();
}

void Pollers::Serve(std::condition_variable& wanted) {
  std::unique_lock lock(mutex_);
  while (BecomeReader(lock, wanted)) {
    void* tag = nullptr;
    bool ok = false;
    while (reader_ == std::this_thread::get_id()) {
      lock.unlock();
      const bool open = queue_->Next(&tag, &ok);
      if (open) Event (*static_cast<Event*>(tag))(ok);
      lock.lock();
      if (open) continue;
      drained_ = true;
      for (std::condition_variable* other : idle_) other->notify_one();
      return;
    }
    --working_;
  }
}

bool Pollers::BecomeReader(std::unique_lock<std::mutex>& lock, std::condition_variable& wanted) {
  idle_.push_back(&wanted);
  bool take = reader_ == kNobody;
  while (!take && !drained_) {
    if (idle_.front() != &wanted || working_ == 0) {
      wanted.wait(lock);
    } else {
      const uint64_t seen = steps_aside_;
      on_watch_ = true;
      wanted.wait_for(lock, kWatchEvery);
      on_watch_ = false;
      urgent_ = urgent_ || steps_aside_ == seen;
    }
    take = reader_ == kNobody && urgent_;
  }
  std::erase(idle_, &wanted);
  if (take) reader_ = std::this_thread::get_id();
  return !drained_;
}

void Pollers::StartThread() {
  wanted_.resize(threads_.size() + 1);
  idle_.reserve(wanted_.size());
  threads_.emplace_back([this, &wanted = wanted_.back()] { Serve(wanted); });
}

void Pollers::AddThread() {
  try {
    StartThread();
  } catch (const std::system_error& error) {
    Log(LogLevel::kWarning, "grpc", {{"message", Concat("cannot start a thread: ", error.what())}});
  }
}

}  // namespace certiblock
