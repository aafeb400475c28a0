"use strict";

const RANGE_PLACES = 4;
const BRUSH_DIGITS = 3;

/** The filter on one objective: a slider over the values that plans have, and two fields. Blank means no limit. */
class RangeFilter {
  constructor(root, values) {
    this.root = root;
    this.name = root.dataset.figure;
    this.values = [...new Set(values)].sort((a, b) => a - b);
    this.sliders = [...root.querySelectorAll("[type=range]")];
    this.fields = [...root.querySelectorAll("[type=number]")];
    this.fields[0].placeholder = this.outward(this.values[0], -1);
    this.fields[1].placeholder = this.outward(this.values.at(-1), 1);
    for (const slider of this.sliders) Object.assign(slider, { max: this.values.length - 1, disabled: this.values.length < 2 });
    root.addEventListener("input", ({ target }) => (target.type === "range" ? this.slid(target) : this.showSliders()));
    this.showSliders();
  }

  /** The low and the high end, each null where it is open. */
  get ends() {
    return this.fields.map((field) => (Number.isFinite(field.valueAsNumber) ? field.valueAsNumber : null));
  }

  set ends(ends) {
    this.fields.forEach((field, side) => (field.value = ends[side] ?? ""));
    this.showSliders();
  }

  holds(value) {
    const [low, high] = this.ends;
    return value >= (low ?? -Infinity) && value <= (high ?? Infinity);
  }

  /** A value with few decimals that still holds it: `way` is -1 for the low end, and 1 for the high one. */
  outward(value, way) {
    const short = Number(value.toFixed(RANGE_PLACES));
    return (short - value) * way >= 0 ? short : Number((short + way / 10 ** RANGE_PLACES).toFixed(RANGE_PLACES));
  }

  /** Take a span that was dragged in a plot, in round numbers. An end beyond every plan stays open. */
  brush(span) {
    const [low, high] = [Math.min(...span), Math.max(...span)];
    const places = Math.min(Math.max(BRUSH_DIGITS - 1 - Math.floor(Math.log10(high - low || 1)), 0), 12);
    const round = (value, inward) => ("whole" in this.root.dataset ? inward(value) : Number(value.toFixed(places)));
    this.ends = [low <= this.values[0] ? null : round(low, Math.ceil), high >= this.values.at(-1) ? null : round(high, Math.floor)];
  }

  slid(slider) {
    const side = this.sliders.indexOf(slider);
    const place = (side ? Math.max : Math.min)(slider.valueAsNumber, this.sliders[1 - side].valueAsNumber);
    const open = place === (side ? this.values.length - 1 : 0);
    this.ends = this.ends.with(side, open ? null : this.outward(this.values[place], side ? 1 : -1));
  }

  showSliders() {
    const [low, high] = this.ends;
    const last = this.values.length - 1;
    const first = this.values.findIndex((value) => value >= (low ?? -Infinity));
    const places = [first < 0 ? last : first, Math.max(this.values.findLastIndex((value) => value <= (high ?? Infinity)), 0)];
    this.sliders.forEach((slider, side) => {
      slider.value = places[side];
      slider.ariaValueText = grouped(this.values[places[side]]);
      this.root.style.setProperty(side ? "--to" : "--from", last ? places[side] / last : side);
    });
    // Of two handles at the far right, only the low one can move, so it goes on top.
    this.sliders[0].style.zIndex = places[0] === last ? 1 : 0;
    this.root.classList.toggle("set", low !== null || high !== null);
  }
}

/** The filters of one front, kept in step with its plot and its parallel coordinates. */
class Filters {
  constructor(root, plans, changed) {
    this.plans = plans;
    this.changed = changed;
    const build = (box) => new RangeFilter(box, plans.map((plan) => plan.values[box.dataset.figure]));
    this.each = [...root.querySelectorAll(".range")].map(build);
    root.querySelector(".ranges")?.addEventListener("input", changed);
  }

  named(name) {
    return this.each.find((filter) => filter.name === name);
  }

  /** The ends of each filter that has one. */
  get region() {
    const set = this.each.filter(({ ends }) => ends.some((end) => end !== null));
    return Object.fromEntries(set.map(({ name, ends }) => [name, ends]));
  }

  set region(region) {
    for (const filter of this.each) filter.ends = region[filter.name] ?? [null, null];
    this.changed();
  }

  holds(index) {
    return this.each.every((filter) => filter.holds(this.plans[index].values[filter.name]));
  }

  /** A box dragged in the front's plot sets the filters of its two axes. */
  listenToPlane(plot) {
    plot.on("plotly_selected", (selection) => {
      if (!selection?.range) return;
      for (const axis of ["x", "y"]) this.named(plot.layout.meta[axis])?.brush(selection.range[axis]);
      this.changed();
    });
    plot.on("plotly_deselect", this.changed);
  }

  /** Fade the plans outside, and outline the region. */
  showOnPlane(plot) {
    const region = this.region;
    const filtered = Object.keys(region).length > 0;
    const inside = ({ customdata }) => customdata.flatMap((index, n) => (this.holds(index) ? [n] : []));
    const selectedpoints = plot.data.map((trace) => (filtered && trace.customdata ? inside(trace) : null));
    const box = { ...plot.layout.shapes.at(-1), visible: false };
    for (const axis of ["x", "y"]) {
      const ends = region[plot.layout.meta[axis]];
      const [first, last] = plot.layout.meta[`${axis}_range`];
      // Counts get a margin, so that a region of one value still has a width.
      const margin = ends && "whole" in this.named(plot.layout.meta[axis]).root.dataset ? 0.2 : 0;
      box[`${axis}0`] = (ends?.[0] ?? first) - margin;
      box[`${axis}1`] = (ends?.[1] ?? last) + margin;
      box.visible ||= Boolean(ends);
    }
    Plotly.update(plot, { selectedpoints }, { shapes: plot.layout.shapes.with(-1, box), selections: [] });
  }

  listenToParallel(plot) {
    plot.on("plotly_restyle", ([change]) => {
      // A drag changes one axis. A change of all of them is showOnParallel's, and answering it would never end.
      const [key, ...more] = Object.keys(change);
      const place = key?.match(/^dimensions\[(\d+)\]\.constraintrange$/)?.[1];
      if (place === undefined || more.length) return;
      const { name, constraintrange } = plot.data[0].dimensions[place];
      this.named(name).brush(constraintrange?.flat() ?? [-Infinity, Infinity]);
      this.changed();
    });
  }

  showOnParallel(plot) {
    const region = this.region;
    const change = plot.data[0].dimensions.map(({ name, range }, place) => {
      // plotly draws in single precision, and would lose a line that lies on the very end.
      const margin = Math.abs(range[1] - range[0]) / 1e5;
      const ends = region[name] && [(region[name][0] ?? Math.min(...range)) - margin, (region[name][1] ?? Math.max(...range)) + margin];
      return [`dimensions[${place}].constraintrange`, [ends ?? null]];
    });
    Plotly.restyle(plot, Object.fromEntries(change));
  }
}
