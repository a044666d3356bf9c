// Declares arguments without CLI11's header, which takes longer to compile than any command.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "wire/flag.h"

namespace CLI {
class App;
}  // namespace CLI

namespace certiblock::cli {

// `name` is as in "-o,--output"; `placeholder` stands for the value in the help, as in "FILE". The
// value that a variable holds when it is bound is its default.
class Flags {
 public:
  explicit Flags(CLI::App& app) : app_(&app) {}

  // A required positional argument.
  void Argument(const std::string& name, std::string& value, const std::string& help);

  void Switch(const std::string& name, bool& value, const std::string& help);

  void Text(const std::string& name, const std::string& placeholder, std::string& value,
            const std::string& help);
  void RequiredText(const std::string& name, const std::string& placeholder, std::string& value,
                    const std::string& help);
  void Choice(const std::string& name, const std::vector<std::string>& choices, std::string& value,
              const std::string& help);
  void Number(const std::string& name, int64_t min, int64_t max, int64_t& value,
              const std::string& help);

  // Takes one value each time that it is given.
  void Repeated(const std::string& name, const std::string& placeholder,
                std::vector<std::string>& values, const std::string& help);
  // The same, and splits values at commas.
  void List(const std::string& name, const std::string& placeholder,
            std::vector<std::string>& values, const std::string& help);

  // Flags that the services share with the command.
  void Shared(const std::vector<Flag>& flags);

  // Lets arguments pass that were not declared.
  void AllowAnything();

  // Flags declared on the result stand under `heading` in the help.
  [[nodiscard]] Flags Group(const std::string& heading) const;

 private:
  CLI::App* app_;
  std::string heading_ = "Options";
};

}  // namespace certiblock::cli
