// The parts of scratchblocks that the page uses; the package ships no types.

declare module "scratchblocks/syntax/commands.js" {
  export interface Command {
    id?: string;
    spec: string;
    inputs?: string[];
    shape: string;
    category: string;
  }
  const commands: Command[];
  export default commands;
}

declare module "scratchblocks/syntax/model.js" {
  export class Label {
    constructor(text: string);
    isLabel: true;
  }
  export class Icon {
    constructor(name: string);
    isIcon: true;
  }
  export class Input {
    constructor(shape: string, value: string);
    isInput: true;
  }
  export class Script {
    constructor(blocks: Block[]);
    isScript: true;
  }
  export type Part = Label | Icon | Input | Script | Block;
  export class Block {
    constructor(info: { shape: string; category: string }, children: Part[]);
    isBlock: true;
  }
}

declare module "scratchblocks/scratch3/index.js" {
  import type { Script } from "scratchblocks/syntax/model.js";
  export function init(window: Window): void;
  export function newView(script: Script): {
    width: number;
    height: number;
    measure(): void;
    draw(iconStyle: string): SVGElement;
  };
}

declare module "scratchblocks/scratch3/style.js" {
  const style: { makeHighContrastIcons(): SVGElement[] };
  export default style;
}
