// The worker's entry. Only the files in this folder call the library.
import type { Request } from '../protocol.js';
import { perform } from './tasks.js';

onmessage = ({ data }: MessageEvent<Request>) => perform(data, (reply) => postMessage(reply));
