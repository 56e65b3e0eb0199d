// speedscope's "evented" form, with gas for time. It grows with the tree's size, where "sampled" repeats each stack.
import { titleOf, type CallProfile, type Frame } from './call-profile.js';

interface Event {
  readonly type: 'O' | 'C';
  readonly frame: number;
  readonly at: number;
}

/** The text of a file for speedscope, with one profile for each call. */
export function toSpeedscope(calls: readonly CallProfile[]): string {
  const indices = new Map<string, number>();
  const indexOf = (name: string): number => indices.get(name) ?? indices.set(name, indices.size).size - 1;
  const profiles = calls.map((call) => ({
    type: 'evented',
    name: titleOf(call),
    unit: 'none',
    startValue: 0,
    endValue: call.root.gas,
    events: eventsOf(call.root, indexOf),
  }));
  return JSON.stringify({
    $schema: 'https://www.speedscope.app/file-format-schema.json',
    exporter: 'gasworks',
    name: 'Gas profile',
    shared: { frames: Array.from(indices.keys(), (name) => ({ name })) },
    profiles,
  });
}

function eventsOf(root: Frame, indexOf: (name: string) => number): Event[] {
  const events: Event[] = [];
  const pending: [Event['type'], Frame][] = [['O', root]];
  let at = 0;
  while (pending.length > 0) {
    const [type, frame] = pending.pop()!;
    if (type === 'C') at += frame.selfGas;
    events.push({ type, frame: indexOf(frame.name), at });
    if (type === 'C') continue;
    pending.push(['C', frame]);
    for (const child of frame.children.toReversed()) pending.push(['O', child]);
  }
  return events;
}
