import * as library from 'markov-renewal';
import * as fitting from 'markov-renewal/fit';
import * as plotting from 'markov-renewal/plot';
import { expect, it } from 'vitest';
import { readPage } from './markdown.mjs';

it('the API page names every export, and every method of a chain', () => {
  const page = readPage('docs/api.md');
  const methods = Object.getOwnPropertyNames(library.MarkovRenewalChain.prototype);
  const names = [...[library, fitting, plotting].flatMap(Object.keys), ...methods];
  expect(names).toContain('transitionFunction');
  const missing = names.filter((name) => !new RegExp(`\`(new )?${name}\\b`).test(page));
  expect(missing).toEqual(['constructor']);
});
