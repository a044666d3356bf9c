#include "optimizer/pictures/parallel.h"

#if defined(__EMSCRIPTEN__) && !defined(__EMSCRIPTEN_PTHREADS__)

void certiblock::ForEachInParallel(size_t count, const std::function<void(size_t)>& work,
                                   const std::function<bool()>& between) {
  for (size_t i = 0; i < count; ++i) {
    work(i);
    if (!between()) return;
  }
}

#else

#include <atomic>
#include <future>
#include <system_error>
#include <thread>
#include <vector>

#include "absl/cleanup/cleanup.h"

void certiblock::ForEachInParallel(size_t count, const std::function<void(size_t)>& work,
                                   const std::function<bool()>& between) {
  static const unsigned kCores = std::thread::hardware_concurrency();
  static std::atomic<unsigned> busy = 0;  // In the whole process, so that a batch adds none.
  std::atomic<size_t> next = 0;
  const auto help = [&] {
    const absl::Cleanup leave = [] { --busy; };
    for (size_t i = next++; i < count; i = next++) work(i);
  };

  std::vector<std::future<void> > helpers;  // Each waits for its thread as it goes.
  ++busy;
  absl::Cleanup leave = [&] {
    next = count;
    --busy;
  };
  for (size_t i = next++; i < count; i = next++) {
    while (busy < kCores && next + helpers.size() < count) {
      ++busy;
      try {
        helpers.push_back(std::async(std::launch::async, help));
      } catch (const std::system_error&) {
        --busy;
        break;
      }
    }
    work(i);
    if (!between()) break;
  }
  std::move(leave).Invoke();
  for (std::future<void>& helper : helpers) helper.get();
}

#endif
