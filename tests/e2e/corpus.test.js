import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { inPairs, ROOT, Workspace } from "../cli/workspace.js";

const CORPUS = process.env.CERTIBLOCK_CORPUS ?? path.join(ROOT, "../shared/corpus");
const skip = !fs.existsSync(CORPUS) && `there is no corpus at ${CORPUS}`;

function rowsOf(table) {
  const text = fs.readFileSync(path.join(CORPUS, `${table}.tsv`), "utf8");
  const [keys, ...lines] = text
    .trim()
    .split("\n")
    .map((line) => line.split("\t"));
  return lines.map((cells) => ({
    ...Object.fromEntries(keys.map((key, index) => [key, cells[index]])),
    path: path.join(CORPUS, table, cells[0]),
  }));
}

test("every real project optimizes, verifies and has nothing left to find", { skip }, async (t) => {
  const work = new Workspace(t);
  const rows = rowsOf("projects");
  const rewritten = new Set();
  await inPairs(rows, async (row) => {
    const report = await work.json(0, "optimize", row.path, "-o", row.file);
    if (report.savings.some(({ edits }) => edits > 0)) rewritten.add(row);
    await work.text(0, "verify", report.receipt, row.path, row.file);
    assert.equal((await work.json(0, "optimize", row.file, "--dry-run")).changed, false, row.file);
    fs.rmSync(work.path(row.file));
  });
  const stock = rows.filter((row) => row.stock === "yes");
  const share = stock.filter((row) => rewritten.has(row)).length / stock.length;
  t.diagnostic(
    `${rows.length} projects; ${(100 * share).toFixed(1)}% of ${stock.length} stock ones rewritten`,
  );
  assert.ok(share >= 0.99);
});

test("an odd file is handled if the VM loads it, and never crashes", { skip }, async (t) => {
  const work = new Workspace(t);
  await inPairs(rowsOf("odd"), async (row) => {
    const { code, stderr } = await work.run("optimize", row.path, "-o", row.file);
    if (code === 0) {
      await work.text(0, "verify", `${row.file}.receipt.json`, row.path, row.file);
    } else {
      assert.deepEqual([code, row.vm_loads], [2, "no"], `${row.file}: ${stderr}`);
      assert.ok(stderr.startsWith(`certiblock: ${row.path}: `), stderr);
    }
  });
});
