// What can follow what is decided on the graph of transitions, never by a tolerance.

export interface Edge {
  readonly from: number;
  readonly to: number;
}

/** For each state, whether a path of zero or more edges leads to it from one of `sources`. */
export function reachedFrom(edges: readonly Edge[], sources: readonly boolean[]): boolean[] {
  return spread(neighbours(edges, sources.length, 'from', 'to'), sources);
}

/** For each state, whether a path of zero or more edges leads from it to one of `targets`. */
export function leadingTo(edges: readonly Edge[], targets: readonly boolean[]): boolean[] {
  return spread(neighbours(edges, targets.length, 'to', 'from'), targets);
}

export interface Component {
  /** In increasing order. */
  readonly members: number[];
  /** Whether no edge leaves it. */
  readonly closed: boolean;
}

/** The communicating classes in the order of their first states, by Kosaraju's two searches. */
export function components(edges: readonly Edge[], count: number): Component[] {
  const forward = neighbours(edges, count, 'from', 'to');
  const backward = neighbours(edges, count, 'to', 'from');
  const unseen = (): boolean[] => forward.map(() => true);

  const finished: number[] = [];
  let fresh = unseen();
  for (let i = 0; i < count; i++) search(forward, i, fresh, finished);

  const found: Component[] = [];
  fresh = unseen();
  for (const root of finished.reverse()) {
    const members: number[] = [];
    search(backward, root, fresh, members);
    if (members.length === 0) continue;
    const inside = new Set(members);
    const closed = members.every((i) => forward[i].every((j) => inside.has(j)));
    found.push({ members: members.sort((a, b) => a - b), closed });
  }
  return found.sort((a, b) => a.members[0] - b.members[0]);
}

function neighbours(edges: readonly Edge[], count: number, tail: keyof Edge, head: keyof Edge): number[][] {
  const lists = Array.from({ length: count }, (): number[] => []);
  for (const edge of edges) lists[edge[tail]].push(edge[head]);
  return lists;
}

function spread(next: readonly number[][], sources: readonly boolean[]): boolean[] {
  const fresh = sources.map(() => true);
  sources.forEach((source, i) => source && search(next, i, fresh, []));
  return fresh.map((untouched) => !untouched);
}

/** Depth first, listing each state when all that follow it are done. The limit on states bounds the depth. */
function search(next: readonly number[][], state: number, fresh: boolean[], finished: number[]): void {
  if (!fresh[state]) return;
  fresh[state] = false;
  for (const follower of next[state]) search(next, follower, fresh, finished);
  finished.push(state);
}
