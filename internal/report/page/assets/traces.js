
// Runs, as waveforms and as a table.

const WAVE_HEIGHT = 26, PAPER_WIDTH = 680;

function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return fill(node, children);
}

// runsOf splits steps into stretches over which a signal keeps its value.
function runsOf(values, first, end) {
  const runs = [];
  for (let step = first; step < end; step++) {
    if (runs.at(-1)?.value === values[step]) runs.at(-1).end++;
    else runs.push({value: values[step], start: step - first, end: step - first + 1});
  }
  return runs;
}

// wave draws a Boolean as a line that is high when true, and any other signal as a bus with its values.
function wave(signal, first, end, stepWidth) {
  const top = 4, bottom = WAVE_HEIGHT - 4, middle = WAVE_HEIGHT / 2, slant = 4;
  const runs = runsOf(signal.values, first, end).filter((run) => run.value !== "")
    .map(({value, start, end}) => ({value, left: start * stepWidth, right: end * stepWidth}));
  const shapes = signal.type === "bool" ? [
    runs.map(({value, left, right}) => value === "true" && svg("rect", {x: left, y: top, width: right - left, height: bottom - top})),
    svg("path", {d: runs.map(({value, left, right}, i) => `${runs[i - 1]?.right === left ? "L" : "M"}${left} ${value === "true" ? top : bottom}H${right}`).join("")}),
  ] : runs.map(({value, left, right}) => {
    const room = Math.floor((right - left - 2 * slant) / CHARACTER_WIDTH);
    return svg("g", {}, svg("title", {}, value),
      svg("polygon", {points: [left, middle, left + slant, top, right - slant, top, right, middle, right - slant, bottom, left + slant, bottom]}),
      svg("text", {x: (left + right) / 2, y: middle}, value.length > room ? value.slice(0, room - 1) + "…" : value));
  });
  return svg("svg", {width: (end - first) * stepWidth, height: WAVE_HEIGHT, "aria-hidden": true}, shapes);
}

// Run lays out some signals of a trace, in blocks of steps that fit a width.
class Run {
  constructor(trace, signals, failing, width, wraps) {
    Object.assign(this, {trace, signals, failing});
    this.labelWidth = Math.min(Math.max(longestOf(signals.map((s) => s.name)) * CHARACTER_WIDTH + 140, 200), width / 2);
    const widest = signals.reduce((most, s) => Math.max(most, longestOf(s.values)), 0), room = width - this.labelWidth;
    const needed = Math.min(Math.max(widest * CHARACTER_WIDTH + 14, 48), 160);
    this.stepWidth = Math.floor(Math.max(needed, Math.min(room / trace.length, 130)));
    const perBlock = wraps ? Math.max(Math.floor(room / this.stepWidth), 1) : trace.length;
    this.blocks = [];
    for (let first = 0; first < trace.length; first += perBlock) this.blocks.push([first, Math.min(first + perBlock, trace.length)]);
  }

  waveforms() {
    return this.tables("waves", (signal, first, end) => h("td", {colSpan: end - first}, wave(signal, first, end, this.stepWidth)));
  }

  values() {
    return this.tables("values", (signal, first, end) => signal.values.slice(first, end).map((value, i) =>
      h(first + i > 0 && value === signal.values[first + i - 1] ? "td.same" : "td", value)));
  }

  tables(className, cells) {
    const {trace, signals} = this, fails = trace.property !== NONE;
    return this.blocks.map(([first, end]) => {
      const steps = Array.from({length: end - first}, (_, i) =>
        fails && first + i === trace.length - 1 ? h("th.last.signed.bad", {title: "The property fails here"}, first + i) : h("th", first + i));
      const table = h(`table.run.${className}`, h("thead", h("tr", h("th", "Step"), steps)), h("tbody", signals.map((signal) => {
        const part = signal.name === this.failing ? "property" : signal.freed ? "freed" : signal.role;
        return h(`tr.${part === "property" ? "failing" : part === "freed" ? "freed" : "plain"}`,
          h("th", {scope: "row", title: `${signal.name}: ${signal.type}`}, h("div", h("span", signal.name), h("small", part))), cells(signal, first, end));
      })));
      table.classList.toggle("fails", fails && end === trace.length);
      table.style.cssText = `--label:${this.labelWidth}px; --step:${this.stepWidth}px; width:${this.labelWidth + (end - first) * this.stepWidth}px`;
      return h("div.scroller", table);
    });
  }
}

class TracesView {
  constructor(model, pane) {
    this.model = model;
    this.list = h("div.list");
    this.stage = h("div.stage");
    this.everything = checkbox(() => this.show(this.index));
    this.query = search("Find a trace", () => this.listTraces());
    pane.append(h("aside.picker", this.query, this.list), this.stage);
    this.listTraces();
    this.show(0);
  }

  open(target, index) {
    if (target !== "trace") return;
    this.query.value = "";
    this.listTraces();
    this.show(index);
  }

  listTraces() {
    const {traces, elements, properties} = this.model, matches = matcher(this.query.value);
    const found = [...traces.keys()].filter((i) => matches(traces[i].title));
    fill(this.list, found.map((i, position) => {
      const {group, title, property, length} = traces[i], element = elements[traces[i].element], above = traces[found[position - 1]];
      return [group !== above?.group && h("h3", group),
        element && property !== NONE && (group !== above?.group || property !== above.property) && h("h4", "For " + properties[property].name),
        h("button.item", {value: i, onclick: () => this.show(i)}, h("strong", element ? localName(element) : title),
          h("span", element && `${element.node}, line ${this.model.lineNumber(element.line)}; `, count(length, "step")))];
    }));
    select(this.list, this.list.querySelector(`[value="${this.index}"]`));
  }

  show(index) {
    this.index = index;
    select(this.list, this.list.querySelector(`[value="${index}"]`));
    fill(this.stage, this.render(this.model.traces[index], this.stage.clientWidth - 58, false));
  }

  render(trace, width, onPaper) {
    const {model} = this, property = model.properties[trace.property], element = model.elements[trace.element];
    const decisive = trace.signals.filter((s) => s.decisive);
    const abridged = decisive.length > 0 && decisive.length < trace.signals.length;
    const everything = !abridged || this.everything.checked && !onPaper;
    const rank = (signal) => signal.name === property?.name ? 0 : signal.freed ? 1 : 2;
    const signals = [...everything ? trace.signals : decisive].sort((a, b) => rank(a) - rank(b));
    const run = new Run(trace, signals, property?.name, width, onPaper);
    const open = (trace.open ?? []).filter((value) => everything || value.decisive);
    const served = model.requirements.filter((r) => r.properties.includes(trace.property) && r.text);
    return [
      h("h2", onPaper && trace.group + ": ", trace.title),
      served.map((r) => h("blockquote", r.listed && h("strong", r.id + " "), r.text)),
      h("p", trace.caption),
      element?.code && h("pre", model.link("element", trace.element, `line ${model.lineNumber(element.line)}`), "  ", element.code),
      abridged && (onPaper ? h("p.note", "Only the signals that bring the failure about are shown.")
        : h("label", this.everything, `Also show the ${count(trace.signals.length - decisive.length, "signal")} that the failure does not rest on`)),
      h("h3", "Waveforms"), run.waveforms(),
      h("h3", "Values"), run.values(),
      open.length > 0 && [h("h3", "Values that the model leaves open"), h("pre", open.map((value) => `${value.name} = ${value.value}`).join("\n"))],
    ];
  }

  beforePrint() {
    return this.model.traces.filter((trace) => trace.essential).map((trace) => h("div.stage", this.render(trace, PAPER_WIDTH, true)));
  }
}
