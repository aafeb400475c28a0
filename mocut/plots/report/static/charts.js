"use strict";

// The figures are made in Python. Each is drawn when it comes near the screen, and kept as wide as its place.

const touch = matchMedia("(pointer: coarse)").matches;
const PLOT_CONFIG = {
  displaylogo: false,
  showSendToCloud: false,
  showTips: false,
  displayModeBar: touch ? false : "hover",
  modeBarButtonsToRemove: ["lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d"],
};
const PRINTED_PLOT_WIDTH = 680;

const drawings = new WeakMap();

/** Draw a figure, or change the one that is there. */
function plotFigure(plot, { data, layout }) {
  // A finger on a plot should scroll the page.
  if (touch && !layout.scene) layout.dragmode = false;
  return Plotly.react(plot, data, layout, PLOT_CONFIG).then(() => widths.observe(plot));
}

/** Draw a plot the first time that it is asked for. */
function draw(plot) {
  if (!drawings.has(plot)) {
    const drawing = plotFigure(plot, JSON.parse(plot.nextElementSibling.textContent));
    drawings.set(plot, drawing);
    drawing.then(() => plot.dispatchEvent(new Event("drawn", { bubbles: true })));
  }
  return drawings.get(plot);
}

function fit(plot, width) {
  if (width && plot.layout && width !== plot.layout.width) Plotly.relayout(plot, { width });
}

const widths = new ResizeObserver((entries) => {
  if (matchMedia("print").matches) return;
  for (const { target } of entries) fit(target, target.clientWidth);
});

const nearby = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => draw(entry.target)),
  { rootMargin: "600px" },
);

function mountCharts(root) {
  for (const plot of root.querySelectorAll(".plot")) nearby.observe(plot);
  for (const box of root.querySelectorAll("[data-close-up]")) {
    const plot = box.closest("figure").querySelector(".plot");
    const [whole, close] = JSON.parse(box.dataset.closeUp);
    box.addEventListener("change", async () => {
      await draw(plot);
      Plotly.relayout(plot, structuredClone(box.checked ? close : whole));
    });
  }
}

/** Let go of the plots in a part of the page that is about to be replaced. A browser has few WebGL contexts. */
function unmountCharts(root) {
  for (const plot of root.querySelectorAll(".plot")) {
    nearby.unobserve(plot);
    widths.unobserve(plot);
    drawings.get(plot)?.then(() => Plotly.purge(plot));
  }
}

addEventListener("beforeprint", () => {
  for (const plot of document.querySelectorAll(".on-paper .plot")) {
    draw(plot);
    fit(plot, PRINTED_PLOT_WIDTH);
  }
});
addEventListener("afterprint", () => {
  for (const plot of document.querySelectorAll(".on-paper .plot")) fit(plot, plot.clientWidth);
});
