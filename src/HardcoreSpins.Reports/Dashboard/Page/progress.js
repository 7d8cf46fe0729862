import { byId, element, patch, pill, pointLink, tile } from './dom.js';
import { Table } from './table.js';
import { count, counted, digits, duration, moment } from './words.js';

const mostListed = 4;

const nodes = new Table(byId('nodes'), [
  { title: 'node', sort: node => node.name, cell: node => node.name + (node.self && node.name !== 'local' ? ' (this one)' : '') },
  { title: 'state', sort: node => node.state, cell: node => [pill(node.state), pill(node.leads ? 'supervisor' : '')] },
  { title: 'workers', sort: node => node.workers, className: 'number' },
  { title: 'bins/s', sort: node => node.bins_per_second, cell: node => digits(node.bins_per_second), className: 'number' },
  { title: 'running', sort: node => node.running.length || null, cell: running, className: 'prose' },
]);

function running(node) {
  const links = node.running.slice(0, mostListed).map(chain => pointLink(chain.key, chain.point));
  const more = node.running.length > mostListed ? [`${node.running.length - mostListed} more`] : [];
  return [...links, ...more].flatMap(item => [' · ', item]).slice(1);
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
  showState(status.state);
}

function showProgress(status) {
  const up = status.nodes.filter(node => node.state === 'up');
  const lost = status.nodes.filter(node => node.state === 'lost').length;
  const workers = up.reduce((sum, node) => sum + node.workers, 0);
  const isOver = status.state !== 'running';
  const isIdle = isOver && status.nodes.length === 0;
  const located = status.transitions.filter(transition => transition.headline);

  patch(byId('tiles'), [
    tile('Progress', percent(status), `${count(status.bins_done)} of ${counted(status.bins_total, 'bin')}`),
    timeLeft(status),
    tile('Points complete', `${count(status.points_complete)} of ${count(status.points_total)}`,
      `${count(status.points_flagged)} of them flagged`),
    ...(isIdle ? [] : [tile('Workers', count(workers), `on ${counted(up.length, 'node')}${lost ? `, ${lost} lost` : ''}`)]),
    ...located.map(transition => angleTile(transition, status.transitions.length > 1)),
  ]);
  byId('nodes-card').hidden = isIdle;
  const idle = isOver ? { running: [], bins_per_second: null } : {};
  nodes.show(status.nodes.map(node => ({ ...node, ...idle, leads: node.supervisor && status.nodes.length > 1 })));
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
