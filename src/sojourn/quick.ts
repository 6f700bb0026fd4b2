import { mixtureLaw } from './families/mixture.js';
import type { Law } from './law.js';

/** The same law with `quickCells` for its cells, wherever it or a component has them. */
export function quickLaw(law: Law): Law {
  if (law.parts) return mixtureLaw(law.parts.map(({ weight, law }) => ({ weight, law: quickLaw(law) })));
  return law.quickCells ? { ...law, cells: law.quickCells } : law;
}
