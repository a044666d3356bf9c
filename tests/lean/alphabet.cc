#include "tests/lean/alphabet.h"

#include <cstddef>
#include <fstream>
#include <iterator>
#include <map>
#include <stdexcept>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "checker/digest.h"

namespace certiblock::bridge {
namespace {

// In `inputs`, @ is the id of the letter's child block.
struct Shape {
  std::string opcode;
  std::string inputs;
  std::string fields;
  std::string mutation;
  bool shadow = false;
};

struct Letter {
  Shape block;
  Shape child;
};

const std::map<char, Letter>& Letters() {
  static const auto letters = [] {
    const std::string score = R"("VARIABLE":["score","score-id"])";
    const std::string speed = R"("VARIABLE":["speed","speed-id"])";
    const std::string spare = R"("VARIABLE":["spare","spare-id"])";
    const std::string literal = R"("VALUE":[1,[10,"7"]])";
    const std::string computed = R"("VALUE":[3,"@",[10,""]])";
    const std::string read_score = R"([3,[12,"score","score-id"],[10,""]])";
    const std::string message = R"("BROADCAST_INPUT":[1,[11,"go","go-id"]])";
    const std::string set = "data_setvariableto";
    const auto menu = [](std::string opcode, std::string field) {
      return Shape{std::move(opcode), "", std::move(field), "", true};
    };
    return std::map<char, Letter>{
        {'g', {{set, literal, score}}},
        {'G', {{"data_changevariableby", R"("VALUE":[1,[4,"1"]])", score}}},
        {'j',
         {{set, computed, score},
          {"operator_join", R"("STRING1":)" + read_score + R"(,"STRING2":[1,[10,"!"]])"}}},
        {'r',
         {{set, computed, score}, {"operator_random", R"("FROM":[1,[4,"1"]],"TO":[1,[4,"9"]])"}}},
        {'l', {{set, literal, speed}}},
        {'o', {{set, literal, spare}}},
        {'a', {{set, R"("VALUE":)" + read_score, spare}}},
        {'A',
         {{set, computed, spare},
          {"sensing_of", R"("OBJECT":[1,[10,"Cat"]])", R"("PROPERTY":["speed",null])"}}},
        {'X', {{set, computed, spare}, {"motion_xposition"}}},
        {'D', {{set, computed, spare}, {"motion_direction"}}},
        {'p', {{"motion_gotoxy", R"("X":[1,[4,"100"]],"Y":[1,[4,"50"]])"}}},
        {'P', {{"motion_gotoxy", R"("X":[1,[4,"900"]],"Y":[1,[4,"50"]])"}}},
        {'x', {{"motion_changexby", R"("DX":[1,[4,"10"]])"}}},
        {'d', {{"motion_pointindirection", R"("DIRECTION":[1,[8,"45"]])"}}},
        {'t', {{"motion_turnright", R"("DEGREES":[1,[4,"15"]])"}}},
        {'z', {{"looks_setsizeto", R"("SIZE":[1,[4,"80"]])"}}},
        {'c',
         {{"looks_switchcostumeto", R"("COSTUME":[1,"@"])"},
          menu("looks_costume", R"("COSTUME":["red",null])")}},
        {'e', {{"looks_seteffectto", R"("VALUE":[1,[4,"50"]])", R"("EFFECT":["GHOST",null])"}}},
        {'y', {{"motion_setrotationstyle", "", R"("STYLE":["left-right",null])"}}},
        {'S', {{"looks_show"}}},
        {'H', {{"looks_hide"}}},
        {'m', {{"pen_stamp"}}},
        {'k',
         {{"control_create_clone_of", R"("CLONE_OPTION":[1,"@"])"},
          menu("control_create_clone_of_menu", R"("CLONE_OPTION":["_myself_",null])")}},
        {'Y', {{"looks_say", R"("MESSAGE":[1,[10,"Hi"]])"}}},
        {'n',
         {{"sound_play", R"("SOUND_MENU":[1,"@"])"},
          menu("sound_sounds_menu", R"("SOUND_MENU":["pop",null])")}},
        {'b', {{"event_broadcast", message}}},
        {'B', {{"event_broadcastandwait", message}}},
        {'w', {{"control_wait", R"("DURATION":[1,[5,"0"]])"}}},
        {'v', {{"sound_setvolumeto", R"("VOLUME":[1,[4,"50"]])"}}},
        {'f', {{"control_repeat_until", R"("CONDITION":[2,"@"])"}, {"sensing_mousedown"}}},
        {'u', {{"procedures_call", "", "", R"("proccode":"rest","argumentids":"[]")"}}},
        {'Q', {{"control_delete_this_clone"}}},
        {'q',
         {{"control_stop", "", R"("STOP_OPTION":["this script",null])", R"("hasnext":"false")"}}},
        // The tests of a conditional.
        {'0', {{"sensing_mousedown"}}},
        {'1', {{"operator_equals", R"("OPERAND1":)" + read_score + R"(,"OPERAND2":[1,[10,"1"]])"}}},
        {'2',
         {{"sensing_touchingobject", R"("TOUCHINGOBJECTMENU":[1,"@"])"},
          menu("sensing_touchingobjectmenu", R"("TOUCHINGOBJECTMENU":["_mouse_",null])")}},
    };
  }();
  return letters;
}

// A block's id is its letter's place in the word, so it is the same before and after.
std::string IdAt(size_t place) { return "b" + std::to_string(place); }

std::string Link(const std::string& id) { return id.empty() ? "null" : '"' + id + '"'; }

// Reads `list := (letter | "(" test list ["|" list] ")")*` and writes entries of "blocks".
class ScriptWriter {
 public:
  ScriptWriter(std::string_view word, size_t start) : word_(word), at_(start) {}

  std::string Blocks() && {
    const std::string first = List("hat");
    if (at_ != word_.size()) throw std::invalid_argument("unbalanced word");
    return R"("hat":{"opcode":"event_whenflagclicked","next":)" + Link(first) +
           R"(,"parent":null,"inputs":{},"fields":{},"shadow":false,"topLevel":true,"x":0,"y":0})" +
           blocks_;
  }

 private:
  [[nodiscard]] std::string NextId() const {
    return at_ == word_.size() || word_[at_] == '|' || word_[at_] == ')' ? "" : IdAt(at_);
  }

  // Returns the id of the first block, if there is one.
  std::string List(std::string parent) {
    std::string first = NextId();
    for (std::string id = first; !id.empty(); id = NextId()) {
      const char letter = word_[at_++];
      if (letter == '(') {
        Conditional(id, parent);
      } else {
        Spell(letter, id, parent, NextId());
      }
      parent = id;
    }
    return first;
  }

  void Conditional(const std::string& id, const std::string& parent) {
    const std::string test = IdAt(at_);
    Spell(word_.at(at_++), test, id, "");
    Shape shape{"control_if", R"("CONDITION":[2,)" + Link(test) + "]"};
    const auto branch = [&](const std::string& name) {
      const std::string first = List(id);
      if (!first.empty()) shape.inputs += ",\"" + name + "\":[2," + Link(first) + "]";
    };
    branch("SUBSTACK");
    if (word_.at(at_) == '|') {
      ++at_;
      shape.opcode = "control_if_else";
      branch("SUBSTACK2");
    }
    if (word_.at(at_++) != ')') throw std::invalid_argument("unbalanced word");
    Write(shape, id, parent, NextId());
  }

  void Spell(char name, const std::string& id, const std::string& parent, const std::string& next) {
    const Letter& letter = Letters().at(name);
    Write(letter.block, id, parent, next);
    if (!letter.child.opcode.empty()) Write(letter.child, id + "c", id, "");
  }

  void Write(const Shape& shape, const std::string& id, const std::string& parent,
             const std::string& next) {
    blocks_ += "," + Link(id) + R"(:{"opcode":")" + shape.opcode + R"(","next":)" + Link(next) +
               R"(,"parent":)" + Link(parent) + R"(,"inputs":{)" +
               absl::StrReplaceAll(shape.inputs, {{"@", id + "c"}}) + R"(},"fields":{)" +
               shape.fields + R"(},"topLevel":false,"shadow":)" + (shape.shadow ? "true" : "false");
    if (!shape.mutation.empty()) {
      blocks_ += R"(,"mutation":{"tagName":"mutation","children":[],)" + shape.mutation + "}";
    }
    blocks_ += "}";
  }

  std::string_view word_;
  size_t at_;
  std::string blocks_;
};

// `score` has a visible monitor and a receiver that reads it: neither can see inside a segment.
constexpr std::string_view kBeforeBlocks = R"({"targets":[
{"isStage":true,"name":"Stage","variables":{"score-id":["score",0],"spare-id":["spare",0]},
"broadcasts":{"go-id":"go"},"blocks":{
"on":{"opcode":"event_whenbroadcastreceived","next":"copy","parent":null,"inputs":{},
"fields":{"BROADCAST_OPTION":["go","go-id"]},"shadow":false,"topLevel":true,"x":0,"y":0},
"copy":{"opcode":"data_setvariableto","next":null,"parent":"on","shadow":false,"topLevel":false,
"inputs":{"VALUE":[3,[12,"score","score-id"],[10,""]]},"fields":{"VARIABLE":["spare","spare-id"]}}},
"currentCostume":0,"costumes":[{"name":"day","assetId":"3f36b3731103f6680fa56d14a66a584e",
"dataFormat":"svg","rotationCenterX":20,"rotationCenterY":20}],"sounds":[]},
{"isStage":false,"name":"Cat","variables":{"speed-id":["speed",0]},"blocks":{)";

constexpr std::string_view kDefinition = R"(,
"define":{"opcode":"procedures_definition","next":null,"parent":null,"fields":{},
"inputs":{"custom_block":[1,"prototype"]},"shadow":false,"topLevel":true,"x":0,"y":0},
"prototype":{"opcode":"procedures_prototype","next":null,"parent":"define","inputs":{},"fields":{},
"shadow":true,"topLevel":false,"mutation":{"tagName":"mutation","children":[],"proccode":"rest",
"argumentids":"[]","argumentnames":"[]","argumentdefaults":"[]","warp":"false"}})";

constexpr std::string_view kAfterBlocks = R"(},"currentCostume":0,
"costumes":[{"name":"red","assetId":"3f36b3731103f6680fa56d14a66a584e","dataFormat":"svg",
"md5ext":"3f36b3731103f6680fa56d14a66a584e.svg","bitmapResolution":1,
"rotationCenterX":20,"rotationCenterY":20}],
"sounds":[{"name":"pop","assetId":"530169e53b94a74eff3b2c852f2b3c3b","dataFormat":"wav",
"md5ext":"530169e53b94a74eff3b2c852f2b3c3b.wav"}],
"layerOrder":1,"visible":true,"x":0,"y":0,"size":100,"direction":90,"rotationStyle":"all around"}],
"monitors":[{"id":"score-id","mode":"default","opcode":"data_variable",
"params":{"VARIABLE":"score"},"spriteName":null,"value":0,"x":5,"y":5,"visible":true}],
"meta":{"semver":"3.0.0"}})";

std::string ProjectFor(std::string_view word, size_t start) {
  std::string json(kBeforeBlocks);
  json += ScriptWriter(word, start).Blocks();
  if (word.find('u') != std::string_view::npos) json += kDefinition;
  json += kAfterBlocks;
  return json;
}

std::string ReadAsset(const std::string& name) {
  std::ifstream file(CERTIBLOCK_SOURCE_DIR "/tests/traps/assets/" + name, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read the asset " + name);
  return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace

Rewrite RewriteFor(std::string_view word) {
  const bool variable = absl::StartsWith(Letters().at(word.at(0)).block.opcode, "data_");
  return {ProjectFor(word, 0),
          ProjectFor(word, 1),
          {variable ? "variable_dead_store" : "visual_dead_store", {{"statement", 1, IdAt(0)}}}};
}

char LetterOf(std::string_view word, const std::string& block_id) {
  return word.at(std::stoul(block_id.substr(1)));
}

const std::vector<Asset>& Assets() {
  static const std::string image_name = "3f36b3731103f6680fa56d14a66a584e.svg";
  static const std::string sound_name = "530169e53b94a74eff3b2c852f2b3c3b.wav";
  static const std::string image = ReadAsset(image_name);
  static const std::string sound = ReadAsset(sound_name);
  static const std::vector<Asset> assets = {{image_name, image.size(), Sha256Hex(image), image},
                                            {sound_name, sound.size(), Sha256Hex(sound)}};
  return assets;
}

}  // namespace certiblock::bridge
