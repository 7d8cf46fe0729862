// Shows the table of all points, and filters it by the words that the reader types. State: the table, and `allPoints`.

import { byId, element, pill, pointLink } from './dom.js';
import { flagColumn } from './flags.js';
import { formatCount, formatPoint, formatRounded } from './format.js';
import { estimateColumns, Table } from './table.js';
import { observableTitles } from './titles.js';

const pointTable = new Table(byId('points'), [
  { title: 'model', value: row => row.position, cell: row => pointLink(row.key, row.model) },
  { title: 'L', value: row => row.L, cell: row => row.size, className: 'number' },
  { title: 'bins', value: row => row.bins, cell: binsCell, className: 'number' },
  { title: 'state', value: row => row.state, cell: row => pill(row.state) },
  ...estimateColumns(observableTitles),
  { title: 'τ of χ', value: row => row.tau_chi, cell: row => formatRounded(row.tau_chi), className: 'number' },
  flagColumn,
], { emptyText: 'No point matches.' });

// The rows before filtering, each with its `state` and its `position` in the server's order.
let allPoints = [];

byId('filter').oninput = showMatchingPoints;

/** Adds `position` and `state` to each row. It does not copy the rows, since a sweep may have thousands. */
export function showPoints(status, rows) {
  const runningChains = status.state === 'running' ? status.nodes.flatMap(node => node.running) : [];
  const runningKeys = new Set(runningChains.map(chain => chain.key));
  const failedKeys = new Set(status.failures.map(failure => failure.key));
  for (const [position, row] of rows.entries()) {
    row.position = position;
    row.state = stateOf(row, runningKeys, failedKeys);
  }
  allPoints = rows;
  showMatchingPoints();
}

function stateOf(row, runningKeys, failedKeys) {
  if (row.complete) return 'complete';
  if (failedKeys.has(row.key)) return 'failed';
  if (runningKeys.has(row.key)) return 'running';
  return 'waiting';
}

function binsCell(row) {
  const bar = element('progress', { value: row.bins / row.bins_total, ariaLabel: 'Bins done' });
  return [formatCount(row.bins), bar];
}

function showMatchingPoints() {
  const patterns = filterWords().map(patternOf);
  pointTable.show(patterns.length === 0 ? allPoints : allPoints.filter(row => matchesAll(row, patterns)));
}

// In lower case, and with the symbols that are hard to type in place of their names. The rows are changed alike, or a lattice
// named spin-ice could not be found.
const withSymbols = text => text.toLowerCase().replaceAll("'", '′').replaceAll('pi', 'π').replaceAll('delta', 'δ');

const filterWords = () => withSymbols(byId('filter').value).split(/[\s,]+/).filter(Boolean);

// A word that ends in a digit matches only a whole number, so that L=8 does not find L=80.
function patternOf(word) {
  const escaped = word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const endsInDigit = /\d$/.test(word);
  return new RegExp(endsInDigit ? `${escaped}(?!\\d)` : escaped);
}

function matchesAll(row, patterns) {
  const text = withSymbols(`${formatPoint(row)} ${row.state} ${row.flags}`);
  return patterns.every(pattern => pattern.test(text));
}
