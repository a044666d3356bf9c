#include <sys/resource.h>
#include <sys/stat.h>

#include <csignal>
#include <ctime>

#include "checker/concat.h"
#include "checker/digest.h"
#include "tests/client/fixtures.h"

namespace certiblock::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// Writes the project with other JSON and only its first asset.
std::string WriteSmaller(const Project& project, const fs::path& path) {
  AtomicWrites writes;
  absl::Status status =
      project.Stage({"{}", std::span(project.assets()).first(1)}, path, writes).status();
  if (status.ok()) status = writes.Commit();
  return status.ToString();
}

TEST(Packing, CopiesDeflatedAssetsUnlessItIsToPackTheSmallest) {
  std::string text;
  for (int i = 0; i < 5000; ++i) text += std::to_string(i * i);
  ASSERT_NE(Deflated(text, 1), Deflated(text, 6));
  const Project project =
      FromZip({{"project.json", kJson}, {kImage, text, 1}, {kSound, text, 0}}).value();
  const std::string packed = project.Pack(project.view()).value();
  EXPECT_NE(packed.find(Deflated(text, 1)), std::string::npos);
  EXPECT_EQ(packed.find(text), std::string::npos);
  const std::string smallest = project.Pack(project.view(), Packing::kSmallest).value();
  EXPECT_EQ(smallest.find(Deflated(text, 1)), std::string::npos);
  EXPECT_LT(smallest.size(), packed.size());
  for (const std::string& bytes : {packed, smallest}) {
    EXPECT_EQ(ProgramDigest(Project::FromBytes(bytes).value().view()),
              ProgramDigest(project.view()));
  }
}

TEST(Packing, LeavesStoredWhatDeflatingWouldNotShrink) {
  const Project project = FromZip({{"project.json", kJson}, {kSound, "noise", 0}}).value();
  for (const Packing packing : {Packing::kQuick, Packing::kSmallest}) {
    EXPECT_NE(project.Pack(project.view(), packing).value().find(Concat(kSound, "noise")),
              std::string::npos);
  }
}

TEST(Packing, TakesANewFileOnlyWithItsContentAndAPicturesName) {
  const Project project = FromZip({{"project.json", kJson}}).value();
  const auto packs = [&](const std::string& name, std::optional<std::string_view> content) {
    const Asset file = {name, 3, Sha256Hex("new"), content};
    return project.Pack({kJson, {&file, 1}}).ok();
  };
  const std::string stem(32, 'c');
  EXPECT_TRUE(packs(stem + ".png", "new"));
  EXPECT_FALSE(packs(stem + ".png", "odd"));
  EXPECT_FALSE(packs(stem + ".png", std::nullopt));
  EXPECT_FALSE(packs(stem + "./../a.png", "new"));
}

TEST(Packing, KeepsEmptyFilesAndNonLatinNames) {
  for (const int level : {0, 6}) {
    const Project project = FromZip(CleanEntriesAnd({"заметки/пусто.txt", "", level})).value();
    EXPECT_THAT(AssetNames(Project::FromBytes(project.Pack(project.view()).value()).value()),
                ElementsAre(kImage, kSound, "заметки/пусто.txt"));
  }
}

TEST(Packing, GivesTheSameBytesInAnyTimeZoneAndFromAnyLayout) {
  const auto pack = [](const char* zone, const std::string& folder) {
    setenv("TZ", zone, 1);
    tzset();
    const Project project = FromZip(CleanEntries(folder)).value();
    return project.Pack(project.view()).value();
  };
  const std::string packed = pack("EAST-13", "");
  EXPECT_EQ(packed, pack("WEST+11", "game/"));
  unsetenv("TZ");
  EXPECT_EQ(packed.substr(10, 4), LittleEndianBytes(0x00210000, 4)) << "midnight, 1 January 1980";
}

TEST(Packing, RefusesAssetsThatAreNotTheProjects) {
  const Project project = FromZip(CleanEntries()).value();
  std::vector<Asset> assets = {{"../evil", 0, Sha256Hex("")}};
  EXPECT_THAT(ErrorOf(project.Pack({kJson, assets})), HasSubstr("has no file"));
  assets = {{kImage, 6, Sha256Hex("other!")}};
  EXPECT_THAT(ErrorOf(project.Pack({kJson, assets})), HasSubstr("not the project's own"));
}

TEST(Paths, StandBesideTheInput) {
  EXPECT_EQ(DefaultOutputPath("a/game.v2.SB3", ProjectForm::kArchive), "a/game.v2.optimized.SB3");
  EXPECT_EQ(DefaultOutputPath("project.json", ProjectForm::kJson), "project.optimized.json");
  EXPECT_EQ(DefaultOutputPath("game.v2/", ProjectForm::kFolder), "game.v2.optimized");
  EXPECT_EQ(DefaultOutputPath(".", ProjectForm::kFolder),
            fs::current_path().string() + ".optimized");
  EXPECT_EQ(ReceiptPath("out.sb3"), "out.sb3.receipt.json");
  EXPECT_EQ(ReceiptPath("out/"), "out.receipt.json");
}

using Writing = InTemporaryFolder;

TEST_F(Writing, KeepsTheInputsForm) {
  for (const fs::path& input : {Put("game.sb3", BuildZip(CleanEntries())), PutFolder("game")}) {
    const Project project = Project::Read(input).value();
    const fs::path output = root_ / "new/deeper" / input.filename();
    ASSERT_EQ(WriteSmaller(project, output), "OK");
    const Project written = Project::Read(output).value();
    EXPECT_EQ(written.form(), project.form());
    EXPECT_EQ(written.json(), "{}");
    EXPECT_THAT(AssetNames(written), ElementsAre(kImage));
  }
}

TEST_F(Writing, NeverReachesAnInputFile) {
  const fs::path input = Put("game.sb3", BuildZip(CleanEntries()));
  fs::create_symlink(input, root_ / "soft");
  fs::create_hard_link(input, root_ / "hard");
  fs::create_directory_symlink(root_, root_ / "here");
  const auto before = Snapshot();
  for (const char* from : {"game.sb3", "soft"}) {
    const Project project = Project::Read(root_ / from).value();
    for (const char* to : {"game.sb3", "soft", "hard", "here/game.sb3", "none/../game.sb3",
                           "none/../here/game.sb3"}) {
      EXPECT_THAT(WriteSmaller(project, root_ / to), HasSubstr("would change the input")) << to;
    }
  }
  EXPECT_EQ(Snapshot(), before);
}

TEST_F(Writing, NeverReachesAnInputFolder) {
  const fs::path input = PutFolder("outer/game");
  fs::create_directory_symlink(input, root_ / "link");
  fs::create_directory(root_ / "store");
  fs::rename(input / kSound, root_ / "store" / kSound);
  fs::create_symlink(root_ / "store" / kSound, input / kSound);
  const Project project = Project::Read(input).value();
  const auto before = Snapshot();
  for (const char* to : {"outer/game/", "outer/game/a/b", "link/out", "outer", "store"}) {
    EXPECT_THAT(WriteSmaller(project, root_ / to), HasSubstr("would change the input")) << to;
  }
  EXPECT_EQ(Snapshot(), before);
}

TEST_F(Writing, ReplacesAnEarlierOutputFolderAndNoOther) {
  const Project project = Project::Read(PutFolder("game")).value();
  ASSERT_EQ(WriteSmaller(project, root_ / "out"), "OK");
  const auto once = Snapshot();
  Put("out/" + kSound, "stale");
  ASSERT_EQ(WriteSmaller(project, root_ / "out/"), "OK");
  EXPECT_EQ(Snapshot(), once);

  Put("out/.git/homework", "mine");
  Put("theirs/" + kSound, "a store of assets");
  const auto before = Snapshot();
  EXPECT_THAT(WriteSmaller(project, root_ / "out"), HasSubstr("holds \".git/homework\""));
  EXPECT_THAT(WriteSmaller(project, root_ / "theirs"), HasSubstr("holds no project.json"));
  EXPECT_EQ(Snapshot(), before);
}

TEST_F(Writing, NoticesAnAssetThatChangedMeanwhile) {
  const Project project = Project::Read(PutFolder("game")).value();
  Put("game/" + kImage, "<SVG/>");
  const auto before = Snapshot();
  EXPECT_THAT(WriteSmaller(project, root_ / "out"), HasSubstr("has changed"));
  EXPECT_EQ(Snapshot(), before);
}

TEST_F(Writing, AFullDiskLosesNothing) {
  const fs::path output = Put("out", "old");
  const fs::path receipt = Put("out.receipt.json", "old receipt");
  const auto before = Snapshot();
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{100, usual.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  {
    AtomicWrites writes;
    setrlimit(RLIMIT_FSIZE, &small);
    const absl::Status first = writes.AddFile(output, "new");
    const absl::Status second = writes.AddFile(receipt, std::string(200, 'x'));
    setrlimit(RLIMIT_FSIZE, &usual);
    EXPECT_EQ(first.ToString(), "OK");
    EXPECT_THAT(second.ToString(), HasSubstr("out.receipt.json: File too large"));
    EXPECT_EQ(writes.Commit(), second) << "half a file must not be committed";
  }
  EXPECT_EQ(Snapshot(), before);
}

TEST_F(Writing, ReplacesOnlyRegularFiles) {
  ASSERT_EQ(mkfifo((root_ / "pipe").c_str(), 0600), 0);
  fs::create_directory(root_ / "folder");
  for (const char* name : {"pipe", "folder"}) {
    EXPECT_THAT(AtomicWrites().AddFile(root_ / name, "").ToString(),
                HasSubstr("not a regular file"));
  }
}

TEST_F(Writing, KeepsAReplacedFilePrivate) {
  const fs::path output = Put("out", "old");
  fs::permissions(output, fs::perms::owner_read | fs::perms::owner_write);
  AtomicWrites writes;
  ASSERT_TRUE(writes.AddFile(output, "new").ok());
  ASSERT_TRUE(writes.Commit().ok());
  EXPECT_EQ(Snapshot().at("out"), "new");
  EXPECT_EQ(fs::status(output).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

TEST_F(Writing, RefusesOutputsThatCollideOrEscape) {
  AtomicWrites writes;
  ASSERT_TRUE(writes.AddFolder(root_ / "out").ok());
  EXPECT_THAT(writes.AddToFolder("../evil", "").ToString(), HasSubstr("not inside"));
  EXPECT_THAT(writes.AddFile(root_ / "./out", "").ToString(), HasSubstr("two outputs"));
  EXPECT_THAT(writes.AddFile(root_ / "out/inner", "").ToString(), HasSubstr("two outputs"));
}

}  // namespace
}  // namespace certiblock::test
