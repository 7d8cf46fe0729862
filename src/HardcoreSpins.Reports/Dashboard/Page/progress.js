import { byId, element, patch, pill, pointLink, tile } from './dom.js';
import { Table } from './table.js';
import { count, counted, digits, duration, moment } from './words.js';

const mostListed = 4;

const nodes = new Table(byId('nodes'), [
  { title: 'node', sort: node => node.name, cell: node => node.name + (node.self && node.name !== 'local' ? ' (this one)' : '') },
  { title: 'state', sort: node => node.state, cell: standing },
  { title: 'workers', sort: node => node.workers, className: 'number' },
  { title: 'bins/s', sort: node => node.bins_per_second, cell: node => digits(node.bins_per_second), className: 'number' },
  { title: 'running', sort: node => node.running.length || null, cell: running, className: 'prose' },
]);

function standing(node) {
  return [pill(node.paused ? 'paused' : node.state), pill(node.leads ? 'supervisor' : '')];
}

function running(node) {
  const links = node.running.slice(0, mostListed).map(chain => (chain.key ? pointLink(chain.key, chain.point) : chain.point));
  const more = node.running.length > mostListed ? [`${node.running.length - mostListed} more`] : [];
  return [...links, ...more].flatMap(item => [' · ', item]).slice(1);
}

export const showNodes = all => nodes.show(all.map(node => ({ ...node, leads: node.supervisor && all.length > 1 })));

export function workersTile(all) {
  const up = all.filter(node => node.state === 'up');
  const workers = up.reduce((sum, node) => sum + (node.paused ? 0 : node.workers), 0);
  const aside = { paused: up.filter(node => node.paused).length, lost: all.filter(node => node.state === 'lost').length };
  const remarks = Object.entries(aside).filter(([, number]) => number > 0).map(([state, number]) => `, ${number} ${state}`);
  return tile('Workers', count(workers), `on ${counted(up.length, 'node')}${remarks.join('')}`);
}

export function showState(state) {
  Object.assign(byId('state'), { textContent: state, className: `pill ${state}` });
}

export function showNotice(text) {
  Object.assign(byId('notice'), { textContent: text, hidden: !text });
}

const percent = status => `${(Math.floor(1000 * status.fraction) / 10).toFixed(status.fraction < 1 ? 1 : 0)}%`;

/** Everything at the top of the page comes from one answer and is drawn in one turn, so that it tells of one moment. */
export function showStatus(status) {
  showHeader(status);
  showProgress(status);
}

function showHeader(status) {
  document.title = `${percent(status)} ${status.name} · hcspins`;
  byId('name').textContent = status.name;
  byId('progress').value = status.fraction;
  showState(status.paused ? 'paused' : status.state);
}

function showProgress(status) {
  const isOver = status.state !== 'running';
  const isIdle = isOver && status.nodes.length === 0;
  const located = status.transitions.filter(transition => transition.headline);

  patch(byId('tiles'), [
    tile('Progress', percent(status), `${count(status.bins_done)} of ${counted(status.bins_total, 'bin')}`),
    timeLeft(status),
    tile('Points complete', `${count(status.points_complete)} of ${count(status.points_total)}`,
      `${count(status.points_flagged)} of them flagged`),
    ...(isIdle ? [] : [workersTile(status.nodes)]),
    ...located.map(transition => angleTile(transition, status.transitions.length > 1)),
  ]);
  byId('nodes-card').hidden = isIdle;
  const idle = isOver ? { running: [], bins_per_second: null } : {};
  showNodes(status.nodes.map(node => ({ ...node, ...idle })));
  showFailures(status);
}

const angleTile = ({ system, headline, method, caveat }, isNamed) =>
  tile(isNamed ? `Critical angle, ${system}` : 'Critical angle', headline, [method, caveat].filter(Boolean).join('; '));

function timeLeft({ state, eta_seconds: seconds, saved_at: saved }) {
  if (state !== 'running' && saved) return tile('Last saved', moment(new Date(saved)));
  if (state !== 'running') return tile(state === 'complete' ? 'Finished' : 'Stopped', moment(new Date()));
  if (seconds == null) return tile('Time left', null, 'measuring the rate');
  return tile('Time left', duration(seconds), `until ${moment(new Date(Date.now() + 1000 * seconds))}`);
}

function showFailures({ failures, events }) {
  const items = [
    ...failures.slice(0, 50)
      .map(failure => [pointLink(failure.key, failure.point), `, replica ${failure.replica}: ${failure.reason}`]),
    ...events.filter(event => event.severity !== 'notice').reverse()
      .map(event => [`${moment(new Date(event.time))} · ${event.text}`]),
  ];
  byId('failures-card').hidden = items.length === 0;
  patch(byId('failures'), items.map(parts => element('li', {}, ...parts)));
}
