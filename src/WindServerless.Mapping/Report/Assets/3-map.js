// The map is drawn in the grid's own metres, so every cell stays square and nothing is resampled.
(() => {
  const view = data.view;
  const [east, south] = [view.west + view.columns * view.cellSize, view.north - view.rows * view.cellSize];
  const bounds = L.latLngBounds([south, view.west], [view.north, east]);
  const MONTHS = "January February March April May June July August September October November December".split(" ");
  const controls = Object.fromEntries(["quantity", "height", "month", "turbine"].map(id => [id, byId(id)]));
  const find = name => data.layers.find(layer => layer.name === name);

  byId("map").style.aspectRatio = Math.min(1.9, Math.max(1, view.columns / view.rows));
  const map = L.map("map", { crs: L.CRS.Simple, minZoom: -16, maxZoom: 0, zoomSnap: 0.05, zoomAnimation: false, fadeAnimation: false, scrollWheelZoom: false });
  const fit = () => map.fitBounds(bounds, { padding: [12, 12], animate: false });
  fit();
  map.setMinZoom(map.getZoom() - 2).setMaxZoom(Math.log2(48 / view.cellSize));
  map.attributionControl.setPrefix("Leaflet");
  map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
  L.control.scale({ imperial: false }).addTo(map);
  map.createPane("cells").style.zIndex = 300;
  const picture = L.imageOverlay("data:image/gif;base64,R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==", bounds, { pane: "cells", alt: "" }).addTo(map);
  L.polyline(data.outline.flat().map(ring => ring.map(([x, y]) => [y, x])), { color: "#17222b", weight: 0.7, interactive: false }).addTo(map);
  const stations = L.layerGroup(data.stations.map(station =>
    L.circleMarker([station.y, station.x], { radius: data.stations.length > 300 ? 2 : 4, color: "#17222b", weight: 1.2, fillColor: station.heldOut ? "#f0a04b" : "#fff", fillOpacity: 1 })
      .bindTooltip(html("span", {}, `${station.name}: ${fixed(station.observed, 2)} m/s measured`)))).addTo(map);
  const pin = L.circleMarker([0, 0], { radius: 8, color: "#d1261b", weight: 3, fill: false, interactive: false });
  let layer = null;
  let spot = null;

  function offer(select, values, label, chosen) {
    select.replaceChildren(...values.map(value => html("option", { value }, label(value))));
    select.value = chosen ?? "";
    select.parentElement.hidden = values.length === 0;
  }

  function choose() {
    const alike = data.layers.filter(other => other.quantity === controls.quantity.value);
    const matches = other => ["height", "month", "turbine"].filter(key => `${other[key]}` === `${controls[key].value || layer[key]}`).length;
    show(alike.reduce((best, other) => matches(other) > matches(best) ? other : best));
  }

  async function show(next) {
    layer = next;
    const options = key => [...new Set(data.layers.filter(other => other.quantity === layer.quantity && other[key] !== null).map(other => other[key]))];
    offer(controls.quantity, [...new Set(data.layers.map(other => other.quantity))], quantity => data.layers.find(other => other.quantity === quantity).label, layer.quantity);
    offer(controls.height, options("height"), height => `${height} m`, layer.height);
    offer(controls.month, options("month"), month => MONTHS[month - 1], layer.month);
    offer(controls.turbine, options("turbine"), id => id, layer.turbine);
    remember();
    try {
      const [values, scale] = [await load(next.name), colourScale(next.scale)];
      if (layer !== next) return;
      picture.setUrl(paint(values, view.columns, view.rows, scale).toDataURL());
      drawLegend(byId("legend"), layer, scale, view.cellSize > summary.grid.cellSize && `One cell in every ${fixed(view.cellSize, 0)} m is shown. The rasters have them all.`);
      byId("map").dataset.layer = layer.name;
      await inspect();
    } catch (problem) {
      byId("legend").replaceChildren(html("strong", {}, problem.message));
    }
  }

  /** Latitude and longitude, between the points of a small lattice over the map. */
  function degrees({ x, y }) {
    const last = data.degrees.length - 1;
    const [across, down] = [(x - view.west) / (east - view.west) * last, (view.north - y) / (view.north - south) * last];
    const [i, j] = [Math.min(last - 1, Math.floor(across)), Math.min(last - 1, Math.floor(down))];
    const mix = (a, b, share) => a.map((part, k) => part + share * ((b[k] - part + 540) % 360 - 180));
    return mix(mix(data.degrees[j][i], data.degrees[j][i + 1], across - i), mix(data.degrees[j + 1][i], data.degrees[j + 1][i + 1], across - i), down - j);
  }

  async function inspect() {
    if (spot === null) return;
    const [asked, shown] = [spot, layer];
    const [column, row] = [Math.floor((spot.x - view.west) / view.cellSize), Math.floor((view.north - spot.y) / view.cellSize)];
    const inside = column >= 0 && column < view.columns && row >= 0 && row < view.rows;
    const read = async source => inside ? (await load(source.name))[row * view.columns + column] : NaN;
    const turbine = data.turbines.find(known => known.id === layer.turbine) ?? data.turbines[0];
    const wind = find(`wind-speed-${layer.height ?? turbine?.hubHeight ?? 10}m`);
    const sources = [...new Set([layer, wind, ...["aep", "p90", "payback"].map(quantity => find(`${quantity}-${turbine?.id}`)), find("roughness")])].filter(Boolean);
    const [low, error, ...values] = await Promise.all([find("wind-speed-10m"), find("wind-speed-10m-error"), ...sources].map(read));
    if (spot !== asked || layer !== shown) return;

    const margin = summary.error.intervalFactor * error / low;
    pin.setLatLng([spot.y, spot.x]).addTo(map);
    byId("spot").replaceChildren(...Number.isNaN(low) ? [html("h3", {}, "At a site"), html("p", {}, "The maps have no value here.")] : [
      html("h3", {}, degrees(spot).map((part, i) => `${fixed(Math.abs(part), 4)}° ${["NS", "EW"][i][+(part < 0)]}`).join(", ")),
      html("dl", {}, sources.flatMap((source, i) => [
        html("dt", {}, source.title),
        html("dd", { "data-layer": source.name, "data-value": values[i] }, html("strong", {}, Number.isNaN(values[i]) ? "no value" : amount(source, values[i])),
          source === wind && ` ± ${fixed(values[i] * error / low, 2)}; nine times in ten from ${fixed(Math.max(0, values[i] * (1 - margin)), 1)} to ${fixed(values[i] * (1 + margin), 1)}`)]))]);
  }

  function pick({ lat, lng }) {
    spot = { x: lng, y: lat };
    remember();
    inspect().catch(problem => byId("spot").replaceChildren(problem.message));
  }

  function remember() {
    if (layer === null) return;
    const state = new URLSearchParams({ layer: layer.name, x: map.getCenter().lng.toFixed(0), y: map.getCenter().lat.toFixed(0), zoom: map.getZoom().toFixed(2) });
    if (spot !== null) state.set("site", `${spot.x.toFixed(1)}_${spot.y.toFixed(1)}`);
    history.replaceState(null, "", `#${state}`);
  }

  function recall() {
    const state = new URLSearchParams(location.hash.slice(1));
    const [x, y, zoom] = ["x", "y", "zoom"].map(key => parseFloat(state.get(key)));
    const site = (state.get("site") ?? "").split("_").map(parseFloat);
    spot = site.length === 2 && site.every(Number.isFinite) ? { x: site[0], y: site[1] } : null;
    if ([x, y, zoom].every(Number.isFinite)) map.setView([y, x], zoom, { animate: false });
    show(find(state.get("layer")) ?? data.layers.find(other => other.quantity === "payback") ?? find("wind-speed-10m"));
  }

  Object.values(controls).forEach(select => select.addEventListener("change", choose));
  byId("show-stations").addEventListener("change", event => event.target.checked ? stations.addTo(map) : stations.remove());
  byId("map").addEventListener("keydown", event => event.key === "Enter" && event.target === byId("map") && pick(map.getCenter()));
  map.on("click", event => pick(event.latlng)).on("moveend", remember);
  addEventListener("hashchange", recall);
  matchMedia("print").addEventListener("change", () => map.invalidateSize({ animate: false }) && fit());
  recall();
})();
