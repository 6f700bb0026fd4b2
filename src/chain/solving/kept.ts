// What chains keep between calls: the last renewal density, as P, U and G at one horizon all start from the same u.
import { onRelease } from '../../kernels/backends.js';
import type { MatrixSequence } from '../../algebra/sequence.js';
import type { ChainParts } from '../model/parts.js';

interface KeptResult {
  readonly transitions: ChainParts['transitions'];
  readonly key: string;
  readonly u: MatrixSequence;
}

/** Holds one u for all chains, so that many chains hold no more than one does. */
class LastDensity {
  /**
   * Held weakly, so the collector may take it once the caller's code has given way to the event loop. Until then the
   * language keeps the target of every weak reference alive, which is why the target is a slot that can be emptied.
   */
  #slot: WeakRef<{ entry?: KeptResult }> | undefined;

  /** The u that is kept, if it answers the same question; otherwise that of `solve`, which takes its place. */
  of(
    { transitions, settings }: ChainParts,
    question: readonly unknown[],
    solve: () => MatrixSequence,
  ): MatrixSequence {
    const key = JSON.stringify([question, settings.accuracy, settings.backend]);
    const known = this.#find(transitions, key);
    if (known) return known;
    this.forget();
    const u = solve();
    const slot = this.#slot?.deref() ?? {};
    slot.entry = { transitions, key, u };
    this.#slot = new WeakRef(slot);
    onRelease(this.forget);
    return u;
  }

  readonly forget = (): void => {
    delete this.#slot?.deref()?.entry;
  };

  #find(transitions: KeptResult['transitions'], key: string): MatrixSequence | undefined {
    const entry = this.#slot?.deref()?.entry;
    return entry?.transitions === transitions && entry.key === key ? entry.u : undefined;
  }
}

export const lastDensity = /* @__PURE__ */ new LastDensity();
