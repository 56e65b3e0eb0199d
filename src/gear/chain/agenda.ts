import type { ActorId, Id } from '../ids.js';

/** In the order in which a block runs them. */
const TASK_KINDS = ['expireMail', 'expireWait', 'wake', 'sendToProgram', 'sendToUser', 'expireReservation'] as const;

export interface Task {
  readonly kind: (typeof TASK_KINDS)[number];
  /** The message or reservation. */
  readonly id: Id;
  /** The user or program that holds it. A delayed message has none. */
  readonly owner?: ActorId;
}

/** Keys sort as a block orders its tasks. */
const keyOf = ({ kind, owner, id }: Task): string => `${TASK_KINDS.indexOf(kind)}${owner ?? ''}${id}`;

/** The scheduled tasks, by the height at which they are due. */
export class Agenda {
  constructor(private readonly byHeight = new Map<number, Map<string, Task>>()) {}

  copy(): Agenda {
    return new Agenda(new Map([...this.byHeight].map(([height, tasks]) => [height, new Map(tasks)])));
  }

  /** Returns false if it was there already. */
  add(height: number, task: Task): boolean {
    const tasks = this.byHeight.get(height) ?? new Map<string, Task>();
    this.byHeight.set(height, tasks);
    return tasks.size < tasks.set(keyOf(task), task).size;
  }

  /** Returns false if it was not there. */
  remove(height: number, task: Task): boolean {
    const tasks = this.byHeight.get(height);
    if (!tasks?.delete(keyOf(task))) return false;
    if (tasks.size === 0) this.byHeight.delete(height);
    return true;
  }

  /** In running order. A task that an earlier one has removed meanwhile is passed over. */
  *dueAt(height: number): Generator<Task> {
    const tasks = this.byHeight.get(height);
    if (tasks === undefined) return;
    for (const key of [...tasks.keys()].sort()) {
      if (tasks.has(key)) yield tasks.get(key)!;
    }
  }

  /** The first height from `start` on that has a task, or Infinity. */
  nextFrom(start: number): number {
    if (this.byHeight.has(start)) return start;
    let next = Infinity;
    for (const height of this.byHeight.keys()) if (height > start && height < next) next = height;
    return next;
  }
}
