// Elements are built from nodes and never from markup, so a name in a model is always text.
type Attributes = Readonly<Record<string, string | number | undefined>>;
export type Child = Node | string;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** An element of index.html. */
export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** A table whose rows start with a heading, in a box that scrolls sideways where it is too wide. */
export function table(
  label: string,
  head: readonly Node[],
  rows: readonly (readonly Child[])[],
): HTMLElement {
  const body = rows.map(([first, ...cells]) =>
    html(
      'tr',
      {},
      html('th', { scope: 'row' }, first),
      ...cells.map((cell) => (typeof cell === 'string' ? html('td', {}, cell) : cell)),
    ),
  );
  return html(
    'div',
    { class: 'scroller', tabindex: 0, role: 'region', 'aria-label': label },
    html('table', {}, html('thead', {}, html('tr', {}, ...head)), html('tbody', {}, ...body)),
  );
}

/** A figure of the library's. As an image it can run nothing, whatever names are in it. */
export function picture(svgText: string, label: string): HTMLElement {
  const image = html('img', { src: `data:image/svg+xml,${encodeURIComponent(svgText)}`, alt: label });
  return html('div', { class: 'scroller picture', tabindex: 0, role: 'region', 'aria-label': label }, image);
}

export function headings(...texts: string[]): HTMLElement[] {
  return texts.map((text) => html('th', { scope: 'col' }, text));
}

function filled<Kind extends Element>(element: Kind, attributes: Attributes, children: Child[]): Kind {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}
