import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { chainParts } from '../../../src/chain/chain.js';
import { gridOf } from '../../../src/chain/model/parts.js';
import { Solver } from '../../../src/chain/solving/solver.js';
import { releaseMemory } from '../../../src/index.js';
import { alternating, geometric } from '../helpers.js';

const newChain = () => chainParts(alternating(geometric(0.5), geometric(0.25)));
const density = (parts, horizon, start?) => new Solver(parts, gridOf(parts, horizon)).density(start);

it('keeps the last density for the same question alone', () => {
  const parts = newChain();
  for (const other of [
    () => density(parts, 9),
    () => density(parts, 8, [0, 1]),
    () => density(newChain(), 8),
  ]) {
    const u = density(parts, 8);
    expect(density(parts, 8)).toBe(u);
    expect(other()).not.toBe(u);
    expect(density(parts, 8)).not.toBe(u);
  }
});

it('lets it go on releaseMemory', () => {
  const parts = newChain();
  const u = density(parts, 8);
  releaseMemory();
  expect(density(parts, 8)).not.toBe(u);
});

it('leaves it to the collector once the caller has given way', async () => {
  setFlagsFromString('--expose-gc');
  const u = new WeakRef(density(newChain(), 8));
  await new Promise((resolve) => setTimeout(resolve));
  runInNewContext('gc')();
  expect(u.deref()).toBeUndefined();
});
