// Draws the panels of plots/chart.py with plotly.js.

const SYMBOLS = ["circle", "square", "triangle-up", "diamond", "triangle-down", "triangle-left", "cross", "x", "star"];
const DASHES = ["solid", "dash", "dot", "dashdot", "longdashdot"];
const MAX_POINTS = 4000; // In one panel. More are merged with their neighbours, since a browser draws each by itself.
const MAX_MARKERS = 60; // On one staircase.
const BUTTONS = ["zoom2d", "pan2d", "resetScale2d", "toImage"];
const CONFIG = { responsive: true, displaylogo: false, modeBarButtons: [BUTTONS] };

let library;

function loadLibrary() {
  library ??= inflate(document.getElementById("library")).then((code) => {
    document.head.append(element("script", { textContent: new TextDecoder().decode(code) }));
  });
  return library;
}

// plotly.js reads tags in its texts.
function plain(text) {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function placeOn(scale, value) {
  if (!scale.ticks?.length) return formatted(value, scale.percent ? "percent" : scale.exact ? "exact" : "rounded");
  return scale.ticks.reduce((a, b) => (Math.abs(b[0] - value) < Math.abs(a[0] - value) ? b : a))[1];
}

// Gives a trace's points as lists of indices: one each, or else those that share a cell of a grid over the trace.
function marksOf(trace, panel) {
  const [xs, ys] = ["x", "y"].map((which) => (panel[which].log ? trace[which].map(Math.log) : trace[which]));
  const all = [...trace.x.keys()];
  if (trace.shape !== "points") return all.map((at) => [at]);
  const shown = all.filter((at) => Number.isFinite(xs[at] + ys[at]));
  const most = Math.max(MAX_POINTS / panel.traces.length, 50);
  if (shown.length <= most) return shown.map((at) => [at]);
  const [across, up] = [xs, ys].map((values) => {
    const low = shown.reduce((least, at) => Math.min(least, values[at]), Infinity);
    const span = shown.reduce((greatest, at) => Math.max(greatest, values[at] - low), 0) || 1;
    return values.map((value) => (value - low) / span);
  });
  for (let side = 256; ; side = Math.floor(side / 1.5)) {
    const cells = new Map();
    for (const at of shown) {
      const cell = Math.round(side * across[at]) * (side + 1) + Math.round(side * up[at]);
      if (!cells.get(cell)?.push(at)) cells.set(cell, [at]);
    }
    if (cells.size <= most) return [...cells.values()];
  }
}

// A step that no run makes, such as the end of a curve, leads to all the runs of the curve.
function runsAt(trace, mark) {
  const points = new Set(mark);
  const own = trace.owners ? trace.runs.filter((_, at) => points.has(trace.owners[at])) : [];
  return own.length ? own : trace.runs;
}

function hoverText(trace, mark, panel, describe) {
  const [at] = mark;
  const value = trace.texts?.[at] ?? `${trace.signs?.[at] ?? ""} ${placeOn(panel.y, trace.y[at])}`.trim();
  const lines = [`${panel.x.label}: ${placeOn(panel.x, trace.x[at])}`, `${panel.y.label}: ${value}`];
  if (mark.length > 1) lines.push(`${formatted(mark.length)} runs near here`);
  else if (trace.shape === "points" && trace.runs?.length) lines.push(describe(trace.runs[at]));
  return [`<b>${plain(trace.name)}</b>`, ...lines.map(plain)].join("<br>");
}

function plotlyTrace(trace, marks, panel, { colours, describe }) {
  const pick = (values) => marks.map(([at]) => values[at]);
  const color = colours[trace.look % colours.length];
  const open = trace.cited || trace.shape === "points" ? "-open" : "";
  const drawn = {
    name: plain(trace.name),
    x: pick(trace.x),
    y: pick(trace.y),
    hoverinfo: "text",
    hovertext: marks.map((mark) => hoverText(trace, mark, panel, describe)),
    marker: { color, symbol: SYMBOLS[trace.look % SYMBOLS.length] + open, size: 7 },
    line: { color, dash: DASHES[trace.look % DASHES.length], width: trace.cited ? 1 : 2 },
    mode: trace.shape === "points" || trace.shape === "bar" ? "markers" : "lines+markers",
  };
  if (trace.signs?.some(Boolean)) {
    Object.assign(drawn, { text: pick(trace.signs), textposition: "top center", mode: `${drawn.mode}+text` });
  }
  if (trace.ranges) {
    const [arrayminus, array] = trace.ranges.map((ends) => pick(ends.map((end, at) => Math.abs(end - trace.y[at]))));
    drawn.error_y = { array, arrayminus, thickness: 1, color: trace.shape === "bar" ? "black" : color };
  }
  if (trace.shape === "steps") {
    drawn.line.shape = "hv";
    // Even an invisible marker takes time to draw.
    if (marks.length > MAX_MARKERS) drawn.marker.maxdisplayed = 6;
    else if (trace.marked) drawn.marker.opacity = marks.map(([at]) => Number(trace.marked.includes(at)));
  }
  if (trace.shape === "bar" && trace.cited) drawn.marker.color = "black";
  else if (trace.shape === "bar") Object.assign(drawn, { type: "bar", width: trace.width, textposition: "outside" });
  return drawn;
}

function decades(scale, columns) {
  const positive = (scale.limits ? [scale.limits] : columns).flatMap((values) => [...values].filter((x) => x > 0));
  return Math.log10(positive.reduce((a, b) => Math.max(a, b), 0) / positive.reduce((a, b) => Math.min(a, b), Infinity));
}

function plotlyAxis(panel, which) {
  const scale = panel[which];
  const axis = {
    title: { text: plain(scale.label), standoff: 6 },
    type: scale.log ? "log" : "linear",
    automargin: true,
    gridcolor: "#e4e6ea",
    zeroline: false,
    showline: true,
    minorloglabels: "complete",
  };
  axis.tickformat = scale.percent ? ".3~%" : scale.log ? ",~g" : ",.9~g";
  if (scale.whole && scale.limits?.[1] < 6) axis.dtick = 1;
  if (scale.log) {
    // Left to itself, plotly.js numbers every digit over two decades, one on top of another.
    const span = decades(
      scale,
      panel.traces.map((trace) => trace[which]),
    );
    if (span > 0.7 && span < 7) axis.dtick = span < 2.5 ? "D2" : 1;
  }
  if (scale.limits) axis.range = scale.log ? scale.limits.map(Math.log10) : scale.limits;
  if (scale.ticks) {
    const ticks = scale.ticks.filter((_, at) => at % Math.ceil(scale.ticks.length / 40) === 0);
    Object.assign(axis, { tickvals: ticks.map(([place]) => place), ticktext: ticks.map(([, name]) => plain(name)) });
  }
  return axis;
}

// `host` gives the colours, a function that describes a run, and one that is told of the runs behind a click.
async function drawPanel(frame, panel, host, height = 330) {
  await loadLibrary();
  const marks = panel.traces.map((trace) => marksOf(trace, panel));
  const layout = {
    xaxis: plotlyAxis(panel, "x"),
    yaxis: plotlyAxis(panel, "y"),
    barmode: "overlay",
    hovermode: "closest",
    height: height + 20 * Math.min(Math.ceil(panel.traces.length / 3), 6),
    margin: { l: 55, r: 15, t: 24, b: 45 },
    showlegend: true,
    legend: { orientation: "h", x: 0, yref: "container", y: 0, yanchor: "bottom" },
    font: { family: "system-ui, sans-serif", size: 12, color: "#1c2128" },
    hoverlabel: { align: "left" },
  };
  if (panel.diagonal)
    layout.shapes = [{ type: "line", x0: 0, y0: 0, x1: 1, y1: 1, xref: "paper", yref: "paper", opacity: 0.4 }];
  if (marks.some((trace) => trace.some((mark) => mark.length > 1))) {
    const corner = { x: 0, y: 1, xref: "paper", yref: "paper", yanchor: "bottom", showarrow: false };
    layout.annotations = [{ ...corner, text: "Close points are merged, so density is not to scale.", opacity: 0.7 }];
  }
  const traces = panel.traces.map((trace, at) => plotlyTrace(trace, marks[at], panel, host));
  await Plotly.newPlot(frame, traces, layout, CONFIG);
  frame.on("plotly_click", ({ points: [{ curveNumber, pointNumber }] }) => {
    const trace = panel.traces[curveNumber];
    if (trace.runs?.length)
      host.choose(runsAt(trace, marks[curveNumber][pointNumber]), [panel.title, trace.name], frame);
  });
}

// Puts a chart in the place of its picture, which stays for print.
async function drawChart(figure, chart, host) {
  await loadLibrary();
  const panels = element("div", { className: `panels${chart.wide ? " wide" : ""}` });
  panels.style.setProperty("--columns", chart.columns);
  const frames = chart.panels.map((panel) => {
    const frame = element("div");
    const remarks = panel.remarks.map((textContent) => element("p", { className: "note", textContent }));
    panels.append(element("div", {}, element("h3", { textContent: panel.title }), frame, ...remarks));
    return frame;
  });
  const caveat = chart.caveat ? [element("p", { className: "note caveat screen", textContent: chart.caveat })] : [];
  figure.querySelector("img").after(...caveat, panels);
  figure.classList.add("live");
  for (const [at, frame] of frames.entries()) await drawPanel(frame, chart.panels[at], host);
}
