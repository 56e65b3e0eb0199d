import { Code, CodeError } from '../gear/code/code.js';
import { defaultSchedule } from '../gear/schedule.js';
import { readContract } from '../node/contract-file.js';
import { withThousands } from '../support/show.js';
import { ExitCode } from './exit-code.js';
import { print } from './terminal.js';

export interface GearCheckOptions {
  readonly json?: boolean;
}

interface Accepted {
  readonly accepted: true;
  readonly codeId: string;
  readonly exports: readonly string[];
  readonly length: number;
  readonly instrumentedLength: number;
  readonly staticPages: number;
  readonly stackEnd: number | null;
}

interface Refused {
  readonly accepted: false;
  readonly kind: string;
  readonly reason: string;
}

export async function gearCheck(path: string, { json }: GearCheckOptions): Promise<ExitCode> {
  const verdict = judge(await readContract(path));
  await print(json ? [JSON.stringify(verdict)] : show(verdict));
  return verdict.accepted ? ExitCode.success : ExitCode.failure;
}

function judge(bytes: Uint8Array): Accepted | Refused {
  const { codeLen } = defaultSchedule.limits;
  const tooLarge = (what: string, { length }: Uint8Array): Refused => ({
    accepted: false,
    kind: 'CodeTooLarge',
    reason: `${what} has ${withThousands(length)} bytes, more than the limit of ${withThousands(codeLen)}`,
  });
  if (bytes.length > codeLen) return tooLarge('the code', bytes);
  try {
    const { id, exports, instrumented, staticPages, stackEnd = null } = new Code(bytes);
    if (instrumented.length > codeLen) return tooLarge('the instrumented code', instrumented);
    const lengths = { length: bytes.length, instrumentedLength: instrumented.length };
    return { accepted: true, codeId: id, exports, ...lengths, staticPages, stackEnd };
  } catch (error) {
    if (error instanceof CodeError) return { accepted: false, kind: error.kind, reason: error.message };
    throw error;
  }
}

function show(verdict: Accepted | Refused): string[] {
  if (!verdict.accepted) return [`The chain would refuse this program: ${verdict.kind}`, '', verdict.reason];
  const { codeId, exports, length, instrumentedLength, staticPages, stackEnd } = verdict;
  return [
    'The chain would accept this program',
    '',
    `Exports  ${exports.join(', ')}`,
    `Code id  ${codeId}`,
    `Size     ${withThousands(length)} bytes; ${withThousands(instrumentedLength)} once instrumented`,
    `Pages    ${staticPages} static, of 64 KiB each${stackEnd === null ? '' : `; ${stackEnd} for the stack`}`,
  ];
}
