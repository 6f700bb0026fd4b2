// The bar at the top, which stays in sight: what the page is doing, the button that stops it, and any refused file.
import type { App } from '../app.js';
import { isConfirmed } from '../document/columns.js';
import type { TaskName } from '../protocol.js';
import { inLabels } from './labels.js';
import { button, h, type Tag } from './nodes.js';

const STATES = {
  busy: 'Computing…',
  stopped: 'Stopped',
  stale: 'Correct the marked input',
  asking: 'Confirm the reading',
  done: 'Up to date',
};
const DOING: Partial<Record<TaskName, string>> = {
  open: 'Opening…',
  read: 'Reading…',
  fit: 'Fitting…',
  compare: 'Comparing distributions…',
};

export function stateOf({ runner, results, work, isStopped, isOpening }: App): keyof typeof STATES {
  if (isOpening) return 'busy';
  if (runner.next !== undefined) return isStopped ? 'stopped' : 'busy';
  if (results.faults.length > 0) return 'stale';
  return results.survey && !isConfirmed(work.entries) ? 'asking' : 'done';
}

export function statusBar(app: App): Tag {
  const state = stateOf(app);
  const doing = state === 'busy' ? DOING[app.isOpening ? 'open' : (app.runner.next ?? 'open')] : undefined;
  return h(
    'header',
    { class: 'top' },
    h(
      'div',
      { class: 'bar' },
      h('h1', {}, 'markov-renewal'),
      h('p', { id: 'status', role: 'status' }, doing ?? STATES[state]),
      state === 'busy' && button('Stop', () => app.setStopped(true), { id: 'stop' }),
      state === 'stopped' && button('Resume', () => app.setStopped(false), { id: 'resume' }),
      state === 'busy' && h('progress', { 'aria-label': 'Progress', value: app.runner.fraction }),
    ),
    app.refusal !== undefined &&
      h(
        'p',
        { id: 'refusal', class: 'error', role: 'alert' },
        h('span', {}, `Not opened: ${inLabels(app.refusal)}`),
        button('Close', () => app.refuse(undefined)),
      ),
  );
}
