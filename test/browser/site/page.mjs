import { perform } from './tasks.mjs';

globalThis.onPage = async (task, input) => {
  // Code that a debugger evaluates may be excused from the page's policy. A timer's is not.
  await new Promise((later) => setTimeout(later));
  return perform(task, input);
};

globalThis.inWorker = (task, input) => {
  const worker = new Worker(new URL('./worker.mjs', import.meta.url), { type: 'module' });
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => (data.error ? reject(new Error(data.error)) : resolve(data.result));
    worker.onerror = (event) => reject(new Error(event.message ?? 'The worker did not load.'));
    worker.postMessage({ task, input });
  }).finally(() => worker.terminate());
};
