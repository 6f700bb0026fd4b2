// For the moments and the long run, a sojourn that never ends is a jump to a state that is never left.
import { sum } from '../../math/lists.js';
import { cureOf } from '../../sojourn/cure.js';
import { mixtureLaw, partsOf } from '../../sojourn/families/mixture.js';
import { tableLaw } from '../../sojourn/table.js';
import { type ChainParts, type Jump, oncePerLaw } from './parts.js';

/**
 * The chain with one more absorbing state for each in which a unit can be cured. `original` gives, for each state, the
 * one that it stands for. The jumps keep their places, with a probability of 0 if they never come.
 */
export function withCuredStates(whole: ChainParts): { parts: ChainParts; original: number[] } {
  const original = [...whole.states.keys()];
  const cured = new Map<number, Jump>();
  const ending = oncePerLaw((law) => {
    const parts = partsOf(law).filter((part) => !part.law.isEndless);
    const share = sum(parts.map(({ weight }) => weight));
    return {
      share,
      law: share > 0 ? mixtureLaw(parts.map((part) => ({ ...part, weight: part.weight / share }))) : law,
    };
  });
  const transitions = whole.transitions.map((jump): Jump => {
    const cure = cureOf(jump.law);
    if (cure === 0) return jump;
    const atOnce = tableLaw([whole.axes.map(() => 0)], [1]);
    const { to, probability } = cured.get(jump.from) ?? { to: original.push(jump.from) - 1, probability: 0 };
    cured.set(jump.from, {
      from: jump.from,
      to,
      probability: probability + cure * jump.probability,
      law: atOnce,
    });
    const { share, law } = ending(jump.law);
    return { ...jump, probability: share * jump.probability, law };
  });
  if (cured.size === 0) return { parts: whole, original };
  const parts = {
    ...whole,
    states: original.map((state) => whole.states[state]),
    initial: original.map((_, i) => whole.initial[i] ?? 0),
    transitions: [...transitions, ...cured.values()],
  };
  return { parts, original };
}
