"use strict";

// Text for the page: markup in which a user's words stay words, and lengths as mocut.model.notation writes them.

class Markup {
  constructor(text) {
    this.text = text;
  }
}

const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

function escaped(value) {
  if (value instanceof Markup) return value.text;
  if (Array.isArray(value)) return value.map(escaped).join("");
  if (value === false || value == null) return "";
  return String(value).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** A template in which every value is escaped, unless it came from this function. */
function html(parts, ...values) {
  return new Markup(parts.reduce((text, part, n) => text + escaped(values[n - 1]) + part));
}

const grouped = new Intl.NumberFormat("en").format;

function counted(count, noun) {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

const FINEST_FRACTION = 128n;
const ROUNDED_PLACES = 4;

function decimalText(top, bottom) {
  let exactPlaces = 0;
  let rest = bottom;
  for (; rest % 2n === 0n || rest % 5n === 0n; exactPlaces++) rest /= rest % 10n === 0n ? 10n : rest % 2n === 0n ? 2n : 5n;
  const places = rest === 1n ? exactPlaces : ROUNDED_PLACES;
  const digits = String((2n * top * 10n ** BigInt(places) + bottom) / (2n * bottom)).padStart(places + 1, "0");
  const decimals = digits.slice(digits.length - places).replace(/0+$/, "");
  return digits.slice(0, digits.length - places) + (decimals && `.${decimals}`);
}

/** A length of `top / bottom`, both BigInts, in a job's notation. */
function lengthText(top, bottom, notation) {
  let [common, rest] = [top, bottom];
  while (rest) [common, rest] = [rest, common % rest];
  [top, bottom] = [top / common, bottom / common];
  if (notation === "feet") {
    const [feet, inches] = [top / (12n * bottom), top % (12n * bottom)];
    return [feet && `${feet}'`, (inches || !feet) && `${lengthText(inches, bottom, "fraction")}"`].filter(Boolean).join(" ");
  }
  if (notation === "fraction" && bottom > 1n && bottom <= FINEST_FRACTION && bottom % 5n) {
    return `${top >= bottom ? `${top / bottom} ` : ""}${top % bottom}/${bottom}`;
  }
  return decimalText(top, bottom);
}
