"use strict";
// What both pages do: their heading, the address that says what is shown, and the search.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { nodes, words } = data;
const number = (x) => x.toLocaleString("en");
const percent = (x) => (x > 0 && x < 0.005 ? "<1%" : `${Math.round(100 * x)}%`);
const nodeCount = (count) => `${number(count)} ${count === 1 ? words.node : words.nodes}`;
const capital = (text) => text[0].toUpperCase() + text.slice(1);
const range = (count) => Array.from({ length: count }, (_, i) => i);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const joined = (parts, gap) => parts.flatMap((part, i) => [i ? gap : "", ...[part].flat()]);
const nameOf = (v) => (nodes.id && nodes.id[v] !== nodes.name[v] ? `${nodes.name[v]} (${nodes.id[v]})` : nodes.name[v]);

const HUES = [212, 28, 135, 350, 268, 178, 52, 312, 88];
const hueOf = (family) => HUES[family % HUES.length] + 17 * Math.floor(family / HUES.length);
const colour = (hue, lightness) => (hue === null ? `hsl(0 0% ${lightness + 8}%)` : `hsl(${hue} 62% ${lightness}%)`);

// Children that are strings become text, so a name is never read as markup.
const maker = (namespace) => (tag, attributes, ...children) => {
  const made = document.createElementNS(`http://www.w3.org/${namespace}`, tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made.addEventListener(name.slice(2), value);
    else if (value !== undefined) made.setAttribute(name, value);
  }
  for (const child of children.flat()) if (child) made.append(child);
  return made;
};
const element = maker("1999/xhtml");
const shape = maker("2000/svg");
const pane = (id, heading, content, kind) => element("section", { id, class: kind }, heading && element("h3", {}, heading), content);
const titleLink = (href, title, hue) =>
  element("a", { href }, element("span", { class: "dot", style: `background: ${colour(hue, 52)}` }), element("bdi", {}, title));

// All that is shown follows from the part of the address after "#", so links and the back button work.
const address = (values) => `#${new URLSearchParams(Object.entries(values).filter(([, x]) => x !== undefined))}`;
const asked = () => new URLSearchParams(location.hash.slice(1));

function askedPlace(name, count) {
  const text = asked().get(name) ?? "";
  return /^\d+$/.test(text) && Number(text) < count ? Number(text) : undefined;
}

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").replace(/\s+/g, " ").trim().toLowerCase();
let plainNames = null;

// Whether a name in plain form has every word of the search, in any order.
function matcher(query) {
  const parts = plain(query).split(" ");
  return (name) => parts.every((part) => name.includes(part));
}

// First come those with just this name or id, then those that have it in one piece, and among equals the most important.
function matchingNodes(query, importance) {
  plainNames ??= nodes.name.map(plain);
  const [given, wanted, fits] = [query.trim(), plain(query), matcher(query)];
  const found = [];
  plainNames.forEach((name, v) => {
    const id = nodes.id?.[v];
    const tests = [nodes.name[v] === given || id === given, name === wanted || id?.toLowerCase() === wanted, name.includes(wanted), fits(name)];
    if (tests.includes(true)) found.push([tests.indexOf(true), v]);
  });
  return found.sort(([a, u], [b, v]) => a - b || importance[v] - importance[u]).map(([, v]) => v);
}

// The first few of some other things that match a search.
function matchLine(id, heading, found, show) {
  const links = found.slice(0, 12).map(show);
  return links.length > 0 && element("p", { id }, `${heading}: `, joined(links, "; "), found.length > links.length && "; and more");
}

// A page is {view(), matches(query), searchChangesView}. The matches are elements. The view is {parts, draw}:
// elements, and a function to call once they have their sizes.
function start(page) {
  document.title = byId("title").textContent = data.title;
  byId("size").textContent = `${data.size}.`;
  byId("verdict").textContent = data.verdict;
  byId("verdict").classList.toggle("real", data.isReal);
  byId("notes").append(...data.notes.map((note) => element("li", {}, note)));
  byId("made").hidden = !data.call && !data.log.length;
  byId("call").textContent = data.call;
  byId("log").textContent = data.log.join("\n");
  document.body.classList.toggle("capitals", nodes.inCapitals);
  const box = byId("search");
  box.placeholder = box.ariaLabel = `Search ${words.nodes} and titles`;
  let draw, width;

  function showMatches() {
    const wanted = plain(box.value);
    const found = wanted ? page.matches(box.value).filter(Boolean) : [];
    byId("matches").replaceChildren(...found);
    if (wanted && !found.length) byId("matches").append(element("p", {}, `No ${words.node} or community has that name.`));
  }

  function showView() {
    const view = page.view();
    byId("view").replaceChildren(...view.parts.filter(Boolean));
    draw = view.draw;
    width = innerWidth;
    draw();
  }

  function show() {
    box.value = asked().get("search") ?? "";
    showMatches();
    showView();
  }

  box.addEventListener("input", () => {
    const values = { ...Object.fromEntries(asked()), search: box.value || undefined };
    history.replaceState(null, "", address(page.searchChangesView ? { search: values.search } : values));
    showMatches();
    if (page.searchChangesView) showView();
  });
  box.addEventListener("keydown", (event) => event.key === "Enter" && byId("matches").querySelector("a")?.click());
  addEventListener("hashchange", (event) => {
    show();
    // On the way back, the keyboard goes to the link that was followed.
    const links = [...document.querySelectorAll("#matches a, #list a")];
    const followed = links.find((link) => link.href === event.oldURL);
    if (!followed) scrollTo(0, Math.min(scrollY, byId("view").offsetTop));
    (followed ?? byId("view").querySelector("h2, #trail a, #list a"))?.focus({ preventScroll: !followed });
  });
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && event.target !== box) [...document.querySelectorAll("#trail a")].at(-1)?.click();
  });
  addEventListener("resize", () => width !== innerWidth && ((width = innerWidth), draw()));
  show();
}
