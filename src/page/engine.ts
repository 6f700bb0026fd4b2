import type { Reply } from './protocol.js';
import type { StartWorker } from './runner.js';
import PageWorker from './worker/worker.ts?worker&inline';

const BROKEN =
  'The worker stopped or did not start; the browser may be out of memory, or forbid workers here.';

/** Runs tasks in a worker, one at a time. The library's calls are synchronous, so to drop one is to end the worker. */
export function engine(): StartWorker {
  let idle: Worker | undefined;
  return (request, onReply) => {
    const worker = idle ?? new PageWorker();
    idle = undefined;
    const drop = (): void => {
      worker.onmessage = worker.onerror = null;
      worker.terminate();
    };
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (!('fraction' in data)) idle = worker;
      onReply(data);
    };
    worker.onerror = () => {
      drop();
      onReply({ fault: { text: BROKEN } });
    };
    worker.postMessage(request);
    return drop;
  };
}
