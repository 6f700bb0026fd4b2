// The worker's entry. Only the files in this folder call the library.
import type { TaskRequest } from '../protocol.js';
import { perform } from './tasks.js';

onmessage = ({ data }: MessageEvent<TaskRequest>) => perform(data, (reply) => postMessage(reply));
