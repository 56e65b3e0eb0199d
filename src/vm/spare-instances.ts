import type { PlatformModule } from '../wasm/platform-module.js';

/** Each has a memory of its own, which reserves gigabytes of address space. */
export const SPARE_INSTANCES = 4;

type Imports = Record<string, Record<string, (...args: unknown[]) => unknown>>;

/** Takes the imports, and returns the exports. */
type Spare = (imports: WebAssembly.Imports) => WebAssembly.Exports;

/**
 * New instances of a module that cannot be instantiated during a call. Each that is taken is replaced in the background.
 * The module must import only functions, and have no start function.
 */
export class SpareInstances {
  private readonly ready: Spare[] = [];
  private filling: Promise<void> | undefined;

  constructor(private readonly module: PlatformModule) {}

  fill(): Promise<void> {
    return (this.filling ??= this.addMissing().finally(() => (this.filling = undefined)));
  }

  take(imports: WebAssembly.Imports): WebAssembly.Exports | undefined {
    const spare = this.ready.pop();
    // A failure here is reported by the next `prepare`, which a caller who finds none is told to await.
    this.fill().catch(() => {});
    return spare?.(imports);
  }

  private async addMissing(): Promise<void> {
    const wanted = WebAssembly.Module.imports(await this.module.compile());
    while (this.ready.length < SPARE_INSTANCES) {
      let actual: Imports;
      const forwarders: Imports = {};
      for (const { module, name } of wanted)
        (forwarders[module] ??= {})[name] = (...args) => actual[module]![name]!(...args);
      const exports = await this.module.instantiateAsync(forwarders);
      this.ready.push((imports) => {
        actual = imports as Imports;
        return exports;
      });
    }
  }
}
