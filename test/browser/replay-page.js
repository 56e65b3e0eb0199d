import { Engine, prepareCryptography } from '../../src/index.js';
import { replayLine } from '../../src/replay/replay.js';
import { assembleWat, download } from './load.js';

const engine = new Engine();

/** Returns the replies as text, since the test's own way of passing values is slow. */
export async function replay(path) {
  await prepareCryptography();
  const source = { assembleWat, readFile: (file) => download(new URL(file, new URL(path, location.href))) };
  const replies = [];
  for (const line of new TextDecoder()
    .decode(await download(path))
    .trim()
    .split('\n')) {
    const { reply } = await replayLine(line, { engine, source }).catch((error) => ({ reply: { threw: `${error}` } }));
    replies.push(reply);
  }
  return JSON.stringify(replies);
}
