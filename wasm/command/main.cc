// command.wasm: the commands of cli/, for the npm package.
#include <unistd.h>

#include <cerrno>
#include <ostream>
#include <streambuf>
#include <string>
#include <vector>

#include "cli/command_line.h"
#include "cli/embed/default_key.h"
#include "wasm/command/node.h"

namespace certiblock {
namespace node {

// Fails past the last one.
CERTIBLOCK_IMPORT("argument") int Argument(size_t index);
CERTIBLOCK_IMPORT("keyFile") void KeyFile(bool found, const char* path_or_error);

}  // namespace node
namespace {

class FileBuffer : public std::streambuf {
 public:
  explicit FileBuffer(int file) : file_(file) {}

 private:
  std::streamsize xsputn(const char* bytes, std::streamsize size) override {
    std::streamsize done = 0;
    while (done < size) {
      const ssize_t written = write(file_, bytes + done, size - done);
      if (written < 0) break;
      done += written;
    }
    return done;
  }

  int_type overflow(int_type character) override {
    const char byte = traits_type::to_char_type(character);
    return xsputn(&byte, 1) == 1 ? character : traits_type::eof();
  }

  int file_;
};

}  // namespace

CERTIBLOCK_EXPORT("run") int RunCommand() {
  std::vector<std::string> arguments;
  while (std::optional<std::string> argument = node::Taken(node::Argument(arguments.size()))) {
    arguments.push_back(*std::move(argument));
  }
  FileBuffer out_buffer(STDOUT_FILENO);
  FileBuffer err_buffer(STDERR_FILENO);
  std::ostream out(&out_buffer);
  std::ostream err(&err_buffer);
  return cli::RunCommandLine(std::move(arguments), out, err);
}

// For the SDK's local engine, which signs with the command's key.
CERTIBLOCK_EXPORT("findKeyFile") void FindKeyFile() {
  const absl::StatusOr<std::string> file = DefaultKeyFile();
  node::KeyFile(file.ok(), file.value_or(std::string(file.status().message())).c_str());
}

}  // namespace certiblock
