"use strict";

/** The JSON in an element. Plans are stored packed, so that a front of large ones stays a small file. */
function unpack(holder) {
  const bytes = Uint8Array.from(atob(holder.textContent), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

function save(name, blob) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** One front: its plot, its table and their filters, and the sheet of the plan that is chosen in either. */
class Front {
  constructor(root) {
    this.root = root;
    this.facts = JSON.parse(root.querySelector("[data-facts]").textContent);
    this.job = unpack(root.querySelector("[data-job]")).then((data) => new DrawnJob(data));
    this.choices = [...root.querySelectorAll(".plans input[type=radio]")];
    this.plane = root.querySelector(".choose .plot");
    this.parallel = root.querySelector(".all-objectives .plot");
    this.drawn = new Set();
    this.filters = new Filters(root, this.facts.plans, () => this.filter());
    const pair = root.querySelector(".side-by-side");
    this.pair = pair && new SideBySide(pair, this);

    root.addEventListener("drawn", ({ target }) => this.connect(target));
    root.addEventListener("change", ({ target }) => this.choices.includes(target) && this.choose(Number(target.value)));
    root.addEventListener("click", ({ target }) => {
      const plan = target.closest("[data-plan]")?.dataset.plan;
      if (plan !== undefined) this.choose(Number(plan));
      const action = target.closest("[data-action]")?.dataset.action;
      if (action) this[action]();
    });
    this.plane.addEventListener("keydown", (event) => this.walk(event));
    this.choose(0);
  }

  /** What the reader has chosen, as data that can be stored and set again. */
  get view() {
    return { plan: this.index, region: this.filters.region, other: this.pair?.root.open ? this.pair.menu.value : null };
  }

  set view({ plan, region, other }) {
    if (this.facts.plans[plan]) this.choose(plan);
    if (this.pair && other != null) [this.pair.menu.value, this.pair.root.open] = [other, true];
    this.filters.region = region;
  }

  viewChanged() {
    this.root.dispatchEvent(new Event("viewchange", { bubbles: true }));
  }

  connect(plot) {
    plot.on("plotly_click", ({ points }) => this.choose(points[0].customdata ?? (plot === this.plane ? this.planAt(points[0]) : undefined)));
    if (plot === this.plane) this.filters.listenToPlane(plot);
    else if (plot === this.parallel) this.filters.listenToParallel(plot);
    else return;
    this.drawn.add(plot);
    this.filterPlots();
    this.ring();
  }

  /** The numbers of the plans within the filters, in the table's order. */
  get inside() {
    return this.choices.map((choice) => Number(choice.value)).filter((index) => this.filters.holds(index));
  }

  filter() {
    const inside = this.inside;
    const filtered = Object.keys(this.filters.region).length > 0;
    for (const choice of this.choices) choice.closest("tr").hidden = !inside.includes(Number(choice.value));
    this.root.querySelector(".none-in-range").hidden = inside.length > 0;
    this.root.classList.toggle("filtered", filtered);
    const all = counted(this.choices.length, "plan");
    const count = this.root.querySelector(".in-range");
    if (count) count.textContent = filtered ? `${grouped(inside.length)} of ${all} in range` : all;
    if (inside.length && !inside.includes(this.index)) this.choose(inside[0]);
    this.filterPlots();
    this.viewChanged();
  }

  filterPlots() {
    if (this.drawn.has(this.plane)) this.filters.showOnPlane(this.plane);
    if (this.drawn.has(this.parallel)) this.filters.showOnParallel(this.parallel);
  }

  async sheetOf(index) {
    return new Sheet(await this.job, await unpack(this.root.querySelector(`[data-sheet="${index}"]`)));
  }

  async choose(index) {
    if (index === undefined || index === this.index) return;
    this.index = index;
    const choice = this.choices.find((input) => input.value === String(index));
    choice.checked = true;
    this.reveal(choice.closest("tr"));
    this.root.querySelector(".chosen").textContent = choice.ariaLabel;
    this.ring();
    this.viewChanged();
    this.pair?.show();
    const sheet = await this.sheetOf(index);
    // A later choice may have overtaken this one.
    if (index === this.index) sheet.show(this.root.querySelector(".sheet"));
  }

  /** Bring a row into view within its table, without moving the page. */
  reveal(row) {
    const box = row.closest(".scroll");
    const below = row.getBoundingClientRect().bottom - box.getBoundingClientRect().bottom;
    const above = box.querySelector("th").getBoundingClientRect().bottom - row.getBoundingClientRect().top;
    if (!row.hidden) box.scrollTop += Math.max(below, 0) - Math.max(above, 0);
  }

  /** Where the front's plot has a plan. */
  place(index) {
    const { x, y } = this.plane.layout.meta;
    return { x: this.facts.plans[index].values[x], y: this.facts.plans[index].values[y] };
  }

  /** The plan under another method's point, if there is one. */
  planAt({ x, y }) {
    return this.inside.find((index) => this.place(index).x === x && this.place(index).y === y);
  }

  /** Mark the chosen plan in the plot, and leave the close-up if that hides it. */
  ring() {
    if (!this.drawn.has(this.plane)) return;
    const { x, y } = this.place(this.index);
    Plotly.restyle(this.plane, { x: [[x]], y: [[y]] }, this.plane.data.length - 1);
    if (y > this.plane.layout.yaxis.range[1]) this.root.querySelector("[data-close-up]:checked")?.click();
  }

  /** Arrow keys walk the plot's points from side to side, or from top to bottom. */
  walk(event) {
    const ways = { ArrowRight: ["x", 1], ArrowLeft: ["x", -1], ArrowUp: ["y", 1], ArrowDown: ["y", -1] };
    if (!(event.key in ways) || event.altKey || event.metaKey || !this.drawn.has(this.plane)) return;
    event.preventDefault();
    const [axis, step] = ways[event.key];
    const order = this.inside.sort((a, b) => this.place(a)[axis] - this.place(b)[axis] || a - b);
    this.choose(order[order.indexOf(this.index) + step]);
  }

  previous() {
    this.choose(this.inside.at(Math.max(this.inside.indexOf(this.index), 0) - 1));
  }

  next() {
    this.choose(this.inside[this.inside.indexOf(this.index) + 1] ?? this.inside[0]);
  }

  clear() {
    this.filters.region = {};
    this.root.querySelector(".range [type=number]").focus();
  }

  compare() {
    this.pair.root.open = true;
    this.pair.menu.focus({ preventScroll: true });
    this.pair.root.scrollIntoView();
  }

  async download() {
    const sheet = await this.sheetOf(this.index);
    save(sheet.data.file, new Blob([cutListCsv(sheet)], { type: "text/csv;charset=utf-8" }));
  }

  print() {
    this.root.classList.add("printed-alone");
    addEventListener("afterprint", () => this.root.classList.remove("printed-alone"), { once: true });
    window.print();
  }
}

/** Bring to life what the templates have put into a part of the page, and give its fronts. */
function mount(root) {
  mountCharts(root);
  return [...root.querySelectorAll(".front")].map((front) => new Front(front));
}

mount(document);
