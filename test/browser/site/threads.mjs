/** Put before a worker's own script, this tells its parent when it has first run a kernel. */
const SPY = `{
  const { Instance } = WebAssembly;
  let hasTold = false;
  const spied = (kernel) => (...args) => {
    kernel(...args);
    if (!hasTold) postMessage('worked');
    hasTold = true;
  };
  WebAssembly.Instance = function (...args) {
    const kernels = Object.entries(new Instance(...args).exports);
    return { exports: Object.fromEntries(kernels.map(([name, kernel]) => [name, spied(kernel)])) };
  };
}`;

/** Counts the workers that are made from here on, those that do some work, and those that fail. */
function watchWorkers() {
  const counts = { made: 0, worked: 0, failed: 0 };
  const { createObjectURL } = URL;
  URL.createObjectURL = (blob) => createObjectURL(new Blob([SPY, blob], { type: blob.type }));
  globalThis.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      counts.made++;
      this.addEventListener('message', () => counts.worked++);
      this.addEventListener('error', () => counts.failed++);
    }
  };
  return counts;
}

/** Solves on two threads until any worker has had its part, and compares each result with that of one thread. */
export async function compareThreads({ main }, model) {
  const workers = watchWorkers();
  const bitsOn = (threads) => {
    const chain = new main.MarkovRenewalChain(model, { backend: 'wasm', threads });
    return new Uint32Array(chain.transitionFunction([160, 160]).data.buffer);
  };
  const alone = bitsOn(1);
  let sameBits = true;
  let rounds = 0;
  do {
    const shared = bitsOn(2);
    sameBits &&= alone.every((word, n) => word === shared[n]);
    // A browser may start a worker only while its parent is idle.
    await new Promise((later) => setTimeout(later, 100));
  } while (workers.worked + workers.failed < workers.made && ++rounds < 100);
  return { isolated: crossOriginIsolated, sameBits, ...workers };
}

/** Makes one call, with no pause after the threads are said to be ready, and sees whether a worker had part in it. */
export async function firstCall({ main }) {
  const workers = watchWorkers();
  const ready = await main.startThreads(2);
  const ones = main.MatrixSequence.ones({ horizon: [700, 700], rows: 2 });
  const value = main.convolve(ones, ones, { backend: 'wasm', threads: 2 }).get([9, 9]);
  // The worker's word comes through the event loop.
  for (let n = 0; n < 50 && workers.worked < ready - 1; n++)
    await new Promise((later) => setTimeout(later, 100));
  return { ready, value: Math.round(value), worked: workers.worked };
}
