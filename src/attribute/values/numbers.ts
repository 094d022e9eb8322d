import Fraction from 'fraction.js';
import { Fault, type Value } from './value.js';

export type Rational = bigint | Fraction;

/** About 1.26 million digits. */
const MAX_BITS = 2 ** 22;
/** Reducing a fraction takes quadratic time, unless its numerator or its denominator is as short as this. */
const MAX_REDUCED_BITS = 2 ** 16;

export function isNumber(value: Value): value is Rational {
  return typeof value === 'bigint' || value instanceof Fraction;
}

const runaway = (): Fault => new Fault(() => `the number is too large: the limit is ${MAX_BITS} bits`, 'runaway');

const divisionByZero = (): Fault => new Fault(() => 'division by zero');

const fits = (number: bigint, bits: number): boolean => BigInt.asIntN(bits + 1, number) === number;

function whole(number: bigint): bigint | Fault {
  return fits(number, MAX_BITS) ? number : runaway();
}

function ratio(numerator: bigint, denominator: bigint): Rational | Fault {
  if (denominator === 1n) return whole(numerator);
  if (numerator % denominator === 0n) return whole(numerator / denominator);
  // Binary fractions, however long, share only twos.
  const twos = BigInt(bitsOf((numerator | denominator) & -(numerator | denominator)) - 1);
  const [above, below] = [numerator >> twos, denominator >> twos];
  if (!fits(above, MAX_BITS) || !fits(below, MAX_BITS)) return runaway();
  if (fits(above, MAX_REDUCED_BITS) || fits(below, MAX_REDUCED_BITS)) return new Fraction(above, below);
  return new Fault(() => `the fraction is too large: one of its parts must fit in ${MAX_REDUCED_BITS} bits`, 'runaway');
}

function partsOf(number: Rational): [numerator: bigint, denominator: bigint] {
  return typeof number === 'bigint' ? [number, 1n] : [number.s * number.n, number.d];
}

export function add(a: Rational, b: Rational): Rational | Fault {
  if (typeof a === 'bigint' && typeof b === 'bigint') return whole(a + b);
  if (a === 0n || b === 0n) return a === 0n ? b : a;
  const [[p, q], [r, s]] = [partsOf(a), partsOf(b)];
  return ratio(p * s + r * q, q * s);
}

export function subtract(a: Rational, b: Rational): Rational | Fault {
  return add(a, negate(b));
}

export function negate(a: Rational): Rational {
  return typeof a === 'bigint' ? -a : a.neg();
}

export function multiply(a: Rational, b: Rational): Rational | Fault {
  if (typeof a === 'bigint' && typeof b === 'bigint') return whole(a * b);
  const [[p, q], [r, s]] = [partsOf(a), partsOf(b)];
  return ratio(p * r, q * s);
}

export function divide(a: Rational, b: Rational): Rational | Fault {
  const [[p, q], [r, s]] = [partsOf(a), partsOf(b)];
  return r === 0n ? divisionByZero() : ratio(p * s, q * r);
}

export function floor(a: Rational): bigint {
  return typeof a === 'bigint' ? a : (a.s * a.n) / a.d - (a.s < 0n ? 1n : 0n);
}

/** The remainder has the sign of the divisor. */
export function modulo(a: Rational, b: Rational): Rational | Fault {
  if (b === 0n) return divisionByZero();
  if (typeof a === 'bigint' && typeof b === 'bigint') return ((a % b) + b) % b;
  const quotient = divide(a, b);
  if (quotient instanceof Fault) return quotient;
  const product = multiply(floor(quotient), b);
  return product instanceof Fault ? product : subtract(a, product);
}

export function power(base: Rational, exponent: Rational): Rational | Fault {
  if (typeof exponent !== 'bigint') return new Fault(() => 'a power needs a whole exponent, to stay exact');
  if (base === 0n && exponent < 0n) return divisionByZero();
  if (base === 0n || base === 1n || base === -1n) return exponent === 0n ? 1n : base ** (2n - (exponent & 1n));
  const [above, below] = exponent < 0n ? partsOf(base).reverse() : partsOf(base);
  const times = exponent < 0n ? -exponent : exponent;
  const tooLarge = (part: bigint): boolean => BigInt(bitsOf(part < 0n ? -part : part) - 1) * times > MAX_BITS;
  return tooLarge(above!) || tooLarge(below!) ? runaway() : ratio(above! ** times, below! ** times);
}

export function compare(a: Rational, b: Rational): number {
  if (typeof a === 'bigint' && typeof b === 'bigint') return a < b ? -1 : a > b ? 1 : 0;
  const [[p, q], [r, s]] = [partsOf(a), partsOf(b)];
  return compare(p * s, r * q);
}

/** The value of a decimal numeral, such as `12`, `-3` or `13.25`; undefined for any other text. */
export function readNumeral(text: string): Rational | Fault | undefined {
  if (/^\d{1,15}$/.test(text)) return BigInt(Number(text));
  const parts = /^([-+]?\d+)(?:\.(\d+))?$/.exec(text);
  if (parts === null) return undefined;
  if (text.length > MAX_BITS / 3) return runaway();
  const decimals = parts[2] ?? '';
  const digits = BigInt(parts[1]! + decimals);
  return decimals === '' ? whole(digits) : divide(digits, 10n ** BigInt(decimals.length));
}

/** As `readNumeral`, and also `2.5E-2`, `.5` and `7.`. */
export function readDecimal(text: string): Rational | Fault | undefined {
  const [, sign, before, after, exponent] = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i.exec(text) ?? [];
  if (sign === undefined) return undefined;
  const digits = readNumeral(`${sign}${before || 0}${after ? `.${after}` : ''}`)!;
  if (exponent === undefined || digits === 0n || digits instanceof Fault) return digits;
  const places = readNumeral(exponent)!;
  const scale = places instanceof Fault ? places : power(10n, places);
  return scale instanceof Fault ? scale : multiply(digits, scale);
}

/** A decimal where that ends, and otherwise a fraction. */
export function showNumber(number: Rational): string {
  if (typeof number === 'bigint') return String(number);
  const { s, n, d } = number;
  // If the decimal ends, it does so within as many places as the denominator has bits.
  const places = bitsOf(d);
  const scaled = n * 10n ** BigInt(places);
  if (scaled % d !== 0n) return `${s * n}/${d}`;
  const digits = String(scaled / d).padStart(places + 1, '0');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return `${s < 0n ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places, end)}`;
}

/** The length in bits of a positive number. */
export function bitsOf(number: bigint): number {
  const digits = number.toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(parseInt(digits[0]!, 16));
}
