// Finds scratchblocks' description of a Scratch opcode.
import commands, { type Command } from "scratchblocks/syntax/commands.js";

/** Where scratchblocks' id is more than a respelling of the opcode. */
const IDS = new Map(
  Object.entries({
    control_if_else: "CONTROL_IF",
    looks_nextbackdrop: "LOOKS_NEXTBACKDROP_BLOCK",
    pen_changePenColorParamBy: "pen.changeColorParam",
    pen_changePenHueBy: "pen.changeHue",
    pen_changePenShadeBy: "pen.changeShade",
    pen_changePenSizeBy: "pen.changeSize",
    pen_setPenColorParamTo: "pen.setColorParam",
    pen_setPenColorToColor: "pen.setColor",
    pen_setPenHueToNumber: "pen.setHue",
    pen_setPenShadeToNumber: "pen.setShade",
    pen_setPenSizeTo: "pen.setSize",
    sound_seteffectto: "SOUND_SETEFFECTO",
    text2speech_setLanguage: "text2speech.setLanguageBlock",
    text2speech_setVoice: "text2speech.setVoiceBlock",
    text2speech_speakAndWait: "text2speech.speakAndWaitBlock",
    translate_getTranslate: "translate.translateBlock",
    translate_getViewerLanguage: "translate.viewerLanguage",
  }),
);

/** A block's slots from left to right, where it has several. */
const SLOTS = new Map(
  Object.entries({
    data_addtolist: "ITEM LIST",
    data_changevariableby: "VARIABLE VALUE",
    data_deleteoflist: "INDEX LIST",
    data_insertatlist: "ITEM INDEX LIST",
    data_itemnumoflist: "ITEM LIST",
    data_itemoflist: "INDEX LIST",
    data_listcontainsitem: "LIST ITEM",
    data_replaceitemoflist: "INDEX LIST ITEM",
    data_setvariableto: "VARIABLE VALUE",
    event_whengreaterthan: "WHENGREATERTHANMENU VALUE",
    looks_changeeffectby: "EFFECT CHANGE",
    looks_goforwardbackwardlayers: "FORWARD_BACKWARD NUM",
    looks_sayforsecs: "MESSAGE SECS",
    looks_seteffectto: "EFFECT VALUE",
    looks_thinkforsecs: "MESSAGE SECS",
    motion_glidesecstoxy: "SECS X Y",
    motion_glideto: "SECS TO",
    motion_gotoxy: "X Y",
    music_playDrumForBeats: "DRUM BEATS",
    music_playNoteForBeats: "NOTE BEATS",
    operator_add: "NUM1 NUM2",
    operator_and: "OPERAND1 OPERAND2",
    operator_contains: "STRING1 STRING2",
    operator_divide: "NUM1 NUM2",
    operator_equals: "OPERAND1 OPERAND2",
    operator_gt: "OPERAND1 OPERAND2",
    operator_join: "STRING1 STRING2",
    operator_letter_of: "LETTER STRING",
    operator_lt: "OPERAND1 OPERAND2",
    operator_mathop: "OPERATOR NUM",
    operator_mod: "NUM1 NUM2",
    operator_multiply: "NUM1 NUM2",
    operator_or: "OPERAND1 OPERAND2",
    operator_random: "FROM TO",
    operator_subtract: "NUM1 NUM2",
    pen_changePenColorParamBy: "COLOR_PARAM VALUE",
    pen_setPenColorParamTo: "COLOR_PARAM VALUE",
    sensing_coloristouchingcolor: "COLOR COLOR2",
    sensing_of: "PROPERTY OBJECT",
    sound_changeeffectby: "EFFECT VALUE",
    sound_seteffectto: "EFFECT VALUE",
    translate_getTranslate: "WORDS LANGUAGE",
  }),
);

const respell = (id: string) =>
  id
    .toLowerCase()
    .replace(/^operators/, "operator")
    .replace(/[._]/g, "");
const BY_ID = new Map(commands.map((command) => [respell(command.id ?? "-"), command]));

export function commandOf(opcode: string): Command | undefined {
  return BY_ID.get(respell(IDS.get(opcode) ?? opcode));
}

export function slotsOf(opcode: string): string[] | undefined {
  return SLOTS.get(opcode)?.split(" ");
}
