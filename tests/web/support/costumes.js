// Draws costumes in the real editor: its loader and sanitizer, Chromium's decoders, scratch-render.
import { wardrobe } from "../../support/pictures.js";
import { launch, newPage } from "./browser.js";
import { serveEditor } from "./editor.js";
import { zip } from "./projects.js";

/** Runs in the page. A drawing is painted afresh for each size, so it is also drawn small. */
async function drawEach(base64) {
  const vm = window.editorVm;
  await vm.loadProject(Uint8Array.from(atob(base64), (c) => c.charCodeAt(0)).buffer);
  const { renderer } = vm;
  const { drawableID, sprite } = vm.runtime.getSpriteTargetByName("Model");
  const drawings = [];
  for (const { skinId, dataFormat, broken } of sprite.costumes) {
    const skin = renderer._allSkins[skinId];
    const vector = dataFormat === "svg";
    while (vector && !skin._svgImageLoaded && skin.size[0] > 0) {
      await new Promise((resume) => setTimeout(resume));
    }
    // At this size, one pixel of a bitmap is one of the canvas.
    if (renderer.canvas.width !== 960) renderer.resize(960, 720);
    renderer.updateDrawableSkinId(drawableID, skinId);
    const drawing = { broken: Boolean(broken), blank: true, digests: [] };
    const side = Math.min(...skin.size);
    for (const wanted of side === 0 ? [] : vector ? [100, 23] : [100]) {
      // The renderer cannot hand over less than a pixel.
      const size = Math.max(wanted, 200 / side);
      renderer.updateDrawableDirectionScale(drawableID, 90, [size, size]);
      const { width, data } = renderer.extractDrawableScreenSpace(drawableID).imageData;
      const digest = new Uint32Array(await crypto.subtle.digest("SHA-256", data));
      drawing.digests.push(`${width} ${digest.join()}`);
      drawing.blank &&= !data.some(Boolean);
    }
    drawings.push(drawing);
  }
  return drawings;
}

/** `draw` takes the bytes of PNGs and SVGs, and gives each one's {broken, blank, digests}. */
export async function openEasel() {
  const editor = await serveEditor();
  const browser = await launch("--use-angle=swiftshader", "--enable-unsafe-swiftshader");
  const { page } = await newPage(browser);
  await page.goto(editor.origin);
  await page.waitForFunction("window.editorReady");
  // Nothing else is to draw, or to make a thumbnail of each costume.
  await page.evaluate(() => {
    window.editorVm.quit();
    window.editorVm.removeAllListeners();
  });
  const draw = (pictures) => {
    const sb3 = zip(wardrobe(pictures.map((bytes, i) => [`c${i}`, bytes])), { level: 0 });
    return page.evaluate(drawEach, Buffer.from(sb3).toString("base64"));
  };
  return { draw, close: () => Promise.all([browser.close(), editor.stop()]) };
}
