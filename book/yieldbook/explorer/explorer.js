// Draws the curve that the sliders choose. Inventory and release are in multiples of demand.
const HEIGHT = 330;
const MARGIN = { left: 46, right: 10, top: 10, bottom: 42 };

const minus = (text) => text.replace("-", "−");
const inDemands = (value) => minus(`${+value.toPrecision(3)} d`);
const scale = (from, to, start, end) => (v) => start + ((v - from) / (to - from)) * (end - start);
const points = (xs, ys) => xs.map((x, i) => `${x.toFixed(2)},${ys[i].toFixed(2)}`).join(" ");
const line = (kind, xs, ys) => `<polyline class="${kind}" points="${points(xs, ys)}"/>`;
const area = (kind, xs, ys) => `<polygon class="${kind}" points="${points(xs, ys)}"/>`;
const text = (words, x, y, anchor, more = "") =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}" ${more}>${words}</text>`;

function ticks(from, to, most) {
  const power = 10 ** Math.max(0, Math.floor(Math.log10((to - from) / most)));
  const step = [1, 2, 5, 10].map((m) => m * power).find((size) => (to - from) / size <= most);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
}

function axes(data, x, y) {
  const [left, right, bottom, top] = [x(data.left), x(data.right), y(0), y(data.top)];
  return [
    ...ticks(data.left, data.right, 10).map(
      (v) =>
        line("grid", [x(v), x(v)], [bottom, top]) +
        text(minus(`${v}`), x(v), bottom + 17, "middle", 'class="x-tick"'),
    ),
    ...ticks(0, data.top, 6).map(
      (v) =>
        line("grid", [left, right], [y(v), y(v)]) +
        text(v, left - 6, y(v), "end", 'class="y-tick" dy="4"'),
    ),
    line("", [left, left, right], [top, bottom, bottom]),
    text("Inventory, in multiples of d", (left + right) / 2, HEIGHT - 5, "middle"),
    text("Release, in multiples of d", -(top + bottom) / 2, 13, "middle", 'transform="rotate(-90)"'),
  ].join("");
}

// The yield's density, with the lots that fall below q shaded.
function inset(density, q, right) {
  const [x, y] = [scale(0, 1, right - 100, right - 6), scale(0, Math.max(...density), 56, 18)];
  const yields = density.map((_, i) => (i + 0.5) / density.length);
  const poor = density.filter((_, i) => i === 0 || yields[i] < q);
  const across = [0, ...poor.map((_, i) => Math.min(yields[i], q)), q, q];
  return [
    area("floor", across.map(x), [0, ...poor, poor.at(-1), 0].map(y)),
    line("", [0, ...yields, 1, 0].map(x), [0, ...density, 0, 0].map(y)),
    text("0", x(0), 71, "middle") + text("yield", x(0.5), 71, "middle"),
    text("1", x(1), 71, "middle"),
    text(`q = ${q.toPrecision(2)}`, right - 2, 90, "end", 'class="floor"'),
  ].join("");
}

function explore(data) {
  const root = document.querySelector(".yl-explorer:not(.yl-live)");
  if (!root) return;
  root.classList.add("yl-live");
  root.querySelector(".yl-controls").style.display = "";
  const sliders = [...root.querySelectorAll("input")];
  const svg = root.querySelector("svg");
  const curveAt = (stops) =>
    data.curves[stops.reduce((index, stop, i) => index * data.labels[i].length + stop)];

  function draw() {
    const stops = sliders.map((slider) => slider.valueAsNumber);
    const [shape, level, holding, horizon] = stops;
    const [curve, q] = [curveAt(stops), data.q[shape][level]];
    // Drawn at the width that it has, so that text keeps its size on a phone.
    const width = Math.max(root.clientWidth, 260);
    const x = scale(data.left, data.right, MARGIN.left, width - MARGIN.right);
    const y = scale(0, data.top, HEIGHT - MARGIN.bottom, MARGIN.top);
    const policy = (kind, { x: xs, y: ys }) =>
      line(kind, [...xs, data.right].map(x), [...ys, 0].map(y));
    const key = (kind, words, row) =>
      text(words, x(data.right) - 30, 110 + 18 * row, "end", `class="${kind}"`) +
      line(kind, [x(data.right) - 25, x(data.right) - 2], [106 + 18 * row, 106 + 18 * row]);
    const box = `0 ${MARGIN.top} ${width} ${HEIGHT}`;
    svg.setAttribute("viewBox", `0 0 ${width} ${HEIGHT}`);
    svg.innerHTML = [
      axes(data, x, y),
      `<svg y="${MARGIN.top}" width="${width}" height="${HEIGHT}" viewBox="${box}">`,
      area("floor", [data.left, data.left, 1].map(x), [0, (1 - data.left) / q, 0].map(y)),
      holding ? policy("free-stock", curveAt([shape, level, 0, horizon])) : "",
      policy("policy", curve),
      "</svg>",
      inset(data.densities[shape], q, x(data.right)),
      key("policy", "optimal", 0),
      holding ? key("free-stock", "no holding cost", 1) : "",
    ].join("");

    sliders.forEach((slider, i) => {
      slider.setAttribute("aria-valuetext", data.labels[i][stops[i]]);
      slider.parentNode.querySelector("b").textContent = data.labels[i][stops[i]];
    });
    for (const reading of root.querySelectorAll("[data-reading]")) {
      const value = curve[reading.dataset.reading];
      const words = value === null ? "no inventory" : inDemands(value);
      if (reading.textContent !== words) reading.textContent = words;
    }
  }

  draw();
  root.addEventListener("input", draw);
  new ResizeObserver(() => requestAnimationFrame(draw)).observe(root);
}
