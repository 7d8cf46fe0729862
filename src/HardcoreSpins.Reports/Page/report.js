// Draws each figure of report.html once, from the JSON that stands inside it. It keeps no state.

// In a place narrower than this many pixels, the legend goes below the plot.
const narrowWidth = 560;

for (const json of document.querySelectorAll("figure script")) {
  const area = json.previousElementSibling;
  const plot = JSON.parse(json.textContent);
  if (area.clientWidth < narrowWidth) plot.layout = plot.narrowLayout;
  Plotly.newPlot(area, plot);
}
