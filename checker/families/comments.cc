// The VM never reads a comment while it runs. TurboWarp does, for its settings and gamepad map.
#include "checker/families/edits.h"

namespace certiblock::edits {

Outcome RemoveComment(Rewriter& rewriter, const Edit& edit) {
  auto& comments = rewriter.program().targets[edit.target].comment_index;
  const auto found = comments.find(edit.id);
  CB_REQUIRE(found != comments.end(), kLocator, "the sprite has no comment with this id");
  const std::string_view text = found->second->value["text"].text();
  CB_REQUIRE(text.find("_twconfig_") == std::string_view::npos &&
                 text.find("_gamepad_") == std::string_view::npos,
             kNotSettings, "TurboWarp keeps the project's settings in this comment");
  found->second->value.Erase();
  comments.erase(found);
  return std::nullopt;
}

Outcome RemoveCommentLink(Rewriter& rewriter, const Edit& edit) {
  Site site;
  CB_TRY(rewriter.Locate(edit, site));
  Json* link = rewriter.program().targets[site.target].blocks[site.block].node->Find("comment");
  CB_REQUIRE(link != nullptr, kLocator, "this block has no comment");
  link->Erase();
  return std::nullopt;
}

}  // namespace certiblock::edits
