import { MIXED, type Quantity, type Question } from '../protocol.js';

export const TITLES: Record<Quantity, { readonly title: string; readonly file: string }> = {
  P: { title: 'State probability', file: 'transition-function' },
  U: { title: 'Expected visits', file: 'renewal-function' },
  G: { title: 'First passage', file: 'first-passage-cdf' },
  R: { title: 'Reliability', file: 'reliability' },
  cost: { title: 'Shorter warranties', file: 'warranty-cost' },
};

/** What a figure shows, in a sentence. `target` is left out where there is a curve for each state. */
export type Caption = (target?: string) => string;

export function caption(
  quantity: Quantity,
  states: readonly string[],
  { initial, from, up }: Question<number>,
): Caption {
  const start = states.length > 1 ? `, from “${from}”` : '';
  return (target) => {
    const to = target === undefined ? 'each state' : `“${target}”`;
    const mayReturn = target === undefined || target === from;
    return {
      P: `Chance of being in ${to}${start}.`,
      U: `Mean entries into ${to}${start}${mayReturn ? ', counting the start' : ''}.`,
      G:
        target === from
          ? `Chance of having returned to ${to}.`
          : `Chance of having reached ${to}${start}${mayReturn ? ', or returned there' : ''}.`,
      R:
        up.length === states.length
          ? `Chance of no jump yet${start}, as no state is down.`
          : `Chance of no failure yet${start}.`,
      cost: `Mean cost a unit, for each limit up to yours${initial === MIXED ? '' : start}.`,
    }[quantity];
  };
}
