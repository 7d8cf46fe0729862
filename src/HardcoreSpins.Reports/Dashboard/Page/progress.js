// Shows the top of a run's page: its header, its tiles, its nodes and its failures. The module has no state.

import { showState } from './banner.js';
import { byId, element, pointLink, tile, updateChildren } from './dom.js';
import { formatCount, formatCountOf, formatDuration, formatEvent, formatTime } from './format.js';
import { showNodes, workersTile } from './nodes.js';

const mostFailuresListed = 50;

/** All of it comes from one answer and is drawn at once, so that its numbers agree with each other. */
export function showStatus(status) {
  const isRunning = status.state === 'running';
  const showsNodes = isRunning || status.nodes.length > 0;

  showHeader(status);
  showTiles(status, showsNodes);
  byId('nodes-card').hidden = !showsNodes;
  showNodes(isRunning ? status.nodes : status.nodes.map(asIdle));
  showFailures(status);
}

const asIdle = node => ({ ...node, running: [], bins_per_second: null });

/** Rounded down, so that only a complete run shows 100%. */
function formatPercent(fraction) {
  const percent = Math.floor(1000 * fraction) / 10;
  const decimals = fraction < 1 ? 1 : 0;
  return `${percent.toFixed(decimals)}%`;
}

function showHeader(status) {
  document.title = `${formatPercent(status.fraction)} ${status.name} · hcspins`;
  byId('name').textContent = status.name;
  byId('progress').value = status.fraction;
  showState(status.paused ? 'paused' : status.state);
}

function showTiles(status, showsNodes) {
  const bins = `${formatCount(status.bins_done)} of ${formatCountOf(status.bins_total, 'bin')}`;
  const points = `${formatCount(status.points_complete)} of ${formatCount(status.points_total)}`;
  const tiles = [
    tile('Progress', formatPercent(status.fraction), bins),
    timeTile(status),
    tile('Points complete', points, `${formatCount(status.points_flagged)} of them flagged`),
  ];
  if (showsNodes) tiles.push(workersTile(status.nodes));

  const hasSeveralSystems = status.transitions.length > 1;
  for (const transition of status.transitions) {
    if (transition.headline) tiles.push(criticalAngleTile(transition, hasSeveralSystems));
  }
  updateChildren(byId('tiles'), tiles);
}

function criticalAngleTile({ system, headline, method, caveat }, namesSystem) {
  const label = namesSystem ? `Critical angle, ${system}` : 'Critical angle';
  const detail = [method, caveat].filter(Boolean).join('; ');
  return tile(label, headline, detail);
}

/** The time left while the run goes on, and afterwards the time when it ended. */
function timeTile({ state, eta_seconds: secondsLeft, saved_at: savedAt }) {
  if (state === 'running') {
    if (secondsLeft == null) return tile('Time left', null, 'measuring the rate');
    const end = new Date(Date.now() + 1000 * secondsLeft);
    return tile('Time left', formatDuration(secondsLeft), `until ${formatTime(end)}`);
  }
  if (savedAt) return tile('Last saved', formatTime(new Date(savedAt)));
  return tile(state === 'complete' ? 'Finished' : 'Stopped', formatTime(new Date()));
}

/** The chains that failed, and then the events that are more than notices, latest first. */
function showFailures({ failures, events }) {
  const failureItems = failures.slice(0, mostFailuresListed).map(failure =>
    element('li', {}, pointLink(failure.key, failure.point), `, replica ${failure.replica}: ${failure.reason}`));
  const seriousEvents = events.filter(event => event.severity !== 'notice');
  const eventItems = seriousEvents.reverse().map(event => element('li', {}, formatEvent(event)));

  const items = [...failureItems, ...eventItems];
  byId('failures-card').hidden = items.length === 0;
  updateChildren(byId('failures'), items);
}
