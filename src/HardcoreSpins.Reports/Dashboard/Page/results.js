import { byId, element, patch, pill, pointLink } from './dom.js';
import { estimateColumns, Table } from './table.js';
import { count, counted, digits, exponents, fits as fitTitles, flags, observables } from './words.js';

const quality =
  { title: 'χ²/dof', sort: row => row.chi2_per_dof, cell: row => row.chi2_per_dof?.toFixed(2), className: 'number' };

const modelTable = new Table(byId('exponents'), [
  { title: 'model', sort: row => row.order, cell: row => row.model },
  ...estimateColumns(exponents),
  quality,
  { title: 'phase', sort: row => row.phase, cell: row => pill(row.phase) },
  { title: 'note', sort: row => row.note, className: 'prose' },
], { pageSize: 10, empty: 'Exponents appear once a model has bins at several sizes.' });

const fitTable = new Table(byId('fits'), [
  { title: 'quantity', sort: fit => fitTitles[fit.name] ?? fit.name },
  { title: 'value', sort: fit => fit.value, cell: fit => fit.text },
  { title: 'systematic', sort: fit => fit.systematic_err, cell: fit => digits(fit.systematic_err) },
  quality,
  { title: 'data', sort: fit => fit.note, className: 'prose' },
]);

export const sizeOf = row => (row.W === row.L ? `${row.L}` : `${row.W}x${row.L}`);

export const flagsOf = row => (row.flags ? row.flags.split(' ') : []);

export const flagPill = flag => Object.assign(pill(flag, 'flag'), { title: flags[flag] ?? '' });

const pointTable = new Table(byId('points'), [
  { title: 'model', sort: row => row.order, cell: row => pointLink(row.key, row.model) },
  { title: 'L', sort: row => row.L, cell: sizeOf, className: 'number' },
  {
    title: 'bins',
    sort: row => row.bins,
    cell: row => [count(row.bins), element('progress', { value: row.bins / row.bins_total, ariaLabel: 'Bins done' })],
    className: 'number',
  },
  { title: 'state', sort: row => row.state, cell: row => pill(row.state) },
  ...estimateColumns(observables),
  { title: 'τ of χ', sort: row => row.tau_chi, cell: row => digits(row.tau_chi), className: 'number' },
  { title: 'flags', sort: row => row.flags, cell: row => flagsOf(row).map(flagPill) },
], { empty: 'No point matches.' });

let allPoints = [];
byId('filter').oninput = showMatchingPoints;

// A word that ends in a digit matches only a whole number, so that L=8 does not find L=80.
function showMatchingPoints() {
  const words = byId('filter').value.toLowerCase().replaceAll("'", '′').replaceAll('pi', 'π').replaceAll('delta', 'δ')
    .split(/[\s,]+/).filter(Boolean);
  const patterns =
    words.map(word => new RegExp(word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') + (/\d$/.test(word) ? '(?!\\d)' : '')));
  const matches = row => {
    const text = `${row.model} L=${sizeOf(row)} ${row.state} ${row.flags}`.toLowerCase();
    return patterns.every(pattern => pattern.test(text));
  };
  pointTable.show(patterns.length ? allPoints.filter(matches) : allPoints);
}

export function showResults(status, points, models, fits) {
  const running = new Set(status.state === 'running' ? status.nodes.flatMap(node => node.running.map(chain => chain.key)) : []);
  const failed = new Set(status.failures.map(failure => failure.key));
  for (const rows of [points, models]) rows.forEach((row, order) => (row.order = order));
  for (const row of points) {
    row.state = row.complete ? 'complete' : failed.has(row.key) ? 'failed' : running.has(row.key) ? 'running' : 'waiting';
  }
  allPoints = points;
  showMatchingPoints();
  modelTable.show(models);

  const leftOut = fits.filter(fit => !fit.text);
  byId('fits-card').hidden = fits.length === 0;
  fitTable.show(fits.filter(fit => fit.text));
  byId('left-out').hidden = leftOut.length === 0;
  byId('left-out').firstElementChild.textContent = `${counted(leftOut.length, 'fit')} left out`;
  patch(byId('left-out').lastElementChild, leftOut.map(
    fit => element('li', {}, `${fitTitles[fit.name] ?? fit.name}: ${fit.note}`)));
}
