// The pairs of states that a model jumps between, which are what has a cost.

export interface NamedJump {
  readonly from: string;
  readonly to: string;
}

const MOST_LISTED = 12;
/** A unit that is "repaired", "serviced" or "in service" works. */
const DOWN = /down|fail|repair(?!ed)|broken|dead|overhaul(?!ed)|maintenance|outage|(?<!in.?)servic(?!ed)/i;

export function jumpKey({ from, to }: { readonly from: unknown; readonly to: unknown }): string {
  return JSON.stringify([from, to]);
}

/** Each pair once, though entrants of a race may share one. */
export function jumpsOf({ transitions }: { readonly transitions: readonly NamedJump[] }): NamedJump[] {
  return [...new Map(transitions.map(({ from, to }) => [jumpKey({ from, to }), { from, to }])).values()];
}

/** Whether a state's name says that the unit does not work in it. */
export function soundsDown(state: string): boolean {
  return DOWN.test(state);
}

/** Such as "up to down; down to up", or where there are costs "up to down at 900". A long list is cut short. */
export function jumpsInWords(
  jumps: readonly { readonly from: string | number; readonly to: string | number; readonly cost?: number }[],
): string {
  const listed = jumps
    .slice(0, MOST_LISTED)
    .map(({ from, to, cost }) => `${from} to ${to}${cost === undefined ? '' : ` at ${cost}`}`);
  const more = jumps.length - listed.length;
  return listed.join('; ') + (more > 0 ? `; and ${more} more` : '');
}
