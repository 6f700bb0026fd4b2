// A view is plain data that says what the page should hold. The files in this folder make it, with no browser.
import type { Picture } from '../protocol.js';

/** A name that starts with "on" holds a handler. `key` tells an element from its like among its siblings. */
export type NodeAttributes = Readonly<Record<string, unknown>>;

export interface Tag {
  readonly tag: string;
  readonly attributes: NodeAttributes;
  readonly children: readonly View[];
}

export type View = Tag | string;
export type Content = View | false | undefined | readonly Content[];

export function h(tag: string, attributes: NodeAttributes = {}, ...content: Content[]): Tag {
  return { tag, attributes, children: flattened(content) };
}

export function flattened(content: Content): View[] {
  if (content === false || content === undefined || content === '') return [];
  return typeof content === 'string' || 'tag' in content ? [content] : content.flatMap(flattened);
}

/** The elements in a view, from the outside in. */
export function tagsIn(content: Content): Tag[] {
  return flattened(content).flatMap((view) =>
    typeof view === 'string' ? [] : [view, ...tagsIn(view.children)],
  );
}

export function hint(...content: Content[]): Tag {
  return h('p', { class: 'hint' }, content);
}

export function warning(...content: Content[]): Tag {
  return h('p', { class: 'warning' }, content);
}

export function button(words: Content, onclick: () => void, attributes: NodeAttributes = {}): Tag {
  return h('button', { type: 'button', onclick, ...attributes }, words);
}

/** A box that scrolls sideways, and shows that it does, where what it holds is too wide. */
export function scroller(label: string, ...content: Content[]): Tag {
  return h('div', { class: 'scroller', tabindex: 0, role: 'region', 'aria-label': label }, content);
}

/** Each row starts with its heading. A cell is a text, or a `td` of its own. */
export function table(label: string, head: readonly string[], rows: readonly (readonly View[])[]): Tag {
  const headings = head.map((text) => h('th', { scope: 'col' }, text));
  const body = rows.map(([first, ...cells]) =>
    h(
      'tr',
      {},
      h('th', { scope: 'row' }, first),
      cells.map((cell) => (typeof cell === 'string' ? h('td', {}, cell) : cell)),
    ),
  );
  return scroller(
    label,
    h('table', {}, head.length > 0 && h('thead', {}, h('tr', {}, headings)), h('tbody', {}, body)),
  );
}

/** Headings, each with its words beside it. */
export function facts(list: readonly (readonly [heading: string, words: Content])[]): Tag {
  const given = list.filter(([, words]) => flattened(words).length > 0);
  return h(
    'dl',
    {},
    given.map(([heading, words]) => [h('dt', {}, heading), h('dd', {}, words)]),
  );
}

const addresses = new WeakMap<object, string[]>();

/** Figures as images, which can run nothing whatever names are in them. `owner` holds them, and never changes. */
export function addressesOf(owner: object, ...svgs: string[]): string[] {
  const known = addresses.get(owner) ?? svgs.map((svg) => `data:image/svg+xml,${encodeURIComponent(svg)}`);
  addresses.set(owner, known);
  return known;
}

export function picture(figure: Picture, alt: string): Tag {
  const [src, srcset] = addressesOf(figure, figure.wide, figure.narrow);
  return h('picture', {}, h('source', { media: '(max-width: 36rem)', srcset }), h('img', { src, alt }));
}
