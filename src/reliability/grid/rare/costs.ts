// Rough costs in nanoseconds, by which a box is either summed directly or solved under a tilt.
import { pointCount } from '../../../base/box.js';
import { type ChainParts, oncePerLaw } from '../../../chain/model/parts.js';
import type { LawTables } from '../../../chain/solving/law-tables.js';

export interface TiltCosts {
  direct(horizon: readonly number[]): number;
  tilted(horizon: readonly number[]): number;
}

const MULTIPLY_ADD = 0.1;
/** For a point and a jump: relative accuracy on one long axis, and a solve by transforms. */
const [ON_ONE_AXIS, TRANSFORMED] = [800, 100];
/** Finding a tilt, however small the box: for any chain, and for each pair of states in its many eliminations. */
const [SEARCH, SEARCH_A_PAIR] = [1_000_000, 300];

export function costsOf({ states, transitions, exits }: ChainParts, tables: LawTables): TiltCosts {
  const jumps = [...transitions, ...exits];
  const density = oncePerLaw((law) => {
    const { data } = tables.mass(law);
    let count = 0;
    for (let at = 0; at < data.length; at++) if (data[at] !== 0) count++;
    return count / data.length;
  });
  const direct = (horizon: readonly number[]): number => {
    // With no jump within the set, the law of T is a table.
    if (transitions.length === 0) return 0;
    let products = 0;
    for (const { law } of jumps) {
      const lags = tables.support(law).horizon.map((last, u) => Math.min(last, horizon[u]) + 1);
      products += lags.reduce(
        (pairs, count, u) => pairs * count * (horizon[u] + 1 - (count - 1) / 2),
        density(law),
      );
    }
    const cost = MULTIPLY_ADD * products;
    return horizon.length > 1 ? cost : Math.min(cost, ON_ONE_AXIS * jumps.length * horizon[0]);
  };
  const search = SEARCH + SEARCH_A_PAIR * states.length ** 2;
  return { direct, tilted: (horizon) => search + TRANSFORMED * jumps.length * pointCount(horizon) };
}
