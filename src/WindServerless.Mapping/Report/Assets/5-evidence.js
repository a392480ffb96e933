// The evidence: validation, the ranking, every candidate's map, and the stations.
(() => {
  /** Shows the first few items, and a button for the rest. Print has them all. */
  function folded(parent, items, first, what) {
    const rest = items.slice(first);
    if (rest.length === 0) return;
    const button = html("button", { type: "button" }, `Show all ${items.length} ${what}`);
    const unfold = () => [...rest, button].forEach(item => { item.hidden = item === button; });
    rest.forEach(item => { item.hidden = true; });
    button.addEventListener("click", unfold);
    addEventListener("beforeprint", unfold);
    parent.append(button);
  }

  function table(parent, label, columns, rows, first) {
    const cell = (tag, text, i) => html(tag, columns[i].startsWith("#") ? { class: "number" } : {}, text);
    const lines = rows.map(({ cells, marked }) => html("tr", marked ? { class: "marked" } : {}, cells.map((text, i) => cell("td", text, i))));
    parent.append(html("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": label },
      html("table", {}, html("thead", {}, html("tr", {}, columns.map((name, i) => cell("th", name.replace("#", ""), i)))), html("tbody", {}, lines))));
    folded(parent, lines, first, label);
  }

  function cards(parent, items, first, what) {
    parent.append(html("div", { class: "cards" }, items));
    folded(parent, items, first, what);
  }

  const predicted = data.stations.filter(station => station.predicted !== null);
  byId("scatter").append(scatterChart(predicted));
  byId("residuals").append(residualChart(predicted));
  byId("variogram-figure").hidden = data.variogram === null;
  if (data.variogram !== null) {
    byId("variogram").append(variogramChart(data.variogram.bins));
    byId("variogram-caption").textContent = `How stations differ with distance, for ${data.variogram.candidate}. Dots are measured, and the line is the fit.`;
  }

  const prominent = candidate => ["nested", "best"].includes(candidate.status) || ["published-recipe", "none.mean"].includes(candidate.id);
  const ordered = [...summary.candidates.filter(prominent), ...summary.candidates.filter(candidate => !prominent(candidate))];
  const remark = { nested: "the error to expect", best: "winner", ok: "" };
  table(byId("ranking"), "candidates", ["#Rank", "Candidate", "#RMSE", "#Bias", "#r", "Note"], ordered.map(candidate => ({
    marked: candidate.status === "best",
    cells: [`${candidate.rank ?? ""}`, html("span", { title: candidate.description }, candidate.id), fixed(candidate.scores?.rmse, 3), fixed(candidate.scores?.me, 3), fixed(candidate.scores?.r, 2),
      remark[candidate.status] ?? [candidate.status, candidate.reason].filter(Boolean).join(": ")],
  })), 10);

  const { ids, columns, rows, scale: range } = data.thumbnails;
  load("candidates").then(values => {
    const scale = colourScale(range);
    drawLegend(byId("candidate-legend"), data.layers.find(layer => layer.name === "wind-speed-10m"), scale);
    cards(byId("candidates"), ordered.filter(candidate => ids.includes(candidate.id)).map(candidate => {
      const start = ids.indexOf(candidate.id) * columns * rows;
      return html("div", { class: "card" }, build(paint(values.subarray(start, start + columns * rows), columns, rows, scale), { role: "img", "aria-label": `Map by ${candidate.id}` }, []),
        html("strong", {}, candidate.id), candidate.scores ? `error ${fixed(candidate.scores.rmse, 2)} m/s` : "not scored");
    }), 10, "maps");
  }).catch(problem => byId("candidates").append(problem.message));

  const tallest = Math.max(...data.stations.map(station => Math.max(0, ...station.months ?? [])));
  cards(byId("stations"), data.stations.slice(0, data.mostListed).map(station => html("div", { class: "card" },
    html("strong", {}, station.name),
    station.name !== station.id && html("div", { class: "muted" }, station.id),
    html("div", {}, `${fixed(station.observed, 2)} m/s measured${station.predicted === null ? "" : `, ${fixed(station.predicted, 2)} predicted`}${station.heldOut ? "; held out" : ""}`),
    station.years && html("div", { class: "muted" }, `${fixed(station.days, 0)} days. ${station.years.map(([year, mean]) => `${year}: ${fixed(mean, 1)}`).join(", ")}`),
    station.months && monthBars(station.months, tallest),
    station.rose && windRose(station.rose),
    station.reason && html("div", { class: "muted" }, station.reason))), 10, "stations");
  if (Math.max(data.stations.length, summary.stations.excluded) > data.mostListed) {
    byId("stations").append(html("p", { class: "muted" }, `Each list here stops at ${data.mostListed}. stations.csv has them all.`));
  }

  byId("excluded-title").hidden = data.excluded.length === 0;
  if (data.excluded.length > 0) {
    table(byId("excluded"), "excluded stations", ["Station", "Id", "Why"], data.excluded.map(station => ({ cells: [station.name, station.id, station.reason] })), 6);
  }
})();
