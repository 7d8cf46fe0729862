// Shows the tables of the overview that come from fits: exponents, transitions, the rounds of searches, and fits across models.
// State: the four tables.

import { byId, element, pill, updateChildren } from './dom.js';
import { flagColumn } from './flags.js';
import { formatCount, formatCountOf, formatRounded } from './format.js';
import { estimateColumns, Table } from './table.js';
import { exponentTitles, fitTitles, transitionKindTitles } from './titles.js';

const titleOfFit = fit => fitTitles[fit.name] ?? fit.name;

const systemColumn = { title: 'system', value: row => row.system };
const systematicColumn = {
  title: 'systematic',
  value: row => row.systematic_err,
  cell: row => formatRounded(row.systematic_err),
};
const noteColumn = { title: 'note', value: row => row.note, className: 'prose' };
const biasAndNoteColumn = { ...noteColumn, value: row => [row.bias, row.note].filter(Boolean).join('; ') };
const chiSquaredColumn = {
  title: 'χ²/dof',
  value: row => row.chi2_per_dof,
  cell: row => row.chi2_per_dof?.toFixed(2),
  className: 'number',
};

const modelTable = new Table(byId('exponents'), [
  { title: 'model', value: row => row.position, cell: row => row.model },
  ...estimateColumns(exponentTitles),
  { ...chiSquaredColumn, title: 'χ²/dof of η' },
  { title: 'phase', value: row => row.phase, cell: row => pill(row.phase) },
  flagColumn,
  biasAndNoteColumn,
], { pageSize: 10, emptyText: 'Exponents appear once a model has bins at several sizes.' });

const transitionTable = new Table(byId('transitions'), [
  systemColumn,
  { title: 'kind', value: row => transitionKindTitles[row.kind] },
  ...estimateColumns({ delta_c_over_pi: 'Δc/π' }),
  systematicColumn,
  ...estimateColumns({ nu: 'ν', eta: 'η' }),
  chiSquaredColumn,
  { title: 'method', value: row => row.method },
  noteColumn,
]);

const roundTable = new Table(byId('rounds'), [
  systemColumn,
  { title: 'round', value: row => row.round, className: 'number' },
  { title: 'choice', value: row => row.choice, className: 'prose' },
  { title: 'points', value: row => row.points, className: 'number' },
  { title: 'bins', value: row => row.bins, cell: row => formatCount(row.bins), className: 'number' },
  { title: 'Δc/π after it', value: row => row.delta_c_over_pi, cell: row => row.text },
  noteColumn,
], { pageSize: 6 });

const fitTable = new Table(byId('fits'), [
  systemColumn,
  { title: 'quantity', value: titleOfFit },
  { title: 'value', value: fit => fit.value, cell: fit => fit.text },
  systematicColumn,
  chiSquaredColumn,
  flagColumn,
  biasAndNoteColumn,
]);

export function showResults(status, models, fits) {
  // Models sort by their position in the server's order, which goes by their parameters and not by the alphabet.
  modelTable.show(models.map((row, position) => ({ ...row, position })));
  byId('transitions-card').hidden = status.transitions.length === 0;
  transitionTable.show(status.transitions);
  showSearches(status.searches);
  showFits(fits);
}

function showSearches(searches) {
  byId('searches-card').hidden = searches.length === 0;
  updateChildren(byId('searches'), searches.map(searchSummary));

  // The latest round of each search comes first, so that it stays on the first page.
  const rounds = searches.flatMap(roundsWithAge);
  rounds.sort((a, b) => a.age - b.age);
  roundTable.show(rounds);
}

function searchSummary(search) {
  const range = `from ${search.from_over_pi}π to ${search.to_over_pi}π`;
  return element('p', { className: 'muted' }, `${search.system}, ${range}, to ±${search.error_over_pi}π: ${search.note}.`);
}

/** The latest round has the age 1. */
function roundsWithAge({ system, rounds }) {
  return rounds.map((round, index) => ({ ...round, system, age: rounds.length - index }));
}

/** A fit that gave no value is listed under the table, with the reason. */
function showFits(fits) {
  byId('fits-card').hidden = fits.length === 0;
  fitTable.show(fits.filter(fit => fit.text));

  const leftOut = fits.filter(fit => !fit.text);
  const reasons = leftOut.map(fit => element('li', {}, `${fit.system}, ${titleOfFit(fit)}: ${fit.note}`));
  const details = byId('left-out');
  details.hidden = leftOut.length === 0;
  details.querySelector('summary').textContent = `${formatCountOf(leftOut.length, 'fit')} left out`;
  updateChildren(details.querySelector('ul'), reasons);
}
