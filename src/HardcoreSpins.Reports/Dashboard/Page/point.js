// Shows a point's own view: its estimates, its settings, the history and bunching of its bins, and its lattice.
// State: `shownKey`, the picture of the lattice, and the throttle of the drawing.

import { fetchJson } from './api.js';
import { byId, element, tile, updateChildren } from './dom.js';
import { explainFlag, flagPill, flagsOf } from './flags.js';
import { formatCount, formatCountOf, formatPoint, formatRounded } from './format.js';
import { LatticePicture } from './lattice.js';
import { drawPlot } from './plot.js';
import { Throttle } from './throttle.js';
import { observableTitles } from './titles.js';

const defaultObservable = 'chi';
const plotHeight = 270;
const legendAbovePlot = { orientation: 'h', x: 0, y: 1.03, yanchor: 'bottom' };

const picture = new LatticePicture(byId('point-lattice'));
const throttle = new Throttle();

// The key of the point that was opened last. Nothing in the view is from any other point.
let shownKey = null;

const titleOf = observable => observableTitles[observable] ?? observable;

/**
 * Shows what the table of points knows. That needs no request, so it works after the run has ended.
 * The row is undefined if the sweep has no point with this key.
 */
export function showPointSummary(key, row) {
  if (key !== shownKey) {
    shownKey = key;
    clearDetails();
  }
  byId('point-name').textContent = row ? formatPoint(row) : 'This sweep has no such point';
  updateChildren(byId('point-tiles'), row ? summaryTiles(row) : []);
  updateChildren(byId('point-flags'), row ? flagsOf(row).map(flagItem) : []);
}

/** Fetches and shows the rest of the view. Without `force`, it does nothing until the drawing is due. */
export async function refreshPoint(key, force) {
  if (!force && !throttle.isDue) return;
  const observable = byId('observable').value || defaultObservable;
  const [point, lattice] = await Promise.all([fetchJson('point', { key, observable }), fetchJson('lattice', { key })]);

  const hasOpenedAnother = key !== shownKey;
  if (!point || hasOpenedAnother) return;

  byId('point-details').hidden = false;
  byId('point-settings').textContent = describeSettings(point);
  updateChildren(byId('observable'), point.observables.map(name => element('option', { value: name }, titleOf(name))));
  byId('history-note').textContent = historyNote(point);
  byId('bunching-note').textContent = bunchingNote(point);

  await throttle.run(() => {
    picture.show(lattice);
    return Promise.all([showPlot(byId('history'), point.history), showPlot(byId('bunching'), point.bunching)]);
  });
}

function clearDetails() {
  byId('point-settings').textContent = '';
  byId('point-details').hidden = true;
  byId('observable').replaceChildren();
}

function summaryTiles(row) {
  const tiles = [tile('bins', `${formatCount(row.bins)} of ${formatCount(row.bins_total)}`)];
  for (const [observable, estimate] of Object.entries(row.text)) {
    const isRare = row.rare.split(' ').includes(observable);
    tiles.push(tile(titleOf(observable), estimate, isRare ? 'rests on few events' : null));
  }
  if (row.tau_chi != null) tiles.push(tile('τ of χ', `${formatRounded(row.tau_chi)} steps`));
  return tiles;
}

const flagItem = flag => element('li', {}, flagPill(flag), ` ${explainFlag(flag)}`);

function describeSettings(point) {
  let step = formatCountOf(point.moves_per_step, 'move');
  if (point.aimed_moves_per_step) step += `, ${formatCountOf(point.aimed_moves_per_step, 'aimed move')}`;
  if (point.sweeps_per_step) step += ` and ${formatCountOf(point.sweeps_per_step, 'sweep')}`;
  return [
    `${point.update} update, ${step} a step`,
    `${point.start} start`,
    `${formatCountOf(point.thermalization, 'step')} of thermalization`,
    `${formatCountOf(point.bin_size, 'step')} a bin`,
    point.has_disorder ? `${formatCountOf(point.replicas, 'sample')} of disorder` : formatCountOf(point.replicas, 'replica'),
  ].join(' · ');
}

function historyNote(point) {
  if (!point.history) return 'There are no bins to show yet.';
  if (point.bins_per_mark > 1) return `Each mark is the mean of ${formatCount(point.bins_per_mark)} bins.`;
  return '';
}

function bunchingNote(point) {
  if (point.has_disorder) return 'The errors come from the scatter between whole samples of disorder, so no bins are bunched.';
  if (!point.bunching) return 'There are too few bins for an error yet.';
  return 'The error grows while bunches are shorter than the autocorrelation time. It can be trusted once it levels off.';
}

async function showPlot(area, plot) {
  area.hidden = !plot;
  if (!plot) return;
  plot.layout.height = plotHeight;
  plot.layout.legend = legendAbovePlot;
  await drawPlot(area, plot);
}
