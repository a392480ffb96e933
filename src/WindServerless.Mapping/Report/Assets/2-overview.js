// The part that is read first: what the map says and how far to trust it, in plain words.
(() => {
  const { error, period, grid, stations, yardstick } = summary;
  const years = period.from === null ? "Not stated" : period.from === period.to ? `${period.from}` : `${period.from}–${period.to ?? ""}`;
  const wind = data.layers.find(layer => layer.name === "wind-speed-10m");
  const best = summary.candidates.find(candidate => candidate.id === summary.best);
  const fact = (figure, meaning) => html("div", { class: "fact" }, html("strong", {}, figure), meaning);

  byId("title").textContent = data.title;
  byId("subtitle").textContent = `Mean wind from weather stations, on cells of ${fixed(grid.cellSize, 0)} m`;
  byId("facts").append(
    fact(`${fixed(wind.scale.low, 1)}–${fixed(wind.scale.high, 1)} m/s`, "mean wind at 10 m, in nearly all of the region"),
    fact(`± ${fixed(error.rmse, 2)} m/s`, "error to expect at a new site"),
    fact(`${stations.used} stations`, `used${stations.validation ? `, ${stations.validation} held out` : ""}${stations.excluded ? `, ${stations.excluded} left out` : ""}`),
    fact(years, "period of the measurements"));
  byId("story").append(
    html("p", {}, `The map was tested by hiding each station in turn and redoing all the work without it. It typically missed the hidden station by ${fixed(error.rmse, 2)} m/s, ` +
      `or ${percent(error.rmse / wind.mean)} of the wind, and ${percent(error.coverage90)} of the stations fell inside their 90% range. ` +
      "Energy is two to three times as uncertain as wind, so measure on the spot before you buy."),
    html("p", {}, "The winning method is ", html("strong", {}, summary.best), `: ${best.description}. ${summary.why}`,
      yardstick ? ` Its error is ${fixed(yardstick.ratio, 2)} times that of the published method for Flanders (90% range ${yardstick.interval90.map(bound => fixed(bound, 2)).join(" to ")}).` : ""));
  byId("warnings").append(...summary.warnings.map(warning => html("li", {}, warning)));
  byId("cautions").hidden = summary.warnings.length === 0;

  const list = (title, ids) => ids.length > 0 && html("p", {}, `${title}: ${ids.slice(0, 50).join(", ")}${ids.length > 50 ? " and more" : ""}.`);
  build(byId("change"), {}, data.changes === null ? [html("p", {}, "There was no earlier run to compare with.")]
    : [html("p", {}, data.changeText), list("Added", data.changes.stationsAdded), list("Removed", data.changes.stationsRemoved)]);
  byId("files").append(...data.files.map(file => html("a", { href: address(file) }, file)));
  byId("colophon").textContent = `Study ${summary.study}, run ${summary.run}, by WindServerless ${summary.productVersion}.`;
})();
