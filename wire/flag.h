// Describes a command-line flag without CLI11's header, which is slow to compile.
#pragma once

#include <string>
#include <type_traits>
#include <variant>
#include <vector>

namespace certiblock {

struct Flag {
  std::string name;        // "--listen".
  std::string value_name;  // "HOST:PORT"; empty for a switch.
  std::string help;
  // What it holds at first is the default. A vector makes the flag repeatable.
  std::variant<bool*, int*, std::string*, std::vector<std::string>*> target;
};

// `App` is CLI::App.
template <typename App>
void AddFlags(App& app, const std::vector<Flag>& flags) {
  for (const Flag& flag : flags) {
    std::visit(
        [&]<typename Value>(Value* target) {
          if constexpr (std::is_same_v<Value, bool>) {
            app.add_flag(flag.name, *target, flag.help);
          } else {
            auto* option = app.add_option(flag.name, *target, flag.help);
            option->type_name(flag.value_name)->allow_extra_args(false);
            if (*target != Value{}) option->capture_default_str();
          }
        },
        flag.target);
  }
}

}  // namespace certiblock
