// The entry point of a pool's page. It asks the node for the pool's status again and again, and shows its queue, its nodes and
// its events. State: the table of the queue, and the two variables below it.

import { fetchJson, NoAnswerError } from './api.js';
import { showNotice, showState } from './banner.js';
import { byId, element, pill, tile, updateChildren } from './dom.js';
import { formatCount, formatDuration, formatEvent, formatTime } from './format.js';
import { showNodes, workersTile } from './nodes.js';
import { Table } from './table.js';

// Milliseconds from the end of one update to the start of the next.
const delays = { visibleTab: 3000, hiddenTab: 30000 };
const mostEventsListed = 10;

const queueTable = new Table(byId('queue'), [
  { title: 'sweep', value: sweep => sweep.name, cell: sweepLink },
  { title: 'state', value: sweep => sweep.state, cell: sweep => pill(sweep.state) },
  { title: 'priority', value: sweep => sweep.priority, className: 'number' },
  { title: 'bins', value: fractionDone, cell: binsCell, className: 'number' },
  { title: 'time left', value: sweep => sweep.eta_seconds, cell: timeLeftCell, className: 'number' },
  { title: 'why', value: sweep => sweep.reason, cell: sweep => sweep.reason ?? '', className: 'prose' },
], { emptyText: 'The queue is empty. Add a sweep with hcspins submit.' });

// The Date of the node's last answer; null before the first.
let answeredAt = null;

// At most one timer is pending.
let nextUpdateTimer = null;

async function update() {
  try {
    // A node that is still starting answers without a queue.
    const status = await fetchJson('status');
    if (status?.sweeps) showPool(status);
    answeredAt = new Date();
  } catch (error) {
    if (error instanceof NoAnswerError) showNoAnswer();
    else throw error;
  } finally {
    clearTimeout(nextUpdateTimer);
    nextUpdateTimer = setTimeout(update, document.hidden ? delays.hiddenTab : delays.visibleTab);
  }
}

function showNoAnswer() {
  const asOf = answeredAt ? ` This is how it stood at ${formatTime(answeredAt)}.` : '';
  showState('offline');
  showNotice(`The node does not answer.${asOf} The page keeps trying.`);
}

function showPool({ state, paused, sweeps, nodes, events }) {
  showState(paused ? 'paused' : state);
  showNotice(state === 'stopped' ? 'No node is serving this directory. The page goes on when one is started.' : '');
  showTiles(sweeps, nodes);
  showQueue(sweeps);
  showNodes(nodes.map(withoutPointKeys));
  byId('nodes-card').hidden = nodes.length === 0;
  showEvents(events);
  byId('overview').hidden = false;
}

function showTiles(sweeps, nodes) {
  const countIn = state => formatCount(sweeps.filter(sweep => sweep.state === state).length);
  const tiles = [
    tile('Sweeps to do', formatCount(sweeps.filter(isUnfinished).length)),
    tile('Complete', countIn('complete'), `${countIn('failed')} failed, ${countIn('cancelled')} cancelled`),
  ];
  if (nodes.length > 0) tiles.push(workersTile(nodes));
  updateChildren(byId('tiles'), tiles);
}

// Finished sweeps pile up, and must not push the others off the first page.
function showQueue(sweeps) {
  const unfinished = sweeps.filter(isUnfinished);
  const finished = sweeps.filter(sweep => !isUnfinished(sweep));
  queueTable.show([...unfinished, ...finished]);
}

function showEvents(events) {
  const latestFirst = events.slice(-mostEventsListed).reverse();
  updateChildren(byId('events'), latestFirst.map(event => element('li', {}, formatEvent(event))));
  byId('events-card').hidden = events.length === 0;
}

// A chain with a key would link to its point's view, which this page does not have.
function withoutPointKeys(node) {
  return { ...node, running: node.running.map(chain => ({ point: chain.point })) };
}

function isUnfinished(sweep) {
  return sweep.state === 'running' || sweep.state === 'queued';
}

function fractionDone(sweep) {
  return sweep.bins_done / Math.max(1, sweep.bins_total);
}

function sweepLink(sweep) {
  return element('a', { href: `sweeps/${encodeURIComponent(sweep.directory)}/` }, sweep.name);
}

function binsCell(sweep) {
  const text = `${formatCount(sweep.bins_done)} of ${formatCount(sweep.bins_total)}`;
  return [text, element('progress', { value: fractionDone(sweep) })];
}

function timeLeftCell(sweep) {
  return sweep.eta_seconds == null ? '' : formatDuration(sweep.eta_seconds);
}

document.addEventListener('visibilitychange', () => {
  if (!document.hidden) update();
});
update();
