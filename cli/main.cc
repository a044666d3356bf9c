#include <csignal>
#include <iostream>

#include "cli/command_line.h"

int main(int argc, char** argv) {
  // A limit on file size then fails the write, as a full disk does, and nothing is left behind.
  std::signal(SIGXFSZ, SIG_IGN);
  return certiblock::cli::RunCommandLine({argv + 1, argv + argc}, std::cout, std::cerr);
}
