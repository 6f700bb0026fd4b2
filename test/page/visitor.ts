// Works the page with no browser: its views are plain data, and its tasks run in this thread.
import { App } from '../../src/page/app.js';
import { pageFileOf, workOf } from '../../src/page/document/saved.js';
import { key } from '../../src/page/document/work.js';
import { EXAMPLES } from '../../src/page/examples.js';
import { flattened, tagsIn } from '../../src/page/view/nodes.js';
import { pageView } from '../../src/page/view/page.js';
import { stateOf } from '../../src/page/view/status.js';
import { perform } from '../../src/page/worker/tasks.js';

export const [ENGINES, PAPER, GEARBOX, MACHINE, CRANE] = EXAMPLES;

/** The words of a view, less what is greyed out. */
export function textOf(content) {
  const inner = (view) => (String(view.attributes.class).includes('outdated') ? '' : textOf(view.children));
  return flattened(content)
    .map((view) => (typeof view === 'string' ? view : inner(view)))
    .join('');
}

export function numbersIn(text) {
  return (text.match(/-?\d[\d,]*(\.\d+)?(e[+-]?\d+)?/g) ?? []).map((digits) =>
    Number(digits.replaceAll(',', '')),
  );
}

export class Visitor {
  downloads = new Map();
  /** Each task that was started. */
  started = [];

  /** Tasks that are not `wanted` are refused, which keeps a test quick. */
  constructor(work, wanted?) {
    const start = (request, onReply) => {
      this.started.push(request.task);
      const isWanted = !wanted || ['open', 'read', 'fit', 'describe', ...wanted].includes(request.task);
      let isDropped = false;
      const reply = (message) => isDropped || onReply(structuredClone(message));
      setImmediate(
        () => isDropped || (isWanted ? perform(request, reply) : reply({ fault: { text: 'Not run.' } })),
      );
      return () => (isDropped = true);
    };
    const host = {
      compute: start,
      inspect: start,
      typingMs: 0,
      draw: (app) => (this.view = pageView(app)),
      download: (name, _type, parts) => this.downloads.set(name, parts.join('')),
    };
    this.wanted = wanted;
    this.app = new App(host, [work], 0);
  }

  static async of(work, wanted?) {
    const visitor = new Visitor(work, wanted);
    await visitor.settled();
    return visitor;
  }

  /** `contents` are bytes, text or a model. */
  static opening(name, contents, wanted?) {
    return Visitor.of(workOf(fileOf(name, contents)), wanted);
  }

  /** The page as it is once saved and opened again. */
  reopened() {
    return Visitor.of(workOf(pageFileOf(this.app.work)), this.wanted);
  }

  async settled() {
    while (stateOf(this.app) === 'busy') await new Promise((resolve) => setTimeout(resolve));
    return stateOf(this.app);
  }

  offer(name, contents) {
    this.app.offer(fileOf(name, contents));
    return this.settled();
  }

  get controls() {
    return tagsIn(this.view).filter(({ attributes }) => attributes['data-place'] !== undefined);
  }

  control(...parts) {
    return this.controls.find(({ attributes }) => attributes['data-place'] === key(...parts));
  }

  value(...parts) {
    const { value, checked, open } = this.control(...parts).attributes;
    return value ?? checked ?? open;
  }

  /** Types, chooses, ticks or unfolds, in the control whose key has these parts. The last argument is the value. */
  set(...args) {
    const [value, control] = [args.at(-1), this.control(...args.slice(0, -1))];
    if (control === undefined) throw new Error(`There is no control for ${args.slice(0, -1)}.`);
    if (control.tag === 'select' && !control.children.some((option) => option.attributes.value === value))
      throw new Error(`There is no choice of ${value}.`);
    const { oninput, ontoggle } = control.attributes;
    (oninput ?? ontoggle)({ target: { value: String(value), checked: value, open: value } });
    return this.settled();
  }

  /** Presses the `n`th button with these words or this label. */
  press(words, n = 0) {
    const buttons = tagsIn(this.view).filter(
      ({ tag, attributes }) => tag === 'button' && !attributes.disabled,
    );
    const named = buttons.filter(
      (tag) => tag.attributes['aria-label'] === words || textOf(tag).startsWith(words),
    );
    if (named[n] === undefined) throw new Error(`There is no button "${words}".`);
    named[n].attributes.onclick();
    return this.settled();
  }

  text(id) {
    return textOf(tagsIn(this.view).find(({ attributes }) => attributes.id === id));
  }

  /** The message of each control that is marked, by the parts of its key. */
  get marked() {
    const wrong = this.controls.filter(({ attributes }) => attributes['aria-invalid']);
    return Object.fromEntries(
      wrong.map(({ attributes }) => [
        JSON.parse(attributes['data-place']).join(' '),
        this.text(attributes['aria-describedby']),
      ]),
    );
  }

  result(task) {
    const { value, fault } = this.app.results.outcomes[task] ?? {};
    if (value === undefined) throw new Error(`There is no ${task}: ${fault?.text ?? this.text('faults')}`);
    return value;
  }

  get price() {
    return this.result('price').value;
  }

  get estimates() {
    return this.result('fit').fit.parameters.map(({ estimate }) => estimate);
  }
}

function fileOf(name, contents) {
  if (contents instanceof Uint8Array) return { name, bytes: contents };
  const text = typeof contents === 'string' ? contents : JSON.stringify(contents, undefined, 2);
  return { name, bytes: new TextEncoder().encode(text) };
}
