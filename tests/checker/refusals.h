// Edits that the checker must refuse, for the conditions that no trap reaches: the certificate is
// forged, or the edit is merely not proved safe.
#pragma once

#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/strings/str_replace.h"
#include "checker/certificate.h"
#include "checker/families/window.h"
#include "tests/support/sketch.h"

namespace certiblock::refusals {

using sketch::Flag;
using sketch::GoTo;
using sketch::Set;
using sketch::Statement;

struct Case {
  std::string family;
  Edit edit;
  std::string obligation;
  std::string reason;  // A part of it, which tells an obligation's conditions apart.
  // The sprite's. The blocks of the first are a0, a1 and so on, and of the second b0, b1.
  std::vector<std::vector<Statement>> scripts;
  std::vector<std::pair<std::string, std::string>> patches;  // To the text of project.json.
};

inline std::string ProjectOf(const Case& refused) {
  std::vector<std::string> stacks;
  for (const std::vector<Statement>& script : refused.scripts) {
    stacks.push_back(sketch::Stack({static_cast<char>('a' + stacks.size())}, script));
  }
  const auto costumes = [](const char* name, const char* twin) {
    return sketch::Costume(name) + "," + sketch::Costume(twin);
  };
  std::string json = sketch::ProjectJson({{.variables = {"v"}, .costumes = costumes("day", "noon")},
                                          {.blocks = absl::StrJoin(stacks, ","),
                                           .comments = R"("note":{"text":"hi"})",
                                           .costumes = costumes("red", "rose")}});
  json = absl::StrReplaceAll(
      json, {{R"("name":"Stage")", R"("name":"Stage","broadcasts":{"m-id":"m","n-id":"n"})"},
             {R"("meta")", R"("monitors":[{"id":"timer","opcode":"sensing_timer","value":1,)"
                           R"("visible":false}],"meta")"}});
  for (const auto& [from, to] : refused.patches) json = absl::StrReplaceAll(json, {{from, to}});
  return json;
}

inline const Statement kForeign = {"other_block"};
inline const Statement kHide = {"looks_hide"};
inline const Statement kForever = {"control_forever"};
inline const Statement kSend = {"event_broadcast", R"("BROADCAST_INPUT":[1,[11,"m","m-id"]])"};
inline const Statement kSetLost = {"data_setvariableto", R"("VALUE":[1,[10,"1"]])",
                                   R"("VARIABLE":["lost","lost-id"])"};
inline const Statement kSetAny = {"data_setvariableto", R"("VARIABLE":[1,[10,"v"]])"};
inline const Statement kWear = {"looks_switchcostumeto", R"("COSTUME":[1,[10,"rose"]])"};

// Gives every block with this opcode a mutation.
inline std::pair<std::string, std::string> Procedure(const std::string& opcode,
                                                     const std::string& ids = "[]") {
  return {
      absl::StrCat("\"", opcode, "\""),
      absl::StrCat("\"", opcode, R"(","mutation":{"proccode":"p","argumentids":")", ids, "\"}")};
}

inline Edit At(const std::string& kind, const std::string& id,
               const std::vector<std::string>& values = {}) {
  const bool of_project = kind == "file" || kind.starts_with("monitor") || kind == "data_ids";
  return {kind, of_project ? -1 : 1, id, values};
}

// What holds for any blocks that go, in each family that removes some. The edit takes the block b0
// with it, and so whatever follows b0.
inline void AddBlockCases(std::vector<Case>& cases) {
  const Statement text = {"text", "", R"("TEXT":["1"])"};
  const Statement menu = {"event_broadcast_menu", "", R"("BROADCAST_OPTION":["m","m-id"])"};
  const Statement say = sketch::Say(R"([1,"b0"])");
  const Edit statement = At("statement", "a1");
  const std::vector<std::tuple<std::string, Edit, std::vector<Statement>>> removals = {
      {"dead_code", At("script", "a0"), {say}},
      {"unreachable_tail", At("tail", "a1"), {Flag(), kForever, say}},
      {"dead_broadcast", statement, {Flag(), {kSend.opcode, R"("BROADCAST_INPUT":[1,"b0"])"}}},
      {"unread_write", statement, {Flag(), Set("v", R"([1,"b0"])")}},
      {"empty_block", statement, {Flag(), {"control_if", R"("CONDITION":[1,"b0"])"}}},
      {"variable_dead_store", statement, {Flag(), Set("v", R"([1,"b0"])"), Set("v")}},
      {"visual_dead_store",
       statement,
       {Flag(),
        {"looks_setsizeto", R"("SIZE":[1,"b0"])"},
        {"looks_setsizeto", R"("SIZE":[1,[4,"9"]])"}}},
  };
  for (const auto& removal : removals) {
    const auto add = [&](const char* obligation, const char* reason, const Statement& follower,
                         const std::vector<Statement>& bystanders = {kHide}) {
      const auto& [family, edit, script] = removal;
      const Statement& first = family == "dead_broadcast" ? menu : text;
      cases.push_back({family,
                       edit,
                       obligation,
                       reason,
                       {script, {first, kHide, follower}, bystanders},
                       {Procedure("procedures_call"), Procedure("procedures_prototype")}});
    };
    add("unshared", "another script", kHide, {{"control_forever", R"("SUBSTACK":[2,"b2"])"}});
    cases.back().patches.emplace_back(R"("parent":"b1")", R"("parent":"c0")");
    add("uncalled", "a script uses", {"procedures_prototype"}, {Flag(), {"procedures_call"}});
    add("sound_reference", "makes up", kSetLost);
    add("extension_stays", "not loaded", {"videoSensing_videoToggle"});
    add("message_stays", "read here", {menu.opcode, "", R"("BROADCAST_OPTION":["n","n-id"])"},
        {Flag(), {"control_wait", R"("DURATION":[2,[12,"n","n-id"]])"}});
  }
}

inline void AddStatementCases(std::vector<Case>& cases) {
  const Edit first = At("statement", "a0");
  const Edit second = At("statement", "a1");
  const Statement odd_branch = {"control_if", R"("SUBSTACK":[2,"b0"],"MORE":[1,null])"};
  const std::vector<std::pair<std::string, std::vector<Statement>>> removable = {
      {"dead_broadcast", {kSend}},           {"unread_write", {Set("v")}},
      {"empty_block", {{"control_if"}}},     {"variable_dead_store", {Set("v"), Set("v")}},
      {"visual_dead_store", {kHide, kHide}},
  };
  for (const auto& [family, stack] : removable) {
    cases.push_back({family, first, "locator", "not inside a stack", {stack}});
    cases.push_back(
        {family, At("statement", "b0"), "intact", "around this", {{odd_branch}, stack}});
  }
  const Statement whirl = {"looks_seteffectto", R"("VALUE":[1,[4,"1"]])", R"("EFFECT":["whirl"])"};
  std::vector<Statement> long_window(kMaxWindowBlocks / 2 + 8, whirl);
  long_window[1] = long_window.back() = Set("v");
  const Statement bounce = {"motion_ifonedgebounce"};
  const Statement call = {"procedures_call", R"("long":[1,[10,""]])"};
  const Statement bad_list = {"data_addtolist", R"("ITEM":[1,[10,""]])", R"("LIST":["v","v-id"])"};
  // clang-format off
  cases.insert(cases.end(), {
    {"dead_broadcast", second, "locator", "not a broadcast", {{Flag(), kHide}}},
    {"dead_broadcast", At("statement", "a9"), "locator", "no block", {{Flag(), kSend}}},
    {"dead_broadcast", At("statement", "a1", {"3"}), "locator", "form", {{Flag(), kSend}}},
    {"dead_broadcast", second, "stock_blocks", "", {{Flag(), kSend, kForeign}}},
    {"unread_write", second, "locator", "does more", {{Flag(), kHide}}},
    {"unread_write", second, "stock_blocks", "", {{Flag(), Set("v"), kForeign}}},
    {"unread_write", second, "sound_reference", "its variable or list", {{Flag(), bad_list}}},
    {"unread_write", second, "sound_reference", "this block's",
     {{Flag(), Set("v", sketch::ValueOf("lost"))}}},
    {"unread_write", second, "intact", "this block is not", {{Flag(), Set("v", R"([2,"gone"])")}}},
    {"variable_dead_store", second, "locator", "does not set", {{Flag(), kHide, kHide}}},
    {"variable_dead_store", second, "sound_reference", "its variable", {{Flag(), kSetLost, kSetLost}}},
    {"variable_dead_store", second, "overwritten", "too far", {long_window}},
    {"variable_dead_store", second, "no_exit", "",
     {{Flag(), Set("v"), kSend, Set("v")}, {{"event_whenbroadcastreceived"}}}},
    {"visual_dead_store", second, "stock_blocks", "", {{Flag(), kHide, kHide, kForeign}}},
    {"visual_dead_store", second, "unfenced", "fixed place", {{Flag(), GoTo(1), GoTo(225)}}},
    {"visual_dead_store", second, "unfenced", "picture is missing", {{Flag(), GoTo(1), GoTo(2)}},
     {{std::string(32, 'a'), std::string(32, 'b')}}},
    {"visual_dead_store", second, "unfenced", "off centre", {{Flag(), GoTo(1), GoTo(2)}},
     {{R"("rotationCenterX":20)", R"("rotationCenterX":41)"}}},
    {"visual_dead_store", second, "unfenced", "so large", {{Flag(), GoTo(1), GoTo(2)}},
     {{R"("isStage":false)", R"("isStage":false,"size":1e9)"}}},
    {"visual_dead_store", {"statement", 0, "a1"}, "not_backdrop", "", {},
     {{R"("blocks":{},"comments":{})",
       R"("blocks":{)" + sketch::Stack("a", {Flag(), kWear, kWear}) + "}"}}},
    {"visual_dead_store", second, "no_outline", "", {{Flag(), kWear, kWear, bounce}}},
    {"visual_dead_store", second, "no_outline", "", {{Flag(), kHide, {"looks_show"}, bounce}}},
    {"dead_code", At("script", "a9"), "locator", "no block"},
    {"dead_code", At("script", "a1"), "unshared", "leads to it", {{kHide, kHide}}},
    {"dead_code", At("script", "a0"), "intact", "this hat", {{{"event_whenkeypressed"}}}},
    {"dead_code", At("script", "a0"), "intact", "custom block", {{{"procedures_definition"}}}},
    {"dead_code", At("script", "a0"), "unshared", "mends",
     {{sketch::Say(R"([1,[10,"hi"]])")}, {Flag(), sketch::Say(R"([1,"gone"])")}}},
    {"unreachable_tail", At("tail", "a1"), "locator", "nothing follows", {{Flag(), kForever}}},
    {"unreachable_tail", At("tail", "a1"), "after_end", "",
     {{Flag(), {"control_delete_this_clone"}, kHide}}},
    {"unreachable_tail", At("tail", "b0"), "intact", "value's place",
     {{Flag(), sketch::Say(R"([2,"b0"])")}, {kForever, kHide}}},
    {"short_ids", At("argument_ids", "", {"long", "z"}), "intact", "custom block", {{call}},
     {Procedure("procedures_call", R"([ \"long\"])")}},
    {"short_ids", At("argument_ids", "", {"long", "z"}), "stock_blocks", "", {{call, kForeign}},
     {Procedure("procedures_call", R"([\"long\"])")}},
    {"short_ids", At("argument_ids", "", {"mutation", "z"}), "plain_id", "", {{{call.opcode}}},
     {Procedure("procedures_call", R"([\"mutation\"])")}},
  });
  // clang-format on
}

inline void AddAssetCases(std::vector<Case>& cases) {
  const Edit merge = At("merge", "rose", {"red"});
  const Edit variable = {"variable", 0, "v-id"};
  const Statement number = {"looks_costumenumbername", "", R"("NUMBER_NAME":["number"])"};
  const std::string lists = R"(0]},"lists":{)";
  // clang-format off
  cases.insert(cases.end(), {
    {"unused_asset", At("sound", "red"), "locator", "nothing with this name"},
    {"unused_asset", At("costume", "rose"), "stock_blocks", "", {{kForeign}}},
    {"unused_asset", At("costume", "red"), "not_worn", ""},
    {"unused_asset", At("costume", "red"), "unambiguous", "twin", {},
     {{R"("name":"rose")", R"("name":"red","bitmapResolution":1)"}}},
    {"unused_asset", At("merge", "rose"), "locator", "one other"},
    {"unused_asset", At("merge", "rose", {"rose"}), "locator", "one other"},
    {"unused_asset", merge, "number_unread", "", {{number}}},
    {"unused_asset", merge, "not_touched", "", {{{"event_whenthisspriteclicked"}}}},
    {"unused_asset", At("merge", "red", {"rose"}), "not_worn", "", {},
     {{R"("currentCostume":0,)", ""}}},
    {"unused_asset", {"merge", 0, "noon", {"day"}}, "name_unread", "broken hat",
     {{{"event_whenbackdropswitchesto"}}}},
    {"unused_asset", At("variable", "v-id"), "locator", "nothing with this id"},
    {"unused_asset", {"list", 0, "v-id"}, "locator", "something else"},
    {"unused_asset", variable, "unambiguous", "", {}, {{lists, lists + R"("v-id":["l",[]])"}}},
    {"unused_asset", variable, "not_cloud", "", {}, {{R"(["v",0])", R"(["v",0,true])"}}},
    {"unused_asset", variable, "unreferenced", "", {{kSetAny}}},
    {"unused_asset", At("file", sketch::kPictureFile), "file_unnamed", ""},
    {"stray_file", At("file", "other.png"), "locator", "no such file"},
    {"stray_file", At("file", sketch::kPictureFile), "stock_blocks", "", {{kForeign}}},
    {"hidden_monitor", At("monitor", "answer"), "locator", "no monitor"},
    {"hidden_monitor", At("monitor", "timer"), "stock_blocks", "", {{kForeign}}},
    {"hidden_monitor", At("monitor", "timer"), "never_shown", "", {{kSetAny}}},
    {"stale_monitor_value", At("monitor_value", "timer"), "stock_blocks", "", {{kForeign}}},
    {"stale_monitor_value", At("monitor_value", "timer"), "locator", "no value", {},
     {{R"("value":1,)", ""}}},
    {"stale_monitor_value", At("monitor_value", "timer"), "unambiguous", "", {},
     {{R"("monitors":[)", R"("monitors":[{"id":"timer","opcode":"sensing_answer"},)"}}},
  });
  // clang-format on
}

inline void AddSpellingCases(std::vector<Case>& cases) {
  const std::vector<Statement> script = {Flag(), sketch::Say(R"([1,[10,"hi"]])")};
  const auto rename = [&](const std::vector<std::string>& pairs, const char* obligation,
                          const char* reason = "") {
    cases.push_back({"short_ids", At("block_ids", "", pairs), obligation, reason, {script}});
  };
  rename({}, "locator", "list of pairs");
  rename({"a0", "y", "a1"}, "locator", "list of pairs");
  rename({"a9", "z"}, "locator", "missing or listed twice");
  rename({"a0", "y", "a0", "z"}, "locator", "missing or listed twice");
  rename({"a0", "z", "a1", "z"}, "fresh_id");
  for (const char* id : {"a1", "v-id", "note", "7", "", "null", "of", "a<", "a b", "é", "toobig"}) {
    rename({"a0", id}, "fresh_id");
  }
  // clang-format off
  cases.insert(cases.end(), {
    {"short_ids", At("block_ids", "", {"7", "z"}), "plain_id", "", {script}, {{"a1", "7"}}},
    {"short_ids", At("block_ids", "", {"a1", "z"}), "plain_id", "", {script},
     {{"note", "a1_comment"}}},
    {"short_ids", At("data_ids", "", {"v-id", "z"}), "plain_id", "", {}, {{R"(:"timer")", R"(:"v-id")"}}},
    {"short_ids", At("data_ids", "", {"v-id", "z"}), "intact", "any variable", {{kSetAny}}},
    {"short_ids", {"data_ids", 1, "", {"v-id", "z"}}, "locator", "wrong sprite"},
    {"comment_cleanup", At("script", "a0"), "locator", "no such kind", {script}},
    {"comment_cleanup", At("comment", "other"), "locator", "no comment with"},
    {"comment_cleanup", At("comment_link", "a0"), "locator", "has no comment", {script}},
    {"comment_cleanup", At("comment", "note"), "not_settings", "", {}, {{"\"hi", "\"_gamepad_"}}},
    {"obscured_shadow", At("shadows", "a1", {"MESSAGE"}), "obscured", "", {script}},
    {"obscured_shadow", At("shadows", ""), "locator", "no covered", {script}},
    {"script_position", At("positions", "a0", {"1"}), "locator", "an x and a y", {script}},
    {"script_position", At("positions", "a0", {"1", "up"}), "locator", "an x and a y", {script}},
    {"script_position", At("positions", "a1", {"1", "2"}), "locator", "no script", {script}},
    {"default_keys", At("block_keys", "a1", {"inputs"}), "default_value", "", {script}},
    {"default_keys", At("comment_keys", ""), "locator", "no such key"},
  });
  // clang-format on
}

inline std::vector<Case> Cases() {
  std::vector<Case> cases;
  AddBlockCases(cases);
  AddStatementCases(cases);
  AddAssetCases(cases);
  AddSpellingCases(cases);
  return cases;
}

}  // namespace certiblock::refusals
