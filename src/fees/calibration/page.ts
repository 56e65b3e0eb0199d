import type { Calibration } from './calibration.js';
import { fitSubject } from './fit.js';
import { markup, type Markup } from './markup.js';
import { STYLE } from './page-style.js';
import { plot } from './plot.js';
import type { RankedFit } from './proposal.js';
import * as say from './wording.js';

/** Of each side of the ranking. The rest are a click away. */
const ROWS_SHOWN = 8;
/** A bar is full at a ratio of 10 to this power. */
const BAR_DECADES = 4;

/** One self-contained HTML page, with no script: the ranking, a plot of each fit, and the proposed fees. */
export function calibrationPage(calibration: Calibration): string {
  const { notice, fits, timings, unobservedCosts } = calibration;
  const { under, over, noisy } = say.sides(fits);
  const rows = (some: readonly RankedFit[]): Markup[] => some.map((fit) => rankingRow(fit, fits));
  const ranking = (some: readonly RankedFit[]): Markup => markup`<div class="scroll"><table class="ranking">
    <tr><th>Function<th>For each<th class="number">Measured<th class="number">Paid for<th><th>Verdict<th>Cost</tr>
    ${rows(some)}</table></div>`;
  const extremes = [...under.slice(0, ROWS_SHOWN), ...over.slice(0, ROWS_SHOWN).reverse()];

  return markup`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="generator" content="gasworks calibration, format ${calibration.format}">
<title>Fee calibration</title><style>${STYLE}</style>
<h1>Fee calibration</h1>
<p class="notice"><strong>${notice}</strong> ${say.summary(calibration)}</p>
<nav><a href="#plots">Plots</a><a href="#proposal">Proposed fees</a><a href="#missing">Not measured</a></nav>
<h2 id="ranking">The most undercharged and overcharged</h2>
<p class="faint">1 Tgas buys 1 ms. ${say.SUMS_NOTE}</p>
${ranking(extremes)}
<details><summary>The whole ranking (${under.length + over.length})</summary>${ranking([...under, ...over.toReversed()])}</details>
<details><summary>Noisy fits, which are not ranked (${noisy.length})</summary>${ranking(noisy)}</details>
<h2 id="plots">Plots</h2>
<p class="faint">The time of one call, on logarithmic axes.
  <svg class="key"><path class="range" d="M20 0V10"/><circle cx="20" cy="7" r="3"/></svg>best time, with a line up to the median
  <svg class="key"><path class="fitted" d="M0 5H26"/></svg>fitted
  <svg class="key"><path class="charged" d="M0 5H26"/></svg>charged</p>
<div class="plots">${figures(calibration)}</div>
<h2 id="proposal">Proposed fees</h2>
${proposal(calibration)}
<h2 id="missing">Not measured</h2>
<ul>${timings.notTimed.map(({ name, reason }) => markup`<li><strong>${name}</strong> ${reason}</li>`)}</ul>
<p class="faint">Costs that no timed call burnt: ${unobservedCosts.join(', ') || 'none'}.</p>
</html>
`.source;
}

const toneOf = (fit: RankedFit): string => (fit.noisy !== null ? 'faint' : say.isUndercharged(fit) ? 'under' : 'over');

/** A base has a plot of its own only if its subject has no inputs. Otherwise it is on the first of theirs. */
function plottedWith(fit: RankedFit, fits: readonly RankedFit[]): RankedFit {
  return fit.input !== null
    ? fit
    : (fits.find(({ subject, input }) => subject === fit.subject && input !== null) ?? fit);
}

function rankingRow(fit: RankedFit, fits: readonly RankedFit[]): Markup {
  const decades = fit.noisy === null ? Math.log10(fit.ratio ?? Infinity) : 0;
  const length = 80 * Math.max(-1, Math.min(1, decades / BAR_DECADES));
  const [left, width] = [80 + Math.min(0, length), Math.abs(length)];
  return markup`<tr><td><a href="#plot-${fits.indexOf(plottedWith(fit, fits))}">${fit.subject}</a><td>${say.termOf(fit)}
    <td class="number">${say.measured(fit)}<td class="number">${say.paidFor(fit)}
    <td class="${toneOf(fit)}"><svg class="bar"><rect x="${left.toFixed(1)}" y="1" width="${width.toFixed(1)}" height="10"/><path d="M80 0V12"/></svg>
    <td class="${toneOf(fit)}">${say.verdict(fit)}<td class="faint" title="${say.costNames(fit).join(' + ')}">${say.attribution(fit)}</tr>`;
}

function figures({ fits, timings }: Calibration): Markup[] {
  return [...new Set(fits.map((fit) => plottedWith(fit, fits)))].map((fit) => {
    const subject = timings.subjects.find(({ name }) => name === fit.subject)!;
    const base = fits.filter((other) => other !== fit && other.subject === fit.subject && other.input === null);
    const captions = [...base, fit].map(
      (term) => markup`<p>${say.termOf(term)}: ${say.measured(term)}, paid for ${say.paidFor(term)},
        <strong class="${toneOf(term)}">${term.noisy === null ? '' : 'noisy: '}${say.verdict(term)}</strong>
        <br><span class="faint">${say.costNames(term).join(' + ')}</span></p>`,
    );
    return markup`<figure id="plot-${fits.indexOf(fit)}"><h3>${subject.name}</h3>
      ${plot(subject, fit.input, fitSubject(subject))}<figcaption>${captions}</figcaption></figure>`;
  });
}

function proposal({ proposedFees, safety }: Calibration): Markup {
  const rows = proposedFees.map((fee) => {
    const cells = [...say.change(fee), `× ${say.rounded(fee.factor)}`];
    return markup`<tr><td>${fee.cost}${cells.map((cell) => markup`<td class="number">${cell}`)}<td>${fee.subject}</tr>`;
  });
  return markup`<p class="faint">Each pays for ${safety} times the measured time. Every other fee stays as it is.</p>
    <div class="scroll"><table><tr><th>Cost<th class="number">Gas now<th class="number">Proposed<th class="number">Factor<th>Decided by</tr>
    ${rows}</table></div>`;
}
