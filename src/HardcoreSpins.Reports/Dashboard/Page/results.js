import { byId, element, patch, pill, pointLink } from './dom.js';
import { estimateColumns, Table } from './table.js';
import { count, counted, digits, exponents, fits as fitTitles, flags, kinds, observables } from './words.js';

const quality =
  { title: 'χ²/dof', sort: row => row.chi2_per_dof, cell: row => row.chi2_per_dof?.toFixed(2), className: 'number' };

const flagColumn = { title: 'flags', sort: row => row.flags, cell: row => flagsOf(row).map(flagPill) };

const systematic = { title: 'systematic', sort: row => row.systematic_err, cell: row => digits(row.systematic_err) };

const remarks = row => [row.bias, row.note].filter(Boolean).join('; ');

const transitionTable = new Table(byId('transitions'), [
  { title: 'system', sort: row => row.system },
  { title: 'kind', sort: row => kinds[row.kind] },
  ...estimateColumns({ delta_c_over_pi: 'Δc/π' }),
  systematic,
  ...estimateColumns({ nu: 'ν', eta: 'η' }),
  quality,
  { title: 'method', sort: row => row.method },
  { title: 'note', sort: row => row.note, className: 'prose' },
]);

const roundTable = new Table(byId('rounds'), [
  { title: 'system', sort: row => row.system },
  { title: 'round', sort: row => row.round, className: 'number' },
  { title: 'choice', sort: row => row.choice, className: 'prose' },
  { title: 'points', sort: row => row.points, className: 'number' },
  { title: 'bins', sort: row => row.bins, cell: row => count(row.bins), className: 'number' },
  { title: 'Δc/π after it', sort: row => row.delta_c_over_pi, cell: row => row.text },
  { title: 'note', sort: row => row.note, className: 'prose' },
], { pageSize: 6 });

// The latest round comes first, so that it stays on the first page.
function showSearches(searches) {
  byId('searches-card').hidden = searches.length === 0;
  patch(byId('searches'), searches.map(search => element('p', { className: 'muted' },
    `${search.system}, from ${search.from_over_pi}π to ${search.to_over_pi}π, to ±${search.error_over_pi}π: ${search.note}.`)));
  roundTable.show(searches.flatMap(({ system, rounds }) =>
    rounds.map((row, order) => ({ ...row, system, age: rounds.length - order }))).sort((a, b) => a.age - b.age));
}

const modelTable = new Table(byId('exponents'), [
  { title: 'model', sort: row => row.order, cell: row => row.model },
  ...estimateColumns(exponents),
  { ...quality, title: 'χ²/dof of η' },
  { title: 'phase', sort: row => row.phase, cell: row => pill(row.phase) },
  flagColumn,
  { title: 'note', sort: remarks, className: 'prose' },
], { pageSize: 10, empty: 'Exponents appear once a model has bins at several sizes.' });

const fitTable = new Table(byId('fits'), [
  { title: 'system', sort: fit => fit.system },
  { title: 'quantity', sort: fit => fitTitles[fit.name] ?? fit.name },
  { title: 'value', sort: fit => fit.value, cell: fit => fit.text },
  systematic,
  quality,
  flagColumn,
  { title: 'note', sort: remarks, className: 'prose' },
]);

export const sizeOf = row => row.size;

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
  flagColumn,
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
  byId('transitions-card').hidden = status.transitions.length === 0;
  transitionTable.show(status.transitions);
  showSearches(status.searches);

  const leftOut = fits.filter(fit => !fit.text);
  byId('fits-card').hidden = fits.length === 0;
  fitTable.show(fits.filter(fit => fit.text));
  byId('left-out').hidden = leftOut.length === 0;
  byId('left-out').firstElementChild.textContent = `${counted(leftOut.length, 'fit')} left out`;
  patch(byId('left-out').lastElementChild, leftOut.map(
    fit => element('li', {}, `${fit.system}, ${fitTitles[fit.name] ?? fit.name}: ${fit.note}`)));
}
