const NONE = /[\p{Mn}\p{Me}\p{Default_Ignorable_Code_Point}\u1160-\u11ff]/u;
/** The wide and full-width blocks of Unicode's annex 11, and pictures. */
const TWO =
  /[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3041-\u4dbf\u4e00-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2ff}\u{20000}-\u{3fffd}]|(?!\p{Regional_Indicator})\p{Emoji_Presentation}/u;

/** How many columns of a terminal a line takes. The libraries for this take longer to load than most commands to run. */
export function widthOf(line: string): number {
  let width = 0;
  for (const character of line)
    width += character < '\u0300' ? 1 : NONE.test(character) ? 0 : TWO.test(character) ? 2 : 1;
  return width;
}
