#include "optimizer/proposers.h"

#include <array>
#include <string>

#include "checker/concat.h"
#include "optimizer/wording.h"

namespace certiblock {
namespace {

void ProposeComments(Search& search) {
  for (int t = 0; t < static_cast<int>(search.program().targets.size()); ++t) {
    const Target& target = search.program().targets[t];
    for (const Member& comment : (*target.node)["comments"].members()) {
      const Json text = comment.value["text"];
      if (text.absent()) continue;
      search.Propose({"comment", t, std::string(comment.key)},
                     [&] { return "comment " + Quoted(text.text()); });
    }
    for (size_t b = 0; b < target.named_blocks; ++b) {
      const Json link = (*target.blocks[b].node)["comment"];
      if (!link.absent() && !target.comment_index.contains(link.text())) {
        search.Propose({"comment_link", t, std::string(target.blocks[b].id())});
      }
    }
  }
}

void ProposeForHiddenMonitors(Search& search, const std::string& kind, std::string_view noun) {
  for (const Json monitor : search.program().root["monitors"].items()) {
    const Json value = monitor["value"];
    const bool cleared =
        value.IsEmptyContainer() || (value.is_number() && value.text().size() == 1);
    if (!monitor["visible"].is_false() || (kind == "monitor_value" && cleared)) continue;
    search.Propose({kind, -1, std::string(monitor["id"].text())}, [&] {
      const std::span<Member> params = monitor["params"].members();
      return Concat(noun, Quoted((params.empty() ? monitor["opcode"] : params[0].value).text()));
    });
  }
}

void ProposeForEachTarget(Search& search, const std::string& kind, const char* description) {
  for (int t = 0; t < static_cast<int>(search.program().targets.size()); ++t) {
    search.Propose({kind, t}, [&] { return std::string(description); });
  }
}

void ProposeDefaultKeys(Search& search) {
  for (const char* kind : {"project_keys", "monitor_keys"}) search.Propose({kind, -1});
  for (int t = 0; t < static_cast<int>(search.program().targets.size()); ++t) {
    for (const char* kind : {"target_keys", "costume_keys", "comment_keys", "block_keys"}) {
      search.Propose({kind, t});
    }
  }
  search.Summarize("keys", "settings that hold their default");
}

}  // namespace

std::span<const Proposer> RemovalProposers() {
  static constexpr auto kProposers = std::to_array<Proposer>({
      {"comment_cleanup", ProposeComments},
      {"unreachable_tail", ProposeTails},
      {"dead_code", ProposeScripts},
      {"hidden_monitor",
       [](Search& search) { ProposeForHiddenMonitors(search, "monitor", "hidden monitor "); }},
      {"dead_broadcast", ProposeBroadcasts},
      {"unread_write", ProposeUnreadWrites},
      {"variable_dead_store", ProposeVariableStores},
      {"visual_dead_store", ProposeVisualStores},
      {"empty_block", ProposeEmptyBlocks},
      {"unused_asset", ProposeAssets},
  });
  return kProposers;
}

std::span<const Proposer> RespellingProposers() {
  static constexpr auto kProposers = std::to_array<Proposer>({
      {"stray_file", ProposeStrayFiles},
      {"stale_monitor_value",
       [](Search& search) {
         ProposeForHiddenMonitors(search, "monitor_value", "last value of hidden monitor ");
       }},
      {"obscured_shadow",
       [](Search& search) {
         ProposeForEachTarget(search, "shadows", "numbers and text left under other blocks");
       }},
      {"script_position",
       [](Search& search) {
         ProposeForEachTarget(search, "positions", "exact places of scripts");
       }},
      {"default_keys", ProposeDefaultKeys},
      {"short_ids", ProposeShortIds},
  });
  return kProposers;
}

}  // namespace certiblock
