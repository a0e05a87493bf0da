// Reads what report/packing.py writes.

const ARRAYS = { "<f4": Float32Array, "<f8": Float64Array, "<i4": Int32Array };
const FORMATS = [];

async function inflate(element) {
  const text = atob(element.textContent);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

async function unpack(element) {
  const buffer = await inflate(element);
  const base = 4 + new DataView(buffer).getUint32(0, true);
  // A reviver for JSON.parse would do, but takes seconds over a large study.
  const revived = (value) => {
    if (value === null || typeof value !== "object") return value;
    if (!value.$array) {
      for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) value[key] = revived(value[key]);
      return value;
    }
    const [kind, start, end] = value.$array;
    const array = new ARRAYS[kind](buffer.slice(base + start, base + end));
    if (kind === "<i4") for (let at = 1; at < array.length; at++) array[at] += array[at - 1];
    return array;
  };
  return revived(JSON.parse(new TextDecoder().decode(buffer.slice(4, base))));
}

// Users' text only ever enters the page as text, here or through plain() in charts.js.
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function formatted(number, style = "rounded") {
  if (!Number.isFinite(number)) return "—";
  if (style === "percent") return `${(100 * number).toFixed(2)}%`;
  const size = Math.abs(number);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return number.toExponential(2);
  const digits = Math.max(style === "exact" ? 7 : 3, Math.ceil(Math.log10(size + 1)));
  return (FORMATS[digits] ??= new Intl.NumberFormat("en", { maximumSignificantDigits: digits })).format(number);
}
