import { expect, it } from 'vitest';
import { chainParts, MarkovRenewalChain } from '../../../src/chain/chain.js';
import { gridOf } from '../../../src/chain/model/parts.js';
import { shortAdjugate } from '../../../src/chain/solving/adjugate.js';
import { lawTables } from '../../../src/chain/solving/law-tables.js';
import { expectClose, fixed, modelOf, randomModel, range } from '../helpers.js';
import { naive } from '../naive.js';

function isTaken(model, horizon) {
  const parts = chainParts(new MarkovRenewalChain(model));
  return shortAdjugate(parts, lawTables(gridOf(parts, horizon), parts.settings)) !== undefined;
}

it('gives the G of the recursion for short sojourns', () => {
  const models = range(12)
    .map((seed) => randomModel(700 + seed, { axes: 1, irreducible: seed % 2 === 0 }))
    .filter((model) => isTaken(model, 300));
  expect(new Set(models.map(({ states }) => states.length)).size).toBeGreaterThan(3);
  for (const model of models)
    expectClose(
      new MarkovRenewalChain(model).firstPassageCdf(300),
      naive.firstPassageCdf(model, [300]),
      1e-13,
    );
});

it('is not taken where a path can long avoid a target', () => {
  const model = modelOf([
    ['a', 'a', 0.999, fixed(1)],
    ['a', 'b', 0.001, fixed(1)],
    ['b', 'a', 1, fixed(1)],
  ]);
  expect(isTaken(model, 1000)).toBe(false);
});
