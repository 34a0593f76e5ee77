// The map: a disc for each community, laid out for the width at hand, so that every label is whole.
const LEAST_FONT = 11.5, MOST_FONT = 19, LINE_HEIGHT = 1.15, GAP = 3, MOST_DISCS = 60;
// The shares of the map that the discs fill, and that they may fill just to hold their titles.
const FILLED = 0.64, FILLED_BY_TITLES = 0.5;
const LARGEST_FOR_A_TITLE = 75;
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `600 100px ${getComputedStyle(document.body).fontFamily}`;
const ems = (text) => ruler.measureText(text).width / 100;
const area = (radius) => Math.PI * (radius + GAP) ** 2;

// The radius, in ems, of the circle round some centred lines.
const radiusRound = (lines) =>
  0.3 + Math.max(...lines.map((line, i) => Math.hypot(ems(line) / 2, Math.abs(i - (lines.length - 1) / 2) * LINE_HEIGHT + 0.4)));

// The lines of a title that fit the smallest circle. Chinese and Japanese may break anywhere.
function wrapped(title) {
  const pieces = title.split(/(?<=[ /+_\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])(?! )|(?<=..-)/u);
  const tries = range(12).map((step) => {
    const lines = [""];
    for (const piece of pieces) {
      if (lines.at(-1) && ems((lines.at(-1) + piece).trim()) > 3 + step) lines.push("");
      lines[lines.length - 1] += piece;
    }
    return { lines, radius: radiusRound(lines.map((line) => line.trim())) };
  });
  return tries.reduce((best, other) => (other.radius < best.radius ? other : best));
}

// As many of the items as have room for their titles. An area shows a size, but a disc grows to hold its title, and
// then so do those of larger communities.
function sizedDiscs(items, width, height) {
  let discs = [];
  for (const item of items) {
    const label = wrapped(item.title);
    const own = label.radius * LEAST_FONT <= LARGEST_FOR_A_TITLE ? Math.max(label.radius * LEAST_FONT, 14) : 14;
    const least = (disc) => (disc.size > item.size ? Math.max(disc.least, own) : disc.least);
    const more = [...discs.map((disc) => ({ ...disc, least: least(disc) })), { ...item, label, least: own }];
    if (discs.length && sum(more.map((disc) => area(disc.least))) > FILLED_BY_TITLES * width * height) break;
    discs = more;
  }
  const radius = (disc, scale) => Math.max(disc.least, scale * Math.sqrt(disc.size));
  // Two of the largest must fit side by side.
  let scale = Math.min(width / 4.3, height / 2.4) / Math.sqrt(Math.max(...discs.map((disc) => disc.size), 1));
  while (scale > 1e-3 && sum(discs.map((disc) => area(radius(disc, scale)))) > FILLED * width * height) scale *= 0.97;
  for (const disc of discs) disc.r = radius(disc, scale);
  return discs;
}

// A line of descent is a family, and then a community on each coarser level.
const kinship = (a, b) => [...a.descent.map((x, i) => x === b.descent[i]), false].indexOf(false);
const tie = (a, b) => (a.ties.get(b.id) ?? 0) + (b.ties.get(a.id) ?? 0);

// Each is followed by its nearest of kin, and of those by the one that it has most ties to.
function chained(discs) {
  const [first, ...rest] = discs;
  const chain = [first];
  while (rest.length) {
    const closeness = rest.map((disc) => 3 * kinship(chain.at(-1), disc) + tie(chain.at(-1), disc));
    chain.push(...rest.splice(closeness.indexOf(Math.max(...closeness)), 1));
  }
  return chain;
}

// Cut the box in two again and again, near the middle and between the least related, to give each a place to start.
function seat(chain, x, y, width, height) {
  if (chain.length === 1) return Object.assign(chain[0], { x: x + width / 2, y: y + height / 2 });
  const areas = chain.map((disc) => area(disc.r));
  const shares = range(chain.length - 1).map((i) => sum(areas.slice(0, i + 1)) / sum(areas));
  const costs = shares.map((share, i) => Math.abs(share - 0.5) + 0.3 * kinship(chain[i], chain[i + 1]));
  const cut = costs.indexOf(Math.min(...costs)), share = shares[cut];
  const [dx, dy] = width > height ? [share * width, 0] : [0, share * height];
  seat(chain.slice(0, cut + 1), x, y, dx || width, dy || height);
  seat(chain.slice(cut + 1), x + dx, y + dy, width - dx, height - dy);
}

// Push apart those that overlap, of which the smaller gives way most. It returns the worst overlap.
function part(discs, width) {
  let worst = 0;
  discs.forEach((a, i) => {
    for (const b of discs.slice(i + 1)) {
      const dx = b.x - a.x || 0.1, dy = b.y - a.y || 0.1, distance = Math.hypot(dx, dy);
      const overlap = a.r + b.r + GAP * (kinship(a, b) ? 1 : 3) - distance;
      if (overlap <= 0) continue;
      const push = overlap / distance, share = b.r / (a.r + b.r);
      a.x -= dx * push * share, a.y -= dy * push * share;
      b.x += dx * push * (1 - share), b.y += dy * push * (1 - share);
      worst = Math.max(worst, overlap);
    }
    a.x = Math.min(Math.max(a.x, a.r + GAP), width - a.r - GAP);
  });
  return worst;
}

// Only the width is bounded, so there is always room. It returns the height that they take.
function pack(discs, width, height) {
  seat(chained(discs), 0, 0, width, height);
  const pulls = discs.map((a) => discs.map((b) => (a === b ? 0 : kinship(a, b) + 10 * tie(a, b))));
  for (let step = 120; step > 0; step--) {
    discs.forEach((disc, i) => {
      const total = sum(pulls[i]);
      for (const [axis, middle] of [["x", width / 2], ["y", height / 2]]) {
        const wish = total ? sum(discs.map((other, j) => pulls[i][j] * other[axis])) / total : disc[axis];
        disc[axis] += (step / 120) * (0.04 * (wish - disc[axis]) + 0.012 * (middle - disc[axis]));
      }
    });
    part(discs, width);
  }
  for (let step = 0; step < 2000 && part(discs, width) > 0.5; step++);
  const top = Math.min(...discs.map((disc) => disc.y - disc.r)) - GAP;
  for (const disc of discs) disc.y -= top;
  return Math.max(...discs.map((disc) => disc.y + disc.r)) + GAP;
}

// The title, and under it the size if there is room. A title that does not fit is left to the note under the map.
function discLabel({ x, y, r, label, count }) {
  const counts = r / radiusRound([...label.lines.map((line) => line.trim()), count]) >= 1.1 * LEAST_FONT;
  const lines = counts ? [...label.lines, count] : label.lines;
  const font = Math.min(r / radiusRound(lines.map((line) => line.trim())), Math.max(r / 4.5, LEAST_FONT), MOST_FONT);
  if (font < LEAST_FONT - 0.01) return [];
  const place = (i) => ({ x, y: y + (i - (lines.length - 1) / 2) * LINE_HEIGHT * font });
  const spans = label.lines.map((line, i) => shape("tspan", place(i), line));
  const under = { ...place(lines.length - 1), class: "count", "font-size": Math.max(0.75 * font, LEAST_FONT) };
  return [shape("text", { "font-size": font, "font-weight": 600 }, spans), counts && shape("text", under, count)];
}

function tieLine(a, b, share) {
  const distance = Math.hypot(b.x - a.x, b.y - a.y);
  const rim = (from, to) => ["x", "y"].map((axis) => from[axis] + ((to[axis] - from[axis]) * from.r) / distance);
  const [[x1, y1], [x2, y2]] = [rim(a, b), rim(b, a)];
  return shape("line", { x1, y1, x2, y2, "stroke-width": 1.5 + 12 * Math.sqrt(share) });
}

// An item is {id, title, size, count, href, fill, descent, ties}, largest first; ties map ids to shares.
// It returns how many are shown, and a function that shows the ties of one of them, or of none.
function drawMap(svg, items, onFocus) {
  const width = svg.parentNode.clientWidth;
  const height = Math.min(Math.max(innerHeight - 240, 420), 1.25 * width, 60 + 140 * Math.sqrt(items.length));
  const discs = sizedDiscs(items, width, height);
  const lines = shape("g", {});
  const links = discs.map((disc, i) => {
    const [enter, leave] = [() => onFocus(disc.id), () => onFocus(undefined)];
    const events = { onmouseenter: enter, onfocus: enter, onmouseleave: leave, onblur: leave };
    return shape("a", { href: disc.href, tabindex: i ? -1 : 0, "aria-label": `${disc.title}, ${disc.count}`, ...events });
  });
  svg.setAttribute("width", width);
  svg.setAttribute("height", pack(discs, width, height));
  discs.forEach((disc, i) => {
    const circle = shape("circle", { cx: disc.x, cy: disc.y, r: disc.r, fill: disc.fill });
    links[i].append(circle, ...discLabel(disc).filter(Boolean));
  });
  svg.replaceChildren(lines, ...links);
  // The map is one stop for Tab, and the arrows move within it.
  svg.onkeydown = (event) => {
    const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    links.at((links.indexOf(event.target) + step) % links.length).focus();
  };

  function showTies(id) {
    const own = discs.find((disc) => disc.id === id);
    const tied = discs.filter((disc) => own?.ties.has(disc.id));
    svg.classList.toggle("focused", Boolean(own));
    discs.forEach((disc, i) => links[i].setAttribute("class", disc === own ? "lit" : tied.includes(disc) ? "tied" : ""));
    lines.replaceChildren(...tied.map((disc) => tieLine(own, disc, own.ties.get(disc.id))));
  }

  return { shown: discs.length, showTies };
}
