import { pick } from '../../math/lists.js';
import type { JointFamily } from '../family.js';
import { tableLaw } from '../table.js';

export const tableFamily: JointFamily<{ at: number[][]; probabilities: number[] }, 'table'> = {
  name: 'table',
  description: 'Any finite distribution, on any number of clocks.',
  clocks: 'any',
  fields: [
    { kind: 'points', key: 'at' },
    { kind: 'weights', key: 'probabilities', of: 'at' },
  ],
  law: ({ at, probabilities }) => tableLaw(at, probabilities),
  marginal: (model, axes) => ({ ...model, at: model.at.map((point) => pick([point].flat(), axes)) }),
};
