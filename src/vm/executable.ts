import { orRefuse, type Compilable } from '../metering/compiler-load.js';
import { makeSuspendable } from '../metering/suspend/make-suspendable.js';
import { Suspension } from '../metering/suspend/suspension.js';
import { LimitError, platformFault } from '../support/engine-error.js';
import { PlatformModule } from '../wasm/platform-module.js';
import { SPARE_INSTANCES, SpareInstances } from './spare-instances.js';

const UNPREPARED = "await prepare(code) on this Engine or Chain first, under the call's schedule";
const USED_UP = `await prepare(code) again: this call needs a new instance, and all ${SPARE_INSTANCES} that were made ahead are used`;

/** A rewritten contract. Each of its two forms is compiled when a call first needs it. */
export class Executable {
  private directForm: PlatformModule | undefined;
  private suspendableForm: PlatformModule | undefined;
  private spares: SpareInstances | undefined;

  constructor(private readonly source: Compilable) {}

  private get direct(): PlatformModule {
    return (this.directForm ??= new PlatformModule(orRefuse(this.source)));
  }

  get isTooLargeToBlock(): boolean {
    return !(this.source instanceof LimitError) && this.direct.isTooLargeToBlock;
  }

  async compileAhead(): Promise<void> {
    await this.direct.compile().catch(platformFault);
  }

  /** Lets `instantiate` succeed a few times where the platform would refuse. For a module that imports only functions. */
  async keepSpares(): Promise<void> {
    if (this.isTooLargeToBlock) await (this.spares ??= new SpareInstances(this.direct)).fill().catch(platformFault);
  }

  instantiate(imports: WebAssembly.Imports): WebAssembly.Exports {
    try {
      return this.spares?.take(imports) ?? this.direct.instantiate(imports, this.spares ? USED_UP : UNPREPARED);
    } catch (cause) {
      return platformFault(cause);
    }
  }

  instantiateAsync(imports: WebAssembly.Imports): Promise<WebAssembly.Exports> {
    return this.direct.instantiateAsync(imports).catch(platformFault);
  }

  async instantiateSuspendable(imports: WebAssembly.Imports): Promise<Suspension> {
    try {
      this.suspendableForm ??= new PlatformModule(makeSuspendable(orRefuse(this.source)));
      return await Suspension.of(this.suspendableForm, imports);
    } catch (cause) {
      return platformFault(cause);
    }
  }
}
