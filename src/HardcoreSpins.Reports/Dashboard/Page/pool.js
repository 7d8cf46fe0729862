import { get, Unanswered } from './api.js';
import { byId, element, patch, pill, tile } from './dom.js';
import { showNodes, showNotice, showState, workersTile } from './progress.js';
import { Table } from './table.js';
import { count, duration, moment } from './words.js';

const pause = { shown: 3000, hidden: 30000 };
const mostEvents = 10;
const isWaiting = sweep => sweep.state === 'running' || sweep.state === 'queued';

const link = sweep => element('a', { href: `sweeps/${encodeURIComponent(sweep.directory)}/` }, sweep.name);
const share = sweep => sweep.bins_done / Math.max(1, sweep.bins_total);
const bins = sweep => [`${count(sweep.bins_done)} of ${count(sweep.bins_total)}`, element('progress', { value: share(sweep) })];
const timeLeft = sweep => (sweep.eta_seconds == null ? '' : duration(sweep.eta_seconds));

const queue = new Table(byId('queue'), [
  { title: 'sweep', sort: sweep => sweep.name, cell: link },
  { title: 'state', sort: sweep => sweep.state, cell: sweep => pill(sweep.state) },
  { title: 'priority', sort: sweep => sweep.priority, className: 'number' },
  { title: 'bins', sort: share, cell: bins, className: 'number' },
  { title: 'time left', sort: sweep => sweep.eta_seconds, cell: timeLeft, className: 'number' },
  { title: 'why', sort: sweep => sweep.reason, cell: sweep => sweep.reason ?? '', className: 'prose' },
], { empty: 'The queue is empty. Add a sweep with hcspins submit.' });

let [heardAt, timer] = [null, null];

function show({ state, paused, sweeps, nodes, events }) {
  const counted = wanted => count(sweeps.filter(sweep => sweep.state === wanted).length);
  showState(paused ? 'paused' : state);
  showNotice(state === 'stopped' ? 'No node is serving this directory. The page goes on when one is started.' : '');
  patch(byId('tiles'), [
    tile('Sweeps to do', count(sweeps.filter(isWaiting).length)),
    tile('Complete', counted('complete'), `${counted('failed')} failed, ${counted('cancelled')} cancelled`),
    ...(nodes.length > 0 ? [workersTile(nodes)] : []),
  ]);
  // Finished sweeps pile up, and must not push the others off the first page.
  queue.show([...sweeps.filter(isWaiting), ...sweeps.filter(sweep => !isWaiting(sweep))]);
  showNodes(nodes.map(node => ({ ...node, running: node.running.map(({ point }) => ({ point })) })));
  patch(byId('events'), events.slice(-mostEvents).reverse()
    .map(event => element('li', {}, `${moment(new Date(event.time))} · ${event.text}`)));
  byId('nodes-card').hidden = nodes.length === 0;
  byId('events-card').hidden = events.length === 0;
  byId('overview').hidden = false;
}

async function update() {
  try {
    const status = await get('status');
    if (status?.sweeps) show(status);
    heardAt = new Date();
  } catch (error) {
    if (!(error instanceof Unanswered)) throw error;
    showState('offline');
    const since = heardAt ? ` This is how it stood at ${moment(heardAt)}.` : '';
    showNotice(`The node does not answer.${since} The page keeps trying.`);
  } finally {
    clearTimeout(timer);
    timer = setTimeout(update, document.hidden ? pause.hidden : pause.shown);
  }
}

document.addEventListener('visibilitychange', () => document.hidden || update());
update();
