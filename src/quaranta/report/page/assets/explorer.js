// Shows the precomputed scenario that the region menu and the date slider select.

const byName = (name) => document.getElementById(`explorer-${name}`);
const regions = JSON.parse(byName("data").textContent);
const menu = byName("region");
const slider = byName("shift");

const roughly = (value) => formatCount(Number(value.toPrecision(3)));

function describeShift(days) {
  if (days === 0) return "the real date";
  return `${Math.abs(days)} ${Math.abs(days) === 1 ? "day" : "days"} ${days < 0 ? "earlier" : "later"}`;
}

function describeChange(value, baseline) {
  if (value === baseline || baseline <= 0) return "as fitted";
  const ratio = value / baseline;
  if (ratio >= 2) return `${ratio.toFixed(ratio < 10 ? 1 : 0)} times the fitted`;
  return `${Math.round(100 * Math.abs(ratio - 1))}% ${ratio < 1 ? "fewer" : "more"}`;
}

function fillTile(key, scenario, baseline, suffix = "") {
  const tile = byName(key);
  tile.hidden = !scenario[key];
  if (tile.hidden) return;
  const [middle, low, high] = scenario[key];
  tile.querySelector("strong").textContent = roughly(middle);
  tile.querySelector(".interval").textContent = `${roughly(low)} to ${roughly(high)}`;
  tile.querySelector(".change").textContent = describeChange(middle, baseline[key][0]) + suffix;
}

function update() {
  const region = regions[menu.selectedIndex];
  slider.min = region.shifts[0].days;
  slider.max = region.shifts.at(-1).days;
  const distance = (shift) => Math.abs(shift.days - slider.valueAsNumber);
  const scenario = region.shifts.reduce((best, next) => (distance(next) < distance(best) ? next : best));
  const baseline = region.shifts.find((shift) => shift.days === 0);
  const start = Date.parse(region.start);
  const real = Date.parse(region.date);
  const chosen = real + scenario.days * DAY;

  const when = `${formatDate(chosen)}, ${describeShift(scenario.days)}`;
  byName("date").textContent = `${region.measure} on ${when}`;
  slider.setAttribute("aria-valuetext", when);
  fillTile("total_cases", scenario, baseline);
  fillTile("total_deaths", scenario, baseline);
  const peakDay = formatDate(Date.parse(scenario.peak_date), { day: "numeric", month: "long" });
  fillTile("peak", scenario, baseline, `, on ${peakDay}`);

  const counts = ["cases", "deaths"];
  for (const count of counts) byName(count).hidden = !scenario[count];
  for (const count of counts.filter((name) => scenario[name])) {
    drawPlot(byName(count).querySelector("svg"), {
      start,
      reported: region.reported[count] ?? [],
      curves: { baseline: baseline[count], scenario: scenario[count] },
      marks: { baseline: (real - start) / DAY, scenario: (chosen - start) / DAY },
      logarithmic: byName("log").checked,
    });
  }
}

for (const control of [menu, slider, byName("log")]) {
  control.addEventListener("input", update);
  control.addEventListener("change", update);
}
addEventListener("resize", update);
update();
