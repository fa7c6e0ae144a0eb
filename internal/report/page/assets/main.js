
// Addresses within the page are #MODEL/TARGET/INDEX..., as package page writes them.

const VIEWS = {source: SourceView, matrix: MatrixView, traces: TracesView};
const articles = [...document.querySelectorAll("article")];
const panesOf = (article) => [...article.querySelectorAll(":scope > .pane")];

// viewOf builds a pane's view when it is first needed, so that the page opens at once.
function viewOf(pane) {
  const article = pane.parentElement, View = VIEWS[pane.dataset.view];
  if (View) pane.view ??= new View(article.model ??= new Model(article), pane);
  return pane.view;
}

function route() {
  const [model, target = "tab", ...rest] = location.hash.slice(1).split("/"), indices = rest.map(Number);
  const article = articles.find((a) => a.dataset.model === model) ?? articles[0], panes = panesOf(article);
  const section = target === "section" ? document.getElementById(location.hash.slice(1)) : null;
  const pane = (target === "tab" ? panes[indices[0]] : target === "section" ? section?.closest(".pane")
    : panes.find((p) => p.dataset.view === (target === "trace" ? "traces" : "source"))) ?? panes[0];
  for (const other of articles) other.classList.toggle("current", other === article);
  for (const other of panes) other.classList.toggle("current", other === pane);
  const nav = article.querySelector("nav");
  if (nav) select(nav, nav.children[panes.indexOf(pane)]);
  viewOf(pane)?.open?.(target, ...indices);
  section?.scrollIntoView();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link && !event.ctrlKey && !event.metaKey && link.hash === location.hash) {
    event.preventDefault();
    route(); // the address stays, so no hashchange would come
  }
  if (event.target.matches("button.more")) event.target.parentElement.classList.add("whole");
  if (event.target.matches("button.print")) print();
});

addEventListener("beforeprint", () => {
  for (const pane of articles.flatMap(panesOf)) {
    const content = [viewOf(pane)?.beforePrint()].flat().filter(Boolean);
    if (content.length > 0) pane.insertBefore(h("div.printed", content), pane.querySelector(":scope > .centre"));
  }
});

addEventListener("afterprint", () => {
  for (const printed of document.querySelectorAll(".printed")) printed.remove();
  for (const pane of articles.flatMap(panesOf)) pane.view?.afterPrint?.();
});

addEventListener("hashchange", route);
route();
