import { html } from '../dom.js';
import { messageOf } from '../protocol.js';
import { inLabels } from './labels.js';

/** One message at a time, shown beside the control that it is about. */
export class ErrorNote {
  readonly #note: HTMLElement;
  #control: HTMLElement | undefined;
  #message = '';

  constructor(id: string) {
    this.#note = html('p', { id, class: 'error', role: 'alert' });
  }

  /** The message goes to the control in `scope` whose place it names, or else to `suspect`. Returns it as shown. */
  show(error: unknown, suspect: HTMLElement, scope?: HTMLElement): string {
    const message = messageOf(error);
    // An edit elsewhere, which leaves the fault as it was, is not to blame for it.
    if (message === this.#message && this.#note.isConnected) return this.#note.textContent ?? '';
    this.clear();
    this.#message = message;
    const controls = [...(scope?.querySelectorAll<HTMLElement>('[data-place]') ?? [])];
    // A message that starts with a place is about it. One that names an option later on is settled by it.
    const subject = controls.find(({ dataset }) => message.startsWith(`${dataset.place} `));
    const remedy = /\boptions\.\w+/.exec(message)?.[0];
    const control = subject ?? controls.find(({ dataset }) => dataset.place === remedy) ?? suspect;

    const labelOf = (place: string): string => {
      const label = controls.find(({ dataset }) => dataset.place === place)?.previousElementSibling;
      return label ? `“${label.textContent}”` : place;
    };
    const place = subject?.dataset.place ?? '';
    this.#note.textContent = labelOf(place) + inLabels(message.slice(place.length));

    (control.closest('.row') ?? control).after(this.#note);
    for (let box = control.closest('details'); box; box = box.parentElement?.closest('details') ?? null) {
      box.open = true;
    }
    control.setAttribute('aria-invalid', 'true');
    control.setAttribute('aria-describedby', this.#note.id);
    this.#control = control;
    return this.#note.textContent;
  }

  /** Scrolls to the message, and puts the cursor in its control. */
  reveal(): void {
    this.#note.scrollIntoView({ block: 'center' });
    this.#control?.focus({ preventScroll: true });
  }

  clear(): void {
    this.#note.remove();
    this.#control?.removeAttribute('aria-invalid');
    this.#control?.removeAttribute('aria-describedby');
    this.#control = undefined;
  }
}
