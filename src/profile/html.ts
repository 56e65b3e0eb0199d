import { refuseOthers } from '../support/options.js';
import type { CallProfile } from './call-profile.js';

export interface HtmlOptions {
  /** Default: "Gas profile". */
  readonly title?: string;
}

/** A self-contained page with a flame graph of the calls. The page's script is loaded at the first use. */
export async function toHtml(calls: readonly CallProfile[], options: HtmlOptions = {}): Promise<string> {
  refuseOthers(options, ['title'], 'toHtml');
  const { title = 'Gas profile' } = options;
  const shown = [...calls];
  return (await import('./page/document.js')).pageOf({ title, calls: shown });
}
