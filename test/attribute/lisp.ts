// As much of LISP 1.5 as the printed functions need: association lists, EXPRs and FEXPRs. NIL is the empty array.
function read(text) {
  const lists = [[]];
  for (const word of text.match(/[()]|[^\s()]+/g)) {
    if (word === '(') lists.push([]);
    else if (word === ')') lists.at(-2).push(lists.pop());
    else lists.at(-1).push(word === 'NIL' ? [] : Number.isNaN(Number(word)) ? word : Number(word));
  }
  return lists[0];
}

const truth = (holds) => (holds ? 'T' : []);

/** The value of a form, under some DEFINE and DEFLIST doublets. */
export function runLisp(program, form) {
  const functions = new Map();
  for (const [definitions, property] of read(program).filter(Array.isArray)) {
    for (const [name, [, parameters, body]] of definitions) functions.set(name, { parameters, body, property });
  }
  const builtIn = {
    CAR: (list) => list[0],
    CDR: (list) => list.slice(1),
    LIST: (...items) => items,
    EQUAL: (a, b) => truth(a === b),
    ZEROP: (a) => truth(a === 0),
    SUB1: (a) => a - 1,
    PLUS: (a, b) => a + b,
    MINUS: (a) => -a,
    EXPT: (a, b) => a ** b,
    EVAL: (expression, names) => value(expression, names),
  };
  function value(expression, names) {
    if (typeof expression === 'number' || expression === 'T' || expression.length === 0) return expression;
    if (typeof expression === 'string') return names.find(([name]) => name === expression)[1];
    const [head, ...rest] = expression;
    if (head === 'QUOTE') return rest[0];
    if (head === 'COND') return value(rest.find(([test]) => value(test, names).length !== 0)[1], names);
    const { parameters, body, property } = functions.get(head) ?? {};
    const given = property === 'FEXPR' ? [rest, names] : rest.map((one) => value(one, names));
    return body ? value(body, [...parameters.map((name, at) => [name, given[at]]), ...names]) : builtIn[head](...given);
  }
  return value(read(form)[0], []);
}
