// Each proposer offers the search whatever looks promising for one family. None has to be right.
#pragma once

#include <span>
#include <string_view>

#include "optimizer/search.h"

namespace certiblock {

struct Proposer {
  std::string_view family;
  void (*propose)(Search&);
};

// Ordered so that each tends to clear the way for the next.
std::span<const Proposer> RemovalProposers();

// These only spell the project shorter, which makes no removal possible.
std::span<const Proposer> RespellingProposers();

void ProposeScripts(Search& search);
void ProposeTails(Search& search);
void ProposeBroadcasts(Search& search);
void ProposeUnreadWrites(Search& search);
void ProposeVariableStores(Search& search);
void ProposeVisualStores(Search& search);
void ProposeEmptyBlocks(Search& search);
void ProposeAssets(Search& search);
void ProposeStrayFiles(Search& search);
void ProposeShortIds(Search& search);

}  // namespace certiblock
