#include "cli/batch/work_options.h"

#include <nlohmann/json.hpp>
#include <set>
#include <vector>

#include "absl/strings/str_join.h"
#include "checker/concat.h"
#include "cli/output.h"

namespace certiblock::cli::batch {
namespace {

constexpr const char* kOptionsFile = ".certiblock/options.json";

// The one list of them: an option that is added here is keyed, stored and read back.
template <typename Settings, typename Visitor>
void ForEachOption(Settings& settings, Visitor visit) {
  visit("lens", settings.lens);
  visit("only", settings.only);
  visit("skip", settings.skip);
  visit("keep", settings.keep);
  visit("fit", settings.fit);
  visit("compact", settings.compact);
  visit("media", settings.media);
}

Json OptionsJson(const OptimizeSettings& settings) {
  Json json;
  ForEachOption(settings, [&](const char* name, const auto& value) {
    if constexpr (std::is_same_v<decltype(value), const std::vector<std::string>&>) {
      json[name] = std::set<std::string>(value.begin(), value.end());
    } else {
      json[name] = value;
    }
  });
  return json;
}

}  // namespace

std::string OptionsKey(const OptimizeSettings& settings) {
  Json json = OptionsJson(settings);
  const auto list = [&json](const char* name) {
    return absl::StrJoin(json[name].get<std::vector<std::string>>(), ",");
  };
  // As release 0.1.0 wrote it. Later options count only where set, so that stored keys stay good.
  std::string key = Concat(settings.lens, "\n", list("only"), "\n", list("skip"));
  for (const char* name : {"lens", "only", "skip"}) json.erase(name);
  const Json defaults = OptionsJson({});
  for (const auto& [name, value] : json.items()) {
    if (value != defaults.at(name)) key += Concat("\n", name, "=", JsonLine(value));
  }
  return key;
}

absl::StatusOr<std::optional<OptimizeSettings>> LastOptions(Store& output) {
  const absl::StatusOr<std::string> text = output.Read(kOptionsFile);
  if (absl::IsNotFound(text.status())) return std::nullopt;
  if (!text.ok()) return text.status();
  OptimizeSettings settings;
  try {
    Json json = Json::parse(*text);
    ForEachOption(settings, [&](const char* name, auto& value) {
      if (json.contains(name)) json[name].get_to(value);
      json.erase(name);
    });
    if (json.empty()) return settings;
  } catch (const Json::exception&) {
    // Told below.
  }
  return absl::FailedPreconditionError(
      Concat(output.Name(kOptionsFile),
             " is damaged or from a later version; run a batch without --last-options"));
}

absl::Status StoreOptions(Store& output, const OptimizeSettings& settings) {
  const std::string text = JsonLine(OptionsJson(settings)) + "\n";
  if (output.Read(kOptionsFile).value_or("") == text) return absl::OkStatus();
  return output.Write(kOptionsFile, text);
}

}  // namespace certiblock::cli::batch
