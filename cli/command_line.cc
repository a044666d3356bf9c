// The only file that includes CLI11.
#include "cli/command_line.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <exception>
#include <new>

#include "absl/strings/numbers.h"
#include "checker/check.h"
#include "checker/concat.h"
#include "cli/commands.h"

namespace certiblock::cli {
namespace {

// An unset shell variable must not pass for a flag that was left out.
std::string RefuseEmpty(const std::string& value) {
  return value.empty() ? "the value is empty" : "";
}

absl::StatusOr<Exit> ParseAndRun(std::vector<std::string> arguments, const Output& output) {
  CLI::App app("Makes Scratch projects smaller and proves that they still play the same.",
               "certiblock");
  app.set_version_flag("--version", Concat("certiblock ", kCheckerVersion));
  app.require_subcommand(0, 1);
  app.add_flag("--json")->group("");
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.footer(
      "A project is an .sb3, a bare project.json or an unpacked folder.\n"
      "Exit codes: 0 done, 1 rejected, 2 unusable input or call, 3 cannot adjudicate.");

  std::vector<std::pair<CLI::App*, std::unique_ptr<Command>>> commands;
  std::string names;
  for (const CommandEntry& entry : Commands()) {
    CLI::App* parser = app.add_subcommand(entry.name, entry.summary)->group("Commands");
    parser->add_flag("--json")->description("Print the result, or the error, as JSON");
    Flags flags(*parser);
    commands.emplace_back(parser, entry.make()).second->Declare(flags);
    absl::StrAppend(&names, names.empty() ? "" : ", ", entry.name);
  }

  const std::string first = arguments.empty() ? "" : arguments.front();
  std::reverse(arguments.begin(), arguments.end());
  try {
    app.parse(arguments);
  } catch (const CLI::Success& help) {
    app.exit(help, output.out(), output.err());
    return Exit::kDone;
  } catch (const CLI::ParseError& error) {
    if (!app.get_subcommands().empty()) {
      return absl::InvalidArgumentError(Concat(error.what(), "; see certiblock ",
                                               app.get_subcommands()[0]->get_name(), " --help"));
    }
    return absl::InvalidArgumentError(Concat("\"", first, "\" is not a command; use ", names));
  }
  for (const auto& [parser, command] : commands) {
    if (parser->parsed()) return command->Run(output);
  }
  if (!output.json()) output.err() << app.help();
  return absl::InvalidArgumentError(Concat("name a command: ", names));
}

}  // namespace

void Flags::Argument(const std::string& name, std::string& value, const std::string& help) {
  app_->add_option(name, value, help)->required()->type_name("")->check(RefuseEmpty);
}

void Flags::Switch(const std::string& name, bool& value, const std::string& help) {
  app_->add_flag(name, value, help)->group(heading_);
}

void Flags::Text(const std::string& name, const std::string& placeholder, std::string& value,
                 const std::string& help) {
  app_->add_option(name, value, help)
      ->type_name(placeholder)
      ->capture_default_str()
      ->check(RefuseEmpty)
      ->group(heading_);
}

void Flags::RequiredText(const std::string& name, const std::string& placeholder,
                         std::string& value, const std::string& help) {
  Text(name, placeholder, value, help);
  app_->get_options().back()->required();
}

void Flags::Choice(const std::string& name, const std::vector<std::string>& choices,
                   std::string& value, const std::string& help) {
  Text(name, "NAME", value, help);
  app_->get_options().back()->check(CLI::IsMember(choices));
}

void Flags::Number(const std::string& name, int64_t min, int64_t max, int64_t& value,
                   const std::string& help) {
  // CLI11 would read 010 as octal and 1.5 as 1.
  const auto store = [name, min, max, &value](const std::string& text) {
    if (!absl::SimpleAtoi(text, &value) || value < min || value > max) {
      throw CLI::ValidationError(name,
                                 Concat(text, " is not a whole number from ", min, " to ", max));
    }
  };
  app_->add_option_function<std::string>(name, store, help)
      ->type_name("N")
      ->default_str(value < min || value > max ? "" : Concat(value))
      ->group(heading_);
}

void Flags::Repeated(const std::string& name, const std::string& placeholder,
                     std::vector<std::string>& values, const std::string& help) {
  app_->add_option(name, values, help)
      ->type_name(placeholder)
      ->allow_extra_args(false)
      ->check(RefuseEmpty)
      ->group(heading_);
}

void Flags::List(const std::string& name, const std::string& placeholder,
                 std::vector<std::string>& values, const std::string& help) {
  Repeated(name, placeholder, values, help);
  app_->get_options().back()->delimiter(',');
}

void Flags::Shared(const std::vector<Flag>& flags) {
  const size_t earlier = app_->get_options().size();
  AddFlags(*app_, flags);
  const std::vector<CLI::Option*> options = app_->get_options();
  for (size_t index = earlier; index < options.size(); ++index) {
    options[index]->check(RefuseEmpty)->group(heading_);
  }
}

void Flags::AllowAnything() { app_->prefix_command(); }

Flags Flags::Group(const std::string& heading) const {
  Flags group = *this;
  group.heading_ = heading;
  return group;
}

int RunCommandLine(std::vector<std::string> arguments, std::ostream& out, std::ostream& err) {
  // Found before parsing, so that a mistaken call is also answered in JSON.
  const auto flags_end = std::find(arguments.begin(), arguments.end(), "--");
  const Output output(std::find(arguments.begin(), flags_end, "--json") != flags_end, out, err);
  absl::StatusOr<Exit> exit;
  try {
    exit = ParseAndRun(std::move(arguments), output);
  } catch (const std::bad_alloc&) {
    exit = absl::ResourceExhaustedError("out of memory");
  } catch (const std::exception& error) {
    exit = absl::InternalError(error.what());
  }
  if (exit.ok() && !out.flush()) exit = absl::DataLossError("cannot write to standard output");
  if (!exit.ok()) output.Error(exit.status());
  return static_cast<int>(exit.value_or(Exit::kUnusable));
}

}  // namespace certiblock::cli
