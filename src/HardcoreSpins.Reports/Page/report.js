// Draws each figure from the JSON that stands inside it.
for (const source of document.querySelectorAll("figure script")) {
  const plot = source.previousElementSibling;
  const figure = JSON.parse(source.textContent);
  if (plot.clientWidth < 560) figure.layout = figure.narrowLayout;
  Plotly.newPlot(plot, figure);
}
