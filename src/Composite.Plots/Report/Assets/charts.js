// Draws each chart at the width of its place on the page, within reach of the width that it was laid out for.
for (const source of document.querySelectorAll("figure.chart > script")) {
    const { data, layout: { width, height, ...layout } } = JSON.parse(source.textContent);
    const place = document.createElement("div");
    place.style.cssText = `height: ${height}px; min-width: ${0.6 * width}px; max-width: ${1.25 * width}px`;
    source.before(place);
    layout.font = { family: "system-ui, sans-serif", size: 13, color: "#1d2429" };
    Plotly.newPlot(place, data, layout, {
        responsive: true,
        displaylogo: false,
        modeBarButtonsToRemove: ["select2d", "lasso2d"],
    });
}
