import { expect, it } from 'vitest';
import { tagsIn } from '../../src/page/view/nodes.js';
import { editAtRandom, RECORDS } from './random-edits.mjs';
import { MACHINE, textOf, Visitor } from './visitor.js';

const TASKS = ['price', 'measures', 'check', 'interval', 'forecast'];

function look(user) {
  const [price, measures, claims, fit, answer] = ['price', 'measures', 'periods', 'fit', 'answer'].map((id) =>
    user.text(id),
  );
  const faults = tagsIn(user.view)
    .find(({ attributes }) => attributes.id === 'faults')
    .children.map(textOf);
  return { price, measures, claims, fit, answer, faults };
}

it.each([1, 2, 3, 4, 5, 6])(
  'has the results of its document, after random edits from the seed %i',
  { tags: ['sweep'] },
  async (seed) => {
    const user = await (seed % 2 ? Visitor.of(MACHINE, TASKS) : Visitor.opening('lives.csv', RECORDS, TASKS));
    if (seed % 2 === 0) {
      for (const [heading, role] of Object.entries({ miles: '', months: 'clock1', failed: 'event' }))
        await user.set('role', heading, role);
      await user.press('Yes, fit it');
    }
    const page = {
      controls: () =>
        user.controls
          .map(({ tag, attributes, children }) => ({
            place: attributes['data-place'],
            value: attributes.value ?? attributes.checked,
            choices: tag === 'select' ? children.map((option) => option.attributes.value) : undefined,
          }))
          .filter(({ value }) => value !== undefined),
      set: (place, value) => user.set(...JSON.parse(place), value),
      look: () => look(user),
    };
    const { priced, mistaken } = await editAtRandom(page, async () => look(await user.reopened()), {
      seed,
      count: 40,
    });
    expect([priced > 10, mistaken > 0]).toEqual([true, true]);
  },
);
