// What every part of the report uses. Text only ever enters the page as text nodes, never as markup.
const data = JSON.parse(document.getElementById("data").textContent);
const summary = data.summary;
const byId = id => document.getElementById(id);
const NEVER_COLOUR = [178, 184, 188];

function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat().filter(child => child !== null && child !== undefined && child !== false));
  return node;
}
const html = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const fixed = (value, decimals) => value === null || value === undefined ? "" : value.toLocaleString("en-GB", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
const percent = share => `${Math.round(100 * share)}%`;
const sensible = value => Math.abs(value) >= 100 ? fixed(value, 0) : Math.abs(value) >= 10 ? fixed(value, 1) : Math.abs(value) >= 0.1 || value === 0 ? fixed(value, 2) : fixed(value, 4);
const unitOf = layer => ({ "1": "", "W/m2": "W/m²" })[layer.unit] ?? layer.unit;
const amount = (layer, value) => value === Infinity ? "never" : layer.quantity === "capacity-factor" ? `${fixed(100 * value, 1)}%` : `${sensible(value)} ${unitOf(layer)}`.trim();

// A link to a private container carries its token in the query, which the report's own files need too.
const address = file => file + location.search;

const arriving = new Map();
window.windmapData = (name, payload) => arriving.get(name).resolve(payload);

/** Data come as scripts, because a page that was opened from a folder may not fetch. */
function load(name) {
  if (!arriving.has(name)) {
    const entry = {};
    entry.promise = new Promise((resolve, reject) => {
      entry.resolve = resolve;
      const script = html("script", { src: address(`report/${name.replaceAll("/", "_")}.js`) });
      script.onerror = () => {
        arriving.delete(name);
        reject(new Error("The folder \"report\" beside this page is missing or cannot be read."));
      };
      document.head.append(script);
    }).then(decode);
    arriving.set(name, entry);
  }
  return arriving.get(name).promise;
}

/** The inverse of PackedCells.cs. */
async function decode({ low, high, logarithmic, cells }) {
  const packed = Uint8Array.from(atob(cells), character => character.charCodeAt(0));
  const bytes = new Uint8Array(await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer());
  const values = new Float32Array(bytes.length / 2);
  for (let i = 0, code = 0; i < values.length; i++) {
    const step = (bytes[i] << 8) | bytes[values.length + i];
    code = (code + ((step >> 1) ^ -(step & 1))) & 0xffff;
    const level = low + (high - low) * (code - 1) / 65533;
    values[i] = code === 0 ? NaN : code === 0xffff ? Infinity : logarithmic ? Math.exp(level) : level;
  }
  return values;
}

/** From a value to a colour of the viridis scale, and back from a place on the scale to its value. */
function colourScale({ low, high, logarithmic, reversed }) {
  const warp = logarithmic ? Math.log : value => value;
  const at = share => {
    const position = Math.min(1, Math.max(0, reversed ? 1 - share : share)) * (data.colours.length - 1);
    const index = Math.min(data.colours.length - 2, Math.floor(position));
    return data.colours[index].map((part, i) => Math.round(part + (data.colours[index + 1][i] - part) * (position - index)));
  };
  const table = Array.from({ length: 256 }, (_, i) => at(i / 255));
  const [from, span] = [warp(low), warp(high) - warp(low)];
  return {
    table,
    colour: value => value === Infinity ? NEVER_COLOUR : table[span > 0 ? Math.min(255, Math.max(0, Math.round(255 * (warp(value) - from) / span))) : 128],
    value: share => logarithmic ? Math.exp(from + share * span) : from + share * span,
  };
}

function paint(values, columns, rows, scale) {
  const canvas = html("canvas", { width: columns, height: rows });
  const image = new ImageData(columns, rows);
  values.forEach((value, cell) => {
    if (!Number.isNaN(value)) {
      image.data.set(scale.colour(value), 4 * cell);
      image.data[4 * cell + 3] = 255;
    }
  });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

function drawLegend(node, layer, scale, note) {
  const label = share => layer.quantity === "capacity-factor" ? percent(scale.value(share)) : sensible(scale.value(share));
  build(node, {}, [node.replaceChildren(),
    html("strong", {}, layer.title + (unitOf(layer) ? ` (${unitOf(layer)})` : "")),
    html("div", { class: "ramp", style: `background: linear-gradient(to right, ${scale.table.filter((_, i) => i % 15 === 0).map(colour => `rgb(${colour})`)})` }),
    html("div", { class: "ticks" }, [0, 0.25, 0.5, 0.75, 1].map(share => html("span", {}, (share === 0 ? "≤ " : share === 1 ? "≥ " : "") + label(share)))),
    layer.quantity === "payback" && html("div", {}, html("span", { class: "swatch", style: `background: rgb(${NEVER_COLOUR})` }), "never pays back"),
    note && html("div", { class: "muted" }, note)]);
}
