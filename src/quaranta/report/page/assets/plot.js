// Draws daily curves into an <svg>, at the size that it has on the page.

const DAY = 86400000;

const formatCount = (value) => Math.round(value).toLocaleString("en-GB");

function formatDate(time, parts = { day: "numeric", month: "long", year: "numeric" }) {
  return new Date(time).toLocaleDateString("en-GB", { ...parts, timeZone: "UTC" });
}

function addShape(parent, name, attributes, text = "") {
  const shape = document.createElementNS(parent.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, value);
  shape.textContent = text;
  parent.append(shape);
}

function countTicks(highest, logarithmic) {
  if (logarithmic) {
    const decades = Math.max(1, Math.ceil(Math.log10(highest)));
    return Array.from({ length: decades + 1 }, (_, power) => 10 ** power);
  }
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(highest / 5)));
  const step = unit * [1, 2, 5, 10].find((size) => highest / (unit * size) <= 5);
  return Array.from({ length: Math.ceil(highest / step) + 1 }, (_, index) => index * step);
}

function dateTicks(start, days, most) {
  const all = Array.from({ length: days }, (_, day) => ({ day, date: new Date(start + day * DAY) }));
  const months = all.filter(({ date }) => date.getUTCDate() === 1);
  const ticks = months.length >= 2 ? months : all.filter(({ day }) => day % 7 === 0);
  const parts = days > 366 ? { month: "short", year: "numeric" } : { day: "numeric", month: "short" };
  return ticks
    .filter((_, index) => index % Math.ceil(ticks.length / most) === 0)
    .map(({ day, date }) => ({ day, label: formatDate(date, parts) }));
}

function drawPlot(svg, { start, reported, curves, marks, logarithmic }) {
  const width = svg.parentElement.clientWidth;
  const height = Math.min(260, Math.max(190, width * 0.6));
  const series = Object.values(curves);
  const days = Math.max(...series.map((values) => values.length));
  // A backlog reported on one day would otherwise flatten every curve.
  const modelled = Math.max(1, ...series.flat());
  const highest = Math.max(modelled, ...reported.filter((value) => value <= 2 * modelled));
  const ticks = countTicks(highest, logarithmic);
  const top = ticks.at(-1);
  const box = { left: 12 + 7 * formatCount(top).length, right: width - 18, top: 10, foot: height - 24 };
  const share = (value) => (logarithmic ? Math.log(Math.max(value, 1)) / Math.log(top) : value / top);
  const x = (day) => box.left + ((box.right - box.left) * day) / Math.max(1, days - 1);
  const y = (value) => box.foot - (box.foot - box.top) * share(value);

  svg.replaceChildren();
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  for (const tick of ticks) {
    addShape(svg, "path", { class: "grid", d: `M${box.left},${y(tick)}H${box.right}` });
    addShape(svg, "text", { x: box.left - 6, y: y(tick) + 4, "text-anchor": "end" }, formatCount(tick));
  }
  for (const { day, label } of dateTicks(start, days, Math.max(2, Math.floor(width / 75)))) {
    addShape(svg, "path", { class: "grid", d: `M${x(day)},${box.top}V${box.foot + 4}` });
    addShape(svg, "text", { x: x(day), y: height - 6, "text-anchor": "middle" }, label);
  }
  reported.slice(0, days).forEach((value, day) => {
    if (value === null || value < (logarithmic ? 1 : 0) || value > top) return;
    addShape(svg, "circle", { class: "reported", cx: x(day), cy: y(value), r: 1.8 });
  });
  for (const [name, day] of Object.entries(marks)) {
    if (day < 0 || day >= days) continue;
    addShape(svg, "path", { class: `mark ${name}`, d: `M${x(day)},${box.top}V${box.foot}` });
  }
  for (const [name, values] of Object.entries(curves)) {
    const points = values.flatMap((value, day) => (value === null ? [] : `${x(day)},${y(value)}`));
    addShape(svg, "polyline", { class: `curve ${name}`, points: points.join(" ") });
  }
}
