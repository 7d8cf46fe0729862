// Shows the report's figures in the overview, each on a card. A figure is drawn only while it is on the screen.
// State: `cardsByName`, and the throttle of the drawing.

import { fetchJson } from './api.js';
import { byId, element } from './dom.js';
import { drawPlot, reserveHeight } from './plot.js';
import { Throttle } from './throttle.js';

// In a window narrower than this many pixels, the legends go below the plots.
const narrowWidth = 620;

// A card for each figure that the server has ever sent. One that it no longer sends is hidden. A card has:
//   frame, area, caption  its elements: the whole card, the place of the plot, and the text below that
//   plot                  the latest data, which may not have been drawn yet
//   isOnScreen            whether it is in view, or nearly
const cardsByName = new Map();
const throttle = new Throttle();
const screenObserver = new IntersectionObserver(drawCardsInView, { rootMargin: '100px' });

/** Without `force`, it does nothing until the drawing is due. */
export async function refreshFigures(force) {
  if (!force && !throttle.isDue) return;
  const figures = await fetchJson('figures', { narrow: innerWidth < narrowWidth });

  const names = new Set(figures.map(figure => figure.name));
  for (const [name, card] of cardsByName) card.frame.hidden = !names.has(name);
  for (const [position, figure] of figures.entries()) updateCard(figure, position);

  const cardsOnScreen = [...cardsByName.values()].filter(card => card.isOnScreen);
  await throttle.run(() => Promise.all(cardsOnScreen.map(drawCard)));
}

function updateCard(figure, position) {
  const card = cardsByName.get(figure.name) ?? addCard(figure);
  card.plot = figure.plot;
  card.caption.textContent = figure.caption;
  reserveHeight(card.area, figure.plot);

  const list = byId('figures');
  const frameAtPosition = list.children[position] ?? null;
  if (frameAtPosition !== card.frame) list.insertBefore(card.frame, frameAtPosition);
}

function addCard({ name, title, plot }) {
  const area = element('div', { className: 'plot' });
  const caption = element('figcaption');
  const frame = element('figure', { className: 'card' }, element('h2', {}, title), area, caption);
  frame.dataset.name = name;

  const card = { frame, area, caption, plot, isOnScreen: false };
  cardsByName.set(name, card);
  screenObserver.observe(frame);
  return card;
}

function drawCardsInView(changes) {
  for (const { target, isIntersecting } of changes) {
    const card = cardsByName.get(target.dataset.name);
    card.isOnScreen = isIntersecting;
    if (card.isOnScreen) drawCard(card);
  }
}

function drawCard(card) {
  return drawPlot(card.area, card.plot);
}
