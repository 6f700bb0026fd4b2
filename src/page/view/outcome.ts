// How a task's outcome is shown.
import type { TaskOutcome } from '../document/results.js';
import { formatNumber, formatValue } from '../format.js';
import type { PageEstimate } from '../protocol.js';
import { inLabels } from './labels.js';
import { type NodeAttributes, type Content, h, type Tag, warning } from './nodes.js';

/** A result; the reason that there is none; or, greyed out and out of reach, the last one while it is out of date. */
export function shownAs<T>(
  attributes: NodeAttributes,
  outcome: TaskOutcome<T> | undefined,
  draw: (value: T) => Content,
): Tag {
  const { value, fault, latest } = outcome ?? {};
  if (fault) return h('div', attributes, warning(inLabels(fault)));
  const isOutdated = value === undefined && latest !== undefined;
  return h(
    'div',
    { ...attributes, class: isOutdated ? 'outdated' : undefined, inert: isOutdated },
    latest !== undefined && draw(latest),
  );
}

/** A bound is shown where it comes near the digits shown, and the value then has the digits to bear it out. */
export function withBound({ value, error }: PageEstimate): Content {
  const lastDigit = Math.min(10 ** (Math.floor(Math.log10(Math.abs(value))) - 4), 1);
  if (!(error > lastDigit / 5 + 1e-12)) return h('b', {}, formatValue(value));
  const digits = Math.ceil(Math.log10(Math.abs(value) / error)) + 2;
  return [h('b', {}, formatNumber(value, Math.max(digits, 2))), ` ± ${formatNumber(error, 2)}`];
}

/** A step has its controls beside what they give. */
export function step(id: string, title: string, controls: Content, results: Content): Tag {
  return h(
    'section',
    { id, class: 'panel step' },
    h('h2', {}, title),
    h('div', { class: 'controls' }, controls),
    h('div', { class: 'results' }, results),
  );
}
