#include <cstdlib>
#include <filesystem>
#include <future>

#include "cli/embed/default_key.h"
#include "cli/embed/services.h"
#include "tests/server/support.h"
#include "wire/secret_file.h"

namespace certiblock::server_test {
namespace {

TEST(Keys, ASavedKeyIsPrivateAndNeverReplaced) {
  const Scratch folder;
  const std::string path = folder.Path("key.pem");
  ASSERT_THAT(TestKey().Save(path), Succeeds());
  using std::filesystem::perms;
  EXPECT_EQ(std::filesystem::status(path).permissions(), perms::owner_read | perms::owner_write);
  EXPECT_THAT(Must(SigningKey::Generate()).Save(path), Fails(Code::kAlreadyExists, path));
  EXPECT_EQ(Must(SigningKey::Load(path)).public_key().id(), TestKey().public_key().id());
  EXPECT_EQ(RunScript("ls", folder.Path()).output, "key.pem\n");
}

TEST(Keys, OpensslMakesKeysThatLoadAndHaveTheSameId) {
  const Scratch folder;
  const Finished made = RunScript(
      "openssl genpkey -algorithm ed25519 -out key.pem; openssl pkey -in key.pem -pubout -out "
      "pub.pem;"
      "openssl pkey -in key.pem -pubout -outform DER | openssl dgst -sha256 -r",
      folder.Path());
  const std::string id = made.output.substr(0, 64);
  EXPECT_EQ(Must(SigningKey::Load(folder.Path("key.pem"))).public_key().id(), id);
  EXPECT_EQ(Must(PublicKey::Load(folder.Path("pub.pem"))).id(), id);
}

TEST(Keys, TheWrongKindOfFileIsNamed) {
  const Scratch folder;
  const Finished made = RunScript(
      "openssl genpkey -algorithm ed25519 -aes128 -pass pass:secret -out encrypted.pem;"
      "openssl genpkey -algorithm ed448 -out other.pem; openssl pkey -in other.pem -pubout -out "
      "pub.pem",
      folder.Path());
  ASSERT_EQ(made.code, 0) << made.output;
  const auto refused = [](const char* words) { return Fails(Code::kInvalidArgument, words); };
  for (const char* name : {"encrypted.pem", "other.pem", "pub.pem"}) {
    EXPECT_THAT(SigningKey::Load(folder.Path(name)), refused("unencrypted Ed25519")) << name;
  }
  EXPECT_THAT(SigningKey::Load(folder.Path("absent")), refused("No such file"));
  EXPECT_THAT(SigningKey::Load(folder.Path()), refused("Is a directory"));
  EXPECT_THAT(SigningKey::Load(folder.Write("big", std::string(2 << 20, 'a'))), refused("1 MiB"));
  EXPECT_THAT(PublicKey::Load(folder.Path("pub.pem")), refused("not an Ed25519 key"));
  EXPECT_THAT(PublicKey::Load(folder.Path("other.pem")), refused("this is a private key"));
  EXPECT_THAT(PublicKey::Load(folder.Write("empty", "")), refused("not a public key"));
}

TEST(Keys, AFileMayHoldSeveralPublicKeys) {
  const Scratch folder;
  const PublicKey other = Must(SigningKey::Generate()).public_key();
  const std::vector<PublicKey> keys = Must(LoadPublicKeys(
      {folder.Write("keys.pem", "old\n" + other.pem() + "new\n" + TestKey().public_key().pem())}));
  ASSERT_EQ(keys.size(), 2);
  EXPECT_EQ(keys[0].id(), other.id());
  EXPECT_EQ(keys[1].id(), TestKey().public_key().id());
}

TEST(Keys, ATokenFileIsReadLineByLineAndNeverQuoted) {
  const Scratch folder;
  EXPECT_THAT(Must(ReadTokens(folder.Write("a", "one\r\n\n two\n"))),
              testing::ElementsAre("one", "two"));
  EXPECT_THAT(ReadTokens(folder.Write("b", " \n")), Fails(Code::kInvalidArgument, "no token"));
  const absl::Status spaced = ReadTokens(folder.Write("c", "open sesame")).status();
  EXPECT_THAT(spaced, Fails(Code::kInvalidArgument, "no space"));
  EXPECT_THAT(spaced.ToString(), Not(HasSubstr("sesame")));
}

TEST(Keys, ThoseWhoRaceToMakeTheDefaultKeyShareOne) {
  const Scratch folder;
  setenv("CERTIBLOCK_HOME", folder.Path("deep/home").c_str(), 1);
  EXPECT_THAT(DefaultPublicKey(), Fails(Code::kNotFound, "--key"));
  std::vector<std::future<std::string>> racers(8);
  for (auto& racer : racers) {
    racer = std::async(std::launch::async,
                       [] { return Must(LoadSigningKeyOrDefault("")).public_key().id(); });
  }
  for (auto& racer : racers) racer.wait();
  const std::string id = Must(DefaultPublicKey()).id();
  for (auto& racer : racers) EXPECT_EQ(racer.get(), id);
  EXPECT_EQ(Must(PublicKey::Load(folder.Path("deep/home/signing-key.pub.pem"))).id(), id);
  EXPECT_EQ(Must(Must(OpenServices({})).checker->Call(rpc::kGetCapabilities, {})).key_id(), id);
  unsetenv("CERTIBLOCK_HOME");
}

TEST(Keys, ASigningKeyThatWouldGoUnusedIsRefused) {
  const DeadPort port;
  EXPECT_THAT(OpenServices({.server = port.address(), .signing_key = "key.pem"}),
              Fails(Code::kInvalidArgument, "--signing-key"));
  EXPECT_THAT(OpenServices({.optimizer = port.address()}),
              Fails(Code::kInvalidArgument, "needs --server"));
}

}  // namespace
}  // namespace certiblock::server_test
