// The worker's entry point. The page sends one request at a time.
import type { Request } from '../protocol.js';
import { Workbench } from './workbench.js';

const workbench = new Workbench();

addEventListener('message', async ({ data }: MessageEvent<Request>) => postMessage(await workbench.answer(data)));
