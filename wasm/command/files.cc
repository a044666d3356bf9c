// The C library's calls on files, answered by Node. Emscripten's own layer has no fsync and no hard
// links, and knows no Windows paths. client/web/src/node/files.ts is the other side.
#include <dirent.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <string>

#include "wasm/command/node.h"

namespace certiblock::node {

struct FileFacts {
  uint64_t device, inode, mode, size;
};

// `access` is "r" or "wx", as Node spells them.
CERTIBLOCK_IMPORT("open") int Open(const char* path, const char* access, mode_t mode);
CERTIBLOCK_IMPORT("close") int Close(int file);
CERTIBLOCK_IMPORT("read") int Read(int file, void* bytes, size_t size);
CERTIBLOCK_IMPORT("write") int Write(int file, const void* bytes, size_t size);
CERTIBLOCK_IMPORT("fsync") int Sync(int file);
CERTIBLOCK_IMPORT("isatty") int IsTerminal(int file);
CERTIBLOCK_IMPORT("columns") int ColumnsOfStandardError();
CERTIBLOCK_IMPORT("fstat") int Fstat(int file, FileFacts* facts);
CERTIBLOCK_IMPORT("stat") int Stat(const char* path, FileFacts* facts);
CERTIBLOCK_IMPORT("lstat") int Lstat(const char* path, FileFacts* facts);
CERTIBLOCK_IMPORT("fchmod") int Fchmod(int file, mode_t mode);
CERTIBLOCK_IMPORT("chmod") int Chmod(const char* path, mode_t mode);
CERTIBLOCK_IMPORT("mkdir") int MakeFolder(const char* path, mode_t mode);
CERTIBLOCK_IMPORT("rename") int Rename(const char* from, const char* to);
CERTIBLOCK_IMPORT("link") int Link(const char* from, const char* to);
CERTIBLOCK_IMPORT("remove") int Remove(const char* path);
CERTIBLOCK_IMPORT("realpath") int RealPath(const char* path);
// Each name ends in a zero.
CERTIBLOCK_IMPORT("list") int List(const char* path);
CERTIBLOCK_IMPORT("getenv") int Variable(const char* name);
CERTIBLOCK_IMPORT("random") void Random(void* bytes, size_t size);

namespace {

int Result(int value) {
  if (value >= 0) return value;
  errno = -value;
  return -1;
}

template <typename File>
int Describe(int (*ask)(File, FileFacts*), File file, struct stat* info) {
  FileFacts facts{};
  if (Result(ask(file, &facts)) < 0) return -1;
  *info = {};
  info->st_dev = facts.device ^ facts.device >> 32;
  info->st_ino = facts.inode;
  info->st_mode = facts.mode;
  info->st_size = static_cast<off_t>(facts.size);
  return 0;
}

char* CopyRealPath(const char* path, char* out, size_t room) {
  const std::optional<std::string> real = Taken(Result(RealPath(path)));
  if (!real) return nullptr;
  if (out == nullptr) return strdup(real->c_str());
  if (real->size() < room) return static_cast<char*>(memcpy(out, real->c_str(), real->size() + 1));
  errno = ENAMETOOLONG;
  return nullptr;
}

}  // namespace
}  // namespace certiblock::node

using namespace certiblock::node;

struct __dirstream {
  std::string names;
  size_t next = 0;
  dirent entry{};
};

extern "C" {

int open(const char* path, int flags, ...) {
  if ((flags & O_TMPFILE) == O_TMPFILE) return Result(-EOPNOTSUPP);
  if ((flags & O_CREAT) == 0) {
    return Result((flags & O_ACCMODE) == O_RDONLY ? Open(path, "r", 0) : -EOPNOTSUPP);
  }
  va_list rest;
  va_start(rest, flags);
  const mode_t mode = va_arg(rest, mode_t);
  va_end(rest);
  return Result((flags & O_EXCL) != 0 ? Open(path, "wx", mode) : -EOPNOTSUPP);
}

int ioctl(int file, int request, ...) {
  if (file != STDERR_FILENO || request != TIOCGWINSZ) return Result(-ENOTTY);
  va_list rest;
  va_start(rest, request);
  *va_arg(rest, winsize*) = {.ws_col = static_cast<uint16_t>(ColumnsOfStandardError())};
  va_end(rest);
  return 0;
}

int close(int file) { return Result(Close(file)); }
ssize_t read(int file, void* bytes, size_t size) { return Result(Read(file, bytes, size)); }
ssize_t write(int file, const void* bytes, size_t size) { return Result(Write(file, bytes, size)); }
int fsync(int file) { return Result(Sync(file)); }
int isatty(int file) { return IsTerminal(file); }
int fstat(int file, struct stat* info) { return Describe(Fstat, file, info); }
int stat(const char* path, struct stat* info) { return Describe(Stat, path, info); }
int lstat(const char* path, struct stat* info) { return Describe(Lstat, path, info); }
int fchmod(int file, mode_t mode) { return Result(Fchmod(file, mode)); }
int fchmodat(int, const char* path, mode_t mode, int) { return Result(Chmod(path, mode)); }
int mkdir(const char* path, mode_t mode) { return Result(MakeFolder(path, mode)); }
int rename(const char* from, const char* to) { return Result(Rename(from, to)); }
int link(const char* from, const char* to) { return Result(Link(from, to)); }
int remove(const char* path) { return Result(Remove(path)); }
int unlink(const char* path) { return Result(Remove(path)); }
char* realpath(const char* path, char* out) { return CopyRealPath(path, out, PATH_MAX); }
char* getcwd(char* out, size_t room) { return CopyRealPath(".", out, room); }

// Node has none of these, and their callers have another way.
int access(const char*, int) { return Result(-ENOSYS); }
int linkat(int, const char*, int, const char*, int) { return Result(-ENOSYS); }
int renameat2(int, const char*, int, const char*, unsigned) { return Result(-ENOSYS); }

DIR* opendir(const char* path) {
  std::optional<std::string> names = Taken(Result(List(path)));
  return names ? new DIR{*std::move(names)} : nullptr;
}

dirent* readdir(DIR* folder) {
  if (folder->next == folder->names.size()) return nullptr;
  const size_t size = strlcpy(folder->entry.d_name, &folder->names[folder->next], NAME_MAX + 1);
  folder->next += size + 1;
  if (size <= NAME_MAX) return &folder->entry;
  errno = ENAMETOOLONG;
  return nullptr;
}

int closedir(DIR* folder) {
  delete folder;
  return 0;
}

char* getenv(const char* name) {
  static auto* const kValues = new std::map<std::string, std::string>;
  std::optional<std::string> value = Taken(Variable(name));
  return value ? kValues->try_emplace(name, *std::move(value)).first->second.data() : nullptr;
}

int getentropy(void* bytes, size_t size) {
  Random(bytes, size);
  return 0;
}

}  // extern "C"
