// Shows costumes and plays sounds.
import { base64Encode } from "@bufbuild/protobuf/wire";

import type { ProjectAsset } from "../sdk/index.js";
import { button, element } from "../ui/dom.js";
import { text } from "../ui/text.js";

/**
 * An SVG in an <img> runs no script and loads nothing. Unlike a blob: address, a data: one stays
 * outside this page's origin even when the picture is opened in a tab of its own.
 */
export function picture(
  asset: ProjectAsset | undefined,
  className: string,
  alt: string,
): HTMLElement {
  const excuse = alt !== "" && text("media.noPicture");
  const blank = element("span", { className: `${className} hint` }, excuse);
  if (!asset) return blank;
  // Browsers tell bitmap formats apart by content.
  const type = /\.svg$/i.test(asset.name) ? "svg+xml" : "png";
  const image = element("img", {
    className,
    alt,
    src: `data:image/${type};base64,${base64Encode(asset.bytes)}`,
  });
  image.onerror = () => image.replaceWith(blank);
  return image;
}

/** Only PNGs are made smaller, alone or inside an SVG. */
export function holdsPng({ name, bytes }: ProjectAsset): boolean {
  if (/\.svg$/i.test(name)) return /image\/png/i.test(new TextDecoder().decode(bytes));
  return /\.png$/i.test(name);
}

let audio: AudioContext | undefined;
let playing: AudioBufferSourceNode | undefined;

export function soundPlayer(asset: ProjectAsset, description: string): HTMLButtonElement {
  let source: AudioBufferSourceNode | undefined;
  const control = button("", () => void toggle(), "picture sound");
  function offer(action: "play" | "stop" | "unplayable"): void {
    control.textContent = text(`sound.${action}`);
    control.ariaLabel = text(`soundLabel.${action}`, { sound: description });
  }
  async function toggle(): Promise<void> {
    if (source) {
      source.stop();
      return;
    }
    audio ??= new AudioContext();
    const buffer = await audio.decodeAudioData(asset.bytes.slice().buffer).catch(() => undefined);
    if (!buffer) {
      offer("unplayable");
      return;
    }
    playing?.stop();
    playing = source = new AudioBufferSourceNode(audio, { buffer });
    source.onended = () => {
      source = undefined;
      offer("play");
    };
    source.connect(audio.destination);
    source.start();
    offer("stop");
  }
  offer("play");
  return control;
}
