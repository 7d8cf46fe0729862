import { get, Pace } from './api.js';
import { byId, element, patch, tile } from './dom.js';
import { redraw } from './figures.js';
import { LatticePicture } from './lattice.js';
import { flagPill, flagsOf, sizeOf } from './results.js';
import { count, counted, digits, flags, observables } from './words.js';

const picture = new LatticePicture(byId('point-lattice'));
const pace = new Pace();
let shownKey = null;

/** What the table of points knows, which the page keeps after the run has ended. */
export function showPointSummary(key, row) {
  if (key !== shownKey) {
    shownKey = key;
    byId('point-settings').textContent = '';
    byId('point-details').hidden = true;
    byId('observable').replaceChildren();
  }
  byId('point-name').textContent = row ? `${row.model} L=${sizeOf(row)}` : 'This sweep has no such point';
  patch(byId('point-tiles'), !row ? [] : [
    tile('bins', `${count(row.bins)} of ${count(row.bins_total)}`),
    ...Object.entries(row.text).map(([name, text]) =>
      tile(observables[name] ?? name, text, row.rare.split(' ').includes(name) ? 'rests on few events' : null)),
    ...(row.tau_chi == null ? [] : [tile('τ of χ', `${digits(row.tau_chi)} steps`)]),
  ]);
  patch(byId('point-flags'), flagsOf(row ?? {}).map(flag => element('li', {}, flagPill(flag), ` ${flags[flag] ?? ''}`)));
}

export async function refreshPoint(key, atOnce) {
  if (!atOnce && !pace.isDue) return;
  const [point, lattice] =
    await Promise.all([get('point', { key, observable: byId('observable').value || 'chi' }), get('lattice', { key })]);
  if (!point || key !== shownKey) return;

  const aimed = point.aimed_moves_per_step ? `, ${counted(point.aimed_moves_per_step, 'aimed move')}` : '';
  const sweeps = point.sweeps_per_step ? ` and ${counted(point.sweeps_per_step, 'sweep')}` : '';
  byId('point-details').hidden = false;
  byId('point-settings').textContent = [
    `${point.update} update, ${counted(point.moves_per_step, 'move')}${aimed}${sweeps} a step`,
    `${point.start} start`,
    `${counted(point.thermalization, 'step')} of thermalization`,
    `${counted(point.bin_size, 'step')} a bin`,
    counted(point.replicas, 'replica'),
  ].join(' · ');
  patch(byId('observable'), point.observables.map(name => element('option', { value: name }, observables[name] ?? name)));
  const averaging = point.bins_per_mark > 1 ? `Each mark is the mean of ${count(point.bins_per_mark)} bins.` : '';
  byId('history-note').textContent = point.history ? averaging : 'There are no bins to show yet.';
  byId('bunching-note').textContent = point.bunching
    ? 'The error grows while bunches are shorter than the autocorrelation time. It can be trusted once it levels off.'
    : 'There are too few bins for an error yet.';

  await pace.run(() => {
    picture.show(lattice);
    return Promise.all([plot(byId('history'), point.history), plot(byId('bunching'), point.bunching)]);
  });
}

function plot(area, figure) {
  area.hidden = !figure;
  if (!figure) return null;
  Object.assign(figure.layout, { height: 270, legend: { orientation: 'h', x: 0, y: 1.03, yanchor: 'bottom' } });
  return redraw(area, figure);
}
