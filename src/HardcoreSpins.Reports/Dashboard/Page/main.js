import { get, Rows, Unanswered } from './api.js';
import { byId } from './dom.js';
import { refreshFigures } from './figures.js';
import { refreshPoint, showPointSummary } from './point.js';
import { showNotice, showState, showStatus } from './progress.js';
import { showResults } from './results.js';
import { refreshSpotlight } from './spotlight.js';
import { moment } from './words.js';

const pause = { running: 5000, waiting: 1000, hidden: 30000, absent: 5000 };
const endings = {
  complete: 'The run is complete and its process has ended. report.html in the run directory has all tables and figures.',
  stopped: 'The run has saved its work and stopped. This page goes on when it is resumed.',
};

// `hcspins view` reads the run from its directory, and says when that was saved.
const stored = {
  complete: () => 'This stored run is complete.',
  stopped: () => 'This stored run stopped before its end, so its numbers will change. The page goes on when it is resumed.',
  running: saved => `Another process is working on this run. The page follows what it saves, and shows it as of ${saved}.`,
};
const noticeOf = ({ state, saved_at: saved }) => (saved ? stored[state](moment(new Date(saved))) : endings[state] ?? '');

const [points, models] = [new Rows('points'), new Rows('exponents')];
let [status, heardAt, socket, timer] = [null, null, null, null];
let queue = Promise.resolve();

const openedKey = () => new URLSearchParams(location.hash.slice(1)).get('point');

function showView() {
  const key = openedKey();
  byId('overview').hidden = byId('sections').hidden = key !== null || !status;
  byId('point').hidden = key === null || !status;
  if (key !== null) showPointSummary(key, points.all.find(row => row.key === key));
}

/** Fetches and shows the run as it stands, and returns how long to wait until the next time. */
async function refresh(atOnce) {
  const latest = await get('status');
  // A pool's node serves this page for a moment while it starts.
  if (latest.sweeps) return location.reload(), pause.waiting;
  if (latest.state === 'waiting') {
    showState('waiting');
    showNotice('Waiting for the run to start.');
    return pause.waiting;
  }
  [status, heardAt] = [latest, new Date()];
  const isOver = status.state !== 'running';
  if (!isOver && !status.saved_at) listenForTheEnd();
  if (isOver || !document.hidden) await refreshViews(atOnce || isOver, isOver);
  else showStatus(status);
  showNotice(noticeOf(status));
  if (!isOver) return document.hidden ? pause.hidden : pause.running;
  socket?.close();
  return pause.absent;
}

async function refreshViews(atOnce, isOver) {
  const [, { fits }] = await Promise.all([points.refresh(), models.refresh()]);
  const [key, rows] = [openedKey(), points.all];
  showStatus(status);
  showResults(status, rows, models.all, fits);
  showView();
  if (rows.some(row => row.key === key)) await refreshPoint(key, atOnce);
  if (key === null || isOver) await Promise.all([refreshSpotlight(rows, atOnce), refreshFigures(atOnce)]);
}

// The process waits for this page to hang up, so the final results arrive even in a tab that is asleep.
function listenForTheEnd() {
  if (socket) return;
  socket = new WebSocket(new URL('ending', location.href).href.replace(/^http/, 'ws'));
  socket.onmessage = () => update(true);
  socket.onclose = () => (socket = null);
}

function showSilence() {
  if (status && status.state !== 'running' && !status.saved_at) return pause.absent;
  showState('offline');
  showNotice(`The run does not answer${heardAt ? `. This is how it stood at ${moment(heardAt)}` : ''}. The page keeps trying.`);
  return pause.absent;
}

function update(atOnce) {
  queue = queue.then(async () => {
    let wait = pause.absent;
    try {
      wait = await refresh(atOnce);
    } catch (error) {
      if (error instanceof Unanswered) wait = showSilence();
      else reportError(error);
    }
    clearTimeout(timer);
    timer = setTimeout(() => update(false), wait);
  });
}

addEventListener('hashchange', () => {
  showView();
  if (openedKey() !== null) scrollTo(0, 0);
  update(true);
});
document.addEventListener('visibilitychange', () => document.hidden || update(true));
byId('to-pool').hidden = !/\/sweeps\/[^/]+\/$/.test(location.pathname);
byId('observable').onchange = () => update(true);
update(true);
