#include <nlohmann/json.hpp>
#include <random>

#include "tests/server/support.h"
#include "wire/address.h"
#include "wire/text.h"

namespace certiblock::server_test {
namespace {

TEST(WireText, QuotesWhatJsonOrATerminalWouldObey) {
  EXPECT_EQ(JsonQuoted("a\"b\\c\n\x1b\x7f\xC2\x9B"), R"("a\"b\\c\u000a\u001b\u007f\u009b")");
  EXPECT_EQ(JsonQuoted("é猫😀"), "\"é猫😀\"");
  EXPECT_EQ(JsonQuoted("\xFF\xE7\x8C"), "\"\uFFFD\uFFFD\uFFFD\"");
}

TEST(WireText, ClipsBetweenCharacters) {
  EXPECT_EQ(Clipped("a猫b", 5), "a猫b");
  EXPECT_EQ(Clipped("a猫b", 3), "a...");
}

TEST(WireText, AnyBytesQuoteToJsonThatReadsBackAsTheirValidForm) {
  std::mt19937 random(7);
  for (int round = 0; round < 2000; ++round) {
    std::string bytes(random() % 12, '\0');
    for (char& byte : bytes) byte = static_cast<char>(random());
    EXPECT_EQ(nlohmann::json::parse(JsonQuoted(bytes)), Clipped(bytes, 100));
  }
}

TEST(WireAddress, ReadsHostAndPort) {
  for (const char* text : {"127.0.0.1:0", "[::1]:65535", "checker.test:7411"}) {
    EXPECT_EQ(Must(Address::Parse(text)).ToString(), text);
  }
  for (const char* text : {"", "7411", ":7411", "host", "host:", "host:65536", "host:-1", "host:+1",
                           "::1:80", "http://host:80", "unix:/tmp/socket", "a b:80"}) {
    EXPECT_THAT(Address::Parse(text), Fails(Code::kInvalidArgument, "HOST:PORT")) << text;
  }
}

TEST(WireAddress, KnowsLoopbackFromLookalikes) {
  for (const char* host : {"127.0.0.1", "127.9.9.9", "::1", "localhost", "LOCALHOST"}) {
    EXPECT_TRUE(Address{host}.IsLoopback()) << host;
  }
  for (const char* host : {"0.0.0.0", "::", "128.0.0.1", "127.0.0.1.test", "localhost.test"}) {
    EXPECT_FALSE(Address{host}.IsLoopback()) << host;
  }
}

}  // namespace
}  // namespace certiblock::server_test
