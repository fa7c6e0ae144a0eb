
// The matrix of elements against requirements. It may have a million cells, so
// only those in sight exist: scrolling moves a window over the rows and columns.

const ROW_HEIGHT = 26, COLUMN_WIDTH = 30, FACT_WIDTH = 110, LABELS_WIDTH = 520;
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
        h("label", this.usedOnly, "Hide empty columns"), h("label", this.totalsOnly, "Totals only"), this.status),
      this.scroller,
      h("footer", legend([MUST, MAY, ...model.classes.includes(UNDECIDED) ? [UNDECIDED] : []]),
        h("span", "A node's row counts its elements that each requirement uses.")));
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
    const {clientWidth, clientHeight, scrollLeft, scrollTop} = this.scroller;
    const longest = this.columns.reduce((most, i) => Math.max(most, this.model.requirements[i].id.length), 0);
    const headHeight = Math.min(Math.max(longest * 7.4 + 22, 44), 170);
    const facts = this.model.columns.length * FACT_WIDTH;
    // Where the columns are few, the source takes the room that is left.
    const labels = Math.max(Math.min(LABELS_WIDTH + facts, clientWidth * 0.6), clientWidth - (this.columns.length + 1) * COLUMN_WIDTH);
    Object.assign(this.extent.style, {
      width: labels + (this.columns.length + 1) * COLUMN_WIDTH + "px",
      height: Math.max(headHeight + (this.rows.length + 1) * ROW_HEIGHT, clientHeight) + "px",
    });
    Object.assign(this.window.style, {width: clientWidth + "px", height: clientHeight + "px"});
    const part = (list, offset, room, size) => list.slice(Math.round(offset / size), Math.round(offset / size) + Math.ceil(room / size));
    const columns = part(this.columns, scrollLeft, clientWidth - labels, COLUMN_WIDTH);
    const table = this.table(part(this.rows, scrollTop, clientHeight - headHeight, ROW_HEIGHT), columns, this.classes, labels - facts > 760);
    table.style.width = labels + columns.length * COLUMN_WIDTH + "px";
    table.style.setProperty("--head", headHeight + "px");
    fill(this.window, table, this.rows.length === 0 && h("p.hint", "Nothing matches."));
  }

  table(rows, columns, classes, withCode) {
    const {model} = this;
    const head = h("tr", h("th.element", "Element"), h("th.line", "Line"), withCode && h("th.source", "Source"), h("th.class", "Class"),
      model.columns.map((column) => h("th.fact", column.title)),
      columns.map((i) => h("th.requirement", {title: `${model.requirements[i].id}\n${model.requirements[i].text}`},
        model.link("requirement", i, model.requirements[i].id))));
    const labels = head.children.length - columns.length;
    return h(withCode ? "table.grid.wide" : "table.grid", h("thead", head),
      h("tbody", rows.map((row) => row.members ? this.nodeRow(row, columns, classes, labels) : this.elementRow(row, columns, classes, withCode))));
  }

  nodeRow({node, members}, columns, classes, labels) {
    const counts = tally(members.map((e) => classes[e]));
    const toggle = () => {
      if (!this.closed.delete(node)) this.closed.add(node);
      this.update();
    };
    return h("tr.node",
      h("th", {colSpan: labels}, h("div", h("button", {ariaExpanded: !this.closed.has(node), title: node, onclick: toggle}, node),
        CLASSES.map((c) => counts[c] > 0 && h(`span.signed.${CLASS_MARKS[c]}`, `${counts[c]} ${CLASS_NAMES[c]}`)))),
      columns.map((i) => h("td", members.filter((e) => this.model.requirements[i].classes[e] >= MAY).length || "")));
  }

  elementRow(e, columns, classes, withCode) {
    const {model} = this, {name, node, line, code} = model.elements[e];
    return h("tr",
      h("th.element", {title: code || name}, model.link("element", e, name.startsWith(node + ".") ? name.slice(node.length + 1) : name)),
      h("td.line", line), withCode && h("td.source", code), h("td.class", classBadge(classes[e])),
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
      this.table(this.group(used, new Set()), columns, model.classes, false)];
  }
}
