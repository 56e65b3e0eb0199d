// Who may reach the server. Anyone who can may rewrite its state, so by default that is only this machine's programs.
import { isIP } from 'node:net';
import { InputError, quote } from '../support/input-error.js';

export interface Access {
  /** Whether to listen on an address that is not loopback. */
  readonly expose: boolean;
  /** The web pages that may call. "*" is any. */
  readonly origins: readonly string[];
  /** The names, besides localhost, by which a request may know the server. "*" is any. */
  readonly hosts: readonly string[];
}

export interface Binding {
  readonly host: string;
  /** Another address to listen on, if the machine has it. */
  readonly spare?: string;
  readonly port: number;
}

const HOST_AND_PORT = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?$/i;

/** From an address such as "0.0.0.0:3030" or "[::1]:3030". */
export function bindingOf(address: string, { expose }: Pick<Access, 'expose'>): Binding {
  const { host, port } = split(address);
  if (host === undefined || !(port <= 65_535) || (host !== 'localhost' && isIP(host) === 0))
    throw new InputError(`${quote(address)} is not an IP address and a port, such as 127.0.0.1:3030`);
  const isWildcard = /^[0:.]+$/.test(host);
  if (host === 'localhost' || (isWildcard && !expose)) return { host: '127.0.0.1', spare: '::1', port };
  if (expose || host.startsWith('127.') || /^[0:]+:0*1$/.test(host)) return { host, port };
  throw new InputError(`${host} is not a loopback address; to let other machines in, set GASWORKS_EXPOSE=1`);
}

/** In the form in which browsers send it. */
export function parseOrigin(text: string): string {
  if (text === '*' || text === 'null') return text;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.host) return `${url.protocol}//${url.host}`;
  throw new InputError(`${quote(text)} is not an origin, such as http://localhost:5173`);
}

export function parseHostName(text: string): string {
  const host = text === '*' ? text : split(text).host;
  if (host !== undefined) return host;
  throw new InputError(`${quote(text)} is not a host's name, such as sandbox.internal`);
}

/** Why a request with these headers is refused, if it is. */
export function refusalOf(headers: { host?: string; origin?: string }, { origins, hosts }: Access): string | undefined {
  const allows = (list: readonly string[], item: string): boolean => list.includes('*') || list.includes(item);
  // A page can have its own name point here, and so pass for one of ours. It cannot do that with an address.
  const { host = '' } = split(headers.host ?? 'localhost');
  if (isIP(host) === 0 && !/(^|\.)localhost$/.test(host) && !allows(hosts, host))
    return `The host ${quote(headers.host!)} is not allowed: see --allow-host or GASWORKS_ALLOW_HOST`;
  if (headers.origin !== undefined && !allows(origins, headers.origin))
    return `The origin ${quote(headers.origin)} is not allowed: see --allow-origin or GASWORKS_ALLOW_ORIGIN`;
  return undefined;
}

function split(address: string): { host: string | undefined; port: number } {
  const [, bracketed, plain, port] = HOST_AND_PORT.exec(address) ?? [];
  return { host: (bracketed ?? plain)?.toLowerCase(), port: Number(port) };
}
