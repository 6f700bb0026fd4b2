import { pick } from '../../math/lists.js';
import type { JointFamily } from '../family.js';
import type { Law } from '../law.js';

export const marginalFamily: JointFamily<{ sojourn: Law; axes: number[] }, 'marginal'> = {
  name: 'marginal',
  description: 'The listed clocks of another distribution, by index from 0.',
  clocks: 'any',
  fields: [
    { kind: 'sojourn', key: 'sojourn', usual: 'usage-rate', isTime: true },
    { kind: 'axes', key: 'axes', of: 'sojourn' },
  ],
  law: ({ sojourn, axes }) => sojourn.marginal(axes),
  marginal: (model, axes, inner) => inner(model.sojourn, pick(model.axes, axes)),
};
