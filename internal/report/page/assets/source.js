
// The source, between the list of requirements and the facts about the chosen line.

const LINE_HEIGHT = 20; // as in the style sheet

class SourceView {
  constructor(model, pane) {
    this.model = model;
    this.listing = pane.querySelector(".listing");
    this.chunks = [...this.listing.children];
    this.rows = [null, ...this.chunks.flatMap((chunk) => [...chunk.children])]; // by line
    this.parts = this.listing.querySelectorAll("u");
    this.elementsAt = this.rows.map(() => []);
    model.elements.forEach((element, e) => {
      for (let n = Math.max(element.line, 1); n <= Math.min(element.endLine, this.rows.length - 1); n++) this.elementsAt[n].push(e);
    });
    let heading = null, opening = null; // the lines that declare the node, and that start its included file
    this.rows.slice(1).forEach((row, i) => {
      if (/^\s*(node|function|contract)\s/.test(row.lastChild.textContent)) heading = row;
      if (row.dataset.file) opening = row;
      Object.assign(row, {line: i + 1, heading, opening});
    });
    this.line = 0;

    this.list = h("div.list");
    this.banner = h("div.banner", {ariaLive: "polite"});
    this.facts = h("aside.facts", {ariaLabel: "The chosen line"});
    this.ruler = h("canvas.ruler", {width: 12, height: 1000, title: "The marks of the whole file", onclick: (event) => this.jump(event)});
    this.fold = choice("Lines to show", [["all", "All lines"], ["lit", "Only covered lines"], ["gaps", "Only lines not covered"]], () => this.paint());
    this.toolbar = h("div.toolbar");
    pane.append(
      h("aside.picker", search("Find a requirement", (event) => this.listRequirements(event.target.value)), this.list),
      h("div.centre", this.banner, this.toolbar, h("div.frame", this.listing, this.ruler)),
      this.facts);
    this.listing.onclick = (event) => this.chooseLine(event.target.closest(".chunk > div")?.line ?? this.line);
    this.listing.onkeydown = (event) => this.stepLine(event);
    this.listRequirements("");
    this.choose(NONE);
  }

  // open follows a link.
  open(target, index, element) {
    const {model} = this;
    switch (target) {
      case "requirement":
        this.choose(index);
        return this.reveal(model.elements[element]?.line ?? this.firstLine(), element !== undefined);
      case "property":
        this.choose(model.requirements.findIndex((r) => r.properties.includes(index)), index);
        return this.reveal(this.firstLine());
      case "element":
        this.choose(NONE);
        return this.reveal(model.elements[index].line, true);
      case "line":
        return this.reveal(index, true);
    }
  }

  listRequirements(query) {
    const {model} = this, matches = matcher(query);
    const item = (i, ...children) => h("button.item", {value: i, onclick: () => this.pick(i)}, children);
    fill(this.list, item(NONE, h("strong", "All requirements")), model.requirements.map((r, i) =>
      matches(r.id, r.text, r.status.text, ...r.properties.map((p) => model.properties[p].name)) &&
        item(i, h(`strong.signed.${r.status.mark}`, {title: r.status.text}, r.id), r.text && h("span", r.text))));
    select(this.list, this.list.querySelector(`[value="${this.index}"]`));
  }

  pick(index, property) {
    this.choose(index, property);
    if (index !== NONE) this.reveal(this.firstLine());
  }

  // choose lights the lines of a requirement, or of just one of its properties.
  choose(index, property = NONE) {
    const {model} = this;
    this.index = index;
    this.requirement = model.requirements[index];
    this.properties = property !== NONE ? [property] : this.requirement?.properties ?? [];
    this.classes = this.requirement ? model.classesOver(this.properties) : model.classified ? model.classes : null;
    this.cores = this.properties.flatMap((p) => (model.properties[p].cores ?? []).map((elements, n) => ({p, n, elements})));
    select(this.list, this.list.querySelector(`[value="${index}"]`));
    this.describe();
    this.showCore(NONE);
  }

  describe() {
    const {model, requirement} = this;
    if (!requirement) {
      return fill(this.banner, h("h2", "All requirements"), model.classified
        ? legend(CLASSES.filter((c) => c !== UNDECIDED || model.classes.includes(c)))
        : h("p", "These results have no cores, so no line is marked."));
    }
    const narrowed = this.properties.length < requirement.properties.length;
    const chips = requirement.listed && requirement.properties.map((p) => h(`button.chip.signed.${model.properties[p].status.mark}`, {
      ariaPressed: narrowed && this.properties[0] === p,
      title: `${model.properties[p].status.text}: ${model.properties[p].grounds}`,
      onclick: () => this.pick(this.index, narrowed && this.properties[0] === p ? NONE : p),
    }, model.properties[p].name));
    const failures = this.properties.map((p) => {
      const {name, status, grounds} = model.properties[p], trace = model.traceOf(p);
      return status.mark !== "good" && h("p.failure", `${name} is ${status.text}`, grounds && `: ${grounds}`, ". ",
        trace !== undefined && model.link("trace", trace, "See the counterexample"));
    });
    fill(this.banner, h("h2", requirement.id, " ", badge(requirement.status)), requirement.text && h("p.text", requirement.text),
      requirement.listed && h("p.chips", chips, requirement.missing?.map((name) => h("span.chip.signed.open", name + " (not checked)"))),
      failures);
  }

  // showCore narrows the marks to one MIVC, or with NONE to their union.
  showCore(position) {
    this.position = position;
    const core = this.cores[position], counts = tally(this.classes ?? []);
    const step = (by, label, text) => h(`button.${by < 0 ? "previous" : "next"}`, {ariaLabel: label, title: label, onclick: () => {
      const stops = this.cores.length + 1;
      this.showCore((position + 1 + by + stops) % stops - 1);
      this.toolbar.querySelector(by < 0 ? ".previous" : ".next").focus();
    }}, text);
    fill(this.toolbar,
      this.cores.length > 0 && h("div.stepper", step(-1, "Previous MIVC", "‹"), h("output", this.coreLabel(core)), step(1, "Next MIVC", "›")),
      h("div.counts", core ? count(core.elements.length, "element") : classCounts(counts)),
      this.classes && this.fold);
    this.paint();
    this.chooseLine(this.line);
  }

  coreLabel(core) {
    const {properties} = this.model;
    if (!core) {
      const [complete, minimal] = ["complete", "minimal"].map((flag) => this.cores.every(({p}) => properties[p][flag]));
      return complete ? (this.cores.length > 1 ? `All ${this.cores.length} MIVCs` : "1 MIVC") : count(this.cores.length, minimal ? "MIVC" : "core") + " found";
    }
    const {name, cores, minimal, complete} = properties[core.p];
    const label = minimal ? `MIVC ${core.n + 1} of ${complete ? "" : "at least "}${cores.length}` : "A core, perhaps not minimal";
    return this.properties.length > 1 ? `${label}, for ${name}` : label;
  }

  // marks gives each element's class, or NONE to leave it unlit.
  marks() {
    const core = this.cores[this.position];
    if (!this.classes) return () => NONE;
    if (!core) return (e) => this.requirement && this.classes[e] === IRR ? NONE : this.classes[e];
    const members = new Set(core.elements), classes = this.model.classesOver([core.p]);
    return (e) => members.has(e) ? classes[e] : NONE;
  }

  paint(markOf = this.marks(), fold = this.classes ? this.fold.value : "all") {
    const {elements, properties} = this.model;
    const stated = new Set(this.properties.map((p) => properties[p].line));
    this.listing.classList.toggle("focused", this.properties.length > 0 && this.classes !== null);
    this.listing.classList.toggle("folded", fold !== "all");
    const wanted = new Set();
    for (let n = 1; n < this.rows.length; n++) {
      const row = this.rows[n], all = this.elementsAt[n].map(markOf), marks = CLASSES.filter((c) => all.includes(c));
      const starts = this.elementsAt[n].some((e) => elements[e].line === n);
      const mark = marks.length > 1 ? "mixed" : CLASS_MARKS[marks[0]] ?? (stated.has(n) ? "stated" : "");
      const label = mark === "stated" ? "property" : !starts ? "" : mark === "mixed" ? "mixed" : CLASS_NAMES[marks[0]] ?? "";
      const hidden = fold === "lit" ? !all.some((c) => c >= MAY) && !stated.has(n) : fold === "gaps" && !all.some((c) => c < MAY);
      const className = mark + (all.length ? " element" : "") + (row.heading === row ? " heading" : "") + (n === this.line ? " chosen" : "");
      // Only what changes is touched, since each change costs the browser a restyle.
      if (row.className !== className) row.className = className;
      if (row.label !== label) row.children[1].textContent = row.label = label;
      row.mark = mark;
      if (!hidden) wanted.add(row).add(row.heading).add(row.opening);
    }
    for (const row of this.rows) {
      if (row && row.hidden === wanted.has(row)) row.hidden = !row.hidden;
    }
    this.shown = this.rows.filter((row) => row && !row.hidden);
    for (const part of this.parts) part.className = CLASS_MARKS[markOf(Number(part.dataset.element))] ?? "";
    for (const chunk of this.chunks) {
      const lines = [...chunk.children].filter((row) => !row.hidden).length;
      chunk.hidden = lines === 0;
      chunk.style.setProperty("--lines", lines);
    }
    this.listing.classList.toggle("empty", this.shown.length === 0);
    this.drawRuler();
  }

  drawRuler() {
    const {width, height} = this.ruler, pen = this.ruler.getContext("2d"), style = getComputedStyle(this.ruler);
    const scale = height / Math.max(this.shown.length, this.listing.clientHeight / LINE_HEIGHT);
    pen.clearRect(0, 0, width, height);
    for (const mark of ["irr", "undecided", "mixed", "may", "must"]) {
      pen.fillStyle = style.getPropertyValue("--" + mark);
      const [left, across] = mark === "irr" ? [width / 2, width / 2] : [0, width / 2];
      this.shown.forEach((row, i) => row.mark === mark && pen.fillRect(left, i * scale, across, Math.max(scale, 2)));
    }
    this.rulerScale = scale / height;
  }

  jump(event) {
    const row = this.shown[Math.floor(event.offsetY / this.ruler.clientHeight / this.rulerScale)];
    if (row) this.reveal(row.line);
  }

  firstLine() {
    return (this.shown.find((row) => row.mark && row.mark !== "stated") ?? this.shown.find((row) => row.mark))?.line;
  }

  reveal(n, choose = false) {
    const row = this.rows[n];
    if (!row) return;
    if (row.hidden) {
      this.fold.value = "all";
      this.paint();
    }
    if (choose) this.chooseLine(n);
    // Chunks learn their true height only once in sight, so the first scroll is an estimate.
    const scroll = () => this.listing.scrollBy(0, row.getBoundingClientRect().top - this.listing.getBoundingClientRect().top - this.listing.clientHeight / 4);
    const box = row.getBoundingClientRect(), view = this.listing.getBoundingClientRect();
    if (box.top >= view.top && box.bottom <= view.top + view.height * 0.75) return;
    scroll();
    requestAnimationFrame(() => requestAnimationFrame(scroll));
  }

  stepLine(event) {
    const rows = this.shown.filter((row) => row.label);
    const row = event.key === "ArrowDown" ? rows.find((r) => r.line > this.line) : event.key === "ArrowUp" && rows.findLast((r) => r.line < this.line);
    if (!row) return;
    event.preventDefault();
    this.reveal(row.line, true);
  }

  chooseLine(n) {
    const MOST_ELEMENTS = 100;
    this.rows[this.line]?.classList.remove("chosen");
    this.rows[this.line = n]?.classList.add("chosen");
    if (!n) return fill(this.facts, h("p.hint", "Choose a requirement to light the lines that its proofs rest on."), h("p.hint", "Choose a line to list the requirements that rest on it."));
    const here = this.elementsAt[n], stated = [...this.model.properties.keys()].filter((p) => this.model.properties[p].line === n);
    fill(this.facts, h("h2", `Line ${this.model.lineNumber(n)}`),
      stated.map((p) => h("section", h("h3", this.model.link("property", p, this.model.properties[p].name), " ", badge(this.model.properties[p].status)),
        h("p.hint", this.model.properties[p].grounds))),
      here.slice(0, MOST_ELEMENTS).map((e) => this.elementFacts(e)),
      here.length > MOST_ELEMENTS && h("p.hint", `The matrix has this line's other ${count(here.length - MOST_ELEMENTS, "element")}.`),
      here.length + stated.length === 0 && h("p.hint", "This line has no element, so coverage does not count it."));
  }

  elementFacts(e) {
    const {model} = this, element = model.elements[e], overall = model.classes[e];
    const users = [...model.requirements.keys()].filter((i) => model.requirements[i].classes?.[e]);
    users.sort((a, b) => model.requirements[b].classes[e] - model.requirements[a].classes[e]);
    return h("section",
      h("h3", element.name, " ", model.classified && classBadge(overall)),
      h("p.hint", `In node ${element.node}`, element.specification ? "; it only serves properties." : "."),
      element.expression && h("pre", element.code),
      model.columns.map((column) => column.cells[e].text && h("p", column.title + ": ", model.cell(column.cells[e]))),
      model.classified && h("h4", users.length ? count(users.length, "requirement") : "No proved property needs it."),
      h("ul.users", users.map((i) => this.userFacts(i, e))));
  }

  userFacts(i, e) {
    const {model} = this, requirement = model.requirements[i], c = requirement.classes[e];
    const trace = requirement.properties.map((p) => model.traceOf(p, e)).find((t) => t !== undefined);
    const needy = c === MUST && requirement.properties.find((p) => model.properties[p].members?.[MUST].includes(e));
    return h("li", {className: i === this.index ? "current" : ""},
      h("div", model.link("requirement", [i, e], requirement.id), classBadge(c)),
      requirement.text && h("p", requirement.text),
      trace !== undefined ? h("p.why", model.link("trace", trace, "Why? See it fail without this element"))
        : c === MUST && h("p.hint", "This report has no trace for it. For one, run ivc with ",
          h("code", `--property ${model.properties[needy].name} --why ${model.elements[e].name}`)));
  }

  // On paper, every line has its mark over all requirements.
  beforePrint() {
    this.paint((e) => this.model.classified ? this.model.classes[e] : NONE, "all");
    this.listing.classList.remove("focused");
    return this.model.classified && legend(CLASSES);
  }

  afterPrint() {
    this.paint();
  }
}
