import { get, Pace } from './api.js';
import { byId, element } from './dom.js';

const cards = new Map();
const pace = new Pace();

// A figure is drawn only while it is on the screen; one that comes into view is drawn from the latest data.
const watcher = new IntersectionObserver(entries => {
  for (const { target, isIntersecting } of entries) {
    const card = cards.get(target.dataset.name);
    if (card && (card.isVisible = isIntersecting)) draw(card);
  }
}, { rootMargin: '100px' });

let isPointerDown = false;
addEventListener('pointerdown', () => (isPointerDown = true), true);
for (const type of ['pointerup', 'pointercancel']) addEventListener(type, () => (isPointerDown = false), true);

/** Draws a plot again without disturbing the reader: Plotly keeps the zoom, and the hover label is put back. */
export async function redraw(area, plot) {
  const text = JSON.stringify(plot);
  if (text === area.drawn || (isPointerDown && area.drawn)) return;
  const isNew = !area.drawn;
  area.drawn = text;
  area.style.height = `${plot.layout.height}px`;
  const hovered = area.matches(':hover') ? area.hovered : null;
  await Plotly.react(area, JSON.parse(text));
  if (isNew) {
    area.on('plotly_hover', ({ points }) => (area.hovered = points[0]));
    area.on('plotly_unhover', () => (area.hovered = null));
  }
  if (hovered && area.data[hovered.curveNumber]?.x.length > hovered.pointNumber) {
    Plotly.Fx.hover(
      area, [{ curveNumber: hovered.curveNumber, pointNumber: hovered.pointNumber }], `x${area.data[hovered.curveNumber].yaxis}`);
    area.hovered = hovered;
  }
}

const draw = card => redraw(card.area, card.plot);

function cardFor({ name, title }) {
  if (!cards.has(name)) {
    const [area, caption] = [element('div', { className: 'plot' }), element('figcaption')];
    const frame = element('figure', { className: 'card' }, element('h2', {}, title), area, caption);
    frame.dataset.name = name;
    cards.set(name, { frame, area, caption });
    watcher.observe(frame);
  }
  return cards.get(name);
}

export async function refreshFigures(atOnce) {
  if (!atOnce && !pace.isDue) return;
  const figures = await get('figures', { narrow: innerWidth < 620 });
  for (const [name, card] of cards) card.frame.hidden = !figures.some(figure => figure.name === name);
  figures.forEach((figure, position) => {
    const card = Object.assign(cardFor(figure), { plot: figure.plot });
    card.caption.textContent = figure.caption;
    card.area.style.height = `${figure.plot.layout.height}px`;
    const occupant = byId('figures').children[position];
    if (occupant !== card.frame) byId('figures').insertBefore(card.frame, occupant ?? null);
  });
  await pace.run(() => Promise.all([...cards.values()].filter(card => card.isVisible).map(draw)));
}
