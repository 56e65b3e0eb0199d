// Checks that a case file and the command line share.
import { LATEST_PROTOCOL_VERSION, protocolVersions } from '../costs/versions.js';
import { isAccountId } from '../logic/account-id.js';
import { InputError, quote } from '../support/input-error.js';

export function parseAccountId(text: string): string {
  if (isAccountId(text)) return text;
  throw new InputError(
    `${quote(text)} is not an account id: use 2 to 64 lower-case letters and digits, with single . - or _ between them`,
  );
}

export function parseProtocolVersion(given: number | string): number {
  const version = protocolVersions.find((known) => String(known) === String(given));
  if (version !== undefined) return version;
  const supported = `${protocolVersions[0]} to ${LATEST_PROTOCOL_VERSION}`;
  throw new InputError(`version ${quote(String(given))} is not supported: use ${supported}`);
}
