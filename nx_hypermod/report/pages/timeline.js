// The page of a timeline. A step is a place among the times, and a stay a run of steps that a node spends in one community.
const { times, titles, events } = data;
const MOST_PARTNERS = 4;

let cursor = 0;
const staysOf = data.stays.count.map((count) => range(count).map(() => {
  const [first, length, id] = ["first", "length", "community"].map((column) => data.stays[column][cursor]);
  cursor++;
  return { first, last: first + length - 1, id };
}));
const stepsOf = ({ first, last }) => range(last - first + 1).map((i) => first + i);
const activity = staysOf.map((stays) => sum(stays.map(({ first, last }) => last - first + 1)));
const add = (counts, key) => counts.set(key, (counts.get(key) ?? 0) + 1);

// By community: its size at each step; and of those who reach it at each step, how many come from each community.
const sizes = titles.map(() => new Map());
const arrivals = titles.map(() => new Map());
for (const stays of staysOf) {
  stays.forEach((stay, i) => {
    for (const step of stepsOf(stay)) {
      add(sizes[stay.id], step);
      const from = step > stay.first ? stay.id : stays[i - 1]?.last === step - 1 ? stays[i - 1].id : undefined;
      if (from !== undefined) add(arrivals[stay.id], step * titles.length + from);
    }
  });
}
const ribbons = arrivals.flatMap((own, to) =>
  [...own].map(([key, count]) => ({ step: Math.floor(key / titles.length), from: key % titles.length, to, count })));
const lives = sizes.map((own) => [...own.keys()].sort((a, b) => a - b));
const peaks = sizes.map((own) => [...own.values()].reduce((a, b) => Math.max(a, b), 0));

const hueOfCommunity = (id) => (peaks[id] < 2 ? null : hueOf(data.lanes.includes(id) ? data.lanes.indexOf(id) : id));
const linkTo = (id) => titleLink(address({ community: id }), titles[id], hueOfCommunity(id));
const timeColumn = (name, stepOf, kind) => ({ name, kind, value: (row) => times[stepOf(row)], key: stepOf });
const span = ({ first, last }) => (first === last ? times[first] : `${times[first]} to ${times[last]}`);

// A node's stays, where those in one community are joined across its absences.
function spellsOf(v) {
  const spells = [];
  for (const stay of staysOf[v]) {
    if (spells.at(-1)?.id === stay.id) spells.at(-1).last = stay.last;
    else spells.push({ ...stay });
  }
  return spells;
}

const pathInWords = (v, show) => joined(spellsOf(v).map((spell) => [show(spell.id), ` (${span(spell)})`]), " → ");

function eventInWords({ event, community, other }, show) {
  const what = { birth: " begins", death: " ends", merge: " merges into ", split: " splits from " }[event];
  return [show(community), what, other === null ? "" : show(other)];
}

const titleOf = (id) => titles[id];

function markOf(row) {
  const ends = row.event === "death" || row.event === "merge";
  const step = ends ? lives[row.community].findLast((own) => own < row.time) ?? row.time : row.time;
  return { step, id: row.community, text: row.event, ends, meaning: `${times[row.time]}: ${eventInWords(row, titleOf).join("")}` };
}

// The usual lanes, with any lit ones and those that they trade most nodes with. A new one goes beside its best partner.
function lanesWith(lit, hasPartners) {
  function partnersOf(id) {
    const trade = new Map();
    for (const { from, to, count } of ribbons) {
      const other = from === id ? to : to === id ? from : id;
      if (other !== id) trade.set(other, (trade.get(other) ?? 0) + count);
    }
    return [...trade.keys()].sort((a, b) => trade.get(b) - trade.get(a));
  }
  const lanes = [...data.lanes];
  for (const id of [...lit, ...(hasPartners ? partnersOf([...lit][0]).slice(0, MOST_PARTNERS) : [])]) {
    if (!lanes.includes(id)) lanes.splice(lanes.indexOf(partnersOf(id).find((other) => lanes.includes(other))) + 1, 0, id);
  }
  return lanes.map((id) => ({ id, title: titles[id], href: address({ community: id }), hue: hueOfCommunity(id), peak: peaks[id], sizes: sizes[id] }));
}

function communityTable() {
  const columns = [
    { name: "Community", kind: "text", value: titleOf, show: linkTo, saved: [{ name: "Id", value: (id) => id }, { name: "Community", value: titleOf }] },
    { name: "Leading members", kind: "aside spare", value: (id) => data.leading[id].map((v) => nodes.name[v]).join(", ") },
    { name: "Size", meaning: "At its largest", value: (id) => peaks[id], isSorted: true },
    timeColumn("First", (id) => lives[id][0], "spare"),
    timeColumn("Last", (id) => lives[id].at(-1), "spare"),
  ];
  return table(range(titles.length).sort((a, b) => peaks[b] - peaks[a]), columns, "communities");
}

function eventTable(rows) {
  const columns = [
    timeColumn("Time", (row) => row.time, "text"),
    { name: "Event", kind: "name", value: (row) => eventInWords(row, titleOf).join(""), show: (row) => eventInWords(row, linkTo) },
    { name: "Size", value: (row) => row.size },
  ];
  return rows.length ? table(rows, columns, "events") : element("p", {}, "No change was found that is more than chance.");
}

const nodeColumn = (nodeOf) =>
  ({ ...nameColumn(nodeOf), show: (row) => element("a", { href: address({ node: nodeOf(row) }) }, element("bdi", {}, nameOf(nodeOf(row)))) });

function memberTable(id) {
  const rows = staysOf.map((stays, v) => ({ v, stays: stays.filter((stay) => stay.id === id) })).filter(({ stays }) => stays.length);
  const count = ({ stays }) => sum(stays.map(({ first, last }) => last - first + 1));
  const lead = ({ v }) => [...data.leading[id], v].indexOf(v);
  const columns = [
    nodeColumn((row) => row.v),
    timeColumn("First", (row) => row.stays[0].first, "spare"),
    timeColumn("Last", (row) => row.stays.at(-1).last, "spare"),
    { name: "Times", meaning: "The number of times at which it is a member", value: count },
  ];
  rows.sort((a, b) => lead(a) - lead(b) || count(b) - count(a));
  return pane("members", `${capital(words.nodes)} at any time (${number(rows.length)})`, table(rows, columns, words.nodes));
}

// The node whose path is lit: that of the address, or else the best match of the search.
function soughtNode() {
  const query = asked().get("search") ?? "";
  return askedPlace("node", nodes.name.length) ?? (plain(query) ? matchingNodes(query, activity)[0] : undefined);
}

function description(focus, v) {
  if (focus === undefined && v === undefined) return [];
  const title = focus === undefined ? nameOf(v) : titles[focus];
  const life = focus !== undefined && span({ first: lives[focus][0], last: lives[focus].at(-1) });
  const trail = [element("a", { href: "#" }, "All communities"), element("span", { "aria-current": "page" }, title)];
  return [
    element("nav", { id: "trail", class: "steps", "aria-label": "Trail" }, trail),
    element("section", { id: "detail" },
      element("h2", { tabindex: -1 }, element("bdi", {}, title)),
      element("p", {}, focus === undefined ? pathInWords(v, linkTo) : `${life}, with up to ${nodeCount(peaks[focus])}.`)),
  ];
}

function view() {
  const focus = askedPlace("community", titles.length);
  const v = focus === undefined ? soughtNode() : undefined;
  const path = v === undefined ? [] : staysOf[v].flatMap((stay) => stepsOf(stay).map((step) => [step, stay.id]));
  const lit = new Set(focus === undefined ? path.map(([, id]) => id) : [focus]);
  const lanes = lanesWith(lit, focus !== undefined);
  const box = element("div", { id: "alluvial" });
  const rest = lanes.length < titles.length ? `These are ${number(lanes.length)} of the ${number(titles.length)} communities; choose any other from the list. ` : "";
  const note = `${rest}A bar is a community's size at one time, and a ribbon the ${words.nodes} that stay or move.`;
  const own = events.filter((row) => focus === undefined || row.community === focus || row.other === focus);
  const panes = [
    pane("events", "Events", eventTable(own)),
    focus === undefined ? pane("list", "Communities", communityTable()) : memberTable(focus),
  ];
  return {
    parts: [...description(focus, v), box, element("p", { class: "note" }, note), element("div", { class: "panes" }, panes)],
    draw: () => lanes.length && drawAlluvial(box, { times, lanes, ribbons, marks: events.map(markOf), lit, path }),
  };
}

function matches(query) {
  const fits = matcher(query);
  const found = matchingNodes(query, activity);
  const titled = range(titles.length).filter((id) => peaks[id] > 1 && fits(plain(titles[id])));
  const columns = [
    { ...nodeColumn((v) => v), kind: "text" },
    { name: "Path", kind: "aside spare", value: (v) => pathInWords(v, titleOf).join("") },
  ];
  return [found.length > 0 && table(found, columns, "matches"), matchLine("titled", "Titles", titled, (id) => linkTo(id))];
}

start({ view, matches, searchChangesView: true });
