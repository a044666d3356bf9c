// The threads that serve one of gRPC's completion queues. One reads the queue at a time, and works
// on what it has read itself: handing a short call to another thread would cost much of its time.
#pragma once

#include <grpcpp/completion_queue.h>

#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace certiblock {

class Pollers {
 public:
  // What an operation's tag points to. It may destroy itself.
  using Event = std::function<void(bool ok)>;

  explicit Pollers(std::unique_ptr<grpc::ServerCompletionQueue> queue);

  [[nodiscard]] grpc::ServerCompletionQueue* queue() const { return queue_.get(); }

  void Start();
  // No operation may start from now on.
  void Stop();

  // An event calls this before it does anything slow, so that another thread reads the queue. Work
  // that `only_computes` gains nothing from more threads than cores, so then the queue may go
  // unread for a few milliseconds.
  void StepAside(bool only_computes);

 private:
  void Serve(std::condition_variable& wanted);
  // These need the mutex held.
  [[nodiscard]] bool BecomeReader(std::unique_lock<std::mutex>& lock,
                                  std::condition_variable& wanted);
  void StartThread();
  void AddThread();

  const std::unique_ptr<grpc::ServerCompletionQueue> queue_;
  const size_t cores_;

  std::mutex mutex_;
  std::list<std::condition_variable> wanted_;   // One for each thread.
  std::vector<std::condition_variable*> idle_;  // The longest idle is first.
  std::vector<std::thread> threads_;
  std::thread::id reader_;
  size_t working_ = 0;
  uint64_t steps_aside_ = 0;
  bool on_watch_ =
      false;  // The first idle thread looks in now and then, in case the queue is unread.
  bool urgent_ = false;
  bool drained_ = false;
};

}  // namespace certiblock
