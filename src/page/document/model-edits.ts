// What the forms can do to a model. Each edit leaves it a model that the library takes, if it was one.
import { exampleLaw, forClocks } from './laws.js';
import { clocksOf, type Draft, type ModelFields, isFields } from './model-text.js';
import { fractionOf } from './values.js';

type EditedTransition = Draft['transitions'][number];

/** `known` is the name by which the rest of the model refers to the state. A blank or a repeat is passed on to none of it. */
export function renameState(draft: Draft, n: number, name: string, known: string): void {
  draft.states[n] = name;
  if (name === '' || draft.states.indexOf(name) !== draft.states.lastIndexOf(name)) return;
  const renamed = (state: string): string => (state === known ? name : state);
  for (const jump of draft.transitions)
    Object.assign(jump, { from: renamed(jump.from), to: renamed(jump.to) });
  if (typeof draft.initial === 'string') draft.initial = renamed(draft.initial);
  if (isFields(draft.initial))
    draft.initial = Object.fromEntries(
      Object.entries(draft.initial).map(([state, share]) => [renamed(state), share]),
    );
}

export function addState(draft: Draft): void {
  draft.states.push(unusedName('state', draft.states));
}

export function removeState(draft: Draft, n: number): void {
  const [state] = draft.states.splice(n, 1);
  if (draft.states.includes(state)) return;
  for (const jump of draft.transitions.filter(({ from, to }) => from === state || to === state))
    removeTransition(draft, draft.transitions.indexOf(jump));
  if (draft.initial === state || (isFields(draft.initial) && Object.hasOwn(draft.initial, state)))
    delete draft.initial;
}

/** The states to which there can be one more transition from this one, the others first. */
export function freeTargets(draft: Draft, from: string): string[] {
  const taken = isRace(draft, from) ? [] : waysOut(draft, from).map(({ to }) => to);
  const free = draft.states.filter((state) => !taken.includes(state));
  return [...free.filter((state) => state !== from), ...free.filter((state) => state === from)];
}

/** It is like the last way out of its state. Its probability is left at 0, as only the user knows which to lower. */
export function addTransition(draft: Draft, from: string): void {
  const last = waysOut(draft, from).at(-1);
  const [to] = freeTargets(draft, from);
  const law = structuredClone(last?.after ?? last?.sojourn) ?? exampleLaw(undefined, draft.axes.length);
  const added = last?.after
    ? { from, to, after: law }
    : { from, to, probability: last ? 0 : 1, sojourn: law };
  draft.transitions.push(added);
}

export function removeTransition(draft: Draft, n: number): void {
  const [{ from }] = draft.transitions.splice(n, 1);
  const [only, ...others] = waysOut(draft, from);
  if (only && others.length === 0 && !only.after && fractionOf(only.probability) !== 1) only.probability = 1;
}

export function isRace(draft: Draft, from: string): boolean {
  return waysOut(draft, from).some(({ after }) => after !== undefined);
}

export function setRace(draft: Draft, from: string, shouldRace: boolean): void {
  const count = waysOut(draft, from).length;
  draft.transitions = draft.transitions.map((jump) => {
    if (jump.from !== from) return jump;
    const { probability, sojourn, after, ...ends } = jump;
    return shouldRace
      ? { ...ends, after: after ?? sojourn }
      : { ...ends, probability: `1/${count}`, sojourn: sojourn ?? after };
  });
}

export function renameClock(draft: Draft, u: number, name: string): void {
  const axis = draft.axes[u];
  draft.axes[u] = typeof axis === 'string' ? name : { ...axis, name };
}

/** A race needs one clock, so its states go by probabilities from then on. */
export function addClock(draft: Draft): void {
  for (const state of draft.states) if (isRace(draft, state)) setRace(draft, state, false);
  const kept = [...draft.axes.keys(), undefined];
  draft.axes.push(unusedName('clock', clocksOf(draft)));
  for (const jump of draft.transitions)
    jump.sojourn = forClocks(jump.sojourn as ModelFields, kept, kept.length - 1);
}

export function removeClock(draft: Draft, u: number): void {
  const kept = [...draft.axes.keys()].filter((v) => v !== u);
  draft.axes.splice(u, 1);
  delete draft.usageRate;
  for (const jump of draft.transitions)
    jump.sojourn = forClocks(jump.sojourn as ModelFields, kept, kept.length + 1);
}

export function waysOut({ transitions }: Draft, from: string): EditedTransition[] {
  return transitions.filter((jump) => jump.from === from);
}

function unusedName(stem: string, names: readonly string[]): string {
  let n = names.length + 1;
  while (names.includes(`${stem} ${n}`)) n++;
  return `${stem} ${n}`;
}
