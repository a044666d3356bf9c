// Writes small projects as project.json text.
#pragma once

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace certiblock::sketch {

// A block without its links. `inputs` and `fields` are the insides of their objects.
struct Statement {
  std::string opcode;
  std::string inputs;
  std::string fields;
};

inline Statement Flag() { return {"event_whenflagclicked"}; }
inline Statement Set(const std::string& variable, const std::string& value = R"([1,[10,"1"]])") {
  return {"data_setvariableto", absl::StrCat(R"("VALUE":)", value),
          absl::StrCat(R"("VARIABLE":[")", variable, R"(",")", variable, R"(-id"])")};
}
inline std::string ValueOf(const std::string& variable) {
  return absl::StrCat(R"([3,[12,")", variable, R"(",")", variable, R"(-id"],[10,""]])");
}
inline Statement Say(const std::string& value) { return {"looks_say", R"("MESSAGE":)" + value}; }
inline Statement SetVolume() { return {"sound_setvolumeto", R"("VOLUME":[1,[4,"50"]])"}; }
inline Statement GoTo(int x) {
  return {"motion_gotoxy", absl::StrCat(R"("X":[1,[4,")", x, R"("]],"Y":[1,[4,"0"]])")};
}

// The members of "blocks" for one stack, with the ids prefix0, prefix1 and so on.
inline std::string Stack(const std::string& prefix, const std::vector<Statement>& statements) {
  std::vector<std::string> blocks;
  const auto id = [&](size_t i) {
    return i < statements.size() ? absl::StrCat("\"", prefix, i, "\"") : "null";
  };
  for (size_t i = 0; i < statements.size(); ++i) {
    blocks.push_back(absl::StrCat(
        id(i), R"(:{"opcode":")", statements[i].opcode, R"(","next":)", id(i + 1), R"(,"parent":)",
        id(i - 1), R"(,"inputs":{)", statements[i].inputs, R"(},"fields":{)", statements[i].fields,
        R"(},"shadow":false,"topLevel":)", i == 0 ? R"(true,"x":0,"y":0})" : "false}"));
  }
  return absl::StrJoin(blocks, ",");
}

inline const std::string kPictureFile = std::string(32, 'a') + ".svg";
inline const std::string kPicture =
    R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 40"/>)";

inline std::string Costume(const std::string& name, char picture = 'a') {
  return absl::StrCat(R"({"name":")", name, R"(","assetId":")", std::string(32, picture),
                      R"(","dataFormat":"svg","rotationCenterX":20,"rotationCenterY":20})");
}

struct TargetSketch {
  std::string blocks;
  std::vector<std::string> variables;  // Names; each has the id NAME-id.
  std::string lists;
  std::string comments;
  std::string costumes = Costume("plain");
};

// The first target is the stage; the others are Sprite1, Sprite2 and so on.
inline std::string ProjectJson(const std::vector<TargetSketch>& targets) {
  std::string json = R"({"targets":[)";
  for (size_t i = 0; i < targets.size(); ++i) {
    const TargetSketch& target = targets[i];
    const std::string variables =
        absl::StrJoin(target.variables, ",", [](std::string* out, const std::string& name) {
          absl::StrAppend(out, "\"", name, R"(-id":[")", name, R"(",0])");
        });
    absl::StrAppend(&json,
                    i == 0 ? R"({"isStage":true,"name":"Stage)"
                           : absl::StrCat(R"(,{"isStage":false,"name":"Sprite)", i),
                    R"(","variables":{)", variables, R"(},"lists":{)", target.lists,
                    R"(},"blocks":{)", target.blocks, R"(},"comments":{)", target.comments,
                    R"(},"currentCostume":0,"costumes":[)", target.costumes, R"(],"sounds":[]})");
  }
  return json + R"(],"meta":{"semver":"3.0.0"}})";
}

}  // namespace certiblock::sketch
