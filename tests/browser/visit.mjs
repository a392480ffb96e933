// Uses a report as a visitor would, and prints what happened as JSON. ReportTests.cs judges it.
// usage: node visit.mjs CHROMIUM URL X Y WIDTH
import axe from "axe-core";
import { chromium } from "playwright-core";
import { statSync } from "node:fs";

const [executablePath, url, x, y, width] = process.argv.slice(2);
const home = new URL(url);
const seen = { errors: [], outside: [], bytes: 0 };
const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] });
try {
  const page = await browser.newPage({ viewport: { width: +width, height: 900 } });
  page.on("console", message => message.type() === "error" && seen.errors.push(message.text()));
  page.on("pageerror", error => seen.errors.push(error.message));
  page.on("dialog", dialog => seen.errors.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on("request", request => {
    const target = new URL(request.url());
    if (target.protocol !== "data:" && (target.protocol !== home.protocol || target.host !== home.host)) seen.outside.push(target.href);
  });
  page.on("response", response => seen.bytes += response.url().startsWith("file:") ? statSync(new URL(response.url())).size : +(response.headers()["content-length"] ?? 0));
  const showing = layer => page.waitForSelector(`#map[data-layer="${layer}"]`);
  const valueOf = async layer => +await page.getAttribute(`dd[data-layer="${layer}"]`, "data-value");

  await page.goto(url);
  await page.waitForSelector("#map[data-layer]");
  await page.locator("#candidates").scrollIntoViewIfNeeded();
  await page.waitForLoadState("networkidle");
  seen.firstBytes = seen.bytes;
  seen.overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  seen.text = await page.textContent("main");

  // The address centres the map on the known point, and the click is a real one in the middle.
  await page.evaluate(hash => location.hash = hash, `layer=roughness&x=${x}&y=${y}&zoom=-4`);
  await showing("roughness");
  await page.getByLabel("Show").selectOption("wind-speed");
  await page.getByLabel("Height").selectOption("30");
  await showing("wind-speed-30m");
  await page.click("#map");
  seen.clicked = await valueOf("wind-speed-30m");
  seen.legend = await page.textContent("#legend");

  await page.reload();
  await showing("wind-speed-30m");
  seen.reloaded = await valueOf("wind-speed-30m");

  await page.evaluate(hash => location.hash = hash, `layer=power-density-10m&x=${x}&y=${y}&zoom=-4`);
  await showing("power-density-10m");
  await page.press("#map", "Enter");
  seen.byKeyboard = await valueOf("power-density-10m");

  await page.evaluate(axe.source);
  seen.violations = (await page.evaluate(() => window.axe.run())).violations
    .filter(finding => ["serious", "critical"].includes(finding.impact)).map(finding => `${finding.id}: ${finding.nodes[0].html.slice(0, 200)}`);
  console.log(JSON.stringify(seen));
} finally {
  await browser.close();
}
