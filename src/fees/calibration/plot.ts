// One input's measured points, with the fitted and the charged line. Both axes are logarithmic, so the lines bend.
import { GAS_PER_NANOSECOND, bestTime, type Fit } from './fit.js';
import { sum } from './least-squares.js';
import { markup, type Markup } from './markup.js';
import type { TimedPoint, TimedSubject } from './timings.js';
import { duration } from './wording.js';

const [WIDTH, HEIGHT] = [340, 190];
const [LEFT, RIGHT, TOP, BOTTOM] = [50, 322, 8, 156];
const LINE_STEPS = 24;

type Scale = (value: number) => string;

function logScale(least: number, most: number, from: number, to: number): Scale {
  const share = (value: number): number => Math.log(Math.max(value, least) / least) / Math.log(most / least);
  return (value) => (from + (to - from) * share(value)).toFixed(1);
}

const gasTime = ({ gas }: TimedPoint): number => sum(Object.values(gas)) / GAS_PER_NANOSECOND;
const shortSize = (size: number): string => (size >= 1024 ? `${Math.round(size / 1024)}K` : String(size));

/** With no input, the subject's one point is drawn against two level lines. */
export function plot(subject: TimedSubject, input: string | null, fits: readonly Fit[]): Markup {
  const first = subject.points[0]!;
  const sizeOf = ({ sizes }: TimedPoint): number => (input === null ? 1 : sizes[input]!);
  const points = subject.points.filter((point) => point === first || sizeOf(point) !== sizeOf(first));
  const [least, most] = input === null ? [0.5, 2] : [Math.max(sizeOf(first), 0.5), sizeOf(points.at(-1)!)];

  const fitted = (size: number): number =>
    sum(
      fits.map(
        (fit) => fit.nanoseconds * (fit.input === null ? 1 : fit.input === input ? size : first.sizes[fit.input]!),
      ),
    );
  const gasRate = fits.find((fit) => input !== null && fit.input === input)?.gas ?? 0;
  const charged = (size: number): number => gasTime(first) + (gasRate * (size - sizeOf(first))) / GAS_PER_NANOSECOND;

  const times = points.flatMap((point) => [bestTime(point.nanoseconds), gasTime(point)]).filter((time) => time > 0);
  const [low, high] = [
    Math.floor(Math.log10(Math.min(...times) / 1.2)),
    Math.ceil(Math.log10(Math.max(...times) * 1.2)),
  ];
  const x = logScale(least, most, LEFT + 8, RIGHT);
  const y = logScale(10 ** low, 10 ** high, BOTTOM, TOP);

  const line = (kind: string, timeAt: (size: number) => number): Markup => {
    const sizes = Array.from({ length: LINE_STEPS + 1 }, (_, step) => least * (most / least) ** (step / LINE_STEPS));
    return markup`<polyline class="${kind}" points="${sizes.map((size) => `${x(size)},${y(timeAt(size))} `)}"/>`;
  };
  const grid = Array.from({ length: high - low + 1 }, (_, step) => 10 ** (low + step)).map(
    (time) => markup`<path class="grid" d="M${LEFT} ${y(time)}H${RIGHT + 8}"/>
      <text x="${LEFT - 5}" y="${y(time)}" dy="3" text-anchor="end">${duration(time)}</text>`,
  );
  const marks = points.map((point) => {
    const [at, time] = [x(sizeOf(point)), bestTime(point.nanoseconds)];
    const sorted = point.nanoseconds.toSorted((a, b) => a - b);
    const median = Math.min(sorted[Math.floor(sorted.length / 2)]!, 10 ** high);
    return markup`<path class="range" d="M${at} ${y(sorted[0]!)}V${y(median)}"/>
      <circle cx="${at}" cy="${y(time)}" r="3"><title>${duration(time)}</title></circle>
      <text x="${at}" y="${BOTTOM + 14}" text-anchor="middle">${input === null ? '' : shortSize(sizeOf(point))}</text>`;
  });
  const unit = input === null ? undefined : `${subject.units[input]}s`;
  const label = unit === undefined ? 'one call' : unit === input || input === 'size' ? unit : `${input}, in ${unit}`;
  return markup`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="Time of ${subject.name} by ${label}">
    ${grid}${line('charged', charged)}${line('fitted', fitted)}${marks}
    <text x="${(LEFT + RIGHT) / 2}" y="${HEIGHT - 4}" text-anchor="middle">${label}</text></svg>`;
}
