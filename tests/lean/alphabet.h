// Turns the words of lean/verdicts.txt into Scratch projects. lean/CertiBlock/Bridge/Alphabet.lean
// gives the same letters their meaning in the model.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checker/certificate.h"

namespace certiblock::bridge {

// A green-flag script that holds the word, and the same without its first block.
struct Rewrite {
  std::string before;
  std::string after;
  Step step;
};

// Throws on a letter that is not in the alphabet.
Rewrite RewriteFor(std::string_view word);

// The letter that a block of such a script came from.
char LetterOf(std::string_view word, const std::string& block_id);

// The files that every such project refers to. The costume's bytes are attached.
const std::vector<Asset>& Assets();

}  // namespace certiblock::bridge
