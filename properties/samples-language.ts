// One language of nested blocks, in both notations and as a checker written by hand.

/** Names are spelled letter by letter, and are visible in the whole of their block. */
export const TWO_LEVEL = `
  %word TAG name
  %symbols ALPHA
  %different where TAG1 is not TAG2
  ALPHA :: a; b; c; d; e; f.
  TAG :: ALPHA; TAG ALPHA.
  TYPE :: num; text.
  DECS :: EMPTY; DECS (TAG TYPE).
  program: block in EMPTY.
  block in DECS1: "{", items DECS2 in DECS1 DECS2, "}".
  items EMPTY in DECS: EMPTY.
  items DECS1 in DECS: items DECS1 in DECS, statement in DECS.
  items DECS1 (TAG TYPE) in DECS: items DECS1 in DECS, TYPE keyword, TAG name, where TAG is new to DECS1, ";".
  num keyword: "NUM ".
  text keyword: "TEXT ".
  statement in DECS: block in DECS; "INC ", num use in DECS, ";"; "SAY ", text use in DECS, ";".
  TYPE use in DECS: TAG name, where TAG is TYPE in DECS.
  ALPHA name: ALPHA.
  TAG ALPHA name: TAG name, ALPHA.
  where TAG is TYPE in DECS (TAG TYPE): EMPTY.
  where TAG1 is TYPE1 in DECS (TAG2 TYPE2): where TAG1 is not TAG2, where TAG1 is TYPE1 in DECS.
  where TAG is new to EMPTY: EMPTY.
  where TAG1 is new to DECS (TAG2 TYPE): where TAG1 is not TAG2, where TAG1 is new to DECS.`;

export const ATTRIBUTE = `
  use sets
  token id = /[a-f]+/
  P → B { B.env = {}; P.ok = true }
  B → "{" L "}" { L.env = B.env \\ L.own }
  L → ε { L.own = {} }
    | L1 S { L.own = L1.own }
    | L1 T id ";" { L.own = L1.own \\ {id.text → T.type}; where not has(L1.own, id.text) else "twice" }
  T → "NUM" { T.type = "NUM" } | "TEXT" { T.type = "TEXT" }
  S → B
    | "INC" id ";" { where has(S.env, id.text) and S.env[id.text] = "NUM" else "no number" }
    | "SAY" id ";" { where has(S.env, id.text) and S.env[id.text] = "TEXT" else "no text" }`;

/** The kind of each fault of a text that has the right syntax. A name that is declared twice has both types. */
export function faultsOf(text) {
  expectSyntax(text);
  const [faults, uses] = [[], []];
  let block;
  for (const [item, keyword, name] of text.matchAll(/[{}]|([A-Z]+)\s*([a-f]+)/g)) {
    if (item === '{') block = { outer: block, types: new Map() };
    else if (item === '}') block = block.outer;
    else if (keyword === 'INC' || keyword === 'SAY')
      uses.push({ block, name, type: keyword === 'INC' ? 'NUM' : 'TEXT' });
    else if (!block.types.has(name)) block.types.set(name, [keyword]);
    else {
      faults.push('twice');
      block.types.get(name).push(keyword);
    }
  }
  for (const { block: own, name, type } of uses) {
    let block = own;
    while (block && !block.types.has(name)) block = block.outer;
    if (!block?.types.get(name).includes(type)) faults.push(block ? 'type' : 'undeclared');
  }
  return faults;
}

function expectSyntax(text) {
  let rest = text.replace(/(NUM|TEXT|INC|SAY)\s*[a-f]+\s*;|\s/g, '');
  while (rest.includes('{}') && rest !== '{}') rest = rest.replace('{}', '');
  if (rest !== '{}') throw new Error(`wrong syntax: ${text}`);
}
