// Writes MiniJava programs of any size, which javac takes too.

const LINES_A_CLASS = 100;
const METHODS = 6;
/** Each class extends the one before it, but for the first of so many. */
const FAMILY = 4;

/** It uses an inherited field, and calls a method of another class with an object that may be of a subclass. */
const method = (name, own, other) => `  public int ${name}(int n, C${own - (own % FAMILY)} peer) {
    int i;
    int sum;
    boolean done;
    i = 0;
    sum = size${own - (own % FAMILY)} * (n - 1);
    done = false;
    while (i < data${own}.length && !done) {
      if (data${own}[i] < sum) sum = sum + next${own}.first${other}(i, new C${other}());
      else done = 9 < peer.common(sum, this);
      data${own}[i] = sum - size${own};
      i = i + 1;
    }
    System.out.println(sum);
    return sum;
  }`;

function declaration(own, classes) {
  const other = (own * 7 + 3) % classes;
  const names = ['common', `first${own}`, ...Array.from({ length: METHODS - 2 }, (_, at) => `step${own}_${at}`)];
  return `class C${own}${own % FAMILY === 0 ? '' : ` extends C${own - 1}`} {
  int size${own}; int[] data${own};
  C${other} next${own};
${names.map((name) => method(name, own, other)).join('\n')}
}`;
}

/** A program of about so many lines. It is right, but for so many faults, which are spread over it. */
export function minijavaProgram(lines, faults = 0) {
  const classes = Math.ceil(lines / LINES_A_CLASS);
  const main =
    'class Main { public static void main(String[] args) { System.out.println(new C0().common(1, new C0())); } }';
  const right = [main, ...Array.from({ length: classes }, (_, own) => declaration(own, classes))].join('\n');
  const spacing = Math.max(1, Math.floor((classes * METHODS) / faults));
  let [seen, made] = [0, 0];
  return right.replaceAll('i = i + 1;', (statement) => {
    if (seen++ % spacing > 0 || made === faults) return statement;
    return ['i = j + 1;', 'i = done;', 'i = this.lost();'][made++ % 3];
  });
}
