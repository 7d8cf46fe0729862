// Shows the nodes of a run or a pool, as a table and as a tile. State: the table.

import { byId, pill, pointLink, tile } from './dom.js';
import { formatCount, formatCountOf, formatRounded } from './format.js';
import { Table } from './table.js';

const mostChainsListed = 4;

const nodeTable = new Table(byId('nodes'), [
  { title: 'node', value: node => node.name, cell: nameCell },
  { title: 'state', value: node => node.state, cell: stateCell },
  { title: 'workers', value: node => node.workers, className: 'number' },
  {
    title: 'bins/s',
    value: node => node.bins_per_second,
    cell: node => formatRounded(node.bins_per_second),
    className: 'number',
  },
  { title: 'running', value: node => node.running.length || null, cell: runningCell, className: 'prose' },
]);

export function showNodes(nodes) {
  // A lone node is always the supervisor, which is not worth saying.
  const isCluster = nodes.length > 1;
  nodeTable.show(nodes.map(node => ({ ...node, isMarkedAsSupervisor: isCluster && node.supervisor })));
}

export function workersTile(nodes) {
  const up = nodes.filter(node => node.state === 'up');
  const working = up.filter(node => !node.paused);
  const workerCount = working.reduce((sum, node) => sum + node.workers, 0);
  const pausedCount = up.length - working.length;
  const lostCount = nodes.filter(node => node.state === 'lost').length;

  let detail = `on ${formatCountOf(up.length, 'node')}`;
  if (pausedCount > 0) detail += `, ${pausedCount} paused`;
  if (lostCount > 0) detail += `, ${lostCount} lost`;
  return tile('Workers', formatCount(workerCount), detail);
}

function nameCell(node) {
  // "local" is the name of the only node of a run that is no cluster.
  const isThisNodeOfCluster = node.self && node.name !== 'local';
  return isThisNodeOfCluster ? `${node.name} (this one)` : node.name;
}

function stateCell(node) {
  const pills = [pill(node.paused ? 'paused' : node.state)];
  if (node.isMarkedAsSupervisor) pills.push(pill('supervisor'));
  return pills;
}

/** The first few chains that a node runs. One that has a key links to its point's view. */
function runningCell(node) {
  const listed = node.running.slice(0, mostChainsListed);
  const items = listed.map(chain => (chain.key ? pointLink(chain.key, chain.point) : chain.point));
  const unlistedCount = node.running.length - listed.length;
  if (unlistedCount > 0) items.push(`${unlistedCount} more`);
  return items.flatMap((item, index) => (index === 0 ? [item] : [' · ', item]));
}
