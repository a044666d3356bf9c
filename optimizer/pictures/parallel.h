// The one place where the optimizer starts threads.
#pragma once

#include <cstddef>
#include <functional>

namespace certiblock {

// Calls `work` for 0 up to `count`, on this thread and on any cores that no other such call is
// using. Only this thread calls `between`, after each of its turns; false leaves the rest undone.
// An exception of `work` is thrown here.
void ForEachInParallel(size_t count, const std::function<void(size_t)>& work,
                       const std::function<bool()>& between);

}  // namespace certiblock
