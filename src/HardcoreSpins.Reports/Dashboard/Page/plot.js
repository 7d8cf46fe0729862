// Draws a Plotly plot, and draws it again without disturbing the reader.
// State: `isPointerDown`, and two properties of each element that holds a plot:
//   drawnJson     the plot that it shows, as JSON; undefined before the first
//   hoveredPoint  the data point that has a hover label, if any

// A redraw would break off a drag, so it is skipped while the pointer is down.
let isPointerDown = false;

for (const type of ['pointerdown', 'pointerup', 'pointercancel']) {
  addEventListener(type, () => {
    isPointerDown = type === 'pointerdown';
  }, { capture: true });
}

/** Plotly itself keeps the zoom. The hover label is put back here. */
export async function drawPlot(area, plot) {
  const json = JSON.stringify(plot);
  const isFirstDrawing = !area.drawnJson;
  if (json === area.drawnJson) return;
  if (isPointerDown && !isFirstDrawing) return;

  area.drawnJson = json;
  reserveHeight(area, plot);
  const hoveredPoint = area.matches(':hover') ? area.hoveredPoint : null;

  // Plotly writes into what it is given, so it gets a copy.
  await Plotly.react(area, JSON.parse(json));
  if (isFirstDrawing) trackHover(area);
  if (hoveredPoint) restoreHover(area, hoveredPoint);
}

/** Gives the element the plot's height, so that the page does not jump when the plot is drawn. */
export function reserveHeight(area, plot) {
  area.style.height = `${plot.layout.height}px`;
}

function trackHover(area) {
  area.on('plotly_hover', event => {
    area.hoveredPoint = event.points[0];
  });
  area.on('plotly_unhover', () => {
    area.hoveredPoint = null;
  });
}

function restoreHover(area, point) {
  const { curveNumber, pointNumber } = point;
  const trace = area.data[curveNumber];
  const stillExists = trace !== undefined && pointNumber < trace.x.length;
  if (!stillExists) return;

  const subplot = `x${trace.yaxis}`;
  Plotly.Fx.hover(area, [{ curveNumber, pointNumber }], subplot);
  area.hoveredPoint = point;
}
