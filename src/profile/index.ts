export type { CallProfile, Frame, FrameKind } from './call-profile.js';
export { toHtml, type HtmlOptions } from './html.js';
export { Profiler } from './profiler.js';
export { toSpeedscope } from './speedscope.js';
