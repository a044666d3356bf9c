import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { BIN, GAME_FOLDER, ROOT, Workspace } from "../cli/workspace.js";

const BUILD = path.dirname(BIN);

test("cmake --install gives programs and libraries that work outside the checkout", async (t) => {
  const work = new Workspace(t);
  await work.tool("cmake", "--install", BUILD, "--prefix", work.path("first"));
  await work.tool("mv", "first", "prefix");
  const search = await work.exec("grep", ["-rlF", ROOT, "prefix/lib", "--include=*.cmake"]);
  assert.deepEqual([search.code, search.stdout], [1, ""]);

  const released = work.read(path.join(ROOT, "tests/released/0.1.0/headers.txt"));
  const headers = released.toString().trim().split("\n");
  const include = work.path("prefix/include/certiblock");
  const missing = headers.filter((header) => !fs.existsSync(path.join(include, header)));
  assert.deepEqual(missing, [], "released headers must stay installed");
  work.write("headers.cc", headers.map((header) => `#include "${header}"\n`).join(""));
  await work.tool("c++", "-std=c++20", "-fsyntax-only", `-I${include}`, "headers.cc");

  work.bin = work.path("prefix/bin");
  const { after } = await work.json(0, "optimize", "game.sb3", "--dry-run");
  work.copy(path.join(import.meta.dirname, "consumer"), "consumer");
  // The program must stay as it was released, or it would show nothing about compatibility.
  await work.tool("sha256sum", "--check", path.join(ROOT, "tests/released/0.1.0/consumer.sha256"));
  await work.tool(
    "cmake",
    "-S",
    "consumer",
    "-B",
    "built",
    "-GNinja",
    `-DCMAKE_PREFIX_PATH=${work.path("prefix")}`,
  );
  await work.tool("cmake", "--build", "built");
  const { checker, optimizer } = await work.startServices();
  const said = await work.tool(
    work.path("built/consumer"),
    "game.sb3",
    checker.address,
    optimizer.address,
  );
  assert.equal(said, `accepted ${after.digest}\n`);
});

test("the .deb names its dependencies and works where it is unpacked", async (t) => {
  const work = new Workspace(t);
  const stray = path.join(ROOT, "examples", `stray-${process.pid}.optimized.sb3`);
  fs.writeFileSync(stray, "");
  t.after(() => fs.rmSync(stray));
  const quickly = ["-D", "CPACK_DEBIAN_COMPRESSION_TYPE=zstd"];
  await work.tool(
    "cpack",
    "--config",
    path.join(BUILD, "CPackConfig.cmake"),
    "-B",
    work.folder,
    ...quickly,
  );
  const deb = work.list().find((name) => /^certiblock_.*\.deb$/.test(name));
  assert.match(await work.tool("dpkg-deb", "--field", deb, "Depends"), /libgrpc\+\+.*libzip/);
  await work.tool("dpkg-deb", "--extract", deb, "root");
  assert.match(await work.tool("dpkg-deb", "--field", deb, "Recommends"), /nodejs.*, npm/);
  const examples = "root/usr/share/doc/certiblock/examples";
  assert.deepEqual(work.list(examples), ["README.md", "star-catcher", "star-catcher.sb3"]);
  assert.deepEqual(work.list(`${examples}/star-catcher`), work.list(GAME_FOLDER));
  work.bin = work.path("root/usr/bin");
  const game = `${examples}/star-catcher.sb3`;
  await work.text(0, "optimize", game, "-o", "out.sb3");
  await work.text(0, "verify", "out.sb3.receipt.json", game, "out.sb3");
  assert.ok(work.list("root/usr/share/certiblock/page").includes("index.html"));
});
