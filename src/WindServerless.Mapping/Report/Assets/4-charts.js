// The small figures of the evidence.
const [WIDTH, HEIGHT] = [340, 280];
const chart = (label, ...parts) => svg("svg", { class: "chart", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label }, ...parts);
const hint = text => svg("title", {}, text);

/** Two axes with round ticks. Gives their parts, and the functions from values to places. */
function axes(xTitle, xRange, yTitle, yRange) {
  const [left, right, top, bottom] = [56, WIDTH - 12, 8, HEIGHT - 38];
  const place = ([low, high], from, to) => value => from + (to - from) * (value - low) / (high - low);
  const [x, y] = [place(xRange, left, right), place(yRange, bottom, top)];
  const ticks = ([low, high]) => {
    const unit = 10 ** Math.floor(Math.log10((high - low) / 3));
    const step = unit * [1, 2, 5, 10].find(factor => (high - low) / (unit * factor) <= 6);
    return Array.from({ length: 8 }, (_, i) => +((Math.ceil(low / step) + i) * step).toPrecision(3)).filter(tick => tick <= high);
  };
  const parts = [
    ...ticks(xRange).flatMap(tick => [svg("path", { d: `M${x(tick)} ${top}V${bottom}`, stroke: "#e4e9ec" }), svg("text", { x: x(tick), y: bottom + 15, "text-anchor": "middle" }, `${tick}`)]),
    ...ticks(yRange).flatMap(tick => [svg("path", { d: `M${left} ${y(tick)}H${right}`, stroke: "#e4e9ec" }), svg("text", { x: left - 5, y: y(tick) + 4, "text-anchor": "end" }, `${tick}`)]),
    svg("text", { x: (left + right) / 2, y: HEIGHT - 5, "text-anchor": "middle" }, xTitle),
    svg("text", { transform: `translate(11 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, yTitle)];
  return { parts, x, y };
}

function scatterChart(stations) {
  const speeds = stations.flatMap(station => [station.observed, station.predicted]);
  const range = [Math.max(0, Math.min(...speeds) - 0.3), Math.max(...speeds) + 0.3];
  const { parts, x, y } = axes("Measured (m/s)", range, "Predicted (m/s)", range);
  return chart("Predicted against measured wind at each station", parts,
    svg("path", { d: `M${x(range[0])} ${y(range[0])}L${x(range[1])} ${y(range[1])}`, stroke: "#52616b", "stroke-dasharray": "4 3" }),
    stations.map(station => svg("circle", { cx: x(station.observed), cy: y(station.predicted), r: 4, fill: station.heldOut ? "#b4530a" : "#14607a", "fill-opacity": 0.75 }, hint(station.name))));
}

function residualChart(stations) {
  const { west, north, columns, rows, cellSize } = data.view;
  const [xs, ys] = [[west, west + columns * cellSize, ...stations.map(station => station.x)], [north, north - rows * cellSize, ...stations.map(station => station.y)]];
  const [midX, midY] = [xs, ys].map(values => (Math.min(...values) + Math.max(...values)) / 2);
  const scale = Math.min((WIDTH - 30) / (Math.max(...xs) - Math.min(...xs)), (HEIGHT - 50) / (Math.max(...ys) - Math.min(...ys)));
  const place = (x, y) => `${(WIDTH / 2 + (x - midX) * scale).toFixed(1)} ${(HEIGHT / 2 - 10 - (y - midY) * scale).toFixed(1)}`;
  const largest = Math.max(0.1, ...stations.map(station => Math.abs(station.predicted - station.observed)));
  const mark = (at, error, ...label) => {
    const size = Math.sign(error) * Math.max(1.5, (stations.length > 300 ? 5 : 12) * Math.sqrt(Math.abs(error) / largest));
    return svg("path", { d: `M${at}m0 ${-size}l${size} ${1.6 * size}h${-2 * size}z`, fill: error > 0 ? "#d9730d" : "#1f6fb2", "fill-opacity": 0.85 }, ...label);
  };
  return chart("The error at each station, on the region's outline",
    svg("path", { d: data.outline.flat().map(ring => `M${ring.map(point => place(...point)).join("L")}z`).join(""), fill: "#eef2f4", stroke: "#9aa7ae", "stroke-width": 0.6, "fill-rule": "evenodd" }),
    stations.map(station => mark(place(station.x, station.y), station.predicted - station.observed, hint(`${station.name}: ${fixed(station.predicted - station.observed, 2)} m/s`))),
    mark(`20 ${HEIGHT - 12}`, largest), svg("text", { x: 38, y: HEIGHT - 8 }, `${fixed(largest, 1)} m/s`));
}

function variogramChart(bins) {
  const top = 1.1 * Math.max(1e-6, ...bins.flatMap(bin => [bin.semivariance, bin.fitted]));
  const { parts, x, y } = axes("Distance between stations (km)", [0, bins.at(-1).distance / 950], "Semivariance", [0, top]);
  const most = Math.max(...bins.map(bin => bin.pairs));
  return chart("The variogram, measured and fitted", parts,
    svg("path", { d: `M${bins.map(bin => `${x(bin.distance / 1000)} ${y(bin.fitted)}`).join("L")}`, fill: "none", stroke: "#b4530a", "stroke-width": 2 }),
    bins.map(bin => svg("circle", { cx: x(bin.distance / 1000), cy: y(bin.semivariance), r: 2 + 4 * Math.sqrt(bin.pairs / most), fill: "#14607a", "fill-opacity": 0.75 }, hint(`${bin.pairs} pairs`))));
}

function monthBars(months, tallest) {
  return svg("svg", { viewBox: "0 0 96 54", role: "img", "aria-label": `Monthly means in m/s: ${months.map(mean => fixed(mean, 1) || "none").join(", ")}` },
    months.map((mean, i) => svg("rect", { x: 8 * i, y: 54 - 54 * mean / tallest, width: 6.5, height: 54 * mean / tallest, fill: "#4d93a8" })));
}

function windRose(frequencies) {
  const [most, half] = [Math.max(...frequencies), Math.PI / frequencies.length];
  const tip = (angle, frequency) => `${27 * Math.sin(angle) * frequency / most} ${-27 * Math.cos(angle) * frequency / most}`;
  return svg("svg", { viewBox: "-27 -27 54 54", role: "img", "aria-label": `Wind rose: most often from ${frequencies.indexOf(most) * 360 / frequencies.length}°` },
    svg("circle", { r: 26.5, fill: "none", stroke: "#d9e0e4" }),
    frequencies.map((frequency, i) => svg("path", { d: `M0 0L${tip((2 * i - 0.85) * half, frequency)}L${tip((2 * i + 0.85) * half, frequency)}z`, fill: "#14607a" })));
}
