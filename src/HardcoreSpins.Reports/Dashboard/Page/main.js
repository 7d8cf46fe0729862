// The entry point of a run's page. It asks the server for the run again and again, hands each answer to the modules that show
// it, and switches between the overview and a point's own view.
// State: the variables below. Which view is open stands in the address, as #point=KEY.

import { fetchJson, NoAnswerError, RemoteTable } from './api.js';
import { showNotice, showState } from './banner.js';
import { byId } from './dom.js';
import { refreshFigures } from './figures.js';
import { formatTime } from './format.js';
import { refreshPoint, showPointSummary } from './point.js';
import { showPoints } from './points.js';
import { showStatus } from './progress.js';
import { showResults } from './results.js';
import { refreshSpotlight } from './spotlight.js';

// Milliseconds from the end of one update to the start of the next.
const delays = { running: 5000, waitingForStart: 1000, hiddenTab: 30000, notRunning: 5000 };

const points = new RemoteTable('points');
const models = new RemoteTable('exponents');

// The latest status of a run that has started, and the Date when it came. Both are null until then.
let status = null;
let statusReceivedAt = null;

// The socket on which the server announces the end of the run; null while none is open.
let endingSocket = null;

// Updates never overlap: each waits for the one that was asked for before it. At most one timer is pending.
let lastUpdate = Promise.resolve();
let nextUpdateTimer = null;

/** The key of the point whose view is open; null in the overview. */
const openPointKey = () => new URLSearchParams(location.hash.slice(1)).get('point');

/** Whether the server reads the run from its directory, as `hcspins view` does, instead of running it. */
const isStored = () => Boolean(status.saved_at);

/** Asks for an update. With `force`, even the drawing that is not yet due is done. */
function requestUpdate({ force }) {
  lastUpdate = lastUpdate.then(() => update(force));
}

async function update(force) {
  let delay = delays.notRunning;
  try {
    delay = await refresh(force);
  } catch (error) {
    if (error instanceof NoAnswerError) showNoAnswer();
    else reportError(error);
  }
  clearTimeout(nextUpdateTimer);
  nextUpdateTimer = setTimeout(() => requestUpdate({ force: false }), delay);
}

/** Fetches and shows the run as it stands, and returns the delay until the next time. */
async function refresh(force) {
  const latest = await fetchJson('status');

  // A pool's node serves this page for a moment while it starts. Once it has a queue, it serves the pool's page.
  const isPool = Boolean(latest.sweeps);
  if (isPool) {
    location.reload();
    return delays.waitingForStart;
  }
  if (latest.state === 'waiting') {
    showState('waiting');
    showNotice('Waiting for the run to start.');
    return delays.waitingForStart;
  }

  status = latest;
  statusReceivedAt = new Date();
  return status.state === 'running' ? refreshRunning(force) : refreshEnded();
}

async function refreshRunning(force) {
  if (!isStored()) listenForTheEnd();
  if (document.hidden) showStatus(status);
  else await refreshViews({ force, hasEnded: false });
  showNotice(noticeText());
  return document.hidden ? delays.hiddenTab : delays.running;
}

// This may be the last answer, so everything is fetched, even in a hidden tab. Closing the socket then lets the process end.
async function refreshEnded() {
  await refreshViews({ force: true, hasEnded: true });
  showNotice(noticeText());
  endingSocket?.close();
  return delays.notRunning;
}

async function refreshViews({ force, hasEnded }) {
  const [, { fits }] = await Promise.all([points.refresh(), models.refresh()]);
  const key = openPointKey();
  const pointRows = points.rows;
  showStatus(status);
  showPoints(status, pointRows);
  showResults(status, models.rows, fits);
  showOpenView();

  const isPointOpen = pointRows.some(row => row.key === key);
  if (isPointOpen) await refreshPoint(key, force);

  const needsOverview = key === null || hasEnded;
  if (needsOverview) await Promise.all([refreshSpotlight(pointRows, force), refreshFigures(force)]);
}

/** Shows the view that the address names. Before the first status, neither is shown. */
function showOpenView() {
  const key = openPointKey();
  const showsOverview = status !== null && key === null;
  const showsPoint = status !== null && key !== null;
  byId('overview').hidden = !showsOverview;
  byId('sections').hidden = !showsOverview;
  byId('point').hidden = !showsPoint;
  if (key !== null) showPointSummary(key, points.rows.find(row => row.key === key));
}

function noticeText() {
  if (isStored()) return storedRunNotice();
  switch (status.state) {
    case 'complete':
      return 'The run is complete and its process has ended. report.html in the run directory has all tables and figures.';
    case 'stopped':
      return 'The run has saved its work and stopped. This page goes on when it is resumed.';
    default:
      return '';
  }
}

function storedRunNotice() {
  switch (status.state) {
    case 'complete':
      return 'This stored run is complete.';
    case 'stopped':
      return 'This stored run stopped before its end, so its numbers will change. The page goes on when it is resumed.';
    default: {
      const savedAt = formatTime(new Date(status.saved_at));
      return `Another process is working on this run. The page follows what it saves, and shows it as of ${savedAt}.`;
    }
  }
}

// The process waits for this page to close the socket, so the final results arrive even in a tab that is asleep.
function listenForTheEnd() {
  if (endingSocket) return;
  const url = new URL('ending', location.href).href.replace(/^http/, 'ws');
  endingSocket = new WebSocket(url);
  endingSocket.onmessage = () => requestUpdate({ force: true });
  endingSocket.onclose = () => {
    endingSocket = null;
  };
}

function showNoAnswer() {
  // A process that has announced its end is expected to be gone, and its last notice stays.
  const hasAnnouncedItsEnd = status !== null && status.state !== 'running' && !isStored();
  if (hasAnnouncedItsEnd) return;

  const asOf = statusReceivedAt ? ` This is how it stood at ${formatTime(statusReceivedAt)}.` : '';
  showState('offline');
  showNotice(`The run does not answer.${asOf} The page keeps trying.`);
}

addEventListener('hashchange', () => {
  showOpenView();
  if (openPointKey() !== null) scrollTo(0, 0);
  requestUpdate({ force: true });
});
document.addEventListener('visibilitychange', () => {
  if (!document.hidden) requestUpdate({ force: true });
});
byId('observable').onchange = () => requestUpdate({ force: true });

const isSweepOfPool = /\/sweeps\/[^/]+\/$/.test(location.pathname);
byId('to-pool').hidden = !isSweepOfPool;
requestUpdate({ force: true });
