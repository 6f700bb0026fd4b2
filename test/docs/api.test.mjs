import * as library from 'markov-renewal';
import * as fitting from 'markov-renewal/fit';
import { expect, it } from 'vitest';
import { readPage } from './markdown.mjs';

it('the API page names every export, and every method of a chain', () => {
  const page = readPage('docs/api.md');
  const methods = Object.getOwnPropertyNames(library.MarkovRenewalChain.prototype);
  const names = [...Object.keys(library), ...Object.keys(fitting), ...methods];
  expect(names).toContain('transitionFunction');
  const missing = names.filter((name) => !new RegExp(`\`(new )?${name}\\b`).test(page));
  // `parts` is internal, and absent from the declarations.
  expect(missing).toEqual(['constructor', 'parts']);
});
