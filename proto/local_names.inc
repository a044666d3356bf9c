// Each generated message file defines these two local names. This lets one unit hold them all.
#pragma once

// First, since it has members of these names.
#include <google/protobuf/generated_message_reflection.h>

#define CERTIBLOCK_PASTE(name, id) name##id
#define CERTIBLOCK_LOCAL(name, id) CERTIBLOCK_PASTE(name, id)
#define schemas CERTIBLOCK_LOCAL(schemas_, CERTIBLOCK_FILE_ID)
#define file_default_instances CERTIBLOCK_LOCAL(file_default_instances_, CERTIBLOCK_FILE_ID)
