
// The matrix of elements against requirements. It may have a million cells, so
// only those in sight exist: scrolling moves a window over the rows and columns.

const ROW_HEIGHT = 26, NARROW_COLUMN = 30, FACT_WIDTH = 110, LABELS_WIDTH = 560;
const LEVEL_COLUMNS = 4; // with more, their headings are turned
const PRINTED_COLUMNS = 16;

class MatrixView {
  constructor(model, pane) {
    this.model = model;
    this.closed = new Set();
    const update = () => this.update();
    const nodes = [...new Set(model.elements.map((element) => element.node))];
    this.elementQuery = search("Find an element", update);
    this.requirementQuery = search("Find a requirement", update);
    this.node = choice("Node", [["", "All nodes"], ...nodes.map((node) => [node, node])], update);
    this.wanted = choice("Class", [["", "Any class"], ["covered", "MUST or MAY"], ...CLASSES.map((c) => [c, CLASS_NAMES[c]])], update);
    this.designOnly = checkbox(update);
    this.usedOnly = checkbox(update);
    this.totalsOnly = checkbox(() => {
      this.closed = new Set(this.totalsOnly.checked ? nodes : []);
      this.update();
    });
    this.status = h("output.counts");
    this.window = h("div.window");
    this.extent = h("div.extent", this.window);
    this.scroller = h("div.viewport", {tabIndex: 0, ariaLabel: "Matrix", onscroll: () => this.draw()}, this.extent);
    pane.append(
      h("div.toolbar", this.elementQuery, this.requirementQuery, this.node, this.wanted,
        model.elements.some((element) => element.specification) && h("label", this.designOnly, "Design alone"),
        h("label", this.usedOnly, "Hide empty columns"), h("label", this.totalsOnly, "Totals only")),
      this.scroller,
      h("footer", legend([MUST, MAY, ...model.classes.includes(UNDECIDED) ? [UNDECIDED] : []]),
        h("span", "A node's row has its totals."), this.status));
    new ResizeObserver(() => this.draw()).observe(this.scroller);
    this.update();
  }

  traced() {
    return [...this.model.requirements.keys()].filter((i) => this.model.requirements[i].classes);
  }

  update() {
    const {elements, requirements, properties} = this.model;
    const wantsRequirement = matcher(this.requirementQuery.value), wantsElement = matcher(this.elementQuery.value), wanted = this.wanted.value;
    this.columns = this.traced().filter((i) => {
      const r = requirements[i];
      return wantsRequirement(r.id, r.text, ...r.properties.map((p) => properties[p].name));
    });
    // A row's class is over the requirements that are asked for.
    this.classes = this.model.classesOver(this.columns.flatMap((i) => requirements[i].properties)) ?? new Uint8Array(elements.length);
    const shown = [...elements.keys()].filter((e) => {
      const {name, code, node, specification} = elements[e], c = this.classes[e];
      return this.columns.length > 0 && [node, ""].includes(this.node.value) && !(specification && this.designOnly.checked) &&
        (wanted === "" || (wanted === "covered" ? c >= MAY : c === Number(wanted))) && wantsElement(name, code);
    });
    if (this.usedOnly.checked) this.columns = this.columns.filter((i) => shown.some((e) => requirements[i].classes[e]));
    this.rows = this.group(shown, this.closed);
    this.status.value = `${shown.length} of ${count(elements.length, "element")}, ${this.columns.length} of ${count(this.traced().length, "requirement")}`;
    this.draw();
  }

  // group puts a row of totals before the elements of each node.
  group(shown, closed) {
    const nodes = new Map();
    for (const e of shown) {
      const {node} = this.model.elements[e];
      if (!nodes.has(node)) nodes.set(node, []);
      nodes.get(node).push(e);
    }
    return [...nodes].flatMap(([node, members]) => [{node, members}, ...closed.has(node) ? [] : members]);
  }

  draw() {
    const {clientWidth, clientHeight, scrollLeft, scrollTop} = this.scroller, {rows, columns} = this;
    const heading = Math.min(Math.max(longestOf(columns.map((i) => this.model.requirements[i].id)) * CHARACTER_WIDTH + 22, 70), 170);
    const [headHeight, columnWidth] = columns.length > LEVEL_COLUMNS ? [heading, NARROW_COLUMN] : [36, heading];
    const facts = this.model.columns.length * FACT_WIDTH, marks = columns.length * columnWidth + NARROW_COLUMN;
    // Where the columns are few, the source takes the room that is left.
    const labels = Math.max(Math.min(LABELS_WIDTH + facts, clientWidth * 0.6), clientWidth - marks);
    this.extent.style.cssText = `width:${labels + marks}px; height:${Math.max(headHeight + (rows.length + 1) * ROW_HEIGHT, clientHeight)}px`;
    this.window.style.cssText = `width:${clientWidth}px; height:${clientHeight}px`;
    const inSight = (list, offset, room, size) => list.slice(Math.round(offset / size), Math.round(offset / size) + Math.ceil(room / size));
    const seenColumns = inSight(columns, scrollLeft, clientWidth - labels, columnWidth), seenRows = inSight(rows, scrollTop, clientHeight - headHeight, ROW_HEIGHT);
    // The top row always names its node.
    if (typeof seenRows[0] === "number") seenRows[0] = rows.find((row) => row.node === this.model.elements[seenRows[0]].node);
    const table = this.table(seenRows, seenColumns, this.classes, {code: labels - facts > 760, uses: labels + marks > clientWidth + 1, turned: columnWidth === NARROW_COLUMN});
    table.style.cssText = `width:${labels + seenColumns.length * columnWidth}px; --head:${headHeight}px; --column:${columnWidth}px`;
    fill(this.window, table, rows.length === 0 && h("p.hint", "Nothing matches."));
  }

  table(rows, columns, classes, layout) {
    const {model} = this;
    const head = h("tr", h("th.element", "Element"), h("th.line", "Line"), layout.code && h("th.source", "Source"), h("th.class", "Class"),
      layout.uses && h("th.uses", "Used by"), model.columns.map((column) => h("th.fact", column.title)),
      columns.map((i) => h("th.requirement", {title: `${model.requirements[i].id}\n${model.requirements[i].text}`},
        model.link("requirement", i, model.requirements[i].id))));
    const labels = head.children.length - columns.length;
    return h("table.grid" + (layout.code ? ".wide" : "") + (layout.turned ? ".turned" : "") + (model.includes ? ".included" : ""), h("thead", head),
      h("tbody", rows.map((row) => row.members ? this.nodeRow(row, columns, classes, labels) : this.elementRow(row, columns, classes, layout))));
  }

  // uses counts an element's requirements, and scrolls to each in turn, since they may be out of sight.
  uses(e) {
    const places = [...this.columns.keys()].filter((place) => this.model.requirements[this.columns[place]].classes[e] >= MAY);
    const next = () => {
      const {scrollLeft, scrollWidth, clientWidth} = this.scroller, atEnd = scrollLeft + clientWidth >= scrollWidth - 1;
      this.scroller.scrollLeft = (places.find((place) => !atEnd && place * NARROW_COLUMN > scrollLeft + 1) ?? places[0]) * NARROW_COLUMN;
    };
    return h("td.uses", places.length > 0 && h("button", {title: "Scroll to the next", onclick: next}, places.length, " ›"));
  }

  nodeRow({node, members}, columns, classes, labels) {
    const counts = tally(members.map((e) => classes[e]));
    const toggle = () => {
      if (!this.closed.delete(node)) this.closed.add(node);
      this.update();
    };
    return h("tr.node",
      h("th", {colSpan: labels}, h("div", h("button", {ariaExpanded: !this.closed.has(node), title: node, onclick: toggle}, node), classCounts(counts))),
      columns.map((i) => h("td", members.filter((e) => this.model.requirements[i].classes[e] >= MAY).length || "")));
  }

  elementRow(e, columns, classes, layout) {
    const {model} = this, {name, line, code} = model.elements[e];
    return h("tr",
      h("th.element", {title: code || name}, model.link("element", e, localName(model.elements[e]))),
      h("td.line", model.lineNumber(line)), layout.code && h("td.source", code), h("td.class", classBadge(classes[e])), layout.uses && this.uses(e),
      model.columns.map((column) => h("td.fact", {title: column.cells[e].text}, model.cell(column.cells[e]))),
      columns.map((i) => {
        const c = model.requirements[i].classes[e];
        if (c === IRR) return h("td");
        const title = `${name} is ${CLASS_NAMES[c]} for ${model.requirements[i].id}`;
        return h(`td.${CLASS_MARKS[c]}`, Object.assign(model.link("requirement", [i, e]), {className: "signed", title, ariaLabel: title}));
      }));
  }

  // A matrix that is wider than the paper is left to the list of what each requirement rests on.
  beforePrint() {
    const {model} = this, columns = this.traced();
    if (columns.length > PRINTED_COLUMNS) return null;
    const used = [...model.elements.keys()].filter((e) => model.classes[e] !== IRR);
    return [h("h2", "Matrix"), h("p.note", "Elements that no requirement uses are listed under “Not covered”."), legend([MUST, MAY, UNDECIDED]),
      this.table(this.group(used, new Set()), columns, model.classes, {turned: columns.length > LEVEL_COLUMNS})];
  }
}
