// Brings the browser's elements into line with a view, and leaves alone those that already are, so that the focus, the
// caret and the scrolling stay. Elements are never made from markup, so a name in a file is always text.
import type { NodeAttributes, View } from './view/nodes.js';

const SVG = 'http://www.w3.org/2000/svg';
const CONTROLS = 'input, select, textarea';
const drawn = new WeakMap<Node, View>();

export function patchChildren(parent: Element, views: readonly View[]): void {
  const old = new Map<string, ChildNode[]>();
  for (const node of parent.childNodes) {
    const kind = kindOf(drawn.get(node) ?? '');
    if (old.get(kind)?.push(node) === undefined) old.set(kind, [node]);
  }
  const nodes = views.map((view) => old.get(kindOf(view))?.shift() ?? created(view, parent));
  for (const node of [...old.values()].flat()) node.remove();
  let next = parent.firstChild;
  nodes.forEach((node, n) => {
    patch(node, views[n]);
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
  });
}

/** A node serves again for a view of the same kind. */
function kindOf(view: View): string {
  if (typeof view === 'string') return '';
  const { id, key, class: classes } = view.attributes;
  return `${view.tag} ${id ?? key ?? String(classes).split(' ')[0]}`;
}

function created(view: View, parent: Element): ChildNode {
  if (typeof view === 'string') return document.createTextNode('');
  const isSvg = view.tag === 'svg' || parent.namespaceURI === SVG;
  return isSvg ? document.createElementNS(SVG, view.tag) : document.createElement(view.tag);
}

function patch(node: ChildNode, view: View): void {
  const last = drawn.get(node);
  drawn.set(node, view);
  if (typeof view === 'string') {
    if (view !== last) node.nodeValue = view;
    return;
  }
  const element = node as Element;
  const before: NodeAttributes = typeof last === 'object' ? last.attributes : {};
  // A list needs its options before it can have a value.
  patchChildren(element, view.children);
  for (const name of Object.keys({ ...before, ...view.attributes })) {
    const value = view.attributes[name];
    if (/^(value|checked)$/.test(name) && element.matches(CONTROLS)) setState(element, name, value);
    else if (name.startsWith('on')) Reflect.set(element, name, value);
    else if (name === 'key' || value === before[name]) continue;
    else if (value === undefined || value === false) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? '' : String(value));
  }
}

/** The user changes these too. A number in the model is the same as "1." and as "1", so typing is not interrupted. */
function setState(element: Element, name: string, value: unknown): void {
  const isBeingTyped = element === document.activeElement && element.matches('input[type=text], textarea');
  if (Reflect.get(element, name) !== value && !isBeingTyped) Reflect.set(element, name, value);
}
