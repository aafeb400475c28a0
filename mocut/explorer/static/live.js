"use strict";

// The server holds the order and the plans. This script sends what is typed, follows the search, and mounts the fronts.

const TYPING_PAUSE = 350;
const POLLING_PAUSE = 400;
const SERVER_GONE = "mocut explore does not answer. If it has ended, start it again and open its new address.";

const token = new URLSearchParams(location.search).get("token");
const part = (selector) => document.querySelector(selector);

/** An answer of the server that is meant for the user. */
class Refusal extends Error {}

async function ask(method, path, { query = {}, body } = {}) {
  const options = { method, body: body instanceof Blob ? body : body && JSON.stringify(body) };
  const response = await fetch(`${path}?${new URLSearchParams({ ...query, token })}`, options).catch(() => {
    throw new Error(SERVER_GONE);
  });
  if (response.ok) return response;
  const text = await response.text();
  throw response.headers.get("content-type") === "application/json" ? new Refusal(JSON.parse(text).error) : new Error(text);
}

/** What belongs to this tab alone and outlasts a reload: what is not sent yet, and what is chosen in each front. */
const remembered = {
  get: (key) => JSON.parse(sessionStorage.getItem(`${token} ${key}`)),
  set(key, value) {
    try {
      sessionStorage.setItem(`${token} ${key}`, JSON.stringify(value));
    } catch {
      // A very long list does not fit, and reaches the server a moment later.
      sessionStorage.removeItem(`${token} ${key}`);
    }
  },
};

class Explorer {
  constructor() {
    this.form = new OrderForm(part(".order"));
    this.pages = part(".pages");
    this.fronts = [];
    this.queue = Promise.resolve();
    this.refusals = {};
    this.listen();
    this.run(async () => {
      const unsent = remembered.get("unsent");
      await this.send("GET", "state");
      if (unsent) this.fill(unsent);
      this.form.root.inert = false;
    });
  }

  listen() {
    const clicks = {
      pick: (kind) => part(`[data-upload=${kind}]`).click(),
      remove: (kind) => this.change("DELETE", "file", { query: { kind } }).then(() => part(`[data-pick=${kind}]`).focus()),
      addStock: () => this.form.addStock().querySelector("input").focus(),
      removeStock: (_, button) => (this.form.removeStock(button.parentElement), this.typed()),
      example: () => (this.fill(EXAMPLE), part(".go button").focus()),
      showReading: () => this.toggleReading(),
      choice: (number) => this.change("POST", "choice", { body: { choice: Number(number) } }).then(() => part(".reading").focus()),
      undo: () => this.change("DELETE", "choice").then(() => part(".reading").focus()),
      find: () => this.find(),
      stop: () => this.change("POST", "stop"),
      searchOn: (_, button) => this.searchFurther(button, "search-on"),
      layOver: (_, button) => this.searchFurther(button, "lay-over"),
      download: (what) => this.run(() => this.download(what)),
    };
    document.addEventListener("click", ({ target }) => {
      const button = target.closest("button");
      for (const [key, value] of Object.entries(button?.dataset ?? {})) clicks[key]?.(value, button);
    });
    this.form.root.addEventListener("input", ({ target }) => target.type === "file" || this.typed());
    this.form.root.addEventListener("submit", (event) => (event.preventDefault(), this.find()));
    document.addEventListener("change", ({ target }) => {
      const { upload, table, column, sheetMenu } = target.dataset;
      if (upload) this.upload(upload, target.files[0]).then(() => (target.value = ""));
      if (table) this.change("POST", "role", { body: { table, column: Number(column), role: target.value } });
      if (sheetMenu !== undefined) this.change("POST", "sheet", { body: { sheet: target.value } });
    });
    this.listenForDrops();
    this.pages.addEventListener("viewchange", () => this.rememberViews());
  }

  /** A file dropped anywhere but on the stock is a list of pieces. */
  listenForDrops() {
    const zone = ({ target }) => target.closest?.("[data-drop]") ?? part("[data-drop=pieces]");
    const mark = (over) => document.querySelectorAll("[data-drop]").forEach((each) => each.classList.toggle("over", each === over));
    for (const type of ["dragover", "dragleave", "drop"]) {
      document.addEventListener(type, (event) => {
        if (!event.dataTransfer.types.includes("Files")) return;
        event.preventDefault();
        mark(type === "dragover" && zone(event));
        if (type === "drop") this.upload(zone(event).dataset.drop, event.dataTransfer.files[0]);
      });
    }
  }

  /** Steps run one after another, so that no answer overtakes an earlier one. */
  run(step) {
    this.queue = this.queue.then(step).catch((error) => (part(".trouble").textContent = error.message));
    return this.queue;
  }

  async send(...request) {
    const { form, order, progress } = await (await ask(...request)).json();
    part(".trouble").textContent = "";
    if (form && !this.unsent) this.form.values = form;
    if (order) this.showOrder(order);
    await this.showProgress(progress);
  }

  async sendForm() {
    if (!this.unsent) return;
    this.unsent = false;
    await this.send("PUT", "form", { body: this.form.values }).catch((error) => {
      this.unsent = true;
      throw error;
    });
    if (!this.unsent) remembered.set("unsent", null);
  }

  /** Ask for a change, after all that has been typed. `refused` shows a refusal in a place of its own. */
  change(method, path, options, refused) {
    return this.run(async () => {
      await this.sendForm();
      await this.send(method, path, options).catch((error) => {
        if (!(refused && error instanceof Refusal)) throw error;
        refused(error.message);
      });
    });
  }

  typed() {
    this.unsent = true;
    this.refusals = {};
    remembered.set("unsent", this.form.values);
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.run(() => this.sendForm()), TYPING_PAUSE);
  }

  fill(values) {
    this.form.values = values;
    this.typed();
  }

  async upload(kind, file) {
    const refused = (message) => ((this.refusals = { [kind]: message }), this.showOrder(this.order));
    const limit = Number(this.form.root.dataset.limit);
    this.refusals = {};
    if (file?.size > limit) refused(`The file is too large: the limit is ${limit / 2 ** 20} MB.`);
    else if (file) await this.change("PUT", "file", { query: { kind, name: file.name }, body: file }, refused);
  }

  async find() {
    // A field that is only empty is no fault until the user asks for plans.
    this.asked = true;
    this.readingAskedFor = false;
    await this.run(() => this.sendForm());
    if (Object.keys({ ...this.order.errors, ...this.order.missing }).length) {
      this.showOrder(this.order);
      return this.form.focusFault();
    }
    this.asked = false;
    remembered.set("views", null);
    this.search("find", this.pages.id);
  }

  /** Start a search. When it ends, the focus goes to the element with the id `from`. */
  search(path, from, options, refused = (message) => (part(".trouble").textContent = message)) {
    this.run(async () => {
      await this.sendForm();
      this.searchedFrom = from;
    });
    this.change("POST", path, options, (message) => {
      this.searchedFrom = null;
      refused(message);
    });
  }

  searchFurther(button, path) {
    const controls = button.closest(".further");
    const { region } = this.fronts.find(({ root }) => root.contains(button)).filters;
    const body = { front: Number(controls.dataset.front), region };
    this.search(path, button.id, { body }, (message) => (controls.querySelector(".message").textContent = message));
  }

  async download(what) {
    const query = { what, fronts: this.mounted, plans: this.fronts.map((front) => front.index) };
    const stem = this.fronts.length === 1 && this.fronts[0].root.dataset.stem;
    save(stem ? `${stem}-${what}` : what, await (await ask("GET", "download", { query })).blob());
  }

  showOrder(order) {
    const reading = part(".reading");
    if (order.reading !== this.order?.reading) {
      const focused = reading.contains(document.activeElement) && document.activeElement.id;
      reading.innerHTML = order.reading;
      if (focused) document.getElementById(focused)?.focus();
    }
    this.order = order;
    this.form.show({ ...(this.asked && order.missing), ...order.errors, ...this.refusals }, order);
  }

  toggleReading() {
    this.readingAskedFor = part(".reading").hidden;
    this.showStage();
    part(".reading").focus();
  }

  async showProgress(progress) {
    const wasRunning = this.progress?.running;
    if (!progress.running && progress.fronts !== this.mounted) await this.mountFronts(progress.fronts);
    this.progress = progress;
    this.showStage();
    clearTimeout(this.polling);
    if (progress.running) {
      if (!wasRunning) {
        part(".stage").scrollIntoView();
        part("[data-stop]").focus();
      }
      this.showSearch(progress.running);
      this.polling = setTimeout(() => this.run(() => this.send("GET", "progress")), POLLING_PAUSE);
    } else if (this.searchedFrom) {
      // Leave the focus alone if the user has gone on to type.
      const next = progress.failures.length ? part(".failed") : document.getElementById(this.searchedFrom);
      if (!document.activeElement.matches(".order :is(input, textarea, select)")) next?.focus({ preventScroll: next === this.pages });
      if (next === this.pages) part(".stage").scrollIntoView();
      this.searchedFrom = null;
    }
  }

  showStage() {
    const { running, failures = [], fronts, outdated } = this.progress;
    const reading = this.order.reading && (this.readingAskedFor || outdated || !(fronts || running));
    const shown = {
      ".welcome": !(this.order.reading || fronts || running),
      ".running": running,
      ".failed": failures.length,
      ".outdated": outdated,
      ".reading": reading,
      ".pages": fronts,
      ".downloads": fronts,
    };
    for (const [selector, visible] of Object.entries(shown)) part(selector).hidden = !visible;
    part(".go button").disabled = Boolean(running);
    const list = escaped(failures.map(([title, why]) => html`<li>${title && html`<b>${title}:</b> `}${why}</li>`));
    if (list === this.failures) return;
    part(".failed h2").textContent = fronts ? "Some searches gave no plan" : "There is no plan to show";
    part(".failed ul").innerHTML = this.failures = list;
  }

  showSearch({ title, figures, figure, stopping }) {
    const heading = `${stopping ? "Stopping" : "Searching"}${title && `: ${title}`}`;
    if (part(".running h2").textContent !== heading) part(".running h2").textContent = heading;
    part(".running .figures").innerHTML = escaped(figures.map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`));
    part(".running .waiting").hidden = Boolean(figure);
    part(".growing").style.visibility = figure ? "" : "hidden";
    const drawn = JSON.stringify(figure);
    if (figure && drawn !== this.growing) plotFigure(part(".growing"), figure);
    this.growing = drawn;
  }

  async mountFronts(stamp) {
    const markup = stamp ? (await (await ask("GET", "fronts")).json()).html : "";
    const views = remembered.get("views") ?? {};
    unmountCharts(this.pages);
    Object.assign(this, { fronts: [], mounted: stamp });
    this.pages.innerHTML = markup;
    const fronts = mount(this.pages);
    for (const front of fronts) {
      const view = views[front.root.id];
      // Plans are numbered anew when the front changes, but the ranges still hold.
      if (view) front.view = view.stamp === stampOf(front) ? view : { region: view.region };
    }
    this.fronts = fronts;
    this.rememberViews();
  }

  rememberViews() {
    const views = this.fronts.map((front) => [front.root.id, { ...front.view, stamp: stampOf(front) }]);
    if (views.length) remembered.set("views", Object.fromEntries(views));
  }
}

function stampOf(front) {
  return front.root.querySelector(".further").dataset.stamp;
}

new Explorer();
