/** The result of `work`, or the reason that there is none: one refusal need not take the other results with it. */
export function attempt<T extends object>(work: () => T): T | string {
  try {
    return work();
  } catch (error) {
    return (error as Error).message;
  }
}
