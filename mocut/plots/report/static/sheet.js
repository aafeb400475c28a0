"use strict";

// The rows of a plan's sheet, laid out from the runs that packing.py gives. Lengths count in the job's steps.

const ROWS_IN_BATCH = 100;
const MOST_ROWS_AT_ONCE = 1000;
const POSITIONS_LISTED = 24;
const NARROWEST = 0.015; // equal pieces under this share of their bar are one block, or only their edges would show
const MOST_TICKS = 5;
const TRACK = 1000; // the width of the timeline's drawings, in their own units

class DrawnJob {
  constructor(data) {
    Object.assign(this, data);
    [this.top, this.bottom] = data.step.map(BigInt);
    this.texts = new Map();
  }

  text(steps) {
    if (!this.texts.has(steps)) this.texts.set(steps, lengthText(BigInt(steps) * this.top, this.bottom, this.notation));
    return this.texts.get(steps);
  }

  /** A length that is given in the job's unit, as tables of figures write it. */
  figureText(length) {
    return this.text(Math.round((length * Number(this.bottom)) / Number(this.top))).replace(/^\d{5,}/, (digits) => grouped(BigInt(digits)));
  }

  itemText(item) {
    const { length, label } = this.items[item];
    return this.text(length) + (label ? ` ${label}` : "");
  }

  /** The classes that give an item its colour and its texture. */
  look(item) {
    return `c${item % this.colours} t${Math.floor(item / this.colours) % this.textures}`;
  }
}

const unfilled = new Map();

function fill(batch) {
  batch.innerHTML = unfilled.get(batch)().text;
  unfilled.delete(batch);
  comingIntoView.unobserve(batch);
}

const comingIntoView = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting && unfilled.has(entry.target)).forEach((entry) => fill(entry.target)),
  { rootMargin: "1500px" },
);

addEventListener("beforeprint", () => [...unfilled.keys()].filter((batch) => batch.closest(".cut-list")).forEach(fill));

/** Put rows into an element. Those of a very long plan are made only when they are scrolled to, or printed. */
function layOut(holder, rows, markup) {
  holder.replaceChildren();
  for (const batch of unfilled.keys()) {
    if (batch.isConnected) continue;
    unfilled.delete(batch);
    comingIntoView.unobserve(batch);
  }
  for (let first = 0; first < rows.length; first += ROWS_IN_BATCH) {
    const some = rows.slice(first, first + ROWS_IN_BATCH);
    const batch = holder.appendChild(Object.assign(document.createElement("div"), { className: "batch" }));
    batch.style.setProperty("--rows", some.length);
    unfilled.set(batch, () => html`${markup(some)}`);
    if (first === 0 || rows.length <= MOST_ROWS_AT_ONCE) fill(batch);
    else comingIntoView.observe(batch);
  }
}

function barsText(first, last) {
  return first === last ? `bar ${grouped(first)}` : `bars ${grouped(first)}–${grouped(last)}`;
}

/** Of a cut's `together` pieces from number `first` on, those beyond the order in all the run. They are cut last. */
function extraPieces({ extra, pieces }, first, together) {
  return together > 1 ? extra : Math.floor(extra / pieces) + (first >= pieces - (extra % pieces));
}

function widest(texts, least) {
  return texts.reduce((most, text) => Math.max(most, text.length), least);
}

class Sheet {
  constructor(job, data) {
    this.job = job;
    this.data = data;
    this.bars = 0;
    const wanted = [...job.demand];
    this.runs = data.runs.map(([count, stock, pattern], place) => {
      let start = 0;
      const cuts = pattern.sort(([a], [b]) => job.items[b].length - job.items[a].length).map(([item, pieces]) => {
        const { length, label } = job.items[item];
        const ordered = Math.min(wanted[item], count * pieces);
        wanted[item] -= ordered;
        const cut = { item, pieces, length, label, start, pitch: length + job.kerf, extra: count * pieces - ordered };
        start += pieces * cut.pitch;
        return cut;
      });
      const firstBar = this.bars + 1;
      this.bars += count;
      const offcut = Math.max(job.stock[stock].length - job.endTrim - start, 0);
      const [kept, inWork, openAfter] = [offcut >= job.minOffcut, data.inWork[place], data.openAfter[place]];
      const bundles = job.bundle > 1 ? count / job.bundle : null;
      return { number: place + 1, count, bundles, stock, offcut, kept, inWork, openAfter, cuts, used: start, firstBar, lastBar: this.bars };
    });
    this.longest = this.runs.reduce((most, run) => Math.max(most, job.stock[run.stock].length), 0);
  }

  show(root) {
    root.innerHTML = this.data.html;
    this.drawDiagram(root.querySelector(".diagram"), this.longest, () => false);
    const stretches = this.stretches();
    this.drawTimeline(root.querySelector(".timeline"), [...stretches]);
    const table = root.querySelector(".cut-list template").content.firstElementChild;
    const [head, foot] = [table.tHead, table.tFoot].map((part) => new Markup(part.outerHTML));
    layOut(root.querySelector(".cut-rows"), this.runs, (runs) => html`<table>${head}<tbody>${runs.map((run) => this.cutRow(run))}</tbody>${foot}</table>`);
    this.offerItems(root, [...stretches.keys()]);
  }

  drawDiagram(root, longest, pale) {
    const { job, runs } = this;
    root.style.setProperty("--count", `${widest(runs.map((run) => grouped(run.count)), 1) + 3}ch`);
    root.style.setProperty("--offcut-text", `${widest(runs.map((run) => job.text(run.offcut)), 6)}ch`);
    const row = (run) => html`<div class="row${pale(run) && " pale"}"><small>${run.number}</small><b>${grouped(run.count)} ×</b>${this.bar(run, longest)}<small>${job.text(run.offcut)}</small></div>`;
    layOut(root.querySelector(".diagram-rows"), runs, (some) => some.map(row));
  }

  /** One bar to scale, with half of the end trim at either end. Its own background shows as the kerf. */
  bar(run, longest) {
    const job = this.job;
    const [whole, edge] = [job.stock[run.stock].length, job.endTrim / 2];
    const place = (start, length) => `left:${((100 * start) / whole).toFixed(2)}%;width:${((100 * length) / whole).toFixed(2)}%`;
    const waste = (kind, start, length) => length > 0 && html`<span class="${kind}" style="${place(start, length)}"></span>`;
    const pieces = run.cuts.map((cut) => {
      const { item, pieces, length, label, start, pitch } = cut;
      const together = length < NARROWEST * whole ? pieces : 1;
      const times = together > 1 && `${grouped(together)} × `;
      return Array.from({ length: pieces / together }, (_, n) => {
        const extra = extraPieces(cut, n, together);
        const mark = extra > 0 && (extra === run.count * together ? " (extra)" : ` (${grouped(extra)} extra)`);
        const words = html`<b>${times}${job.text(length)}</b>${[mark, label].map((text) => text && html`<em>${text}</em>`)}`;
        const where = place(edge + start + n * pitch, together * pitch - job.kerf);
        return html`<span class="piece ${job.look(item)}${mark && " extra"}" data-item="${item}" style="${where}" title="${times}${job.itemText(item)}${mark}">${words}</span>`;
      });
    });
    const offcut = waste(run.kept ? "kept" : "offcut", edge + run.used, run.offcut);
    return html`<div class="bar" style="width:${((100 * whole) / longest).toFixed(2)}%">${waste("end-trim", 0, edge)}${pieces}${offcut}${waste("end-trim", whole - edge, edge)}</div>`;
  }

  cutRow(run) {
    const job = this.job;
    const stock = job.stock[run.stock];
    const cuts = run.cuts.map((cut) =>
      html`<span data-item="${cut.item}"><i class="swatch ${job.look(cut.item)}"></i>${cut.pieces} × <b>${job.text(cut.length)}</b> ${cut.label}${cut.extra > 0 && html`<small class="beyond">${grouped(cut.extra)} extra in this run</small>`}</span><span>${this.positions(cut)}</span>`);
    return html`<tr><th scope="row" class="run">${run.number}</th>
      <td class="bars words"><b>${grouped(run.count)} × ${job.text(stock.length)}</b> ${stock.label}<small>${barsText(run.firstBar, run.lastBar)}</small>${run.bundles && html`<small>${counted(run.bundles, "bundle")} of ${job.bundle}</small>`}</td>
      <td class="pieces words"><div class="on-print">${this.bar(run, this.longest)}</div><div class="cuts">${cuts}</div></td>
      <td class="left">${job.text(run.offcut)}${run.kept && html`<small class="keep">keep</small>`}</td>
      <td class="after">${run.openAfter}</td></tr>`;
  }

  positions({ pieces, length, start, pitch }) {
    // 18' at the end of one line and 1/8" on the next would be cut as two lengths.
    const unbroken = (steps) => this.job.text(steps).replaceAll(" ", "\u00a0");
    const position = (piece) => unbroken(start + length + piece * pitch);
    if (pieces <= POSITIONS_LISTED) return Array.from({ length: pieces }, (_, piece) => position(piece)).join("\u00a0· ");
    return `${position(0)}, then every ${unbroken(pitch)} up to ${position(pieces - 1)}`;
  }

  /** For each item in the order that they start, the first and last bar of each stretch in which it is cut. */
  stretches() {
    const found = new Map();
    for (const { cuts, firstBar, lastBar } of this.runs) {
      for (const { item } of cuts) {
        const own = found.get(item) ?? found.set(item, []).get(item);
        own.push([own.at(-1)?.[1] === firstBar - 1 ? own.pop()[0] : firstBar, lastBar]);
      }
    }
    return found;
  }

  drawTimeline(root, lines) {
    const { job, bars } = this;
    const at = (bar) => ((bar * TRACK) / bars).toFixed(1);
    const drawing = (label, paths) => html`<svg viewBox="0 0 ${TRACK} 10" preserveAspectRatio="none" role="img" aria-label="${label}">${paths}</svg>`;
    root.style.setProperty("--names", `${Math.min(widest(lines.map(([item]) => job.itemText(item)), 9), 24) + 3}ch`);

    let step = 1;
    for (let n = 0; Math.floor(bars / step) > MOST_TICKS; n++) step *= [2, 2.5, 2][n % 3];
    const ticks = Array.from({ length: Math.floor(bars / step) }, (_, n) => (n + 1) * step);
    root.querySelector(".ticks").innerHTML = escaped(ticks.map((bar) => html`<span style="right:${(100 * (1 - bar / bars)).toFixed(2)}%">${grouped(bar)}</span>`));

    // Nothing is finished before the last bar of a run.
    const open = this.runs.flatMap((run) => [[run.lastBar - 1, run.inWork], [run.lastBar, run.openAfter]].slice(run.count > 1 ? 0 : 1));
    const height = 9 / open.reduce((most, [, count]) => Math.max(most, count), 1);
    // Steps that are too narrow to see take the height of the highest.
    const peaks = new Map();
    for (const [last, count] of open) {
      const end = Math.ceil((last * TRACK) / bars);
      peaks.set(end, Math.max(peaks.get(end) ?? 0, count));
    }
    const outline = [...peaks].map(([end, count]) => `V${(10 - count * height).toFixed(2)}H${end}`).join("");
    root.querySelector(".peak").insertAdjacentHTML("beforeend", drawing("The open items after each bar", html`<path class="open" d="M0 10${outline}V10"/>`).text);

    const row = ([item, stretches]) => {
      const [first, last] = [stretches[0][0], stretches.at(-1)[1]];
      const cutting = stretches.map(([start, end]) => `M${at(start - 1)} 1H${at(end)}V9H${at(start - 1)}z`).join("");
      const paths = html`<path class="waiting" d="M${at(first - 1)} 5H${at(last)}"/><path class="cutting" d="${cutting}"/>`;
      return html`<div class="row ${job.look(item)}" data-item="${item}" title="${job.itemText(item)}: ${barsText(first, last)}"><span><span>${job.itemText(item)}</span><i class="swatch ${job.look(item)}"></i></span>${drawing(barsText(first, last), paths)}</div>`;
    };
    layOut(root.querySelector(".timeline-rows"), lines, (some) => some.map(row));
  }

  /** Following one item fades all others, which tells it apart however many there are. */
  offerItems(root, items) {
    const menu = root.querySelector(".follow select");
    const rule = root.appendChild(document.createElement("style"));
    items.sort((a, b) => this.job.items[b].length - this.job.items[a].length);
    const fillMenu = () => {
      if (menu.options.length > 1) return;
      const options = items.map((item) => html`<option value="${item}">${this.job.itemText(item)}</option>`);
      menu.insertAdjacentHTML("beforeend", html`<optgroup label="longest first">${options}</optgroup>`.text);
    };
    // A menu of thousands is slow to make.
    if (items.length <= MOST_ROWS_AT_ONCE) fillMenu();
    menu.onfocus = menu.onpointerdown = fillMenu;
    menu.onchange = () => {
      rule.textContent = menu.value && `@media screen { #${root.id} [data-item]:not([data-item="${menu.value}"]) { filter: var(--faded); } }`;
    };
    root.onclick = ({ target }) => {
      const item = target.closest(":is(.diagram, .timeline) [data-item]")?.dataset.item;
      if (item === undefined) return;
      fillMenu();
      menu.value = item === menu.value ? "" : item;
      menu.onchange();
    };
  }
}
