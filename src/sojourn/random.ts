import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import { checkInteger } from '../base/checks.js';
import type { Random } from './law.js';
import { exp, log } from '../math/elementary.js';

/** A stream of 53-bit uniform numbers, the same on every platform. Any safe integer is a seed. */
export function createRandom(seed: number): Random {
  checkInteger(seed, 'seed', -Infinity);
  // The generator is linear, so neighbouring seeds would give related streams unless they were hashed first.
  const high = Math.floor(seed / 0x100000000);
  const state = [1, 2, 3, 4].map((word) => hash(hash((seed | 0) + word * 0x9e3779b9) + hash(high + word)));
  const generator = xoroshiro128plusFromState(state);
  return () => {
    let uniform = 0;
    while (uniform === 0) uniform = uniformFloat64(generator);
    return uniform;
  };
}

/** MurmurHash3's finaliser. */
function hash(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Marsaglia's polar method. */
export function drawNormal(random: Random): number {
  for (;;) {
    const x = 2 * random() - 1;
    const y = 2 * random() - 1;
    const square = x * x + y * y;
    if (square > 0 && square < 1) return x * Math.sqrt((-2 * log(square)) / square);
  }
}

/** Marsaglia and Tsang's method, with scale 1. */
export function drawGamma(shape: number, random: Random): number {
  if (shape < 1) return drawGamma(shape + 1, random) * exp(log(random()) / shape);
  const d = shape - 1 / 3;
  for (;;) {
    const z = drawNormal(random);
    const root = 1 + z / Math.sqrt(9 * d);
    const cube = root * root * root;
    if (cube > 0 && log(random()) < 0.5 * z * z + d * (1 - cube + log(cube))) return d * cube;
  }
}
