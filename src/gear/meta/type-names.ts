import type { Registry } from './registry.js';

/** Of the types in one name. A registry may nest them without end. */
const MAX_PARTS = 32;

/** As Rust would write it, without modules: `BTreeMap<ActorId, (u32, [u8; 4])>`. */
export function typeNameOf(registry: Registry, root: number): string {
  let parts = 0;

  function join(ids: readonly number[]): string {
    const names = [];
    for (const id of ids) {
      if (parts++ >= MAX_PARTS) return [...names, '...'].join(', ');
      names.push(nameOf(id));
    }
    return names.join(', ');
  }

  function nameOf(id: number): string {
    const { path, parameters, definition } = registry.get(id)!;
    if (path.length > 0) return path.at(-1)! + (parameters.length > 0 ? `<${join(parameters)}>` : '');
    switch (definition.kind) {
      case 'primitive':
        return definition.name === 'str' ? 'String' : definition.name;
      case 'list':
        if (definition.length === undefined) return `Vec<${join([definition.item])}>`;
        return `[${join([definition.item])}; ${definition.length}]`;
      case 'tuple':
        return `(${join(definition.items)}${definition.items.length === 1 ? ',' : ''})`;
      case 'compact':
        return `Compact<${join([definition.inner])}>`;
      case 'bits':
        return `BitVec<${join([definition.store, definition.order])}>`;
      default:
        return `type ${id}`;
    }
  }

  return nameOf(root);
}
