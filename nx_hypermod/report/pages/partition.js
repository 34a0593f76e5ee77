// The page of a partition and its levels, which are coarsest first. A community is {level, id}.
const { levels, result, opening } = data;
const finest = levels.length - 1;
const FEW_DISCS = 12, SPECK = 0.01;
const MEANINGS = {
  inside: "The share of its ties that stay in its community",
  cohesion: "From 0, if no more of its ties stay inside than by chance, to 1, if all do",
  degree: `The number of its ${words.edges}, by weight, that hold anything else`,
  runnerUp: "The other community that it has most ties to",
  purity: "The share of it that lies in this community",
};
const of = (column, { level, id }) => levels[level][column][id];
const largestFirst = (level, ids) => ids.sort((a, b) => levels[level].size[b] - levels[level].size[a]).map((id) => ({ level, id }));
const everyCommunity = (level) => largestFirst(level, range(levels[level].size.length));

function ancestor({ level, id }, wanted) {
  for (; level > wanted; level--) id = levels[level].parent[id];
  return { level, id };
}

const communityOf = (v, level) => ancestor({ level: finest, id: nodes.finest[v] }, level);
const children = levels.map((own) => own.size.map(() => []));
levels.forEach((own, level) => own.parent?.forEach((parent, id) => children[level - 1][parent].push(id)));

// Its communities on the first level at which it has several; or none.
function partsOf({ level, id }) {
  for (; level < finest; level++) {
    if (children[level][id].length > 1) return largestFirst(level + 1, [...children[level][id]]);
    [id] = children[level][id];
  }
  return [];
}

const descentOf = (own) => [data.families[ancestor(own, 0).id], ...range(own.level).map((level) => ancestor(own, level).id)];

// A family has a hue, from which each step down strays a little. A lone node is grey.
function hueOfCommunity(own) {
  if (of("size", own) < 2) return null;
  const strays = range(own.level).map((level) => {
    const place = children[level][ancestor(own, level).id].indexOf(ancestor(own, level + 1).id);
    return (11 * Math.sin(2.4 * place)) / Math.sqrt(level + 1);
  });
  return Math.round(hueOf(descentOf(own)[0]) + sum(strays));
}

// The level that the trail starts from.
const topLevel = () => askedPlace("top", levels.length) ?? opening;
const topAddress = (level) => address({ top: level === opening ? undefined : level });

function addressOf({ level, id }, node) {
  const top = Math.min(topLevel(), level);
  return address({ community: id, level: level === result ? undefined : level, top: top === opening ? undefined : top, node });
}

function inFocus() {
  const level = askedPlace("level", levels.length) ?? result;
  const id = askedPlace("community", levels[level].size.length);
  return id === undefined ? undefined : { level, id };
}

const linkTo = (own, node) => titleLink(addressOf(own, node), of("title", own), hueOfCommunity(own));

// The communities that hold this one, from the top, and then itself. One that has not split is a single step.
function stepsTo(own) {
  const top = Math.min(topLevel(), own.level);
  const steps = range(own.level - top).map((i) => ancestor(own, top + i));
  const differs = (step, i) => of("size", step) > of("size", own) && (!i || of("size", step) < of("size", steps[i - 1]));
  return [...steps.filter(differs), own];
}

function navigation(focus) {
  const top = Math.min(topLevel(), focus?.level ?? finest);
  const here = (text) => element("span", { "aria-current": "page" }, text);
  const trail = focus
    ? [element("a", { href: topAddress(top) }, "All communities"), ...stepsTo(focus).slice(0, -1).map((x) => linkTo(x)), here(of("title", focus))]
    : [here("All communities")];
  const choices = levels.map(({ size }, level) => {
    const alone = size.filter((x) => x === 1).length;
    const title = `Level ${level}: ${number(size.length)} communities, of which ${number(alone)} have one ${words.node}`;
    const current = level === top ? "true" : undefined;
    return element("a", { href: topAddress(level), title, "aria-current": current }, number(size.length), level === result && " (the result)");
  });
  const picker = element("nav", { id: "levels", "aria-label": "Levels" }, element("span", { class: "note" }, "Levels, from coarse to fine:"), choices);
  return element("div", { class: "bar steps" }, element("nav", { id: "trail", "aria-label": "Trail" }, trail), !focus && finest > 0 && picker);
}

function communityTable(rows, onRow) {
  const figure = (name, column, more) => ({ name, value: (own) => of(column, own), ...more });
  const hasMarks = Boolean(levels[result].marks);
  const title = figure("Community", "title", { kind: "text", show: (own) => linkTo(own) });
  const saved = [{ name: "Level", value: (own) => own.level }, { name: "Id", value: (own) => own.id }, title];
  const columns = [
    { ...title, saved: saved.slice(finest ? 0 : 1) },
    { name: "Leading members", kind: "aside spare", value: (own) => of("leading", own).map((v) => nodes.name[v]).join(", ") },
    hasMarks && { name: "Marks", kind: "aside spare", value: (own) => of("marks", own).join(", ") },
    figure("Size", "size", { isSorted: true }),
    rows.some((own) => partsOf(own).length) &&
      { name: "Parts", value: (own) => partsOf(own).length, show: (own) => `${partsOf(own).length || ""}` },
    figure("Cohesion", "cohesion", { kind: "spare", meaning: MEANINGS.cohesion, show: (own) => of("cohesion", own).toFixed(2) }),
  ];
  return table(rows, columns, "communities", { onRow });
}

// A node's figures are those that it has in the result, whichever level is shown.
function nodeTable(rows, noun, showsCommunity) {
  const own = (v) => communityOf(v, result);
  const other = (v) => nodes.runnerUp[v] >= 0 && { level: result, id: nodes.runnerUp[v] };
  const columns = [
    nameColumn(),
    showsCommunity && { name: "Community", kind: "text", value: (v) => of("title", own(v)), show: (v) => linkTo(own(v), v) },
    { name: capital(words.edges), meaning: MEANINGS.degree, kind: showsCommunity ? "spare" : "", value: (v) => nodes.degree[v] },
    { name: "Inside", meaning: MEANINGS.inside, kind: "spare", value: (v) => nodes.inside[v] / 100, show: (v) => `${nodes.inside[v]}%` },
    !showsCommunity && {
      name: "Runner-up", meaning: MEANINGS.runnerUp, kind: "text spare",
      value: (v) => (other(v) ? of("title", other(v)) : ""), show: (v) => (other(v) ? linkTo(other(v)) : ""),
    },
  ];
  const sought = askedPlace("node", nodes.name.length);
  return table(rows, columns, noun, { onRow: (line, v) => line.classList.toggle("lit", v === sought) });
}

// The nodes stand by their communities in the result, and in each the leading ones come first.
function memberTable(focus) {
  const members = range(nodes.name.length).filter((v) => communityOf(v, focus.level).id === focus.id);
  const spans = communityOf(members[0], result).id !== communityOf(members.at(-1), result).id;
  if (spans) members.sort((u, v) => nodes.degree[v] * nodes.inside[v] - nodes.degree[u] * nodes.inside[u]);
  const firsts = [askedPlace("node", nodes.name.length), ...of("leading", focus)].filter((v) => members.includes(v));
  return nodeTable([...new Set([...firsts, ...members])], words.nodes, spans);
}

function edgeTable(focus) {
  const rows = (of("edges", focus) ?? []).map(([place, purity]) => [...data.edges[place], purity]);
  const members = ([, size, first]) =>
    first.map((v) => nodes.name[v]).join(", ") + (size > first.length ? ` and ${number(size - first.length)} more` : "");
  const columns = [
    { name: capital(words.edge), kind: "text", value: (row) => row[0] },
    { name: capital(words.nodes), kind: "aside", value: members },
    { name: "Size", value: (row) => row[1] },
    { name: "Purity", meaning: MEANINGS.purity, value: (row) => row[3] / 100, show: (row) => `${row[3]}%` },
  ];
  return table(rows, columns, words.edges, { total: of("edgeCount", focus) });
}

const nearestOf = (own, show) =>
  joined(of("nearest", own).map(([id, share]) => [show({ level: own.level, id }), ` (${percent(share)})`]), "; ");

function description(focus) {
  const marks = levels[focus.level].marks?.[focus.id] ?? [];
  const shares = `${percent(of("inside", focus))} of its ties stay inside, against ${percent(of("chance", focus))} by chance.`;
  const isLeader = (v) => [nodes.name[v], `${words.node} ${nodes.name[v]}`].some((name) => plain(name) === plain(of("title", focus)));
  const origin = of("size", focus) > 1 && of("leading", focus).some(isLeader) ? ", titled after a leading one" : "";
  return element("section", { id: "detail" },
    element("h2", { tabindex: -1 }, element("bdi", {}, of("title", focus))),
    element("p", {}, `${nodeCount(of("size", focus))}${origin}. ${shares}`, of("nearest", focus).length > 0 && " Nearest: ", nearestOf(focus, linkTo)),
    marks.length > 0 && element("p", { id: "marks" }, "Marked by ", marks.map((mark) => element("span", { class: "mark" }, mark))));
}

// A map of some communities of one level. If one of them is selected, its ties show whenever no other's do.
function mapOf(communities, selected) {
  const svg = shape("svg", { id: "map", role: "group", "aria-label": "Map" });
  const note = element("p", { id: "map-note", class: "note" });
  const groups = communities.filter((own) => of("size", own) > 1);
  // A disc must hold its title, so a speck beside the largest would look far more than it is.
  const isSizeable = (own, place) => place < FEW_DISCS || of("size", own) >= SPECK * of("size", communities[0]);
  const others = (groups.length > 1 ? groups : communities).filter(isSizeable).filter((own) => own.id !== selected?.id);
  // What is near the selected one matters more there than what is large.
  const isNear = (own) => selected && of("nearest", selected).some(([id]) => id === own.id);
  const chosen = [...(selected ? [selected] : []), ...others.filter(isNear), ...others.filter((own) => !isNear(own))];
  const items = chosen.slice(0, MOST_DISCS).map((own) => ({
    id: own.id, title: of("title", own), size: of("size", own), count: nodeCount(of("size", own)), href: addressOf(own),
    fill: colour(hueOfCommunity(own), 80), descent: descentOf(own), ties: new Map([...of("nearest", own), ...(own.level ? of("kin", own) : [])]),
  }));
  let drawn;

  function light(id) {
    drawn?.showTies(id ?? selected?.id);
    if (id === undefined) {
      const rest = drawn.shown < communities.length ? `The map has ${number(drawn.shown)} of these ${number(communities.length)}. ` : "";
      note.textContent = `${rest}Larger discs have more ${words.nodes}, and related ones share a hue. Point at one to see its ties.`;
      return;
    }
    const own = { level: chosen[0].level, id };
    const nearest = nearestOf(own, (other) => of("title", other)).join("");
    note.textContent = `${of("title", own)}: ${nodeCount(of("size", own))}. ${nearest && `Nearest: ${nearest}.`}`;
  }

  function draw() {
    svg.setAttribute("width", 0);
    drawn = drawMap(svg, items, light);
    light(undefined);
  }

  return items.length ? { pane: pane("map-pane", null, [svg, note]), light, draw } : { draw() {} };
}

function view() {
  const focus = inFocus();
  const parts = focus ? partsOf(focus) : everyCommunity(topLevel());
  const isLeaf = focus && !parts.length;
  let map;
  if (isLeaf) {
    const parent = stepsTo(focus).at(-2);
    const around = everyCommunity(focus.level).filter((own) => !parent || ancestor(own, parent.level).id === parent.id);
    map = mapOf(around, focus);
  } else map = mapOf(parts);

  function lightWith(line, own) {
    for (const event of ["mouseenter", "focusin"]) line.addEventListener(event, () => map.light(own.id));
    for (const event of ["mouseleave", "focusout"]) line.addEventListener(event, () => map.light(undefined));
  }

  const panes = [
    map.pane,
    !isLeaf && pane("list", focus && `${number(parts.length)} parts`, communityTable(parts, lightWith)),
    focus && pane("members", `${capital(words.nodes)} (${number(of("size", focus))})`, memberTable(focus), isLeaf ? "first" : ""),
    focus && pane("edges", `${capital(words.edges)} (${number(of("edgeCount", focus))})`, edgeTable(focus), isLeaf ? "wide" : ""),
  ];
  return { parts: [navigation(focus), focus && description(focus), element("div", { class: "panes" }, panes)], draw: map.draw };
}

// A community that is the same on several levels is listed once.
function isNew(own) {
  const parent = own.level > 0 && ancestor(own, own.level - 1);
  return !parent || ["title", "size"].some((column) => of(column, own) !== of(column, parent));
}

function matches(query) {
  const fits = matcher(query);
  const found = matchingNodes(query, nodes.degree);
  const titled = range(levels.length).flatMap(everyCommunity).filter((own) => of("size", own) > 1 && fits(plain(of("title", own))) && isNew(own));
  const housed = Object.entries(levels[result].edges).flatMap(([id, own]) => own.map(([place]) => [data.edges[place][0], Number(id)]));
  const named = housed.filter(([name]) => (/^\d+$/.test(name) ? name === query.trim() : fits(plain(name))));
  return [
    found.length > 0 && nodeTable(found, "matches", true),
    matchLine("titled", "Titles", titled, (own) => [linkTo(own), ` (${number(of("size", own))})`]),
    matchLine("housed", `Leading ${words.edges}`, named, ([name, id]) => [element("bdi", {}, name), " in ", linkTo({ level: result, id })]),
  ];
}

start({ view, matches });
