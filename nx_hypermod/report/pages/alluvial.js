// The alluvial diagram: a lane for each community, a bar for its size at each time, and ribbons for the nodes that stay or move.
const BAR = 10, LEAST_STEP = 56, LEAST_LANE = 22, LANE_GAP = 6, AXIS = 24;

// Lanes share one scale, but none is too low for its title.
function laneHeights(lanes, labels) {
  const room = Math.max(innerHeight - 300, 320);
  const least = labels.map((label) => Math.max(label.offsetHeight + 2, LEAST_LANE));
  const heightsAt = (scale) => lanes.map((lane, i) => Math.max(lane.peak * scale + LANE_GAP, least[i]));
  const tallest = Math.max(...lanes.map((lane) => lane.peak));
  let scale = Math.min(room / sum(lanes.map((lane) => lane.peak)), 140 / tallest);
  while (scale * tallest > 40 && sum(heightsAt(scale)) > room) scale *= 0.95;
  return { scale, heights: heightsAt(scale) };
}

function ribbonOutline(x1, y1, x2, y2, thickness) {
  const middle = (x1 + x2) / 2;
  const curve = (from, to, x) => `C${middle} ${from} ${middle} ${to} ${x} ${to}`;
  return `M${x1} ${y1}${curve(y1, y2, x2)}v${thickness}${curve(y2 + thickness, y1 + thickness, x1)}z`;
}

// A lane is {id, title, href, hue, peak, sizes}, where sizes maps steps to numbers of nodes.
// A ribbon is {step, from, to, count}, and a mark {step, id, text, ends, meaning}. The path is a node's [step, id]s.
function drawAlluvial(box, { times, lanes, ribbons, marks, lit, path }) {
  const labels = lanes.map((lane) => element("div", { class: lit.has(lane.id) ? "lit" : "" }, titleLink(lane.href, lane.title, lane.hue)));
  const flows = element("div", { id: "flows", tabindex: 0, role: "group", "aria-label": "Alluvial diagram" });
  box.replaceChildren(element("div", { id: "lanes", style: `padding-top: ${AXIS}px` }, labels), flows);
  const { scale, heights } = laneHeights(lanes, labels);
  labels.forEach((label, i) => (label.style.height = `${heights[i]}px`));
  const gap = Math.max((flows.clientWidth - 40) / times.length, Math.min(LEAST_STEP, innerWidth / 15));
  const x = (step) => 20 + (step + 0.5) * gap;
  const places = new Map(lanes.map((lane, i) => [lane.id, i]));
  const middle = (id) => AXIS + sum(heights.slice(0, places.get(id))) + heights[places.get(id)] / 2;
  const top = (step, id) => middle(id) - (lanes[places.get(id)].sizes.get(step) * scale) / 2;
  const fade = (...ids) => (lit.size && !ids.some((id) => lit.has(id)) ? " dim" : "");
  const hint = (text) => shape("title", {}, text);

  // Ribbons leave and reach a bar in the order of the lanes at their other ends.
  const used = new Map();
  function nextAt(side, step, id, count) {
    const key = [side, step, id].join(), before = used.get(key) ?? 0;
    used.set(key, before + count);
    return top(step, id) + before * scale;
  }
  const shown = ribbons.filter(({ from, to }) => places.has(from) && places.has(to));
  shown.sort((a, b) => places.get(a.from) - places.get(b.from) || places.get(a.to) - places.get(b.to));
  const bands = shown.map(({ step, from, to, count }) => {
    const [source, target] = [from, to].map((id) => lanes[places.get(id)]);
    const [y1, y2] = [nextAt("out", step - 1, from, count), nextAt("in", step, to, count)];
    const d = ribbonOutline(x(step - 1) + BAR / 2, y1, x(step) - BAR / 2, y2, Math.max(count * scale, 0.5));
    const what = from === to ? `stayed in ${source.title}` : `moved from ${source.title} to ${target.title}`;
    return shape("path", { d, class: `ribbon${fade(from, to)}`, fill: colour(source.hue, 68) }, hint(`${times[step]}: ${nodeCount(count)} ${what}`));
  });

  const lives = lanes.map(({ id, sizes }) => {
    const steps = [...sizes.keys()];
    return shape("line", { class: "life", x1: 0, x2: x(steps.reduce((a, b) => Math.max(a, b))), y1: middle(id), y2: middle(id) });
  });
  const bars = lanes.map((lane) =>
    shape("a", { href: lane.href, tabindex: -1, class: fade(lane.id), fill: colour(lane.hue, 45) }, [...lane.sizes].map(([step, size]) =>
      shape("rect", { x: x(step) - BAR / 2, y: top(step, lane.id), width: BAR, height: Math.max(size * scale, 1.5) },
        hint(`${lane.title}, ${times[step]}: ${nodeCount(size)}`)))));
  const signs = marks.filter(({ id }) => places.has(id)).map(({ step, id, text, ends, meaning }) => {
    const style = `text-anchor: ${ends ? "start" : "end"}`;
    return shape("text", { class: "event", x: x(step) + (ends ? BAR : -BAR), y: middle(id) + (ends ? -6 : 6), style }, text, hint(meaning));
  });
  const every = Math.ceil((7.5 * times.reduce((most, time) => Math.max(most, time.length), 0) + 8) / gap);
  const axis = times.map((time, step) => step % every === 0 && shape("text", { x: Math.max(x(step), 3.6 * time.length), y: AXIS / 2 }, time));
  const points = path.map(([step, id]) => [x(step), middle(id)]);
  const trace = points.length > 0 &&
    shape("g", { id: "path" }, shape("polyline", { points: points.join(" ") }), points.map(([cx, cy]) => shape("circle", { cx, cy, r: 3 })));
  flows.append(shape("svg", { width: Math.floor(40 + gap * times.length), height: AXIS + sum(heights) }, axis, lives, bands, bars, trace, signs));
  const firstLit = path[0]?.[0] ?? Math.min(...lanes.filter(({ id }) => lit.has(id)).flatMap(({ sizes }) => [...sizes.keys()]));
  if (lit.size) flows.scrollLeft = x(firstLit) - flows.clientWidth / 2;
}
