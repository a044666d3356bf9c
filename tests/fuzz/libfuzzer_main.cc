// One program for all targets. CERTIBLOCK_FUZZ_TARGET picks one, and its seeds are written to the
// folder CERTIBLOCK_FUZZ_SEEDS if that is set.
#include <fstream>

#include "tests/fuzz/targets.h"

namespace {
certiblock::fuzz::FuzzTarget chosen_target;
}

extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t max_size);

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  const char* name = std::getenv("CERTIBLOCK_FUZZ_TARGET");
  for (const auto& target : certiblock::fuzz::FuzzTargets()) {
    if (name != nullptr && target.name == name) chosen_target = target;
  }
  if (chosen_target.run == nullptr) {
    std::cerr << "CERTIBLOCK_FUZZ_TARGET must be project, certificate, archive or receipt\n";
    std::exit(2);
  }
  if (const char* folder = std::getenv("CERTIBLOCK_FUZZ_SEEDS")) {
    for (const std::string& seed : chosen_target.seeds()) {
      std::ofstream(std::filesystem::path(folder) / certiblock::Sha256Hex(seed), std::ios::binary)
          << seed;
    }
  }
  return 0;
}

extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t max_size,
                                          unsigned int seed) {
  if (chosen_target.json && seed % 4 != 0) {
    const std::string text =
        certiblock::fuzz::MutateJson({reinterpret_cast<const char*>(data), size}, seed);
    if (text.size() <= max_size) return text.copy(reinterpret_cast<char*>(data), text.size());
  }
  return LLVMFuzzerMutate(data, size, max_size);
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  chosen_target.run({reinterpret_cast<const char*>(data), size});
  return 0;
}
